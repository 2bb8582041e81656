if(NOT TARGET ahat_mpi_command OR NOT MPIEXEC_EXECUTABLE)
  return()
endif()

ahat_add_app_tests(app_mpi .)
target_compile_definitions(app_mpi_tests PRIVATE AHAT_MPIEXEC="${MPIEXEC_EXECUTABLE}")
add_dependencies(app_mpi_tests ahat_mpi_command)
