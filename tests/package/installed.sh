#!/usr/bin/env bash
# Installs ahat, moves the prefix, and builds the installed examples against it.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

cmake --install "$build_dir" --prefix "$work/first" >/dev/null
prefix="$work/moved prefix"
mv first "$prefix"
if grep -rlF -e "$source_dir" -e "$build_dir" -e "$work/first" --include='*.cmake' "$prefix"; then
  fail "the package is not relocatable"
fi
export CMAKE_PREFIX_PATH=$prefix:${CMAKE_PREFIX_PATH:-}

cmake -S "$prefix/share/doc/ahat/examples/installed" -B programs \
  -DCMAKE_PROJECT_INCLUDE="$here/own_modules.cmake"
cmake --build programs
says "mass 8 at t = 1.5" programs/soliton
says "blow-up at t = 0.0824373" programs/ignition
says "at t = 3, mass 8" programs/odeint
if [[ -e $prefix/include/ahat/sundials.hpp ]]; then says "collocation: u(0) = 0.99" programs/sundials; fi
if [[ -e $prefix/include/ahat/petsc.hpp ]]; then says "falls to 0.37271" programs/petsc; fi
if [[ -e $prefix/include/ahat/cases.hpp ]]; then says "t = 1: 0.3727" programs/run_case; fi

# find_ahat ARGUMENTS...: find_package(ahat ARGUMENTS) on a machine with nothing but what the library needs.
find_ahat() {
  mkdir -p asker
  printf '%s\n' "cmake_minimum_required(VERSION 3.22)" "project(asker CXX)" \
    "find_package(ahat $* REQUIRED)" >asker/CMakeLists.txt
  cmake -S asker -B asker/build --no-warn-unused-cli \
    -DCMAKE_DISABLE_FIND_PACKAGE_{Boost,AhatSUNDIALS,MPI,HDF5,PNG,CLI11,tomlplusplus,PkgConfig,"${also_missing:-GTest}"}=ON
}
says "Generating done" find_ahat 0.1
refuses "libboost-dev" find_ahat COMPONENTS odeint
[[ ! -e $prefix/include/ahat/cases.hpp ]] || refuses "libhdf5-dev" find_ahat COMPONENTS cases
refuses 'no component "trilinos". It was built with: core, odeint' find_ahat COMPONENTS trilinos
[[ ! -e $prefix/include/ahat/petsc.hpp ]] || refuses "libpetsc-real-dev" find_ahat COMPONENTS petsc
refuses 'compatible with requested version "2"' find_ahat 2
also_missing=AhatFFTW refuses "find_package(AhatFFTW)" find_ahat
