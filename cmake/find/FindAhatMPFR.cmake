include("${CMAKE_CURRENT_LIST_DIR}/AhatFindLibraries.cmake")
ahat_find_libraries(HEADER mpfr.h LIBRARIES mpfr DEBIAN libmpfr-dev)
