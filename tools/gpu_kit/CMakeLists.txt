# The program behind the GPU kit's `check` and scripts/gpu-report. It only starts other programs, so it needs no CUDA.
add_executable(shoal_gpu_check)
shoal_add_unit(shoal_gpu_check check COLD *.cpp stages/*.cpp ../../host/engine/device_list.cpp)
target_link_libraries(shoal_gpu_check PRIVATE shoal_core shoal_json shoal_cli11)

# The probe holds tests, and its expected bits come from the stand-in for the CUDA runtime.
if(NOT TARGET shoal_stand_in)
  add_custom_target(shoal_gpu_kit
    COMMAND ${CMAKE_COMMAND} -E echo "The GPU kit needs the tests, FFTW, and a CUDA toolkit of version 12 or later with the default architectures."
    COMMAND ${CMAKE_COMMAND} -E false VERBATIM)
  return()
endif()

# Each architecture takes long to compile for. A GPU runs the code of the nearest below it with the same major
# version, or else its driver compiles the PTX. A variant may spill registers, so that is no error here.
set(codes ${SHOAL_GPU_CODES})
list(FILTER codes INCLUDE REGEX "^sm_(80|89|90|100|120)$")
list(APPEND codes compute_75)
list(JOIN codes , codes)
add_library(shoal_launch_variants OBJECT probe/launch_variants.cu)
target_link_libraries(shoal_launch_variants PRIVATE shoal_flags)
target_compile_options(shoal_launch_variants PRIVATE
  "SHELL:${SHOAL_NVCC_FLAGS} --gpu-architecture=compute_75 --gpu-code=${codes} -Xfatbin -compress-all"
  "SHELL:--keep --keep-dir \"${PROJECT_BINARY_DIR}/ptx\"")

add_library(shoal_probe_tasks OBJECT probe/main.cpp)
target_link_libraries(shoal_probe_tasks PRIVATE shoal_test_support)
target_include_directories(shoal_probe_tasks SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})

set(probe_parts shoal_probe_tasks shoal_launch_variants shoal_device_cases)
add_executable(shoal_gpu_probe ${PROJECT_SOURCE_DIR}/host/engine/cluster/absent.cpp)
target_link_libraries(shoal_gpu_probe PRIVATE ${probe_parts})
shoal_on_ptx(shoal_ptx_probe ${PROJECT_SOURCE_DIR}/tests/kernels/cuda/two_devices.cpp)
target_link_libraries(shoal_ptx_probe PRIVATE ${probe_parts})

add_custom_target(shoal_gpu_kit DEPENDS shoal_bundle shoal_gpu_check shoal_gpu_probe shoal_ptx_probe)
