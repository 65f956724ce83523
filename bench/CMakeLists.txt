find_package(benchmark REQUIRED)

add_executable(shoal_bench)
shoal_add_unit(shoal_bench cases HOT cases/*.cpp)
target_link_libraries(shoal_bench PRIVATE shoal_host shoal_probes benchmark::benchmark_main)
target_compile_definitions(shoal_bench PRIVATE SHOAL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
