# The COMPONENTS are libraries, such as sundials_arkode. SUNDIALS's own CMake package needs every
# one of its optional back ends to be installed.
include("${CMAKE_CURRENT_LIST_DIR}/AhatFindLibraries.cmake")

find_path(AhatSUNDIALS_INCLUDE_DIR sundials/sundials_config.h)
if(AhatSUNDIALS_INCLUDE_DIR)
  file(STRINGS "${AhatSUNDIALS_INCLUDE_DIR}/sundials/sundials_config.h" AhatSUNDIALS_VERSION
    REGEX "define SUNDIALS_VERSION ")
  string(REGEX MATCH "[0-9.]+" AhatSUNDIALS_VERSION "${AhatSUNDIALS_VERSION}")
  file(STRINGS "${AhatSUNDIALS_INCLUDE_DIR}/sundials/sundials_config.h" AhatSUNDIALS_HAS_MPI
    REGEX "^#define SUNDIALS_MPI_ENABLED 1")
endif()

# From version 7, every header of a SUNDIALS with MPI includes mpi.h.
set(AhatSUNDIALS_USES "")
if(AhatSUNDIALS_HAS_MPI AND AhatSUNDIALS_VERSION VERSION_GREATER_EQUAL 7)
  find_package(MPI QUIET COMPONENTS CXX)
  set(AhatSUNDIALS_USES USES MPI_CXX)
endif()

ahat_find_libraries(HEADER sundials/sundials_config.h ${AhatSUNDIALS_USES}
  LIBRARIES ${AhatSUNDIALS_FIND_COMPONENTS} DEBIAN libsundials-dev)
