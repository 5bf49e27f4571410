# Only in cross builds. The script `run` starts these programs, as it knows which CPU is emulated.

add_library(vqsort_check STATIC check.c)
target_include_directories(vqsort_check PUBLIC .)
target_link_libraries(vqsort_check PRIVATE vqsort_warnings)

set(programs counted dispatch)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  list(APPEND programs stack)
endif()
foreach(name IN LISTS programs)
  add_executable(cross_${name} ${name}.c)
  target_link_libraries(cross_${name} PRIVATE vqsort_test_support vqsort_check)
endforeach()
