# Build options, and the dependencies that they select.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  # Off unless asked for, so that a plain build needs only a C compiler.
  option(BUILD_TESTING "Build the tests, which need Check" OFF)
endif()
option(VQSORT_BUILD_BENCH "Build the benchmarks" OFF)
option(VQSORT_WITH_OPENMP "Use OpenMP if it is found" ON)
option(VQSORT_WITH_HWLOC "Use hwloc if it is found" ON)
option(VQSORT_WERROR "Treat warnings as errors" OFF)
set(VQSORT_SANITIZE "" CACHE STRING "Value for -fsanitize=, such as address,undefined")

add_library(vqsort_warnings INTERFACE)
target_compile_options(vqsort_warnings INTERFACE -Wall -Wextra -Wshadow
                       $<$<BOOL:${VQSORT_WERROR}>:-Werror>)

if(VQSORT_SANITIZE)
  add_compile_options(-fsanitize=${VQSORT_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${VQSORT_SANITIZE})
  add_compile_definitions(VQ_INSTRUMENTED)
endif()

set(VQSORT_HAS_OPENMP OFF)
if(VQSORT_WITH_OPENMP)
  find_package(OpenMP COMPONENTS C)
  if(OpenMP_C_FOUND)
    find_package(Threads REQUIRED)
    set(VQSORT_HAS_OPENMP ON)
  else()
    message(WARNING "OpenMP was not found: vqsort will sort on one thread")
  endif()
endif()

set(VQSORT_HAS_HWLOC OFF)
if(VQSORT_WITH_HWLOC AND VQSORT_HAS_OPENMP)
  find_path(VQSORT_HWLOC_INCLUDE_DIR hwloc.h)
  find_library(VQSORT_HWLOC_LIBRARY hwloc)
  if(VQSORT_HWLOC_INCLUDE_DIR AND VQSORT_HWLOC_LIBRARY)
    set(VQSORT_HAS_HWLOC ON)
  else()
    message(STATUS "hwloc was not found: vqsort will do without NUMA placement")
  endif()
endif()

# The block permutation's indices need 64-bit atomics, which some 32-bit CPUs get from libatomic.
set(VQSORT_NEEDS_LIBATOMIC OFF)
if(CMAKE_SIZEOF_VOID_P LESS 8)
  include(CheckCSourceCompiles)
  check_c_source_compiles("_Atomic long long word; int main(void) { return (int)word++; }"
                          VQSORT_HAS_64_BIT_ATOMICS)
  if(NOT VQSORT_HAS_64_BIT_ATOMICS)
    set(VQSORT_NEEDS_LIBATOMIC ON)
  endif()
endif()
