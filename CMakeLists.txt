cmake_minimum_required(VERSION 3.22)
project(ahat VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Time integrators for heat and Schroedinger equations, proved stable before they step")

option(AHAT_BUILD_APP "Build the ahat command" ${PROJECT_IS_TOP_LEVEL})
option(AHAT_BUILD_TESTS "Build the tests and the example programs" OFF)
option(AHAT_BUILD_BENCHMARKS "Build the benchmarks and their peers" OFF)
option(AHAT_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(AhatTargets)

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt 9 REQUIRED)

add_subdirectory(framework)
add_subdirectory(integrators)
add_subdirectory(problems)

add_library(ahat INTERFACE)
add_library(ahat::ahat ALIAS ahat)
target_include_directories(ahat INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(ahat INTERFACE ahat::integrators ahat::problems)

if(AHAT_BUILD_APP)
  add_subdirectory(app)
endif()
if(AHAT_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
if(AHAT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()
