if(NOT VQSORT_BUILD_BENCH)
  return()
endif()

foreach(name npy harness)
  vqsort_test(cli ${name} test_${name}.c)
  target_link_libraries(cli_${name} PRIVATE vqsort_bench_npy)
endforeach()

add_test(NAME cli_sort
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/sort.sh $<TARGET_FILE:vqsort_bench_sort>)
add_test(NAME cli_bench
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/bench.sh $<TARGET_FILE:vqsort_bench_demo>
          $<TARGET_FILE:vqsort_bench_compare>)
set_tests_properties(cli_sort cli_bench PROPERTIES LABELS cli)
vqsort_test_needs(cli vqsort_bench_sort vqsort_bench_demo vqsort_bench_compare)
