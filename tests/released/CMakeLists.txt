# What users may have from a release. Never change the files in examples/ and runs/: every later
# release must take them as they are. tests/cases/store resumes the runs.

# The program examples/NAME.cpp, and a test that its output matches EXPECTED. Further arguments are
# libraries.
function(ahat_add_released_program name expected)
  add_executable(released_${name} examples/${name}.cpp)
  ahat_compile_options(released_${name})
  ahat_optimise_less(released_${name} -O1)
  target_link_libraries(released_${name} PRIVATE ahat::ahat ${ARGN})
  add_test(NAME Released.${name} COMMAND released_${name})
  set_tests_properties(Released.${name} PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

ahat_add_released_program(soliton "mass 8 at t = 1.5\n.*1/4,1/3")
ahat_add_released_program(ignition "falls to 1.10756\n.*blow-up at t = 0.0824373\n")
string(JOIN "\n" tour
  "spacings 0.001, 0.078125 and 0.015625" "the rod's middle 1.125"
  "peak 1" "peak 1" "peak 1" "peak 1" "peak 1, not proved"
  "stopped at t = 3.92" "share of the mass kept 1"
  "1" "1726.01" "R has a pole at z = -0.043667.*the tableau is not Â-stable")
ahat_add_released_program(tour "${tour}")
ahat_add_released_program(own_operator "decay rate 3\n")
ahat_add_released_program(odeint "t = 1.5: peak 2.0.*1 factorisation.*at t = 3, mass 8\n" ahat::odeint)
if(TARGET ahat::sundials)
  ahat_add_released_program(sundials
    "collocation: u\\(0\\) = 0.99.*pointwise: u\\(0\\) = 0.99.*TRBDF2_3_3_2 is not Â-stable" ahat::sundials)
endif()
