if(NOT AHAT_BUILD_APP)
  return()
endif()

find_program(AHAT_PYTHON python3 HINTS /usr/bin REQUIRED)

# A quick share of the generated cases.
add_test(NAME Hard.cases COMMAND ${AHAT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py 0-89
  --program $<TARGET_FILE:ahat_command>)

# Splitting crawls on many of the cases, and these are some of each kind on which it does not.
add_test(NAME Hard.splitting COMMAND ${AHAT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py
  0,3,4,6-12,14,15,17-22,24,27,30,31,88,97,115,159 --integrator splitting --program $<TARGET_FILE:ahat_command>)
add_test(NAME Hard.auto COMMAND ${AHAT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py 90-119
  --integrator auto --program $<TARGET_FILE:ahat_command>)
add_test(NAME Hard.coupled COMMAND ${AHAT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py 0-23
  --coupled --program $<TARGET_FILE:ahat_command>)
set_tests_properties(Hard.coupled Hard.cases Hard.splitting Hard.auto PROPERTIES LABELS hard)
