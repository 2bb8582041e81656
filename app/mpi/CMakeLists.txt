# The program ahat-mpi, which ahat turns into under mpirun. Only this one links to MPI.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI COMPONENTS CXX)
if(NOT MPI_CXX_FOUND)
  message(STATUS "Without MPI, ahat runs on one machine")
  return()
endif()

add_library(ahat_world STATIC world.cpp)
ahat_compile_options(ahat_world)
target_include_directories(ahat_world PUBLIC .)
target_link_libraries(ahat_world PUBLIC ahat_app MPI::MPI_CXX)

add_executable(ahat_mpi_command main.cpp)
ahat_compile_options(ahat_mpi_command)
set_target_properties(ahat_mpi_command PROPERTIES OUTPUT_NAME ahat-mpi)
target_link_libraries(ahat_mpi_command PRIVATE ahat_world)
ahat_install(ahat_mpi_command COMPONENT mpi DEBIAN mpi-default-bin)
