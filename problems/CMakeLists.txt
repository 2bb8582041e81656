ahat_add_layer(problems)
target_link_libraries(ahat_problems PUBLIC ahat::framework)

find_package(SuiteSparse REQUIRED COMPONENTS CHOLMOD UMFPACK)
target_link_libraries(ahat_problems PRIVATE SuiteSparse::CHOLMOD SuiteSparse::UMFPACK)

find_package(Boost 1.74 REQUIRED)
target_link_libraries(ahat_problems PRIVATE Boost::headers)

find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTW3 REQUIRED IMPORTED_TARGET fftw3>=3.3)
target_link_libraries(ahat_problems PRIVATE PkgConfig::FFTW3)
