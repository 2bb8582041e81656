find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Threads REQUIRED)

ahat_add_tests(framework . ahat::framework Boost::headers AhatMPFR::mpfr AhatGMP::gmp Threads::Threads)
target_include_directories(framework_tests PRIVATE ${PROJECT_SOURCE_DIR}/framework/src)
