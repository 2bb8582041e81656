find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTW3 REQUIRED IMPORTED_TARGET fftw3)

ahat_add_tests(problem . ahat::problems OpenMP::OpenMP_CXX PkgConfig::FFTW3)
target_include_directories(problem_tests PRIVATE ${PROJECT_SOURCE_DIR}/problems/src
                                                 ${PROJECT_SOURCE_DIR})

ahat_repeat_with_narrower_vectors(problem)

add_subdirectory(mesh)

ahat_add_tests(formula formula ahat::ahat fmt::fmt)
target_include_directories(formula_tests PRIVATE ${PROJECT_SOURCE_DIR}/problems/src)
