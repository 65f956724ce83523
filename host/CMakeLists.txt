# Each layer includes only those before it, and input and engine not each other. .ci/layers.py checks that.
set(layers core input engine analyses output commands bindings)
foreach(layer IN LISTS layers ITEMS cli)
  add_subdirectory(${layer})
endforeach()

# Shared, so that a program that uses it needs none of shoal's own dependencies at build time.
list(TRANSFORM layers REPLACE .+ "$<TARGET_OBJECTS:shoal_\\0>" OUTPUT_VARIABLE objects)
add_library(shoal SHARED ${objects})
add_library(shoal::shoal ALIAS shoal)
set_target_properties(shoal PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_link_libraries(shoal PRIVATE shoal_bindings)
target_include_directories(shoal INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_compile_features(shoal INTERFACE cxx_std_17)

# It has its own copy of the library, so that it can be moved alone.
add_executable(shoal_program cli/main.cpp)
set_target_properties(shoal_program PROPERTIES OUTPUT_NAME shoal)
target_link_libraries(shoal_program PRIVATE shoal_cli shoal_mpi)
