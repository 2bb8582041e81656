#!/usr/bin/env bash
# Each block of C++ or CMake on these pages stands in an example, but for its spaces.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

examples=$(cat "$source_dir"/examples/{*.cpp,*/CMakeLists.txt} | tr -d ' \n')
for page in install adapters; do
  mapfile -t blocks < <(awk '/^```/ { if (code) print ""; code = /cpp|cmake/; next }
    code { gsub(/ /, ""); printf "%s", $0 }' "$source_dir/docs/$page.md")
  ((${#blocks[@]})) || fail "docs/$page.md has no code"
  for block in "${blocks[@]}"; do
    [[ $examples == *"$block"* ]] || fail "no example has this code from docs/$page.md: $block"
  done
done
