ahat_add_tests(integrator . ahat::ahat)

# The kernels for processors with narrower vectors.
foreach(isa baseline avx2)
  add_test(NAME Kernels.${isa} COMMAND integrator_tests --gtest_filter=*Reference*:*Stiff*)
  set_tests_properties(Kernels.${isa} PROPERTIES ENVIRONMENT AHAT_ISA=${isa})
endforeach()

# The parts of a step, each alone.
ahat_add_tests(step_part parts ahat::ahat)
target_include_directories(step_part_tests PRIVATE ${PROJECT_SOURCE_DIR}/integrators/src)
