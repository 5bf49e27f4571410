# A project that fetches vqsort from the git repository at URL, and fails if that changes it.
cmake_minimum_required(VERSION 3.21)
project(fetched VERSION 7.0 LANGUAGES C)
include(CTest) # turns BUILD_TESTING on, for this project's own tests
include(FetchContent)
FetchContent_Declare(vqsort GIT_REPOSITORY ${URL} GIT_TAG main)

# Lists in `out` the values of the named variables, cached or not, and this folder's settings.
function(snapshot out)
  foreach(name IN LISTS ARGN)
    list(APPEND state "${name}=${${name}}|$CACHE{${name}}")
  endforeach()
  foreach(name COMPILE_DEFINITIONS COMPILE_OPTIONS INCLUDE_DIRECTORIES LINK_DIRECTORIES LINK_OPTIONS)
    get_directory_property(value ${name})
    list(APPEND state "${name}=${value}")
  endforeach()
  set(${out} "${state}" PARENT_SCOPE)
endfunction()

get_directory_property(watched CACHE_VARIABLES)
list(REMOVE_ITEM watched CMAKE_NUMBER_OF_MAKEFILES)
list(APPEND watched BUILD_SHARED_LIBS CMAKE_C_STANDARD CMAKE_C_VISIBILITY_PRESET CMAKE_CXX_COMPILER
     CMAKE_POSITION_INDEPENDENT_CODE CMAKE_MODULE_PATH CPACK_GENERATOR)
snapshot(before ${watched})
FetchContent_MakeAvailable(vqsort)
snapshot(after ${watched})
list(REMOVE_ITEM after ${before})
if(after)
  message(FATAL_ERROR "vqsort changed the parent's settings: ${after}")
endif()

get_directory_property(folders DIRECTORY ${vqsort_SOURCE_DIR} SUBDIRECTORIES)
if(folders OR EXISTS ${CMAKE_BINARY_DIR}/CPackConfig.cmake)
  message(FATAL_ERROR "vqsort added tests, benchmarks or packaging: ${folders}")
endif()

foreach(library vqsort vqsort_static)
  add_executable(with_${library} ../app.c)
  target_link_libraries(with_${library} PRIVATE vqsort::${library})
endforeach()
