cmake_minimum_required(VERSION 3.22)
project(shoal_example LANGUAGES CXX)

find_package(shoal 1.0 REQUIRED)
add_executable(example example.cpp)
target_link_libraries(example PRIVATE shoal::shoal)

add_executable(analyses analyses.cpp)
target_link_libraries(analyses PRIVATE shoal::shoal)
target_compile_features(analyses PRIVATE cxx_std_20)
