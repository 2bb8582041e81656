find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(PNG 1.6 REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)
find_package(ZLIB REQUIRED)
pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET hdf5-serial>=1.10.7 hdf5>=1.10.7)

# What ahat and ahat-mpi share: all but main() and what depends on the flavour of HDF5.
set(hdf5_sources src/store/hdf5_file.cpp src/store/rows_io.cpp)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} src/*.cpp)
list(REMOVE_ITEM sources ${hdf5_sources})
add_library(ahat_app_common OBJECT ${sources})
ahat_compile_options(ahat_app_common)
ahat_unity_build(ahat_app_common)
ahat_optimise_less(ahat_app_common -O2)  # as fast, and quicker to build
target_include_directories(ahat_app_common PUBLIC src)
target_compile_definitions(ahat_app_common PUBLIC AHAT_VERSION="${PROJECT_VERSION}")
target_link_libraries(ahat_app_common
  PUBLIC ahat::ahat fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus
  PRIVATE CLI11::CLI11 PNG::PNG ZLIB::ZLIB)

# Optional: certify reads ARKODE's tables. Only that source sees the adapter's headers, so no other
# is compiled anew when SUNDIALS is installed later.
if(TARGET ahat::sundials)
  set(headers ${PROJECT_SOURCE_DIR}/adapters/sundials/include ${AhatSUNDIALS_INCLUDE_DIR})
  list(REMOVE_ITEM headers ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
  set_source_files_properties(src/certify/arkode.cpp PROPERTIES
    COMPILE_DEFINITIONS AHAT_HAS_SUNDIALS INCLUDE_DIRECTORIES "${headers}")
  target_link_libraries(ahat_app_common INTERFACE $<LINK_ONLY:ahat::sundials>)
endif()

# All of the command but main(), so that tests and benchmarks can call it.
add_library(ahat_app STATIC ${hdf5_sources})
ahat_compile_options(ahat_app)
target_link_libraries(ahat_app PUBLIC ahat_app_common PRIVATE PkgConfig::HDF5)

add_executable(ahat_command main.cpp)
ahat_compile_options(ahat_command)
set_target_properties(ahat_command PROPERTIES OUTPUT_NAME ahat)
target_link_libraries(ahat_command PRIVATE ahat_app)

option(AHAT_WITH_MPI "Build ahat-mpi, if MPI and parallel HDF5 are installed" ON)
if(AHAT_WITH_MPI)
  add_subdirectory(mpi)
endif()
