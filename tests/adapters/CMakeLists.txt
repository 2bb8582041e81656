ahat_add_tests(odeint odeint ahat::odeint)

if(TARGET ahat::sundials)
  find_package(AhatSUNDIALS REQUIRED COMPONENTS sundials_nvecpthreads sundials_sunlinsolklu)
  find_package(AhatSuiteSparse REQUIRED COMPONENTS klu)
  ahat_add_tests(sundials sundials ahat::sundials
    AhatSUNDIALS::sundials_nvecpthreads AhatSUNDIALS::sundials_sunlinsolklu AhatSuiteSparse::klu)
  # SUNDIALS 7.1 renamed most ARKStep functions, and only their old names are in both versions.
  target_compile_options(sundials_tests PRIVATE -Wno-deprecated-declarations)
endif()
