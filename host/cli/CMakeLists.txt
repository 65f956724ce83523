add_library(shoal_cli STATIC)
shoal_add_unit(shoal_cli parser COLD parser.cpp)
shoal_add_unit(shoal_cli commands COLD calls.cpp commands.cpp data_poor.cpp failure.cpp idle_options.cpp job_folder.cpp jobs.cpp program.cpp
               progress_bar.cpp screen.cpp session.cpp session_settings.cpp signals.cpp simulations.cpp usage.cpp)
target_link_libraries(shoal_cli PUBLIC shoal_output shoal_cluster PRIVATE shoal_cli11)
