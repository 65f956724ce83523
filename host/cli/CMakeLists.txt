add_library(shoal_cli STATIC)
shoal_add_unit(shoal_cli parser COLD parser.cpp)
shoal_add_unit(shoal_cli program COLD arguments.cpp failure.cpp idle_options.cpp job_folder.cpp program.cpp screen.cpp session.cpp
               signals.cpp simulations.cpp usage.cpp)
target_link_libraries(shoal_cli PUBLIC shoal_commands shoal_cluster PRIVATE shoal_cli11)
