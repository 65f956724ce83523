# Highway includes each of these again for every instruction set, so they cannot join a unit.
add_library(shoal_kernels STATIC cpu/engine.cpp cpu/harvest.cpp cpu/lane_fit.cpp cpu/lane_noise.cpp cpu/catch_msy.cpp cpu/com_sir.cpp
            cpu/catch_replay.cpp)
shoal_add_unit(shoal_kernels plain OWN *.cpp model/*.cpp reference/*.cpp series/*.cpp cpu/fft_plan.cpp cpu/instruction_sets.cpp)
target_link_libraries(shoal_kernels PUBLIC shoal_flags PRIVATE shoal_hwy shoal_eigen shoal_random123)
add_library(shoal_probes STATIC EXCLUDE_FROM_ALL cpu/probes.cpp)
target_link_libraries(shoal_probes PUBLIC shoal_kernels PRIVATE shoal_hwy)
# The cpu back end reads vectors in memory lane by lane.
foreach(target shoal_kernels shoal_probes)
  target_compile_options(${target} PRIVATE -fno-strict-aliasing)
  if(SHOAL_SANITIZE)
    # The use-after-scope check keeps vectors out of registers, which makes compiling and running five times slower.
    target_compile_options(${target} PRIVATE -O1 -fno-sanitize-address-use-after-scope)
  endif()
endforeach()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT SHOAL_SANITIZE)
  # On x86 GCC does not interleave independent chains of vector arithmetic unless asked.
  set_source_files_properties(cpu/engine.cpp cpu/catch_msy.cpp cpu/probes.cpp PROPERTIES COMPILE_OPTIONS "-fschedule-insns;-fsched-pressure")
endif()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64 AND NOT CMAKE_CXX_FLAGS MATCHES "-m(arch|cpu)=")
  # Highway marks its NEON functions +crypto, and GCC cannot inline them into an implicit constructor that lacks
  # the mark. shoal uses none of those instructions.
  foreach(target shoal_kernels shoal_probes)
    target_compile_options(${target} PRIVATE -march=armv8-a+crypto)
  endforeach()
endif()

if(SHOAL_HAS_CUDA)
  # The tests link these three apart, with a stand-in for the runtime and cuFFT.
  add_library(shoal_fused OBJECT cuda/fused/kernels.cu)
  add_library(shoal_pipeline OBJECT cuda/cufft/pipeline.cu)
  add_library(shoal_cuda_host OBJECT)
  shoal_add_unit(shoal_cuda_host cuda OWN cuda/device.cpp cuda/engine.cpp cuda/probe.cpp cuda/fused/*.cpp cuda/cufft/plans.cpp cuda/cufft/workspace.cpp)
  target_link_libraries(shoal_cuda_host PRIVATE shoal_flags CUDA::toolkit)

  set(nvcc_flags ${SHOAL_NVCC_FLAGS})
  if(SHOAL_HAS_ONE_PTX)
    # The program holds the PTX too, for GPUs that are newer than the toolkit.
    list(JOIN SHOAL_GPU_CODES , codes)
    string(APPEND nvcc_flags " --gpu-architecture=compute_75 --gpu-code=${codes},compute_75 -Xfatbin -compress-all")
  endif()
  if(SHOAL_HAS_ONE_PTX AND SHOAL_TESTS)
    file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/ptx)
    string(APPEND nvcc_flags " --keep --keep-dir \"${PROJECT_BINARY_DIR}/ptx\"")
  endif()
  if(SHOAL_WERROR)
    # With warnings as errors, a kernel that spills registers on any architecture fails the build.
    string(APPEND nvcc_flags " -Werror all-warnings -Xptxas --warn-on-spills,--warning-as-error")
  endif()
  foreach(target shoal_fused shoal_pipeline)
    target_link_libraries(${target} PRIVATE shoal_flags)
    target_compile_options(${target} PRIVATE "SHELL:${nvcc_flags}")
  endforeach()
  # Thrust sets no such bound, and without one ptxas spills on some architectures, to fit more blocks.
  target_compile_options(shoal_pipeline PRIVATE -Xptxas=--minnctapersm=1)

  add_library(shoal_cuda STATIC cuda/cufft/loader.cpp)
  # cuFFT is opened at run time and the runtime is static, so the program needs no CUDA library to start.
  target_link_libraries(shoal_cuda PUBLIC shoal_kernels PRIVATE CUDA::cudart_static ${CMAKE_DL_LIBS})
  target_sources(shoal_cuda PRIVATE $<TARGET_OBJECTS:shoal_fused> $<TARGET_OBJECTS:shoal_pipeline> $<TARGET_OBJECTS:shoal_cuda_host>)
  target_compile_definitions(shoal_cuda PRIVATE SHOAL_CUDA_LIBRARY_DIR="${CUDAToolkit_LIBRARY_DIR}")
else()
  add_library(shoal_cuda STATIC cuda/absent.cpp)
  target_link_libraries(shoal_cuda PUBLIC shoal_kernels)
endif()
