ahat_add_tests(mesh . ahat::problems OpenMP::OpenMP_CXX)
target_include_directories(mesh_tests PRIVATE ${PROJECT_SOURCE_DIR})

# Processors with narrower vectors put fewer systems side by side.
foreach(isa baseline avx2)
  add_test(NAME MeshKernels.${isa} COMMAND mesh_tests --gtest_filter=*MeshSolver*)
  set_tests_properties(MeshKernels.${isa} PROPERTIES ENVIRONMENT AHAT_ISA=${isa})
endforeach()
