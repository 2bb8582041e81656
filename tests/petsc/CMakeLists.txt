if(NOT TARGET ahat::petsc)
  return()
endif()

# All ranks run every test, so the program has a main() of its own.
add_executable(petsc_tests petsc_test.cpp)
ahat_compile_options(petsc_tests)
target_compile_options(petsc_tests PRIVATE -O0)
target_link_libraries(petsc_tests PRIVATE ahat::petsc GTest::gmock)
foreach(ranks 1 3)
  add_test(NAME Petsc.adapter_on_${ranks} COMMAND ${MPIEXEC_EXECUTABLE} -n ${ranks} $<TARGET_FILE:petsc_tests>)
  set_tests_properties(Petsc.adapter_on_${ranks} PROPERTIES
    ENVIRONMENT "${AHAT_TEST_MPI_SETTINGS};OMP_NUM_THREADS=1")
endforeach()
