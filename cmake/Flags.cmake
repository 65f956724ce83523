set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_library(shoal_flags INTERFACE)
target_include_directories(shoal_flags INTERFACE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
# Contraction would make results depend on the compiler's choice of what to fuse. A switch that misses a case is
# always an error, which is how a new choice finds every place that must know it. Designated initialisers leave
# fields out on purpose.
set(flags -Wall -Wextra -Wpedantic -Werror=switch -Wno-missing-field-initializers -ffp-contract=off -fno-semantic-interposition)
if(SHOAL_WERROR)
  list(APPEND flags -Werror)
endif()
if(SHOAL_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-Og -g1")
  list(APPEND flags -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS -DSHOAL_CHECKS -DSHOAL_SANITIZED)
  # At -Og, GCC cannot inline all that xxHash marks as always inline.
  list(APPEND flags -DXXH_NO_INLINE_HINTS)
  target_link_options(shoal_flags INTERFACE -fsanitize=address,undefined)
endif()
if(SHOAL_FUZZ)
  list(APPEND flags -O1 -fsanitize=fuzzer-no-link)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC spends a twentieth of its time collecting garbage, unless it may first grow to this many kB.
  list(APPEND flags --param=ggc-min-heapsize=1000000)
endif()
target_compile_options(shoal_flags INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${flags}>")

# Contraction would make the bits depend on the GPU's architecture. std::array needs the relaxed constexpr.
set(SHOAL_NVCC_FLAGS "--fmad=false --expt-relaxed-constexpr --threads 0")
