# What was found, as the last words of configuring.

set(isas "")
foreach(name IN LISTS vqsort_backends)
  list(APPEND isas ${vqsort_${name}_ISA})
endforeach()
list(REMOVE_DUPLICATES isas)
list(JOIN isas " " isas)

set(threads ${vqsort_threads})
if(VQSORT_HAS_OPENMP)
  string(APPEND threads " (lib${vqsort_openmp_runtime})")
elseif(NOT VQSORT_HAS_THREADS)
  string(APPEND threads ": every call sorts on one")
endif()

if(VQSORT_HAS_HWLOC)
  set(hwloc ${VQSORT_HWLOC_LIBRARY})
else()
  set(hwloc "none: no NUMA placement, which needs Linux, threads and hwloc 2.1")
endif()

if(TARGET vqsort_mpi)
  set(mpi "version ${MPI_C_VERSION}")
else()
  set(mpi "none: no libvqsort_mpi, which needs VQSORT_WITH_MPI and MPI 3")
endif()

message(STATUS "vqsort ${PROJECT_VERSION}")
message(STATUS "  instruction sets: ${isas}")
message(STATUS "  threads:          ${threads}")
message(STATUS "  hwloc:            ${hwloc}")
message(STATUS "  MPI:              ${mpi}")
