find_library(FFTW3_MPI_LIBRARY fftw3_mpi)
mark_as_advanced(FFTW3_MPI_LIBRARY)
if(NOT TARGET ahat_app_mpi OR NOT FFTW3_MPI_LIBRARY)
  return()
endif()

add_executable(ahat_divided_solve main.cpp)
ahat_compile_options(ahat_divided_solve)
set_target_properties(ahat_divided_solve PROPERTIES OUTPUT_NAME ahat-divided-solve)
target_compile_options(ahat_divided_solve PRIVATE -O1)  # all that is timed is in the libraries
target_link_libraries(ahat_divided_solve PRIVATE ahat_app_mpi ${FFTW3_MPI_LIBRARY} PkgConfig::FFTW3)
