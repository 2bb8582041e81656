# The program example_NAME from NAME.cpp, and a test that its output matches EXPECTED. Further
# arguments are libraries.
function(ahat_add_example name expected)
  add_executable(example_${name} ${name}.cpp)
  ahat_compile_options(example_${name})
  target_link_libraries(example_${name} PRIVATE ahat::ahat ${ARGN})
  add_test(NAME Example.${name} COMMAND example_${name})
  set_tests_properties(Example.${name} PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

ahat_add_example(soliton "mass 8 at t = 1.5\n.*1/4,1/3")
ahat_add_example(ignition "falls to 1.10756\n.*blow-up at t = 0.0824373\n")
string(JOIN "\n" tour
  "spacings 0.001, 0.078125 and 0.015625" "the rod's middle 1.125" "heat stored 55.89[0-9]*"
  "peak 1" "peak 1" "peak 1" "peak 1" "peak 1, not proved"
  "stopped at t = 3.92" "share of the mass kept 1"
  "1" "1726.01" "R has a pole at z = -0.043667.*the tableau is not Â-stable")
ahat_add_example(tour "${tour}")
ahat_add_example(own_operator "decay rate 3\n")
ahat_add_example(odeint "t = 1.5: peak 2.0.*1 factorisation.*at t = 3, mass 8\n" ahat::odeint)
if(TARGET ahat::cases)
  # The peak is exp(−π² t/10), to within the error of the grid.
  ahat_add_example(run_case "^t = 0: 1\nt = 0.5: 0.6105[0-9]*\nt = 1: 0.3727[0-9]*\n$" ahat::cases)
endif()
if(TARGET ahat::sundials)
  ahat_add_example(sundials
    "collocation: u\\(0\\) = 0.99.*pointwise: u\\(0\\) = 0.99.*TRBDF2_3_3_2 is not Â-stable" ahat::sundials)
endif()
if(TARGET ahat::petsc)
  ahat_add_example(petsc "^the peak falls to 0.37271\n$" ahat::petsc)
  set_tests_properties(Example.petsc PROPERTIES ENVIRONMENT "${AHAT_TEST_MPI_SETTINGS}")
endif()
add_subdirectory(l-shape)
