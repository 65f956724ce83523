find_package(GTest REQUIRED CONFIG)
include(GoogleTest)

# Tests spend their time in the code under test, so their own is not worth optimising.
add_library(shoal_test_support STATIC)
shoal_add_unit(shoal_test_support support OWN support/*.cpp)
target_link_libraries(shoal_test_support PUBLIC shoal_cli shoal_json GTest::gmock_main)
target_compile_options(shoal_test_support PUBLIC -O0)
target_compile_definitions(shoal_test_support PUBLIC SHOAL_SOURCE_DIR="${PROJECT_SOURCE_DIR}" PRIVATE SHOAL_BINARY_DIR="${PROJECT_BINARY_DIR}")

add_executable(shoal_tests)
shoal_add_unit(shoal_tests kernels OWN kernels/*.cpp kernels/cpu/*.cpp kernels/model/*.cpp kernels/reference/*.cpp
               kernels/series/*.cpp kernels/cuda/device_test.cpp)
shoal_add_unit(shoal_tests analyses OWN host/analyses/*.cpp)
shoal_add_unit(shoal_tests program OWN host/cli/*.cpp host/output/*.cpp)
shoal_add_unit(shoal_tests others OWN host/*/*.cpp)
target_link_libraries(shoal_tests PRIVATE shoal_test_support shoal_mpi shoal_probes shoal_zip)
add_dependencies(shoal_tests shoal_program)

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
if(PkgConfig_FOUND)
  pkg_check_modules(openmpi QUIET IMPORTED_TARGET ompi-c)
  pkg_check_modules(mpich QUIET IMPORTED_TARGET mpich)
endif()
foreach(name openmpi mpich)
  if(${name}_FOUND)
    shoal_program_on(${name} mpi.cpp PkgConfig::${name})
  endif()
endforeach()

if(SHOAL_SANITIZE)
  target_compile_definitions(shoal_tests PRIVATE SHOAL_SANITIZED)
endif()
gtest_discover_tests(shoal_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 900)

find_library(SHOAL_fftw_LIBRARY fftw3f)
if(SHOAL_HAS_CUDA AND SHOAL_fftw_LIBRARY)
  # These objects define all that shoal_cuda does, so the linker takes nothing from that archive.
  set(on_host kernels/cuda/engine_on_host.cpp kernels/cuda/stand_in.cpp ../kernels/cuda/device.cpp ../kernels/cuda/workspace.cpp)
  add_executable(shoal_cuda_host_tests ${on_host} kernels/cuda/pipeline_test.cpp)
  target_include_directories(shoal_cuda_host_tests SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS} ${CUDAToolkit_INCLUDE_DIRS}/cccl)
  target_compile_definitions(shoal_cuda_host_tests PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
  # Thrust itself trips the null check.
  set_source_files_properties(${on_host} PROPERTIES COMPILE_OPTIONS "-O1;-fsanitize=address,undefined;-fno-sanitize=null;-fno-sanitize-recover=all")
  target_link_options(shoal_cuda_host_tests PRIVATE -fsanitize=address,undefined)
  target_link_libraries(shoal_cuda_host_tests PRIVATE shoal_test_support shoal_mpi ${SHOAL_fftw_LIBRARY})
  gtest_discover_tests(shoal_cuda_host_tests DISCOVERY_MODE PRE_TEST)

  add_executable(shoal_cufft_tests kernels/cuda/loader_test.cpp)
  target_link_libraries(shoal_cufft_tests PRIVATE shoal_cuda CUDA::toolkit GTest::gmock_main)
  gtest_discover_tests(shoal_cufft_tests DISCOVERY_MODE PRE_TEST)
else()
  add_test(NAME HostCuda COMMAND ${CMAKE_COMMAND} -E echo "skipped: it needs the CUDA toolkit's headers and FFTW")
  set_tests_properties(HostCuda PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
endif()

if(NOT SHOAL_SANITIZE)
  add_test(NAME Package.InstallsAndRunsWithoutTheSourceTree COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/check ${PROJECT_BINARY_DIR})
endif()
