if(AHAT_BUILD_APP)
  ahat_add_app_tests(reports .)
  target_include_directories(reports_tests PRIVATE ${PROJECT_SOURCE_DIR}/reports/src)
endif()
