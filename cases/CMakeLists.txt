list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_SOURCE_DIR}/find)
find_package(AhatHDF5 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)
find_package(ZLIB REQUIRED)
set(libraries ahat::reports fmt::fmt tomlplusplus::tomlplusplus ZLIB::ZLIB
  $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# The private headers, for the command, the tests and the benchmarks.
add_library(ahat_cases_internal INTERFACE)
target_include_directories(ahat_cases_internal INTERFACE include src)
target_compile_definitions(ahat_cases_internal INTERFACE AHAT_VERSION="${PROJECT_VERSION}")
target_link_libraries(ahat_cases_internal INTERFACE ahat::ahat ${libraries})

# All that is the same for serial and parallel HDF5. app/mpi links it to the parallel one.
set(hdf5_sources src/store/hdf5_file.cpp src/store/rows_io.cpp)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} src/*.cpp)
list(REMOVE_ITEM sources ${hdf5_sources})
add_library(ahat_cases_common OBJECT ${sources})
add_library(ahat_cases STATIC ${hdf5_sources})
add_library(ahat::cases ALIAS ahat_cases)

foreach(target ahat_cases_common ahat_cases)
  ahat_compile_options(${target})
  ahat_unity_build(${target})
  ahat_optimise_less(${target} -O2)  # as fast, and quicker to build
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:ahat_cases_internal>)
endforeach()
target_sources(ahat_cases PRIVATE $<TARGET_OBJECTS:ahat_cases_common>)
target_include_directories(ahat_cases PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(ahat_cases PUBLIC ahat::ahat PRIVATE ${libraries} PkgConfig::AhatHDF5)

ahat_install(ahat_cases COMPONENT cases FIND AhatHDF5 "tomlplusplus 3.3" ZLIB
  DEBIAN libhdf5-dev libtomlplusplus-dev pkg-config zlib1g-dev)
if(AHAT_INSTALL)
  install(DIRECTORY find DESTINATION ${AHAT_INSTALL_CMAKEDIR})
endif()
