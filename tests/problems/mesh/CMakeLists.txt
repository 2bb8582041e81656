ahat_add_tests(mesh . ahat::problems OpenMP::OpenMP_CXX)
target_include_directories(mesh_tests PRIVATE ${PROJECT_SOURCE_DIR})
ahat_repeat_with_narrower_vectors(mesh --gtest_filter=*MeshSolver*)
