# The program example_NAME from NAME.cpp, and a test that its output matches EXPECTED.
function(ahat_add_example name expected)
  add_executable(example_${name} ${name}.cpp)
  ahat_compile_options(example_${name})
  target_link_libraries(example_${name} PRIVATE ahat::ahat)
  add_test(NAME Example.${name} COMMAND example_${name})
  set_tests_properties(Example.${name} PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

ahat_add_example(soliton "mass 8 at t = 1.5\n.*1/4,1/3")
ahat_add_example(own_operator "decay rate 3\n")
add_subdirectory(l-shape)
