if(NOT AHAT_BUILD_APP)
  return()
endif()

find_program(AHAT_PYTHON python3 HINTS /usr/bin REQUIRED)

# Adds the test GROUP.NAME for each function NAME of a Python module.
function(ahat_add_applications group module)
  foreach(name IN LISTS ARGN)
    add_test(NAME ${group}.${name} COMMAND ${AHAT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py
      $<TARGET_FILE:ahat_command> ${module} ${name} ${MPIEXEC_EXECUTABLE})
    set_tests_properties(${group}.${name} PROPERTIES LABELS hard)
  endforeach()
endfunction()

ahat_add_applications(Example examples
  gray_scott vortex_lattice two_condensates dipolar ginzburg_landau cahn_hilliard fibre
  layered_wall quenched_sphere heat_sink plate cylindrical_condensate)
ahat_add_applications(Borrowed borrowed
  brusselator source_from_an_image epidemic kuramoto_sivashinsky cahn_hilliard ginzburg_landau
  screened_coulomb rabi_coupling advected_brusselator rotating_ground_state josephson_ground_state
  dipolar_ground_state)
ahat_add_applications(Walls walls
  cooled_rod radiating_bar convecting_plate two_layers sphere cylindrical_ground_state
  order_in_space constants_by_axis waves stiff_fluxes resumed bad_input)
ahat_add_applications(Gmsh meshes
  order_in_space materials held_values_serve_other_fields drum paraview_has_the_shape
  wall_values_for_matrices saved_in_other_ways resumed bad_input)
if(TARGET ahat_mpi_command AND MPIEXEC_EXECUTABLE)
  ahat_add_applications(Walls walls ranks_agree)
  if(TARGET ahat_petsc)
    ahat_add_applications(Petsc divided
      heat_agrees waves_agree error_control_agrees contrasts_agree matrices_agree
      indefinite_matrices_are_refused errors_end_all_ranks options_pass_through
      a_failed_solve_is_no_result checkpoints_change_ranks iterations_do_not_grow
      factors_that_do_not_fit_are_avoided its_absence_is_explained)
  endif()
endif()
