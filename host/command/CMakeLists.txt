add_library(shoal_commands STATIC)
shoal_add_unit(shoal_commands commands COLD *.cpp)
target_link_libraries(shoal_commands PUBLIC shoal_output)
