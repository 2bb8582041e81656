find_package(GTest REQUIRED)
include(GoogleTest)

# The program NAME_tests, from every source file in FOLDER (not below it), linked to the rest.
function(ahat_add_tests name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name}_tests ${sources})
  ahat_compile_options(${name}_tests)
  target_compile_options(${name}_tests PRIVATE -O1)  # the time goes into the library, not here
  set_target_properties(${name}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_include_directories(${name}_tests PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name}_tests PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)
endfunction()

# Runs NAME_tests again, with the given arguments, on the kernels of each narrower instruction set.
function(ahat_repeat_with_narrower_vectors name)
  foreach(isa baseline avx2)
    add_test(NAME Kernels.${name}.${isa} COMMAND ${name}_tests ${ARGN})
    set_tests_properties(Kernels.${name}.${isa} PROPERTIES ENVIRONMENT AHAT_ISA=${isa})
  endforeach()
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
