# `cpack` makes the Debian package ahat, and ahat-NAME for each optional program.

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The ahat developers <ahat@packages.invalid>"
  CACHE STRING "The maintainer of the Debian package")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "certified time integrators for heat and Schroedinger equations")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

# Sets a field of a package's control file to a list.
function(ahat_debian_field component field)
  string(TOUPPER ${component} component)
  list(REMOVE_DUPLICATES ARGN)
  list(JOIN ARGN ", " text)
  set(CPACK_DEBIAN_${component}_PACKAGE_${field} "${text}" PARENT_SCOPE)
endfunction()

set(suggested "")
get_property(components GLOBAL PROPERTY AHAT_COMPONENTS)
list(REMOVE_ITEM components core)
foreach(component IN LISTS components)
  get_property(packages GLOBAL PROPERTY AHAT_DEBIAN_${component})
  list(APPEND suggested ${packages})
endforeach()

get_property(programs GLOBAL PROPERTY AHAT_PROGRAM_COMPONENTS)
foreach(component IN LISTS programs)
  list(APPEND suggested ahat-${component})
  get_property(packages GLOBAL PROPERTY AHAT_DEBIAN_program_${component})
  ahat_debian_field(${component} DEPENDS "ahat (= ${PROJECT_VERSION})" ${packages})
  string(TOUPPER ${component} key)
  set(CPACK_DEBIAN_${key}_DESCRIPTION "This package adds the ahat command's support for ${key}.")
  install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/ahat-${component}
    RENAME copyright COMPONENT ${component})
endforeach()

get_property(packages GLOBAL PROPERTY AHAT_DEBIAN_core)
ahat_debian_field(ahat NAME ahat)
ahat_debian_field(ahat DEPENDS ${packages})
ahat_debian_field(ahat SUGGESTS cmake ${suggested})
set(CPACK_DEBIAN_AHAT_DESCRIPTION
"Collocation Runge-Kutta and linearly implicit methods of any order, which
refuse to start unless exact arithmetic proves them stable for the problem.
This package holds the command, the C++ library, the manual and examples.")
install(FILES LICENSE TYPE DOC RENAME copyright)

# Left to itself, CPack takes a single component for none, and ignores the fields above.
set(CPACK_COMPONENTS_ALL ahat ${programs})
include(CPack)
