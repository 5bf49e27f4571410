# Build options, and the compiler flags that they select.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  # Off unless asked for, so that a plain build needs only a C compiler.
  option(BUILD_TESTING "Build the tests, which need Check" OFF)
endif()
option(VQSORT_BUILD_BENCH "Build the benchmarks" OFF)
set(VQSORT_THREADS "" CACHE STRING "openmp, pthreads or none; empty for the first that works")
set_property(CACHE VQSORT_THREADS PROPERTY STRINGS "" openmp pthreads none)
option(VQSORT_WITH_OPENMP "If OFF, and VQSORT_THREADS is empty, sort on one thread" ON)
option(VQSORT_WITH_HWLOC "Use hwloc if it is found" ON)
option(VQSORT_WERROR "Treat warnings as errors" OFF)
set(VQSORT_SANITIZE "" CACHE STRING "Value for -fsanitize=, such as address,undefined")

include(CheckCCompilerFlag)

# vqsort_accepted_flags(OUT FLAG...): those of the flags that the compiler takes.
function(vqsort_accepted_flags out)
  set(CMAKE_REQUIRED_QUIET ON)
  set(accepted "")
  foreach(flag IN LISTS ARGN)
    string(MAKE_C_IDENTIFIER "VQSORT_ACCEPTS${flag}" name)
    check_c_compiler_flag(${flag} ${name})
    if(${name})
      list(APPEND accepted ${flag})
    endif()
  endforeach()
  set(${out} ${accepted} PARENT_SCOPE)
endfunction()

add_library(vqsort_warnings INTERFACE)
vqsort_accepted_flags(warnings -Wall -Wextra -Wshadow)
target_compile_options(vqsort_warnings INTERFACE ${warnings} $<$<BOOL:${VQSORT_WERROR}>:-Werror>)

if(VQSORT_SANITIZE)
  add_compile_options(-fsanitize=${VQSORT_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${VQSORT_SANITIZE})
  add_compile_definitions(VQ_INSTRUMENTED)
endif()
