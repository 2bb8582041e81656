#!/usr/bin/env bash
# Installs the Python package from a wheel and from a git URL, each into a new virtual environment.
# The compiled parts come from the build folder. AHAT_PYTHON is the interpreter.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"
needs git
python=$AHAT_PYTHON
unset PYTHONPATH
export AHAT_PYTHON_BUILD_DIR=$build_dir PIP_NO_INDEX=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1

commit_source_tree repository
"$build_dir/bin/ahat" run repository/examples/soliton.toml --out expected >/dev/null
"$python" -m pip wheel --quiet --no-build-isolation --no-deps ./repository
[[ -z $(git -C repository status --porcelain) ]] || fail "pip left files that git does not ignore"

for origin in ahat-*.whl "git+file://$work/repository"; do
  "$python" -m venv --clear --system-site-packages --without-pip environment
  environment/bin/python -m pip install --quiet --no-build-isolation "$origin"
  says "$work/environment" environment/bin/python -c '
import pathlib, ahat, numpy
assert ahat.run("repository/examples/soliton.toml").state.tobytes() == numpy.load("expected/final.npy").tobytes()
assert all(pathlib.Path(ahat.__file__).with_name(name).exists() for name in ("py.typed", "_core.pyi"))
print(ahat.__file__)'
  environment/bin/ahat run repository/examples/soliton.toml --out result --force >/dev/null
  cmp expected/final.npy result/final.npy
done
