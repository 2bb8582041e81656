# ahat as its users get it. Each script works in a temporary folder.
function(ahat_add_package_test name)
  add_test(NAME Package.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh ${PROJECT_BINARY_DIR})
  cmake_path(GET CMAKE_COMMAND PARENT_PATH cmake_folder)
  set_tests_properties(Package.${name} PROPERTIES LABELS package SKIP_RETURN_CODE 77 TIMEOUT 900
    ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};CMAKE_GENERATOR=${CMAKE_GENERATOR};${AHAT_TEST_MPI_SETTINGS}"
    ENVIRONMENT_MODIFICATION PATH=path_list_prepend:${cmake_folder} ${ARGN})
endfunction()

ahat_add_package_test(fetched PROCESSORS 2)
if(TARGET ahat_mpi_command AND TARGET ahat_petsc AND TARGET ahat_sundials)
  ahat_add_package_test(optional_parts)
endif()

# A library built with a sanitizer links only to programs that have it too.
if(AHAT_INSTALL AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize|--coverage")
  ahat_add_package_test(installed)
  if(AHAT_BUILD_APP)
    ahat_add_package_test(debian)
  endif()
endif()

if(TARGET ahat_python AND AHAT_BUILD_APP)
  ahat_add_package_test(python)
  set_property(TEST Package.python APPEND PROPERTY ENVIRONMENT AHAT_PYTHON=${AHAT_PYTHON_EXECUTABLE})
endif()
