if(AHAT_BUILD_APP)
  ahat_add_app_tests(reports .)
  target_include_directories(reports_tests PRIVATE ${PROJECT_SOURCE_DIR}/reports/src)

  find_program(AHAT_PYTHON python3 HINTS /usr/bin REQUIRED)
  foreach(name viewer content size)
    add_test(NAME RunReport.${name}
      COMMAND ${AHAT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/run_report/${name}_test.py)
    set_tests_properties(RunReport.${name} PROPERTIES ENVIRONMENT AHAT=$<TARGET_FILE:ahat_command>)
  endforeach()
endif()
