if(NOT TARGET ahat_python OR NOT AHAT_BUILD_APP)
  return()
endif()

file(GLOB modules CONFIGURE_DEPENDS test_*.py)
foreach(module IN LISTS modules)
  string(REGEX REPLACE ".*/test_(.*)\\.py" "\\1" name ${module})
  add_test(NAME Python.${name} COMMAND ${AHAT_PYTHON_EXECUTABLE} -B -m pytest -q ${module})
  set_tests_properties(Python.${name} PROPERTIES LABELS python
    ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;MPLBACKEND=agg;${AHAT_TEST_MPI_SETTINGS}")
endforeach()
