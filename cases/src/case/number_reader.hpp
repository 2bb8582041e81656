#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "ahat/detail/parsed_formula.hpp"

#include "case/setting.hpp"

namespace ahat::detail::cases {

inline constexpr std::size_t max_parameters = 1000;

/// Reads settings as formulas and numbers, with the case's [parameters] in scope.
class NumberReader {
 public:
  /// Evaluates the parameters, each after those that it uses.
  explicit NumberReader(const Settings& settings);

  const Parameters& parameters() const { return parameters_; }

  /// A constant formula must be finite.
  ParsedFormula formula(const Setting& setting, const Signature& signature,
                        std::uint64_t seed = 0) const;
  ParsedFormula real_formula(const Setting& setting, const Signature& signature,
                             std::uint64_t seed = 0) const;

  double real(const Setting& setting) const;
  double positive(const Setting& setting) const;
  double tolerance(const Setting& setting) const;
  std::int64_t whole(const Setting& setting, std::int64_t least, std::int64_t most) const;

  /// Of random numbers. It is 0 without a setting.
  std::uint64_t seed(const Setting* setting) const;

 private:
  Parameters parameters_;
};

}  // namespace ahat::detail::cases
