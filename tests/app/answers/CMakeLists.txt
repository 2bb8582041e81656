# Cases with known answers. Their tests share the reference and the runner of tests/hard.
find_program(AHAT_PYTHON python3 HINTS /usr/bin REQUIRED)

foreach(group ground_states messages reactions stiff_spots switches walls windows)
  add_test(NAME Answers.${group} COMMAND ${AHAT_PYTHON} -B -m unittest --verbose ${group}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(Answers.${group} PROPERTIES LABELS hard ENVIRONMENT
    "AHAT_PROGRAM=$<TARGET_FILE:ahat_command>;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/hard")
endforeach()
