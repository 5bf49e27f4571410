option(VQSORT_BENCH_PEERS "Build the C++ peers of the comparison, for this CPU only" OFF)

find_package(OpenMP COMPONENTS C)

# Flags, input generators, checks and timing, for every benchmark program.
add_library(vqsort_bench_common STATIC
  common/check.c common/fail.c common/flags.c common/keys.c common/progress.c common/shapes.c
  common/timing.c)
target_include_directories(vqsort_bench_common PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(vqsort_bench_common PUBLIC _GNU_SOURCE)
target_link_libraries(vqsort_bench_common PUBLIC vqsort_static m PRIVATE vqsort_warnings)
if(OpenMP_C_FOUND)
  target_link_libraries(vqsort_bench_common PRIVATE OpenMP::OpenMP_C)
endif()

# vqsort_bench_program(NAME SOURCE...) adds the program behind `bench/run NAME`.
function(vqsort_bench_program name)
  add_executable(vqsort_bench_${name} ${ARGN})
  target_link_libraries(vqsort_bench_${name} PRIVATE vqsort_bench_common vqsort_warnings)
endfunction()

find_package(Threads REQUIRED)
vqsort_bench_program(demo demo.c)
target_link_libraries(vqsort_bench_demo PRIVATE Threads::Threads)

add_library(vqsort_bench_npy STATIC sort/npy.c)
target_link_libraries(vqsort_bench_npy PUBLIC vqsort_bench_common PRIVATE vqsort_warnings)
vqsort_bench_program(sort sort/main.c sort/input.c sort/output.c)
target_link_libraries(vqsort_bench_sort PRIVATE vqsort_bench_npy)

vqsort_bench_program(compare
  compare/algorithms.c compare/grid.c compare/library.c compare/main.c compare/measure.c
  compare/partition.c compare/report.c compare/suites.c compare/targets.c compare/workload.c)
set_source_files_properties(compare/partition.c
  PROPERTIES INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/src)

if(VQSORT_BENCH_PEERS)
  include(CheckLanguage)
  check_language(CXX)
  if(CMAKE_CXX_COMPILER)
    enable_language(CXX)
    add_subdirectory(peers)
    target_link_libraries(vqsort_bench_compare PRIVATE vqsort_bench_peers)
  else()
    unset(CMAKE_CXX_COMPILER CACHE) # look again next time
  endif()
endif()
