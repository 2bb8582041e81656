if(NOT AHAT_WITH_SUNDIALS)
  return()
endif()

# ARKODE's library includes the serial vector and the matrices.
set(libraries sundials_arkode)
find_package(AhatSUNDIALS 6.3 COMPONENTS ${libraries})
if(NOT AhatSUNDIALS_FOUND)
  return()
endif()
if(AhatSUNDIALS_VERSION VERSION_GREATER_EQUAL 7)
  list(APPEND libraries sundials_core)
  find_package(AhatSUNDIALS REQUIRED COMPONENTS ${libraries})
endif()

list(TRANSFORM libraries PREPEND AhatSUNDIALS:: OUTPUT_VARIABLE targets)
ahat_add_layer(sundials PUBLIC ahat::ahat ${targets})
if(NOT AHAT_INSTALL)
  set_target_properties(ahat_sundials PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# The library cannot list its tables, but its header can.
file(STRINGS ${AhatSUNDIALS_INCLUDE_DIR}/arkode/arkode_butcher_dirk.h tables
  REGEX "^ +ARKODE_[A-Za-z0-9_]+ *(,|=|$)")
list(FILTER tables EXCLUDE REGEX "^ +ARKODE_(DIRK_NONE|MIN_|MAX_)")
list(TRANSFORM tables REPLACE "^ +([A-Za-z0-9_]+).*" "AHAT_TABLE(\\1)")
list(JOIN tables "\n" tables)
file(CONFIGURE OUTPUT arkode_tables.inc CONTENT "${tables}\n")
target_include_directories(ahat_sundials PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

# Its structures change between minor releases.
string(REGEX MATCH "^[0-9]+\\.[0-9]+" release ${AhatSUNDIALS_VERSION})
list(JOIN libraries " " libraries)
ahat_install(ahat_sundials COMPONENT sundials
  FIND "AhatSUNDIALS ${release} EXACT COMPONENTS ${libraries}" DEBIAN libsundials-dev)
