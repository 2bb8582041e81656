#pragma once

#include <cstdlib>
#include <string>

#include <sys/wait.h>

#include "app/scratch_folder.hpp"

namespace ahat {

/// What a process left behind.
struct Exit {
  int code = 0;
  std::string out;
  std::string err;
};

/// Runs a line of shell in the folder, with the program under test as `ahat` and the checkout in
/// $source.
inline Exit shell(const ScratchFolder& folder, const std::string& line) {
  const ScratchFolder streams;
  const std::string script =
      "ahat() { '" AHAT_PROGRAM "' \"$@\"; }; source='" AHAT_SOURCE_DIR "'; exec </dev/null >'" +
      (streams.path() / "out").string() + "' 2>'" + (streams.path() / "err").string() + "'; cd '" +
      folder.path().string() + "' || exit 99; " + line;
  const int status = std::system(script.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, streams.read("out"), streams.read("err")};
}

}  // namespace ahat
