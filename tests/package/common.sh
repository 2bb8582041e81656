# What the package tests share. Their one argument is ahat's build folder.
# shellcheck shell=bash disable=SC2034
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
source_dir=$(cd "$here/../.." && pwd)
build_dir=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset CMAKE_BUILD_TYPE CXXFLAGS DESTDIR

fail() {
  printf 'FAILED: %s\n' "$*"
  exit 1
}

# needs PROGRAM...: skips the test unless they are all there.
needs() {
  local program
  for program; do command -v "$program" >/dev/null || { echo "skipped: no $program" && exit 77; }; done
}

# says TEXT COMMAND...: the command must succeed and print the text.
says() {
  local output
  output=$("${@:2}" 2>&1) || fail "${*:2}: $output"
  [[ $output == *"$1"* ]] || fail "${*:2} did not say '$1': $output"
}

# refuses TEXT COMMAND...: the command must fail and print the text, however it wraps it.
refuses() {
  local output
  ! output=$("${@:2}" 2>&1) || fail "${*:2} succeeded"
  [[ $(tr -s ' \n' ' ' <<<"$output") == *"$1"* ]] || fail "${*:2} did not say '$1': $output"
}

# commit_source_tree FOLDER: makes a git repository of the sources as they are now.
commit_source_tree() {
  mkdir "$1"
  tar -C "$source_dir" -c --exclude=.git --exclude='./build*' --exclude=./out \
    --exclude-tag-all=CMakeCache.txt . | tar -C "$1" -x
  export GIT_CONFIG_GLOBAL=/dev/null
  unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE
  git -C "$1" init -q
  git -C "$1" add -A
  git -C "$1" -c user.name=test -c user.email=test@example.invalid commit -qm "The source tree"
}
