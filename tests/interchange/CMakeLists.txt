if(NOT AHAT_BUILD_APP)
  return()
endif()

# A distribution's NumPy and SciPy serve its own Python, which need not be the first on the path.
find_program(AHAT_PYTHON python3 HINTS /usr/bin REQUIRED)
ahat_add_app_tests(interchange .)
target_compile_definitions(interchange_tests PRIVATE AHAT_PYTHON="${AHAT_PYTHON}")

# Other programs read ahat's results. scripts/test has npm install package.json in the build folder.
configure_file(package.json package.json COPYONLY)
configure_file(read_all.mjs read_all.mjs COPYONLY)
foreach(reader hdf5 paraview xarray)
  add_test(NAME ReadBy.${reader} COMMAND ${AHAT_PYTHON} -B -m unittest with_${reader})
  set_tests_properties(ReadBy.${reader} PROPERTIES LABELS readers ENVIRONMENT
    "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR};AHAT_PROGRAM=$<TARGET_FILE:ahat_command>")
endforeach()
