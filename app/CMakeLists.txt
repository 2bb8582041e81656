find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(PNG 1.6 REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)
find_package(ZLIB REQUIRED)
pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET hdf5-serial>=1.10.7 hdf5>=1.10.7)

# All of the command but main(), so that tests and benchmarks can call it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(ahat_app STATIC ${sources})
ahat_compile_options(ahat_app)
target_compile_options(ahat_app PRIVATE $<$<CONFIG:Release>:-O2>)  # as fast, and quicker to build
target_include_directories(ahat_app PUBLIC src)
target_compile_definitions(ahat_app PUBLIC AHAT_VERSION="${PROJECT_VERSION}")
target_link_libraries(ahat_app
  PUBLIC ahat::ahat fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus
  PRIVATE CLI11::CLI11 PkgConfig::HDF5 PNG::PNG ZLIB::ZLIB)

if(TARGET ahat::sundials)  # optional: certify reads ARKODE's tables
  set_source_files_properties(src/certify/arkode.cpp PROPERTIES COMPILE_DEFINITIONS AHAT_HAS_SUNDIALS)
  target_link_libraries(ahat_app PRIVATE ahat::sundials)
endif()

add_executable(ahat_command main.cpp)
ahat_compile_options(ahat_command)
set_target_properties(ahat_command PROPERTIES OUTPUT_NAME ahat)
target_link_libraries(ahat_command PRIVATE ahat_app)

add_subdirectory(mpi)
