# Each folder gives its tests a CTest label, and a build target <label>_tests. tests/run picks by both.

if(CMAKE_CROSSCOMPILING)
  add_subdirectory(cross)
else()
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)
  add_library(vqsort_check ALIAS PkgConfig::CHECK)
endif()

add_library(vqsort_test_knobs STATIC support/knobs.c)
target_include_directories(vqsort_test_knobs PUBLIC support)
target_link_libraries(vqsort_test_knobs PUBLIC vqsort_static vqsort_internal m)

add_library(vqsort_test_support STATIC support/inputs.c support/reference.c support/tables.c)
target_link_libraries(vqsort_test_support PUBLIC vqsort_test_knobs)

if(NOT CMAKE_CROSSCOMPILING)
  target_sources(vqsort_test_support PRIVATE support/pace.c)
endif()

add_library(vqsort_test_runner STATIC support/run_suite.c)
target_link_libraries(vqsort_test_runner PUBLIC vqsort_test_knobs vqsort_check)

# vqsort_test_needs(LABEL TARGET...): building <label>_tests builds these.
function(vqsort_test_needs label)
  if(NOT TARGET ${label}_tests)
    add_custom_target(${label}_tests)
  endif()
  add_dependencies(${label}_tests ${ARGN})
endfunction()

# vqsort_test(LABEL NAME SOURCE...): a Check program, and the test that runs it; both are <label>_<name>.
function(vqsort_test label name)
  add_executable(${label}_${name} ${ARGN})
  target_link_libraries(${label}_${name} PRIVATE vqsort_test_runner)
  if(NOT label STREQUAL cli) # those use the benchmark's own generators
    target_link_libraries(${label}_${name} PRIVATE vqsort_test_support)
  endif()
  vqsort_test_needs(${label} ${label}_${name})
  add_test(NAME ${label}_${name} COMMAND ${label}_${name})
  set_tests_properties(${label}_${name} PROPERTIES LABELS ${label})
endfunction()

set(folders core)
if(NOT CMAKE_CROSSCOMPILING)
  list(APPEND folders cli cpp examples fuzz guest mpi numa)
endif()
foreach(folder IN LISTS folders)
  add_subdirectory(${folder})
endforeach()
