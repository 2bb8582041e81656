if(NOT AHAT_BUILD_APP)
  return()
endif()

# A distribution's NumPy and SciPy serve its own Python, which need not be the first on the path.
find_program(AHAT_PYTHON python3 HINTS /usr/bin REQUIRED)
ahat_add_app_tests(interchange .)
target_compile_definitions(interchange_tests PRIVATE AHAT_PYTHON="${AHAT_PYTHON}")
