#!/usr/bin/env bash
# Configures as scripts/run does on a machine without MPI, PETSc and SUNDIALS, and again once they are there.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"
needs pkg-config

# configure ABSENT [CMAKE OPTION...]: that of the scripts, if all packages are installed but those
# that match ABSENT.
configure() (
  # shellcheck source=scripts/common.sh
  AHAT_BUILD_DIR=$work/build source "$source_dir/scripts/common.sh"
  absent=$1
  # shellcheck disable=SC2317  # the scripts call it
  is_installed() { [[ ! $1 =~ $absent ]]; }
  configure "${@:2}" && if lacks_installed_part; then echo "an installed part is lacking"; fi
)
compile_commands() { grep '"command"' build/compile_commands.json | sort; }

# A bare machine has only the serial HDF5, which is also its hdf5.pc.
serial=$(pkg-config --variable=pcfiledir hdf5-serial) || { echo "skipped: no serial HDF5" && exit 77; }
mkdir bare
cp "$serial/hdf5-serial.pc" bare/hdf5.pc
hidden=(MPI_SKIP_COMPILER_WRAPPER MPI_SKIP_GUESSING CMAKE_DISABLE_FIND_PACKAGE_Ahat{PETSc,SUNDIALS})
hide=("${hidden[@]/#/-D}")
on_bare_machine() { PKG_CONFIG_LIBDIR=$work/bare PKG_CONFIG_PATH='' configure "$@"; }

on_bare_machine 'mpi|petsc|sundials' "${hide[@]/%/=ON}" >notes 2>&1 || fail "$(cat notes)"
says "ahat-mpi is left out: it needs MPI and parallel HDF5" cat notes
says "install mpi-default-bin mpi-default-dev libhdf5-mpi-dev" cat notes
says "SUNDIALS adapter is left out" cat notes
says "install libpetsc-real-dev" cat notes
! grep lacking notes || fail "a part whose packages are absent counts as installed"
says 'set(CPACK_COMPONENTS_ALL "ahat")' cat build/CPackConfig.cmake
compile_commands >before
grep -q -- ' -O3 .*/ahat_problems\.dir/' before || fail "the kernels are not optimised"
! grep AHAT_BASELINE_ONLY before || fail "the kernels are not vectorised"

# The packages are there, but CMake cannot find them: scripts/test must not go on.
says "an installed part is lacking" on_bare_machine '^$'

sed -i -E "/^($(IFS='|' && echo "${hidden[*]}")):/s/=ON$/=OFF/" build/CMakeCache.txt
configure '^$' >notes 2>&1 || fail "$(cat notes)"
[[ ! -s notes ]] || fail "parts are still left out: $(cat notes)"
says "app/mpi/world.cpp" compile_commands
says "/ahat_sundials.dir/" compile_commands
says "/ahat_petsc.dir/" compile_commands
changed=$(compile_commands | comm -13 - before | grep -v 'app/src/arkode\.cpp' || true)
[[ -z $changed ]] || fail "the new parts make other sources compile anew: $changed"

says "ahat-mpi is left out: AHAT_WITH_MPI is off" configure '^$' -DAHAT_WITH_MPI=OFF
