if(NOT AHAT_BUILD_APP)
  message(FATAL_ERROR "The benchmarks run the ahat command: set AHAT_BUILD_APP=ON")
endif()
find_package(CLI11 2.1 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTW3 REQUIRED IMPORTED_TARGET fftw3)

# The mesh of the workload lshape: the peers assemble it, and ahat reads it from this writer's files.
add_executable(ahat_mesh_writer mesh/write.cpp)
ahat_compile_options(ahat_mesh_writer)
target_compile_options(ahat_mesh_writer PRIVATE -O1)
target_include_directories(ahat_mesh_writer PRIVATE ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(ahat_mesh_writer PRIVATE Eigen3::Eigen)

add_subdirectory(divided_solve)
add_subdirectory(peers)
add_subdirectory(petsc_race)
add_subdirectory(sparse_solvers)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_executable(ahat_benchmarks ${sources})
ahat_compile_options(ahat_benchmarks)
set_target_properties(ahat_benchmarks PROPERTIES OUTPUT_NAME ahat-benchmarks
  UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(ahat_benchmarks PRIVATE -O1)  # only the two files below are timed
set_source_files_properties(src/costs/lambdas.cpp src/costs/yardsticks.cpp PROPERTIES COMPILE_OPTIONS -O3)
target_include_directories(ahat_benchmarks PRIVATE src)
target_link_libraries(ahat_benchmarks PRIVATE ahat::cases ahat_cases_internal
  CLI11::CLI11 OpenMP::OpenMP_CXX PkgConfig::FFTW3)
target_compile_definitions(ahat_benchmarks PRIVATE
  AHAT_PROGRAM="$<TARGET_FILE:ahat_command>"
  AHAT_PEERS_PROGRAM="$<TARGET_FILE:ahat_peers>"
  AHAT_MESH_WRITER="$<TARGET_FILE:ahat_mesh_writer>"
  AHAT_BENCHMARK_SOURCES="${CMAKE_CURRENT_SOURCE_DIR}"
  AHAT_BENCHMARK_CACHE="${CMAKE_CURRENT_BINARY_DIR}/references"
  AHAT_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
  AHAT_BUILD_TYPE="$<CONFIG>")
add_dependencies(ahat_benchmarks ahat_command ahat_mesh_writer ahat_peers)
if(TARGET ahat_divided_solve)
  add_dependencies(ahat_benchmarks ahat_divided_solve ahat_mpi_command)
endif()
