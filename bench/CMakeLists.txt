find_package(benchmark REQUIRED)

add_executable(shoal_bench)
shoal_add_folders(shoal_bench cases)
target_link_libraries(shoal_bench PRIVATE shoal_commands shoal_probes benchmark::benchmark_main)
