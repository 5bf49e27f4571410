# Only in cross builds. The script `run` starts these programs, as it knows which CPU is emulated.

add_library(vqsort_check STATIC check.c)
target_include_directories(vqsort_check PUBLIC .)
target_link_libraries(vqsort_check PRIVATE vqsort_internal)

set(programs counted dispatch)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  list(APPEND programs stack)
endif()
foreach(name IN LISTS programs)
  add_executable(cross_${name} ${name}.c)
  target_link_libraries(cross_${name} PRIVATE vqsort_test_support vqsort_check)
endforeach()

if("sve" IN_LIST vqsort_backends)
  add_executable(cross_lengths lengths.c ../guest/calls.c)
  target_link_libraries(cross_lengths PRIVATE vqsort_test_support vqsort_check)
endif()
