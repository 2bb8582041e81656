# What `cmake --install` installs, and how find_package(ahat) finds it again.

if(AHAT_INSTALL)
  include(GNUInstallDirs)
  set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME ahat)
  set(AHAT_INSTALL_CMAKEDIR ${CMAKE_INSTALL_LIBDIR}/cmake/ahat)
endif()

# ahat_install(TARGET [COMPONENT name] [FIND "arguments"...] [DEBIAN package...])
#
# Installs a program or a module, or the library ahat_NAME as ahat::NAME with the calling folder's include/.
#   COMPONENT  makes it optional. A library is then loaded by find_package(ahat COMPONENTS name),
#              and a program goes into the Debian package ahat-name.
#   FIND       what a user of the library must find, each as the arguments of one find_package().
#   DEBIAN     the packages that supply those, or that the program needs beside shared libraries.
function(ahat_install target)
  if(NOT AHAT_INSTALL)
    return()
  endif()
  cmake_parse_arguments(PARSE_ARGV 1 arg "" COMPONENT "FIND;DEBIAN")
  get_target_property(type ${target} TYPE)
  if(type MATCHES "EXECUTABLE|MODULE_LIBRARY")
    ahat_install_program(${target} "${arg_COMPONENT}" "${arg_DEBIAN}")
  elseif(arg_COMPONENT)
    ahat_install_library(${target} ${arg_COMPONENT} "${arg_FIND}" "${arg_DEBIAN}")
  else()
    ahat_install_library(${target} core "${arg_FIND}" "${arg_DEBIAN}")
  endif()
endfunction()

function(ahat_install_program target component debian)
  if(component)
    set_property(GLOBAL APPEND PROPERTY AHAT_PROGRAM_COMPONENTS ${component})
    set_property(GLOBAL APPEND PROPERTY AHAT_DEBIAN_program_${component} ${debian})
    install(TARGETS ${target} RUNTIME COMPONENT ${component}
      LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/ahat COMPONENT ${component})
  else()
    set_property(GLOBAL APPEND PROPERTY AHAT_DEBIAN_core ${debian})
    install(TARGETS ${target})
  endif()
endfunction()

function(ahat_install_library target component find debian)
  set_property(GLOBAL APPEND PROPERTY AHAT_COMPONENTS ${component})
  set_property(GLOBAL APPEND PROPERTY AHAT_FIND_${component} ${find})
  set_property(GLOBAL APPEND PROPERTY AHAT_DEBIAN_${component} ${debian})
  string(REGEX REPLACE "^ahat_" "" name ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  install(TARGETS ${target} EXPORT ahat-${component} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/include)
    install(DIRECTORY include/ TYPE INCLUDE)
  endif()
endfunction()

# The package files, for all the libraries given to ahat_install() so far.
function(ahat_install_package)
  get_property(components GLOBAL PROPERTY AHAT_COMPONENTS)
  list(REMOVE_DUPLICATES components)
  set(needs "")
  foreach(component IN LISTS components)
    install(EXPORT ahat-${component} NAMESPACE ahat:: DESTINATION ${AHAT_INSTALL_CMAKEDIR})
    get_property(find GLOBAL PROPERTY AHAT_FIND_${component})
    get_property(debian GLOBAL PROPERTY AHAT_DEBIAN_${component})
    list(JOIN debian " " debian)
    string(APPEND needs
      "  set(${component}_find \"${find}\")\n  set(${component}_debian \"${debian}\")\n")
  endforeach()
  list(JOIN components ", " listed)
  configure_file(cmake/ahat-config.cmake.in package/ahat-config.cmake @ONLY)

  include(CMakePackageConfigHelpers)
  write_basic_package_version_file(package/ahat-config-version.cmake COMPATIBILITY SameMajorVersion)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ cmake/find DESTINATION ${AHAT_INSTALL_CMAKEDIR})
endfunction()

function(ahat_install_manual)
  install(FILES README.md LICENSE TYPE DOC)
  install(DIRECTORY docs examples TYPE DOC
    REGEX "/examples/(l-shape/)?CMakeLists.txt$" EXCLUDE PATTERN out EXCLUDE)
endfunction()
