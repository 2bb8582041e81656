ahat_add_tests(integrator . ahat::ahat)
ahat_repeat_with_narrower_vectors(integrator --gtest_filter=*Reference*:*Stiff*:*Grid*:BoundaryData.*)

# The parts of a step, each alone.
ahat_add_tests(step_part parts ahat::ahat)
target_include_directories(step_part_tests PRIVATE ${PROJECT_SOURCE_DIR}/integrators/src)
