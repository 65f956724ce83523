# scikit-build-core builds this, as pyproject.toml tells it to.
cmake_minimum_required(VERSION 3.22)
project(shoal_python LANGUAGES CXX)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

# SHOAL_BUNDLE names the `bundle` folder of a build that has been made already.
set(bundle "$ENV{SHOAL_BUNDLE}")
if(NOT bundle)
  execute_process(COMMAND ${CMAKE_COMMAND} -DBUILD=${PROJECT_BINARY_DIR}/library -P ${root}/cmake/BuildBundle.cmake
                  COMMAND_ERROR_IS_FATAL ANY)
  set(bundle ${PROJECT_BINARY_DIR}/library/bundle)
endif()

nanobind_add_module(_core NB_SUPPRESS_WARNINGS src/module.cpp src/conversions.cpp src/interpreter_exit.cpp)
target_compile_features(_core PRIVATE cxx_std_20)
target_compile_options(_core PRIVATE -Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:$ENV{SHOAL_WERROR}>:-Werror>)
target_include_directories(_core PRIVATE ${root}/include)
target_link_libraries(_core PRIVATE ${bundle}/lib/libshoal.so.1)
set_target_properties(_core PROPERTIES INSTALL_RPATH $ORIGIN/lib)

install(TARGETS _core DESTINATION shoal)
install(DIRECTORY ${bundle}/ DESTINATION shoal USE_SOURCE_PERMISSIONS)
install(DIRECTORY ${root}/examples DESTINATION shoal FILES_MATCHING PATTERN *.csv PATTERN library EXCLUDE)

# nanobind is compiled in, with a hash map whose licence stands at the top of its header.
file(GLOB nanobind_licence ${NB_DIR}/../nanobind-*.dist-info/licenses/LICENSE)
install(FILES ${nanobind_licence} DESTINATION shoal/licenses RENAME nanobind.txt)
install(FILES ${NB_DIR}/ext/robin_map/include/tsl/robin_map.h DESTINATION shoal/licenses)
