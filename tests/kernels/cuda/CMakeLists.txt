# The cuda back end without a GPU. Each program's own objects define all that shoal_cuda does, and all that it needs
# of the runtime, so the linker takes nothing from those archives.

# The stand-in, and the tool that executes PTX. It runs only where it is built, and needs fused multiply-add for speed.
add_library(shoal_stand_in OBJECT)
shoal_add_unit(shoal_stand_in ptx OWN ../../ptx/arithmetic.cpp ../../ptx/launch.cpp ../../ptx/memory.cpp ../../ptx/parse.cpp
               ../../ptx/registers.cpp ../../ptx/warp.cpp)
shoal_add_unit(shoal_stand_in libraries OWN stand_in/*.cpp)
target_link_libraries(shoal_stand_in PUBLIC shoal_flags ${SHOAL_fftw_LIBRARY})
target_include_directories(shoal_stand_in SYSTEM PUBLIC ${CUDAToolkit_INCLUDE_DIRS})
target_compile_options(shoal_stand_in PRIVATE -O3 -march=native -fno-math-errno)
target_compile_definitions(shoal_stand_in PUBLIC SHOAL_PTX_DIR="${PROJECT_BINARY_DIR}/ptx")

# A program of the very objects that shoal ships, whose kernels are executed from their PTX.
function(shoal_on_ptx name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE shoal_stand_in shoal_fused shoal_pipeline shoal_cuda_host shoal_cli shoal_mpi)
endfunction()

shoal_on_ptx(shoal_ptx_program two_devices.cpp ../../../host/cli/main.cpp)
shoal_on_ptx(shoal_gpu_counts ../../../bench/gpu_counts.cpp)
shoal_on_ptx(shoal_ptx_tests)
shoal_add_unit(shoal_ptx_tests tests OWN ../../ptx/*_test.cpp ptx/*.cpp)
target_link_libraries(shoal_ptx_tests PRIVATE shoal_test_support)
add_dependencies(shoal_ptx_tests shoal_ptx_program shoal_gpu_counts shoal_gpu_check)
gtest_discover_tests(shoal_ptx_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 900)

# Under the sanitizers: the host's side of both paths, and the cufft path's device code too, on Thrust's host system.
get_target_property(host_side shoal_cuda_host SOURCES)
list(FILTER host_side EXCLUDE REGEX "/Unity/")
add_library(shoal_sanitized_cuda OBJECT engine_on_host.cpp ${host_side})
set_target_properties(shoal_sanitized_cuda PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(engine_on_host.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(shoal_sanitized_cuda PRIVATE shoal_flags)
target_include_directories(shoal_sanitized_cuda SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS} ${CUDAToolkit_INCLUDE_DIRS}/cccl)
target_compile_definitions(shoal_sanitized_cuda PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
# Thrust itself trips the null check.
target_compile_options(shoal_sanitized_cuda PRIVATE -O1 -fsanitize=address,undefined -fno-sanitize=null -fno-sanitize-recover=all)
add_executable(shoal_cuda_host_tests)
shoal_add_unit(shoal_cuda_host_tests tests OWN host/*.cpp)
target_link_options(shoal_cuda_host_tests PRIVATE -fsanitize=address,undefined)
target_link_libraries(shoal_cuda_host_tests PRIVATE shoal_stand_in shoal_fused shoal_sanitized_cuda shoal_test_support shoal_mpi)
gtest_discover_tests(shoal_cuda_host_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 900)

add_executable(shoal_cufft_tests loader_test.cpp)
target_link_libraries(shoal_cufft_tests PRIVATE shoal_cuda CUDA::toolkit GTest::gmock_main)
target_compile_definitions(shoal_cufft_tests PRIVATE SHOAL_CUFFT_FILE="$<TARGET_FILE:CUDA::cufft>")
gtest_discover_tests(shoal_cufft_tests DISCOVERY_MODE PRE_TEST)
