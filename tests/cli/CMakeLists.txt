foreach(name npy harness)
  add_executable(test_cli_${name} test_${name}.c run_suite.c)
  target_link_libraries(test_cli_${name} PRIVATE vqsort_bench_npy vqsort_warnings PkgConfig::CHECK)
  add_test(NAME cli_${name} COMMAND test_cli_${name})
endforeach()

add_test(NAME cli_sort
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/sort.sh $<TARGET_FILE:vqsort_bench_sort>)
add_test(NAME cli_bench
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/bench.sh $<TARGET_FILE:vqsort_bench_demo>
          $<TARGET_FILE:vqsort_bench_compare>)
