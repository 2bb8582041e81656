find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTW3 REQUIRED IMPORTED_TARGET fftw3)

ahat_add_tests(problem . ahat::problems OpenMP::OpenMP_CXX PkgConfig::FFTW3)
target_include_directories(problem_tests PRIVATE ${PROJECT_SOURCE_DIR}/problems/src
                                                 ${PROJECT_SOURCE_DIR})

# Processors with narrower vectors put fewer systems side by side.
foreach(isa baseline avx2)
  add_test(NAME DirectKernels.${isa} COMMAND problem_tests --gtest_filter=DirectSolver.*)
  set_tests_properties(DirectKernels.${isa} PROPERTIES ENVIRONMENT AHAT_ISA=${isa})
endforeach()

add_subdirectory(mesh)

ahat_add_tests(formula formula ahat::ahat fmt::fmt)
target_include_directories(formula_tests PRIVATE ${PROJECT_SOURCE_DIR}/problems/src)
