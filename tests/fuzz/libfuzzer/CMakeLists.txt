# The parsers alone, with their fuzz targets, for Clang's libFuzzer. Use scripts/fuzz.
cmake_minimum_required(VERSION 3.22)
project(ahat_fuzz LANGUAGES CXX)

cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../../..)
list(APPEND CMAKE_MODULE_PATH ${root}/cmake/find)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt 9 REQUIRED)
find_package(AhatGMP REQUIRED)
find_package(AhatMPFR REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(sanitizers -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
add_compile_options(-O1 -gline-tables-only ${sanitizers})
add_compile_definitions(AHAT_BASELINE_ONLY _GLIBCXX_ASSERTIONS AHAT_VERSION="")
add_link_options(${sanitizers})

# The linker drops what no target calls, and with it the need for HDF5 and the solvers.
add_compile_options(-ffunction-sections)
add_link_options(-Wl,--gc-sections -Wl,-z,start-stop-gc)
include_directories(${root}/cases/include ${root}/cases/src ${root}/reports/include
  ${root}/framework/include ${root}/framework/src
  ${root}/integrators/include ${root}/problems/include ${root}/problems/src ${root}/tests)
link_libraries(Boost::headers Eigen3::Eigen fmt::fmt AhatMPFR::mpfr AhatGMP::gmp
  tomlplusplus::tomlplusplus)

add_executable(ahat-fuzz)
set_target_properties(ahat-fuzz PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

# The files of a folder that match these patterns, as one translation unit.
function(add_unit folder)
  list(TRANSFORM ARGN PREPEND ${root}/${folder}/)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  string(MAKE_C_IDENTIFIER ${folder} unit)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
  target_sources(ahat-fuzz PRIVATE ${sources})
endfunction()

add_unit(framework/src *.cpp exact/*.cpp method/*.cpp)
add_unit(framework/src/fields *.cpp)
add_unit(cases/src/formats *.cpp)
add_unit(framework/src/stability *.cpp)
add_unit(problems/src fourier_symbol.cpp)
add_unit(problems/src/formula *.cpp)
add_unit(problems/src/operators/cells cell_map.cpp)
add_unit(cases/src/case group_key.cpp keys.cpp names.cpp number_reader.cpp parse_settings.cpp
  setting.cpp)
add_unit(cases/src/store provenance.cpp solution_layout.cpp)
add_unit(reports/src/render escape.cpp)
add_unit(tests/fuzz entry.cpp *_targets.cpp)
