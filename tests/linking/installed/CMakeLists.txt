# A project in one LANGUAGE that finds an installed vqsort, and builds a program on each target.
cmake_minimum_required(VERSION 3.21)
project(installed LANGUAGES ${LANGUAGE})

find_package(vqsort 0.1 REQUIRED COMPONENTS ${COMPONENTS})
find_package(vqsort REQUIRED) # again, as another dependency of the project might

foreach(library vqsort vqsort_static)
  if(LANGUAGE STREQUAL Fortran)
    add_executable(with_${library} ${vqsort_FORTRAN_MODULE} ../../../docs/examples/sort.f90)
    set_property(TARGET with_${library} PROPERTY Fortran_MODULE_DIRECTORY ${library})
  else()
    set_property(SOURCE ../app.c PROPERTY LANGUAGE ${LANGUAGE})
    add_executable(with_${library} ../app.c)
  endif()
  target_link_libraries(with_${library} PRIVATE vqsort::${library})
endforeach()

if(COMPONENTS STREQUAL mpi)
  set_property(SOURCE ../mpi_app.c PROPERTY LANGUAGE ${LANGUAGE})
  foreach(library mpi mpi_static)
    add_executable(with_${library} ../mpi_app.c)
    target_link_libraries(with_${library} PRIVATE vqsort::${library})
  endforeach()
endif()
