#!/usr/bin/env bash
# Makes the Debian packages, checks what they need, and runs a case with the unpacked program.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"
needs dpkg-deb dpkg-shlibdeps file

cpack --config "$build_dir/CPackConfig.cmake" -B packages
package=$(echo packages/ahat_*.deb)
dpkg-deb --extract "$package" root
for path in include/ahat/ahat.hpp share/doc/ahat/{copyright,README.md,docs/guide/install.md}; do
  [[ -f root/usr/$path ]] || fail "the package lacks $path"
done

depends=" $(dpkg-deb --field "$package" Depends | tr -d ,) "
for needed in libc6 libstdc++6 lib{eigen3,fftw3,fmt,gmp,mpfr,suitesparse}-dev; do
  [[ $depends == *" $needed "* ]] || fail "the package does not depend on $needed: $depends"
done
[[ ! $depends =~ mpi|petsc|libboost|libsundials-dev ]] || fail "the package needs what is optional: $depends"

root/usr/bin/ahat run root/usr/share/doc/ahat/examples/soliton.toml --out out --json >summary
grep -Eq '"status": ?"ok"' summary || fail "the case did not run: $(cat summary)"
[[ -s out/final.npy && -s out/report.html ]] || fail "the run left no results"

says "Generating done" cmake -S root/usr/share/doc/ahat/examples/installed -B programs \
  -DCMAKE_PREFIX_PATH="$work/root/usr"

if [[ -e $build_dir/bin/ahat-mpi ]]; then
  says "./usr/bin/ahat-mpi" dpkg-deb --contents packages/ahat-mpi_*.deb
  says "ahat (= " dpkg-deb --field packages/ahat-mpi_*.deb Depends
fi
if [[ -e $build_dir/lib/libahat-petsc.so ]]; then
  says "/ahat/libahat-petsc.so" dpkg-deb --contents packages/ahat-petsc_*.deb
fi
