if(NOT AHAT_WITH_PETSC)
  return()
endif()
find_package(AhatPETSc)
if(NOT AhatPETSc_FOUND)
  return()
endif()

# The backend uses only headers of ahat, so the module holds no second copy of the library.
file(GLOB sources CONFIGURE_DEPENDS backend/*.cpp)
add_library(ahat_petsc_backend OBJECT ${sources})
ahat_compile_options(ahat_petsc_backend)
ahat_unity_build(ahat_petsc_backend)
ahat_optimise_less(ahat_petsc_backend -O2)
set_target_properties(ahat_petsc_backend PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(ahat_petsc_backend PUBLIC backend)
target_link_libraries(ahat_petsc_backend PUBLIC ahat::problems AhatPETSc::petsc)

# What the command and the Python package load when a case needs PETSc.
add_library(ahat_petsc_module MODULE $<TARGET_OBJECTS:ahat_petsc_backend>)
set_target_properties(ahat_petsc_module PROPERTIES OUTPUT_NAME ahat-petsc
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib INSTALL_RPATH_USE_LINK_PATH ON)
target_link_libraries(ahat_petsc_module PRIVATE AhatPETSc::petsc)
ahat_install(ahat_petsc_module COMPONENT petsc)

ahat_add_layer(petsc PUBLIC ahat::ahat AhatPETSc::petsc)
ahat_optimise_less(ahat_petsc -O1)  # it only copies
target_sources(ahat_petsc PRIVATE ../mpi/mpi_ranks.cpp $<TARGET_OBJECTS:ahat_petsc_backend>)
target_include_directories(ahat_petsc PRIVATE backend ../mpi)
ahat_install(ahat_petsc COMPONENT petsc FIND AhatPETSc DEBIAN libpetsc-real-dev pkg-config)
if(NOT AHAT_INSTALL)
  set_target_properties(ahat_petsc ahat_petsc_backend ahat_petsc_module PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
