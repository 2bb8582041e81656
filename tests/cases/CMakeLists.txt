# These tests compare the library with the command, so they need both.
if(NOT AHAT_BUILD_APP)
  return()
endif()

ahat_add_app_tests(cases .)
ahat_add_app_tests(cases_counterexamples counterexamples)
ahat_add_app_tests(cases_formats formats)
add_subdirectory(store)
