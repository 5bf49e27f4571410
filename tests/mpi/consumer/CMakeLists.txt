cmake_minimum_required(VERSION 3.21)
project(consumer C)

find_package(vqsort REQUIRED COMPONENTS mpi)
foreach(library mpi mpi_static)
  add_executable(cmake_${library} ../../../docs/examples/mpi_sort.c)
  target_link_libraries(cmake_${library} PRIVATE vqsort::${library})
endforeach()
