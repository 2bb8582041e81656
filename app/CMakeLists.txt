find_package(CLI11 2.1 REQUIRED)

# All of the command but main(), so that tests can call it. A program links it together with
# ahat::cases, or with that library's parallel form in mpi/.
file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_library(ahat_app STATIC ${sources})
ahat_compile_options(ahat_app)
ahat_unity_build(ahat_app)
ahat_optimise_less(ahat_app -O1)  # it computes nothing
target_include_directories(ahat_app PUBLIC src)
target_link_libraries(ahat_app PUBLIC ahat_cases_internal PRIVATE CLI11::CLI11)

# Optional: certify reads ARKODE's tables. Only that source sees the adapter's headers, so no other
# is compiled anew when SUNDIALS is installed later.
set_source_files_properties(src/arkode.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(TARGET ahat::sundials)
  get_target_property(headers AhatSUNDIALS::sundials_arkode INTERFACE_INCLUDE_DIRECTORIES)
  list(PREPEND headers ${PROJECT_SOURCE_DIR}/adapters/sundials/include)
  list(REMOVE_ITEM headers ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
  # SUNDIALS may include mpi.h, whose old C++ bindings draw warnings.
  set_source_files_properties(src/arkode.cpp PROPERTIES INCLUDE_DIRECTORIES "${headers}"
    COMPILE_DEFINITIONS "AHAT_HAS_SUNDIALS;OMPI_SKIP_MPICXX;MPICH_SKIP_MPICXX")
  target_link_libraries(ahat_app INTERFACE $<LINK_ONLY:ahat::sundials>)
endif()

add_executable(ahat_command main.cpp)
ahat_compile_options(ahat_command)
set_target_properties(ahat_command PROPERTIES OUTPUT_NAME ahat)
target_link_libraries(ahat_command PRIVATE ahat_app ahat::cases)
ahat_load_modules(ahat_command ..)

option(AHAT_WITH_MPI "Build ahat-mpi, if MPI and parallel HDF5 are installed" ON)
if(AHAT_WITH_MPI)
  add_subdirectory(mpi)
endif()
