if(NOT TARGET vqsort_mpi OR NOT VQSORT_HAS_OPENMP)
  return()
endif()

# Not a Check program: Check forks, which MPI does not allow.
add_executable(mpi_sort arrays.c harness.c spy.c test_communicators.c test_costs.c test_errors.c
               test_lists.c test_sorting.c test_threads.c)
target_link_libraries(mpi_sort PRIVATE vqsort_mpi_static vqsort_test_support OpenMP::OpenMP_C m)
target_link_options(mpi_sort PRIVATE LINKER:--wrap=calloc,--wrap=vqsort_alloc)
add_executable(mpi_sessions sessions.c)
target_link_libraries(mpi_sessions PRIVATE vqsort_mpi vqsort_warnings)
add_executable(mpi_jobs jobs.c)
target_link_libraries(mpi_jobs PRIVATE vqsort_mpi_static vqsort_warnings)
add_executable(mpi_unload unload.c)
target_include_directories(mpi_unload PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(mpi_unload PRIVATE MPI::MPI_C ${CMAKE_DL_LIBS} vqsort_warnings)
vqsort_test_needs(mpi mpi_sort mpi_sessions mpi_jobs mpi_unload vqsort vqsort_mpi)
if(TARGET vqsort_command)
  vqsort_test_needs(mpi vqsort_command) # installed.sh installs everything
endif()

function(mpi_test name)
  add_test(NAME mpi_${name} COMMAND ${ARGN})
  # Ranks that wait for a CPU hold up all others, so these run one at a time.
  set_tests_properties(mpi_${name} PROPERTIES LABELS mpi RUN_SERIAL ON
    ENVIRONMENT "VQSORT_MPIEXEC=${MPIEXEC_EXECUTABLE};OMP_WAIT_POLICY=passive")
endfunction()

foreach(ranks 1 2 3 4 7 16 64)
  mpi_test(${ranks}_ranks ${PROJECT_SOURCE_DIR}/bench/mpi/launch ${ranks} $<TARGET_FILE:mpi_sort>
           ${ranks})
endforeach()
mpi_test(sessions ${PROJECT_SOURCE_DIR}/bench/mpi/launch 2 $<TARGET_FILE:mpi_sessions>)
set_tests_properties(mpi_sessions PROPERTIES SKIP_REGULAR_EXPRESSION "has no sessions")
mpi_test(jobs ${PROJECT_SOURCE_DIR}/bench/mpi/launch 1 $<TARGET_FILE:mpi_jobs>)
set_tests_properties(mpi_jobs PROPERTIES SKIP_REGULAR_EXPRESSION "cannot spawn" TIMEOUT 120)
mpi_test(installed ${CMAKE_CURRENT_SOURCE_DIR}/installed.sh ${PROJECT_BINARY_DIR} ${MPI_C_COMPILER}
         ${VQSORT_TEST_MPIFORT})

if(TARGET vqsort_bench_mpi)
  vqsort_test_needs(mpi vqsort_bench_mpi)
  mpi_test(bench ${CMAKE_COMMAND} -E env VQSORT_BENCH_PROGRAM=$<TARGET_FILE:vqsort_bench_mpi>
           ${PROJECT_SOURCE_DIR}/bench/mpi/run --size 100k --shape reversed --runs 1)
  set_tests_properties(mpi_bench PROPERTIES
                       PASS_REGULAR_EXPRESSION "bytes sent +800000 .*result +sorted")
  mpi_test(bench_particles ${CMAKE_COMMAND} -E env VQSORT_BENCH_PROGRAM=$<TARGET_FILE:vqsort_bench_mpi>
           ${PROJECT_SOURCE_DIR}/bench/mpi/run --size 100k --shape sorted --values 3 --first-share 90
           --runs 1)
  set_tests_properties(mpi_bench_particles PROPERTIES
                       PASS_REGULAR_EXPRESSION "bytes sent +1280000 .*result +sorted")
endif()
