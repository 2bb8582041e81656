# What the scripts share. Source it from bash; nothing here writes to standard output.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
source_dir=$root
build_dir=${AHAT_BUILD_DIR:-$root/build}
jobs=${AHAT_JOBS:-$(getconf _NPROCESSORS_ONLN)}

# The Python package is built for the system's interpreter, which has the system's modules.
system_python=$(PATH=/usr/bin:$PATH command -v python3 || echo /usr/bin/python3)
# shellcheck disable=SC2034
with_python=(-DAHAT_BUILD_PYTHON=ON -DPython_EXECUTABLE="$system_python")

say() { printf '%s\n' "$*" >&2; }

have() { command -v "$1" >/dev/null; }

# packages_for PURPOSE...: their names in packages.txt.
packages_for() {
  awk -v purposes=" $* " 'NF && index(purposes, " " $1 " ") && !seen[$2]++ { print $2 }' "$root/scripts/packages.txt"
}

is_installed() {
  have "$1" || dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

is_configured() { [[ -f $build_dir/build.ninja || -f $build_dir/Makefile ]]; }

# install_packages PURPOSE...: installs what is missing or, without apt, lists what is needed.
install_packages() {
  local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
  if ! have apt-get || ! have dpkg-query; then
    is_configured || say "ahat needs your system's equivalents of these Debian packages:" \
      "$(packages_for "$@" | xargs)"
    return
  fi
  for package in $(packages_for "$@"); do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if ((EUID != 0)); then
    have sudo || { say "Ask root to run: apt-get install ${missing[*]}"; return 1; }
    as_root=(sudo "${as_root[@]}")
  fi
  say "Installing the missing packages with apt-get: ${missing[*]}"
  "${as_root[@]}" apt-get -qq update >&2 || say "Could not update the package lists; going on."
  "${as_root[@]}" apt-get -qq install --yes --no-install-recommends "${missing[@]}" >&2
}

# install_node_packages FOLDER: installs what its package.json names, unless that has been done.
install_node_packages() {
  [[ ! -f $1/package.json || $1/node_modules/.package-lock.json -nt $1/package.json ]] ||
    quietly npm install --prefix "$1" --ignore-scripts --no-audit --no-fund
}

# quietly COMMAND...: shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || { say "$output"; return 1; }
}

# in_turn COMMAND...: scripts that run at once take turns in the build folder.
in_turn() {
  if have flock; then flock "$build_dir" "$@"; else "$@"; fi
}

# left_out: a line for each optional part that the build lacks; see cmake/AhatOptionalParts.cmake.
left_out() { cat "$build_dir/left-out.txt" 2>/dev/null || true; }

# lacks_installed_part: whether a part is left out although all its packages are installed.
lacks_installed_part() {
  local packages package
  while IFS='|' read -r packages _; do
    for package in $packages; do is_installed "$package" || continue 2; done
    [[ -z $packages ]] || return 0
  done < <(left_out)
  return 1
}

# configure [CMAKE OPTION...]: adds those in AHAT_CMAKE_OPTIONS. Options that are not given keep the
# values that they had. It says which optional parts are left out.
configure() {
  local wanted
  read -ra wanted <<<"${AHAT_CMAKE_OPTIONS:-}"
  set -- "${wanted[@]}" "$@"
  if [[ ! -f $build_dir/CMakeCache.txt ]]; then
    if have ninja; then set -- -G Ninja "$@"; fi
    if have ccache; then set -- -DCMAKE_CXX_COMPILER_LAUNCHER=ccache "$@"; fi
  fi
  if is_configured && (($# == 0)) && ! lacks_installed_part; then return; fi
  mkdir -p "$build_dir"
  quietly in_turn cmake -S "$source_dir" -B "$build_dir" "$@" || return
  left_out | sed 's/^[^|]*|/Note: /' >&2
}

# show_progress: turns the build tool's line for each unit into one line of progress, and passes on
# all that the compiler says.
show_progress() {
  local line percent shown=''
  local ninja='^\[([0-9]+)/([0-9]+)\] (Building|Linking)' make='^\[ *([0-9]+)%\] (Building|Linking)'
  local idle='^\[[ 0-9/%]+\] |^ninja: no work to do|^Consolidate compiler|^-- '
  while IFS= read -r line; do
    if [[ $line =~ $ninja ]]; then
      percent=$((100 * BASH_REMATCH[1] / BASH_REMATCH[2]))
    elif [[ $line =~ $make ]]; then
      percent=${BASH_REMATCH[1]}
    else
      [[ $line =~ $idle ]] || { say "${shown:+$'\n'}$line" && shown=''; }
      continue
    fi
    if [[ -t 2 ]]; then
      printf '\rCompiling: %d%%' "$percent" >&2
    elif [[ -z $shown ]]; then
      printf 'Compiling: ' >&2
    else
      printf . >&2
    fi
    shown=yes
  done
  [[ -z $shown ]] || say ''
}

# build [TARGET...]: says nothing if there is nothing to do.
build() {
  in_turn cmake --build "$build_dir" --parallel "$jobs" --target "${@:-all}" 2>&1 | show_progress
  return "${PIPESTATUS[0]}"
}
