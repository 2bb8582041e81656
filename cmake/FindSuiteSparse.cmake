# Finds the parts of SuiteSparse named as COMPONENTS, such as CHOLMOD, and makes a target
# SuiteSparse::NAME for each. Releases before 7 install no CMake package of their own.

find_path(SuiteSparse_INCLUDE_DIR SuiteSparse_config.h PATH_SUFFIXES suitesparse)
mark_as_advanced(SuiteSparse_INCLUDE_DIR)

foreach(component ${SuiteSparse_FIND_COMPONENTS})
  string(TOLOWER ${component} library)
  find_library(SuiteSparse_${component}_LIBRARY ${library})
  mark_as_advanced(SuiteSparse_${component}_LIBRARY)
  if(NOT SuiteSparse_INCLUDE_DIR OR NOT SuiteSparse_${component}_LIBRARY)
    continue()
  endif()
  set(SuiteSparse_${component}_FOUND TRUE)
  if(NOT TARGET SuiteSparse::${component})
    add_library(SuiteSparse::${component} UNKNOWN IMPORTED)
    set_target_properties(SuiteSparse::${component} PROPERTIES
      IMPORTED_LOCATION ${SuiteSparse_${component}_LIBRARY}
      INTERFACE_INCLUDE_DIRECTORIES ${SuiteSparse_INCLUDE_DIR})
  endif()
endforeach()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(SuiteSparse
  REQUIRED_VARS SuiteSparse_INCLUDE_DIR HANDLE_COMPONENTS)
