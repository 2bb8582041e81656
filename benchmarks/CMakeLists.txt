if(NOT AHAT_BUILD_APP)
  message(FATAL_ERROR "The benchmarks run the ahat command: set AHAT_BUILD_APP=ON")
endif()
find_package(CLI11 2.1 REQUIRED)

add_subdirectory(peers)
add_subdirectory(sparse_solvers)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_executable(ahat_benchmarks ${sources})
ahat_compile_options(ahat_benchmarks)
set_target_properties(ahat_benchmarks PROPERTIES OUTPUT_NAME ahat-benchmarks)
target_compile_options(ahat_benchmarks PRIVATE -O1)  # nothing that is timed runs in this program
target_include_directories(ahat_benchmarks PRIVATE src)
target_link_libraries(ahat_benchmarks PRIVATE ahat_app CLI11::CLI11)
target_compile_definitions(ahat_benchmarks PRIVATE
  AHAT_PROGRAM="$<TARGET_FILE:ahat_command>"
  AHAT_PEERS_PROGRAM="$<TARGET_FILE:ahat_peers>"
  AHAT_BENCHMARK_SOURCES="${CMAKE_CURRENT_SOURCE_DIR}"
  AHAT_BENCHMARK_CACHE="${CMAKE_CURRENT_BINARY_DIR}/references"
  AHAT_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
  AHAT_BUILD_TYPE="$<CONFIG>")
add_dependencies(ahat_benchmarks ahat_command ahat_peers)
