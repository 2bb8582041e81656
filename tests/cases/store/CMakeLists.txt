# Debian's h5py serves the system's Python, which need not be the first on the PATH.
find_program(AHAT_PYTHON python3 HINTS /usr/bin REQUIRED)

ahat_add_app_tests(cases_store ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(cases_store_tests PRIVATE AHAT_PYTHON="${AHAT_PYTHON}")
