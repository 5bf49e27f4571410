# An OpenMP application that finds an installed vqsort.
cmake_minimum_required(VERSION 3.21)
project(two_runtimes LANGUAGES C)

find_package(OpenMP REQUIRED)
find_package(vqsort REQUIRED)
add_executable(app app.c)
target_link_libraries(app PRIVATE vqsort::vqsort OpenMP::OpenMP_C)
