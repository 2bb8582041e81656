# README.md and docs/ against the examples, one another and the program.
find_program(AHAT_PYTHON python3 HINTS /usr/bin REQUIRED)

function(ahat_add_manual_test name)
  add_test(NAME Manual.${name} COMMAND ${AHAT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py ${ARGN})
endfunction()

ahat_add_manual_test(snippets)
ahat_add_manual_test(links)
ahat_add_manual_test(api)
if(AHAT_BUILD_APP)
  ahat_add_manual_test(commands $<TARGET_FILE:ahat_command> $<TARGET_FILE:example_ignition>)
endif()
