# The program ahat-mpi, which ahat turns into under mpirun. Only this one links to MPI.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI COMPONENTS CXX)

find_package(PkgConfig REQUIRED)
# pkg-config's answers are cached, and the last one may have been a serial HDF5.
get_directory_property(stale CACHE_VARIABLES)
list(FILTER stale INCLUDE REGEX "PARALLEL_HDF5")
foreach(variable IN LISTS stale)
  unset(${variable} CACHE)
endforeach()
pkg_search_module(PARALLEL_HDF5 IMPORTED_TARGET hdf5-mpi>=1.10.7 hdf5>=1.10.7)
if(PARALLEL_HDF5_FOUND)
  find_file(header H5pubconf.h HINTS ${PARALLEL_HDF5_INCLUDE_DIRS} NO_CACHE REQUIRED)
  file(STRINGS ${header} is_parallel REGEX "^#define H5_HAVE_PARALLEL ")
endif()
if(NOT MPI_CXX_FOUND OR NOT is_parallel)
  return()
endif()

find_library(PARALLEL_HDF5_HL hdf5_hl HINTS ${PARALLEL_HDF5_LIBRARY_DIRS} REQUIRED)

# ahat::cases on parallel HDF5, and the ranks.
add_library(ahat_app_mpi STATIC parallel_rows_io.cpp world.cpp
  ${PROJECT_SOURCE_DIR}/adapters/mpi/mpi_ranks.cpp
  ${PROJECT_SOURCE_DIR}/cases/src/store/hdf5_file.cpp $<TARGET_OBJECTS:ahat_cases_common>)
ahat_compile_options(ahat_app_mpi)
ahat_optimise_less(ahat_app_mpi -O2)
target_include_directories(ahat_app_mpi PUBLIC . ../src ${PROJECT_SOURCE_DIR}/adapters/mpi)
target_link_libraries(ahat_app_mpi PUBLIC ahat_cases_internal MPI::MPI_CXX
  PRIVATE ${PARALLEL_HDF5_HL} PkgConfig::PARALLEL_HDF5)

add_executable(ahat_mpi_command main.cpp start_watchdog.cpp)
ahat_compile_options(ahat_mpi_command)
set_target_properties(ahat_mpi_command PROPERTIES OUTPUT_NAME ahat-mpi)
target_link_libraries(ahat_mpi_command PRIVATE ahat_app ahat_app_mpi)
ahat_load_modules(ahat_mpi_command ..)
ahat_install(ahat_mpi_command COMPONENT mpi DEBIAN mpi-default-bin)
