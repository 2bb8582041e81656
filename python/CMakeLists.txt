# The package in python/ahat of the build folder, with links to its sources. setup.py takes the
# module and the programs from there.
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)
set(AHAT_PYTHON_EXECUTABLE ${Python_EXECUTABLE} PARENT_SCOPE)  # for the tests

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
pybind11_add_module(ahat_python NO_EXTRAS ${sources})
ahat_compile_options(ahat_python)
ahat_unity_build(ahat_python)
ahat_optimise_less(ahat_python -O1)  # it computes nothing
target_link_libraries(ahat_python PRIVATE ahat_cases_internal ahat::cases)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Another module with a copy of ahat, or of Eigen, must not share this one's symbols.
  target_link_options(ahat_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

ahat_load_modules(ahat_python .)

set(package ${CMAKE_CURRENT_BINARY_DIR}/ahat)
set_target_properties(ahat_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS ahat/*.py)
foreach(module IN LISTS modules)
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
endforeach()

file(CREATE_LINK ${PROJECT_BINARY_DIR}/lib ${package}/lib SYMBOLIC)
if(AHAT_BUILD_APP)
  add_dependencies(ahat_python ahat_command)
  file(CREATE_LINK ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${package}/bin SYMBOLIC)
endif()
if(TARGET ahat_mpi_command)
  add_dependencies(ahat_python ahat_mpi_command)
endif()
