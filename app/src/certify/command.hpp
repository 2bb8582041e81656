#pragma once

#include <filesystem>
#include <optional>
#include <ostream>
#include <string>

#include "ahat/certificate.hpp"

namespace ahat::app {

struct CertifyOptions {
  std::string method;
  std::optional<ProblemClass> require;
  bool json = false;
  std::optional<std::filesystem::path> out;
};

/// `ahat certify`. Returns 0, or 3 if the required class refuses the method. Throws InputError.
int certify_command(const CertifyOptions& options, std::ostream& out, std::ostream& err);

}  // namespace ahat::app
