# The body of the find modules in this folder, for C libraries that install no CMake package. Their
# names start with "Ahat", so that no module, target or cache entry can meet one of a user's project.
#
# Makes the target PACKAGE::LIBRARY for each of LIBRARIES, if HEADER and all of them are found.
# USES names what the header includes, by the prefix of its _FOUND, _INCLUDE_DIRS and _LIBRARIES.
function(ahat_find_libraries)
  cmake_parse_arguments(arg "" "HEADER;FOLDER;DEBIAN;USES" LIBRARIES ${ARGN})
  set(package ${CMAKE_FIND_PACKAGE_NAME})
  find_path(${package}_INCLUDE_DIR ${arg_HEADER} PATH_SUFFIXES ${arg_FOLDER})
  set(paths ${package}_INCLUDE_DIR)
  foreach(library IN LISTS arg_LIBRARIES)
    find_library(${package}_${library}_LIBRARY ${library})
    list(PREPEND paths ${package}_${library}_LIBRARY)
  endforeach()
  mark_as_advanced(${paths})
  set(headers "${${package}_INCLUDE_DIR}")
  set(used_libraries "")
  if(arg_USES)
    list(APPEND paths ${arg_USES}_FOUND)
    list(APPEND headers ${${arg_USES}_INCLUDE_DIRS})
    set(used_libraries ${${arg_USES}_LIBRARIES})
  endif()

  include(FindPackageHandleStandardArgs)
  find_package_handle_standard_args(${package} REQUIRED_VARS ${paths} VERSION_VAR ${package}_VERSION
    REASON_FAILURE_MESSAGE "Debian's package is ${arg_DEBIAN}.")
  set(${package}_FOUND ${${package}_FOUND} PARENT_SCOPE)

  foreach(library IN LISTS arg_LIBRARIES)
    if(${package}_FOUND AND NOT TARGET ${package}::${library})
      add_library(${package}::${library} UNKNOWN IMPORTED GLOBAL)
      set_target_properties(${package}::${library} PROPERTIES
        IMPORTED_LOCATION "${${package}_${library}_LIBRARY}"
        INTERFACE_INCLUDE_DIRECTORIES "${headers}"
        INTERFACE_LINK_LIBRARIES "${used_libraries}")
    endif()
  endforeach()
endfunction()
