#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <utility>

#include "ahat/function.hpp"

namespace ahat {

/// A coefficient as text, in the language of case files: "exp(-x^2) * (t < 1)".
///
/// It may stand wherever a Function may. Its variables are those of the coefficient that it is
/// given for: the fields, the coordinates, and t. So a fault in it is found, and InputError thrown,
/// when the problem is made. Unlike a callable, a formula may take derivatives, filters and
/// integrals of the fields, and error control finds its jumps and pulses by itself.
class Formula {
 public:
  /// Names for numbers that the text may use.
  using Parameters = std::map<std::string, Complex, std::less<>>;

  /// The values of random() and normal() depend on the seed and on the coefficient's name alone.
  explicit Formula(std::string text, Parameters parameters = {}, std::uint64_t seed = 0)
      : text_(std::move(text)), parameters_(std::move(parameters)), seed_(seed) {}

  operator Function<double>() const;
  operator Function<Complex>() const;

 private:
  std::string text_;
  Parameters parameters_;
  std::uint64_t seed_;
};

}  // namespace ahat
