file(GLOB_RECURSE embedded CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/*)
add_custom_command(
  OUTPUT embedded.cpp
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/configs -DOUTPUT=embedded.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${embedded} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)

add_library(shoal_host_flags INTERFACE)
target_link_libraries(shoal_host_flags INTERFACE shoal_flags shoal_json shoal_fmt shoal_eigen OpenMP::OpenMP_CXX)

# Reading and settings stand alone, which is all that the fuzzer needs.
add_library(shoal_io STATIC embedded.cpp)
shoal_add_folders(shoal_io io config)
target_link_libraries(shoal_io PUBLIC shoal_host_flags PRIVATE shoal_toml shoal_xxhash shoal_z shoal_zip shoal_expat shoal_utf8proc)
target_compile_definitions(shoal_io PRIVATE SHOAL_VERSION="${PROJECT_VERSION}")

# What the public headers reach.
add_library(shoal_core STATIC)
shoal_add_folders(shoal_core stats fit engine randomization)
target_link_libraries(shoal_core PUBLIC shoal_io shoal_cuda PRIVATE shoal_boost_math)

add_library(shoal_commands STATIC cluster/launcher.cpp cluster/leases.cpp)
shoal_add_folders(shoal_commands store sweep calibrate risk validate history classify regimes warming data_poor inventory report cli)
target_link_libraries(shoal_commands PUBLIC shoal_core PRIVATE shoal_cli11 Threads::Threads)
if(MPI_CXX_FOUND)
  target_sources(shoal_commands PRIVATE cluster/mpi.cpp)
  target_link_libraries(shoal_commands PRIVATE MPI::MPI_CXX)
else()
  target_sources(shoal_commands PRIVATE cluster/absent.cpp)
endif()

add_executable(shoal_program main.cpp)
set_target_properties(shoal_program PROPERTIES OUTPUT_NAME shoal)
target_link_libraries(shoal_program PRIVATE shoal_commands)

# Shared, so that a program that uses it needs none of shoal's own dependencies at build time.
add_library(shoal SHARED library.cpp)
add_library(shoal::shoal ALIAS shoal)
set_target_properties(shoal PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_link_libraries(shoal PRIVATE shoal_core)
target_include_directories(shoal INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_compile_features(shoal INTERFACE cxx_std_17)
