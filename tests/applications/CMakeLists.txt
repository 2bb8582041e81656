if(NOT AHAT_BUILD_APP)
  return()
endif()

find_program(AHAT_PYTHON python3 HINTS /usr/bin REQUIRED)

# Adds the test GROUP.NAME for each function NAME of a Python module.
function(ahat_add_applications group module)
  foreach(name IN LISTS ARGN)
    add_test(NAME ${group}.${name} COMMAND ${AHAT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py
      $<TARGET_FILE:ahat_command> ${module} ${name})
    set_tests_properties(${group}.${name} PROPERTIES LABELS hard)
  endforeach()
endfunction()

ahat_add_applications(Example examples
  gray_scott vortex_lattice two_condensates dipolar ginzburg_landau cahn_hilliard fibre)
ahat_add_applications(Borrowed borrowed
  brusselator source_from_an_image epidemic kuramoto_sivashinsky cahn_hilliard ginzburg_landau
  screened_coulomb rabi_coupling advected_brusselator rotating_ground_state josephson_ground_state
  dipolar_ground_state)
