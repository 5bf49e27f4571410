# What `cmake --install` puts in place.

install(TARGETS ${vqsort_libraries} EXPORT vqsort)
install(FILES include/vqsort.h include/vqsort_generic.h TYPE INCLUDE)
