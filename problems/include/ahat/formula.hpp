#pragma once

#include <functional>
#include <map>
#include <string>
#include <utility>

#include "ahat/function.hpp"

namespace ahat {

/// A coefficient as text, in the language of case files: "exp(-x^2) * (t < 1)".
///
/// It may stand wherever a Function may. Its variables are those of the coefficient that it is
/// given for: u or rho, the coordinates, and t. So a fault in it is found, and InputError thrown,
/// when the problem is made. Error control finds the jumps and pulses of a formula by itself, which
/// it cannot do for a callable.
class Formula {
 public:
  /// Names for numbers that the text may use.
  using Parameters = std::map<std::string, Complex, std::less<>>;

  explicit Formula(std::string text, Parameters parameters = {})
      : text_(std::move(text)), parameters_(std::move(parameters)) {}

  operator Function<double>() const;
  operator Function<Complex>() const;

 private:
  std::string text_;
  Parameters parameters_;
};

}  // namespace ahat
