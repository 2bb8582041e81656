include("${CMAKE_CURRENT_LIST_DIR}/AhatFindLibraries.cmake")
ahat_find_libraries(HEADER fftw3.h LIBRARIES fftw3_threads fftw3 DEBIAN libfftw3-dev)
