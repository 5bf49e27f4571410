# vqsort.hpp. tests/linking builds the same tests on an installed prefix, as C++20.

include(CheckLanguage)
check_language(CXX)
if(NOT CMAKE_CXX_COMPILER)
  unset(CMAKE_CXX_COMPILER CACHE) # look again next time
  return()
endif()
enable_language(CXX)

add_executable(cpp_header test_header.cpp)
set_target_properties(cpp_header PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
# Optimizing would only lengthen the build.
target_compile_options(cpp_header PRIVATE -O0)
target_link_libraries(cpp_header PRIVATE vqsort_static vqsort_check vqsort_warnings)
vqsort_test_needs(cpp cpp_header)
add_test(NAME cpp_header COMMAND cpp_header)
set_tests_properties(cpp_header PROPERTIES LABELS cpp)
