# The fuzz targets as ordinary tests. libfuzzer/ is the project that scripts/fuzz builds.
if(TARGET ahat::cases)
  ahat_add_tests(fuzz . ahat::cases ahat_cases_internal)
  target_include_directories(fuzz_tests PRIVATE ${PROJECT_SOURCE_DIR}/problems/src)
  target_compile_definitions(fuzz_tests PRIVATE AHAT_CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/corpus")
endif()
