# Run as a script by each package's build: compiles the library in BUILD, which leaves BUILD/bundle.
# CUDA takes several minutes more, so it is left out where there is no GPU, unless SHOAL_CUDA=ON is in the
# environment. Make is used where there is no Ninja.
cmake_minimum_required(VERSION 3.22)

set(cuda "$ENV{SHOAL_CUDA}")
if(cuda STREQUAL "")
  execute_process(COMMAND nvidia-smi --list-gpus RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  string(COMPARE EQUAL "${status}" 0 cuda)
endif()

find_program(ninja ninja)
if(ninja AND NOT EXISTS ${BUILD}/CMakeCache.txt)
  set(generator -G Ninja)
endif()

set(jobs "$ENV{CMAKE_BUILD_PARALLEL_LEVEL}")
if(NOT jobs)
  include(ProcessorCount)
  ProcessorCount(cores)
  # A compiler can take 1.5 GB.
  cmake_host_system_information(RESULT megabytes QUERY AVAILABLE_PHYSICAL_MEMORY)
  math(EXPR jobs "${megabytes} / 1500 + 1")
  if(cores GREATER 0 AND cores LESS jobs)
    set(jobs ${cores})
  endif()
endif()

execute_process(COMMAND ${CMAKE_COMMAND} -S ${CMAKE_CURRENT_LIST_DIR}/.. -B ${BUILD} ${generator}
                        -DSHOAL_CUDA=${cuda} -DSHOAL_MPI=OFF COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${CMAKE_COMMAND} --build ${BUILD} --target shoal_bundle --parallel ${jobs}
                COMMAND_ERROR_IS_FATAL ANY)
