if(NOT AHAT_BUILD_APP)
  return()
endif()

find_program(AHAT_PYTHON python3 HINTS /usr/bin REQUIRED)

# A quick share of the generated cases.
add_test(NAME Hard.cases COMMAND ${AHAT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py 0-89
  --program $<TARGET_FILE:ahat_command>)
set_tests_properties(Hard.cases PROPERTIES LABELS hard)
