include("${CMAKE_CURRENT_LIST_DIR}/AhatFindLibraries.cmake")
ahat_find_libraries(HEADER gmp.h LIBRARIES gmp DEBIAN libgmp-dev)
