# Says which optional parts this build leaves out, and what to install to have them.
#
# For the scripts, left-out.txt in the build folder has a line for each: the Debian packages that
# it needs, a bar, and the message. A part that an option has turned off needs no packages.

# ahat_note_if_left_out(TARGET name PART "text" OPTION name NEEDS "text" DEBIAN package...)
function(ahat_note_if_left_out)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "TARGET;PART;OPTION;NEEDS" DEBIAN)
  if(TARGET ${arg_TARGET})
    return()
  endif()
  if(arg_OPTION AND NOT ${arg_OPTION})
    set(packages "")
    set(reason "${arg_OPTION} is off")
  else()
    list(JOIN arg_DEBIAN " " packages)
    set(reason "it needs ${arg_NEEDS}. On Debian, install ${packages}")
  endif()
  set(note "${arg_PART} is left out: ${reason}.")
  message(STATUS "ahat: ${note}")
  file(APPEND ${left_out} "${packages}|${note}\n")
endfunction()

set(left_out ${PROJECT_BINARY_DIR}/left-out.txt)
file(WRITE ${left_out} "")

find_package(OpenMP QUIET COMPONENTS CXX)  # the framework's imported target is not visible here
ahat_note_if_left_out(TARGET OpenMP::OpenMP_CXX PART "the use of several threads"
  NEEDS "OpenMP for this compiler" DEBIAN libomp-dev)
ahat_note_if_left_out(TARGET ahat_sundials PART "the SUNDIALS adapter" OPTION AHAT_WITH_SUNDIALS
  NEEDS "SUNDIALS 6.3 or later" DEBIAN libsundials-dev)
ahat_note_if_left_out(TARGET ahat_petsc PART "the solver for large meshes" OPTION AHAT_WITH_PETSC
  NEEDS "PETSc 3.18 or later, with real numbers" DEBIAN libpetsc-real-dev)
if(AHAT_BUILD_APP)
  ahat_note_if_left_out(TARGET ahat_mpi_command PART "the program ahat-mpi" OPTION AHAT_WITH_MPI
    NEEDS "MPI and parallel HDF5" DEBIAN mpi-default-bin mpi-default-dev libhdf5-mpi-dev)
endif()
if(AHAT_BUILD_TESTS AND TARGET ahat_mpi_command)
  ahat_note_if_left_out(TARGET app_mpi_tests PART "the testing of ahat-mpi"
    NEEDS "mpiexec" DEBIAN mpi-default-bin)
endif()
