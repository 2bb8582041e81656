#include "ahat/detail/reports/numbers.hpp"

#include <cmath>
#include <cstdlib>

#include <fmt/format.h>

namespace ahat::detail::reports {

std::string power_of_ten(int exponent) {
  std::string text = exponent < 0 ? "10⁻" : "10";
  for (const char digit : std::to_string(std::abs(exponent))) {
    text += superscripts.at(digit - '0').raised;
  }
  return text;
}

std::string typeset_number(double value, int digits) {
  if (std::isnan(value)) return "NaN";
  if (value < 0) return "−" + typeset_number(-value, digits);
  if (std::isinf(value)) return "∞";
  const std::string rounded = fmt::format("{:.{}e}", std::abs(value), digits - 1);
  const std::size_t e = rounded.find('e');
  const int exponent = std::stoi(rounded.substr(e + 1));
  if (exponent >= -3 && exponent < 5) return fmt::format("{}", std::stod(rounded));
  const double mantissa = std::stod(rounded.substr(0, e));
  return (mantissa == 1 ? "" : fmt::format("{}×", mantissa)) + power_of_ten(exponent);
}

std::string format_duration(double seconds) {
  if (seconds < 0.999) return fmt::format("{:.3g} ms", 1e3 * seconds);
  if (seconds < 60) return fmt::format("{:.1f} s", seconds);
  const bool hours = seconds >= 3600;
  const double count = std::floor(hours ? seconds / 60 : seconds);
  return fmt::format("{:.0f} {} {:02.0f} {}", std::floor(count / 60), hours ? "h" : "min",
                     std::fmod(count, 60), hours ? "min" : "s");
}

}  // namespace ahat::detail::reports
