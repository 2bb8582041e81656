# The COMPONENTS are libraries, such as cholmod. Releases before 7 install no CMake package.
include("${CMAKE_CURRENT_LIST_DIR}/AhatFindLibraries.cmake")
ahat_find_libraries(HEADER SuiteSparse_config.h FOLDER suitesparse
  LIBRARIES ${AhatSuiteSparse_FIND_COMPONENTS} DEBIAN libsuitesparse-dev)
