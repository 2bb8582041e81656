#pragma once

#include <string>

#include "case/setting.hpp"

namespace ahat::detail::cases {

/// Of solution.h5 and solution.xdmf.
inline constexpr int solution_version = 2;

/// What every stored result says of its origin.
struct Provenance {
  std::string case_text;    ///< TOML
  std::string certificate;  ///< JSON
};

/// A case file that holds these settings, with the overrides in their places.
std::string as_toml(const Settings& settings);

}  // namespace ahat::detail::cases
