# Highway includes each of these two again for every instruction set, so they cannot join a unit.
add_library(shoal_kernels STATIC cpu/engine.cpp cpu/catch_msy.cpp)
shoal_add_unit(shoal_kernels plain OWN *.cpp model/*.cpp reference/*.cpp series/*.cpp cpu/fft_plan.cpp cpu/instruction_sets.cpp)
target_link_libraries(shoal_kernels PUBLIC shoal_flags PRIVATE shoal_hwy shoal_eigen shoal_random123)
add_library(shoal_probes STATIC EXCLUDE_FROM_ALL cpu/probes.cpp)
target_link_libraries(shoal_probes PUBLIC shoal_kernels PRIVATE shoal_hwy)
# The cpu back end reads vectors in memory lane by lane.
foreach(target shoal_kernels shoal_probes)
  target_compile_options(${target} PRIVATE -fno-strict-aliasing $<$<BOOL:${SHOAL_SANITIZE}>:-O1>)
endforeach()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT SHOAL_SANITIZE)
  # On x86 GCC does not interleave independent chains of vector arithmetic unless asked.
  set_source_files_properties(cpu/engine.cpp cpu/catch_msy.cpp cpu/probes.cpp PROPERTIES COMPILE_OPTIONS "-fschedule-insns;-fsched-pressure")
endif()

if(SHOAL_HAS_CUDA)
  add_library(shoal_cuda STATIC cuda/engine.cu cuda/device.cpp cuda/workspace.cpp cuda/cufft_loader.cpp)
  # cuFFT is opened at run time and the runtime is static, so the program needs no CUDA library to start.
  target_link_libraries(shoal_cuda PUBLIC shoal_kernels PRIVATE CUDA::cudart_static ${CMAKE_DL_LIBS})
  target_compile_definitions(shoal_cuda PRIVATE SHOAL_CUDA_LIBRARY_DIR="${CUDAToolkit_LIBRARY_DIR}")
  target_compile_options(shoal_cuda PRIVATE $<$<COMPILE_LANGUAGE:CUDA>:--fmad=false --expt-relaxed-constexpr>)
  if(SHOAL_WERROR)
    # With warnings as errors, a kernel that spills registers fails the build.
    target_compile_options(shoal_cuda PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:SHELL:-Werror all-warnings -Xptxas --warn-on-spills,--warning-as-error>")
  endif()
else()
  add_library(shoal_cuda STATIC cuda/absent.cpp)
  target_link_libraries(shoal_cuda PUBLIC shoal_kernels)
endif()
