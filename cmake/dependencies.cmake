# Threads, hwloc and libatomic. Sets vqsort_threads to openmp, pthreads or none.

include(CheckCSourceCompiles)
include(CheckCSourceRuns)

# vqsort_check_dependency(OUT SOURCE LIBRARY...): a library that was built for another C library
# may link and yet not load, so the program is run where that is possible.
function(vqsort_check_dependency out source)
  set(CMAKE_REQUIRED_LIBRARIES ${ARGN})
  if(CMAKE_CROSSCOMPILING)
    check_c_source_compiles("${source}" ${out})
  else()
    check_c_source_runs("${source}" ${out})
  endif()
  # The user may install it and configure again.
  if(NOT ${out})
    unset(${out} CACHE)
  endif()
endfunction()

if(NOT VQSORT_THREADS MATCHES "^(openmp|pthreads|none)?$")
  message(FATAL_ERROR "VQSORT_THREADS must be openmp, pthreads or none, not '${VQSORT_THREADS}'")
elseif(VQSORT_THREADS)
  set(candidates ${VQSORT_THREADS})
elseif(VQSORT_WITH_OPENMP)
  set(candidates openmp pthreads none)
else()
  set(candidates none)
endif()

if(NOT candidates STREQUAL "none")
  find_package(Threads)
  # On Windows that finds the system's own threads, and not MinGW's POSIX ones.
  set(vqsort_pthreads ${CMAKE_THREAD_LIBS_INIT})
  if(WIN32)
    set(vqsort_pthreads -lpthread)
  endif()
  vqsort_check_dependency(VQSORT_PTHREADS_WORK "#include <pthread.h>
static void *run(void *p) { return p; }
int main(void) { pthread_t t; return pthread_create(&t, 0, run, 0) || pthread_join(t, 0); }"
    ${vqsort_pthreads})
endif()
if(NOT VQSORT_PTHREADS_WORK)
  list(REMOVE_ITEM candidates openmp pthreads)
endif()
if("openmp" IN_LIST candidates)
  find_package(OpenMP QUIET COMPONENTS C)
  if(OpenMP_C_FOUND)
    vqsort_check_dependency(VQSORT_OPENMP_WORKS "#include <omp.h>
int main(void) { return omp_get_num_places() < 0; }" OpenMP::OpenMP_C)
  endif()
  if(NOT OpenMP_C_FOUND OR NOT VQSORT_OPENMP_WORKS)
    list(REMOVE_ITEM candidates openmp)
  endif()
endif()
if(NOT candidates)
  message(FATAL_ERROR "VQSORT_THREADS is ${VQSORT_THREADS}, which this compiler lacks")
endif()
list(GET candidates 0 vqsort_threads)
set(VQSORT_HAS_OPENMP OFF)
if(vqsort_threads STREQUAL "openmp")
  set(VQSORT_HAS_OPENMP ON)
  string(REGEX MATCH "[a-z]*omp[0-9]*" vqsort_openmp_runtime "${OpenMP_C_LIB_NAMES}")
endif()
set(VQSORT_HAS_THREADS ON)
if(vqsort_threads STREQUAL "none")
  set(VQSORT_HAS_THREADS OFF)
  set(vqsort_pthreads "")
endif()

# It serves only placement, which needs Linux's system calls.
set(VQSORT_HAS_HWLOC OFF)
if(VQSORT_WITH_HWLOC AND VQSORT_HAS_THREADS AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  find_path(VQSORT_HWLOC_INCLUDE_DIR hwloc.h)
  find_library(VQSORT_HWLOC_LIBRARY hwloc)
  if(VQSORT_HWLOC_INCLUDE_DIR AND VQSORT_HWLOC_LIBRARY)
    set(CMAKE_REQUIRED_INCLUDES ${VQSORT_HWLOC_INCLUDE_DIR})
    vqsort_check_dependency(VQSORT_HWLOC_WORKS "#include <hwloc.h>
#include <linux/mempolicy.h>
#if HWLOC_API_VERSION < 0x20100
#error too old
#endif
int main(void) { return hwloc_get_api_version() >> 16 != HWLOC_API_VERSION >> 16; }"
      ${VQSORT_HWLOC_LIBRARY})
    unset(CMAKE_REQUIRED_INCLUDES)
    if(VQSORT_HWLOC_WORKS)
      set(VQSORT_HAS_HWLOC ON)
    endif()
  endif()
endif()

# The block permutation's indices need 64-bit atomics, which some 32-bit CPUs get from libatomic.
set(VQSORT_NEEDS_LIBATOMIC OFF)
if(CMAKE_SIZEOF_VOID_P LESS 8)
  check_c_source_compiles("_Atomic long long word; int main(void) { return (int)word++; }"
                          VQSORT_HAS_64_BIT_ATOMICS)
  if(NOT VQSORT_HAS_64_BIT_ATOMICS)
    set(VQSORT_NEEDS_LIBATOMIC ON)
  endif()
endif()
