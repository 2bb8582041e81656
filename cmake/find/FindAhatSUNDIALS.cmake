# The COMPONENTS are libraries, such as sundials_arkode. SUNDIALS's own CMake package needs every
# one of its optional back ends to be installed.
include("${CMAKE_CURRENT_LIST_DIR}/AhatFindLibraries.cmake")

find_path(AhatSUNDIALS_INCLUDE_DIR sundials/sundials_config.h)
if(AhatSUNDIALS_INCLUDE_DIR)
  file(STRINGS "${AhatSUNDIALS_INCLUDE_DIR}/sundials/sundials_config.h" AhatSUNDIALS_VERSION
    REGEX "define SUNDIALS_VERSION ")
  string(REGEX MATCH "[0-9.]+" AhatSUNDIALS_VERSION "${AhatSUNDIALS_VERSION}")
endif()

ahat_find_libraries(HEADER sundials/sundials_config.h
  LIBRARIES ${AhatSUNDIALS_FIND_COMPONENTS} DEBIAN libsundials-dev)
