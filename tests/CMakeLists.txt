find_package(GTest REQUIRED CONFIG)
include(GoogleTest)

# Tests spend their time in the code under test, so their own is not worth optimising.
add_library(shoal_test_support STATIC)
shoal_add_unit(shoal_test_support support OWN support/*.cpp)
target_link_libraries(shoal_test_support PUBLIC shoal_cli shoal_bindings shoal_json GTest::gmock_main)
target_compile_options(shoal_test_support PUBLIC -O0)
target_compile_definitions(shoal_test_support PUBLIC SHOAL_SOURCE_DIR="${PROJECT_SOURCE_DIR}" PRIVATE SHOAL_BINARY_DIR="${PROJECT_BINARY_DIR}")

# These start no program, so they can also run under an emulator.
add_executable(shoal_kernel_tests)
shoal_add_unit(shoal_kernel_tests kernels OWN kernels/*.cpp kernels/cpu/*.cpp kernels/model/*.cpp kernels/reference/*.cpp
               kernels/series/*.cpp)
target_link_libraries(shoal_kernel_tests PRIVATE shoal_test_support shoal_mpi shoal_probes)
gtest_discover_tests(shoal_kernel_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 900 LABELS kernels)
if(CMAKE_CROSSCOMPILING)
  return()
endif()

add_executable(shoal_tests)
shoal_add_unit(shoal_tests analyses OWN host/analyses/*.cpp host/analyses/*/*.cpp)
shoal_add_unit(shoal_tests program OWN host/cli/*.cpp host/report/*.cpp)
shoal_add_unit(shoal_tests input OWN host/settings/*.cpp host/tables/*.cpp host/stocks/*.cpp)
shoal_add_unit(shoal_tests others OWN host/*/*.cpp kernels/cuda/any_device_test.cpp)
target_link_libraries(shoal_tests PRIVATE shoal_test_support shoal_mpi shoal_zip)
add_dependencies(shoal_tests shoal_program)

# The tests that need a GPU. The GPU kit's probe links them too.
add_library(shoal_device_cases OBJECT kernels/cuda/device_test.cpp)
target_link_libraries(shoal_device_cases PUBLIC shoal_test_support)
add_executable(shoal_device_tests ../host/engine/cluster/absent.cpp)
target_link_libraries(shoal_device_tests PRIVATE shoal_device_cases)
gtest_discover_tests(shoal_device_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 900)

# The program again, as mpi/NAME/shoal, on each MPI that pkg-config finds and on none.
function(shoal_program_on name source)
  add_executable(shoal_on_${name} ../host/cli/main.cpp ../host/engine/cluster/${source})
  set_target_properties(shoal_on_${name} PROPERTIES OUTPUT_NAME shoal RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/mpi/${name})
  target_compile_definitions(shoal_on_${name} PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(shoal_on_${name} PRIVATE shoal_cli ${ARGN})
  add_dependencies(shoal_tests shoal_on_${name})
endfunction()

shoal_program_on(none absent.cpp)
find_package(PkgConfig QUIET)
if(PkgConfig_FOUND AND SHOAL_MPI)
  pkg_check_modules(openmpi QUIET IMPORTED_TARGET ompi-c)
  pkg_check_modules(mpich QUIET IMPORTED_TARGET mpich)
endif()
foreach(name openmpi mpich)
  if(${name}_FOUND)
    shoal_program_on(${name} mpi.cpp PkgConfig::${name})
  endif()
endforeach()

if(SHOAL_SANITIZE)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS slow_when_sanitized.txt)
  file(STRINGS slow_when_sanitized.txt slow REGEX "^[^#]")
  list(JOIN slow : slow)
  set(filter TEST_FILTER "-${slow}")
endif()
gtest_discover_tests(shoal_tests ${filter} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 900)

find_library(SHOAL_fftw_LIBRARY fftw3f)
if(SHOAL_HAS_ONE_PTX AND SHOAL_fftw_LIBRARY)
  add_subdirectory(kernels/cuda)
  add_subdirectory(gpu_kit)
elseif(SHOAL_CUDA)
  add_test(NAME CudaWithoutAGpu COMMAND ${CMAKE_COMMAND} -E echo "skipped: it needs the CUDA toolkit, the default CUDA architectures and FFTW")
  set_tests_properties(CudaWithoutAGpu PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
endif()

if(SHOAL_PACKAGE_TESTS)
  add_test(NAME Package.GeneratedFilesAreUpToDate COMMAND ${PROJECT_SOURCE_DIR}/scripts/generate --check ${PROJECT_BINARY_DIR})
  add_test(NAME Package.InstallsAndRunsWithoutTheSourceTree COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/check ${PROJECT_BINARY_DIR} ${SHOAL_GPU_CODES})
  foreach(package r python tarball)
    add_test(NAME Package.${package} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/${package} ${PROJECT_BINARY_DIR} ${SHOAL_GPU_CODES})
    # They are long, so they start first.
    set_tests_properties(Package.${package} PROPERTIES SKIP_RETURN_CODE 77 COST 300
                         ENVIRONMENT SHOAL_WERROR=$<$<BOOL:${SHOAL_WERROR}>:1>)
  endforeach()
endif()
