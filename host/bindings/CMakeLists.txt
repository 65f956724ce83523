add_library(shoal_bindings STATIC)
shoal_add_unit(shoal_bindings frames HOT frames.cpp column_builder.cpp)
shoal_add_unit(shoal_bindings bindings COLD *.cpp)
target_link_libraries(shoal_bindings PUBLIC shoal_commands)
