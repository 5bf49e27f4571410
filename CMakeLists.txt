cmake_minimum_required(VERSION 3.22)

file(STRINGS include/vqsort.h version_line REGEX "^#define VQSORT_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(vqsort VERSION ${version} LANGUAGES C
        DESCRIPTION "In-place, parallel, vectorized sorting of numeric keys")

include(cmake/options.cmake)
include(cmake/dependencies.cmake)
include(cmake/backends.cmake)
include(cmake/library.cmake)
include(cmake/install.cmake)
include(cmake/mpi.cmake)
include(cmake/command.cmake)

if(VQSORT_BUILD_BENCH)
  add_subdirectory(bench)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
include(cmake/package.cmake)
include(cmake/summary.cmake)
