# Defines ARKODE::ARKODE, and ARKODE_DIRK_TABLES with the names of its diagonally implicit tables.
# SUNDIALS's own CMake package needs every one of its optional back ends to be installed.
find_path(ARKODE_INCLUDE_DIR arkode/arkode_butcher_dirk.h)
find_library(ARKODE_LIBRARY sundials_arkode)
mark_as_advanced(ARKODE_INCLUDE_DIR ARKODE_LIBRARY)

if(ARKODE_INCLUDE_DIR)
  file(STRINGS ${ARKODE_INCLUDE_DIR}/sundials/sundials_config.h line REGEX "define SUNDIALS_VERSION ")
  string(REGEX MATCH "[0-9.]+" ARKODE_VERSION "${line}")
  # The library cannot list its tables, but its header can.
  file(STRINGS ${ARKODE_INCLUDE_DIR}/arkode/arkode_butcher_dirk.h lines REGEX "^ +ARKODE_")
  list(FILTER lines EXCLUDE REGEX "^ +ARKODE_(DIRK_NONE|MIN_|MAX_)")
  list(TRANSFORM lines REPLACE "^ +([A-Za-z0-9_]+).*" "\\1" OUTPUT_VARIABLE ARKODE_DIRK_TABLES)
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(ARKODE
  REQUIRED_VARS ARKODE_LIBRARY ARKODE_INCLUDE_DIR
  VERSION_VAR ARKODE_VERSION)

if(ARKODE_FOUND AND NOT TARGET ARKODE::ARKODE)
  add_library(ARKODE::ARKODE INTERFACE IMPORTED)
  target_include_directories(ARKODE::ARKODE INTERFACE ${ARKODE_INCLUDE_DIR})
  target_link_libraries(ARKODE::ARKODE INTERFACE ${ARKODE_LIBRARY})
endif()
