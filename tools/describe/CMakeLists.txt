# Prints the table of options, from which scripts/generate writes the R and Python functions.
add_executable(shoal_describe)
shoal_add_unit(shoal_describe describe COLD *.cpp)
target_link_libraries(shoal_describe PRIVATE shoal_bindings)
