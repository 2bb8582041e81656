#!/usr/bin/env bash
# Commits the source tree to a scratch repository, and builds a project that fetches it.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"
needs git

commit_source_tree repository
cp -r repository/examples .
configure() {
  cmake -S examples/fetched -B parent --no-warn-unused-cli -DCMAKE_EXPORT_COMPILE_COMMANDS=ON \
    -DCMAKE_PROJECT_INCLUDE="$here/own_modules.cmake" \
    -DCMAKE_DISABLE_FIND_PACKAGE_{AhatSUNDIALS,MPI,HDF5,PNG,CLI11,tomlplusplus,nlohmann_json,GTest,PkgConfig}=ON \
    -DURL="file://$work/repository" -DTAG="$(git -C repository rev-parse HEAD)" "$@"
}
settings() { grep -E '^(CMAKE|BUILD|CPACK|CTEST)_[^:]*:' parent/CMakeCache.txt | grep -v ':INTERNAL='; }
compiles() { grep '"command"' parent/compile_commands.json | grep -E -- "$1" || true; }

# The parent without ahat, and then with it.
head -n 3 repository/examples/fetched/CMakeLists.txt >examples/fetched/CMakeLists.txt
configure >/dev/null
settings >before
cp {repository/,}examples/fetched/CMakeLists.txt
configure
settings | diff before - || fail "ahat changed its parent's cache"

[[ -z $(compiles '/ahat-(src|build)/(app|cases|reports|tests|benchmarks|examples)/') ]] || fail "more than the library is built"
[[ $(compiles ' -O3 .*/ahat_integrators\.dir/') ]] || fail "without a build type, ahat is not optimised"
[[ $(compiles 'soliton\.cpp') ]] || fail "the parent's program is not built"
[[ -z $(compiles ' -(O|W|f|DNDEBUG).*soliton\.cpp') ]] || fail "ahat changed its parent's flags"

configure -DCMAKE_CXX_FLAGS=-O0 >/dev/null
[[ -z $(compiles ' -O[1-3]') ]] || fail "ahat overrode its parent's optimisation"
cmake --build parent --parallel 2
says "mass 8 at t = 1.5" parent/soliton

cmake --install parent --prefix "$work/prefix"
[[ ! -e prefix ]] || fail "ahat installed files into its parent's prefix"
