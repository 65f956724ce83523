add_executable(fuzz_reader fuzz_reader.cpp)
target_link_libraries(fuzz_reader PRIVATE shoal_input shoal_zip)
target_link_options(fuzz_reader PRIVATE -fsanitize=fuzzer)
