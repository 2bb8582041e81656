# For scripts/lint. Reads a list of sources from standard input, and then CMake's
# compile_commands.json. Writes into the folder `units` one file for each target and folder, which
# includes their sources, and prints the compile commands of those files.

function replace(text, old, new,    at) {
  at = index(text, old)
  return substr(text, 1, at - 1) new substr(text, at + length(old))
}

# The present command compiles the file `compiled`, which is or includes `source`.
function add(source, compiled,    name, unit) {
  if (!(source in wanted)) return
  delete wanted[source]

  match(command, /[^\/]+\.dir\/.*\.c(pp|xx)\.o/)  # TARGET.dir/FOLDER/NAME.cpp.o
  name = substr(command, RSTART, RLENGTH)
  sub(/\/[^\/]*$/, "", name)
  sub(/\.dir/, "", name)
  gsub(/[^A-Za-z0-9_]+/, "-", name)
  unit = units "/" name ".cpp"

  if (!(unit in started)) {
    started[unit] = 1
    printf "%s{\n%s\n%s\n  \"file\": \"%s\"\n}", count++ ? ",\n" : "[\n", directory,
      replace(command, compiled, unit), unit
  }
  print "#include \"" source "\"  // NOLINT(bugprone-suspicious-include)" > unit
}

FILENAME !~ /\.json$/ { wanted[$0] = 1; next }

$1 == "\"directory\":" { directory = $0 }
$1 == "\"command\":" { command = $0 }

$1 == "\"file\":" {
  split($0, quoted, "\"")
  compiled = quoted[4]
  add(compiled, compiled)
  if (compiled !~ /\/Unity\/unity_/) next  # CMake has merged these already
  while ((getline line < compiled) > 0) if (split(line, quoted, "\"") == 3) add(quoted[2], compiled)
  close(compiled)
}

END {
  print count ? "\n]" : "[]"
  for (source in wanted) {
    print source ": no target compiles this file, so clang-tidy cannot check it" > "/dev/stderr"
    failed = 1
  }
  exit failed
}
