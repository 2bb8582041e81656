#pragma once

#include <array>
#include <string>
#include <string_view>

namespace ahat::detail::reports {

struct Superscript {
  std::string_view plain;
  std::string_view raised;
};

/// The ten digits in order, then the minus sign.
inline constexpr std::array<Superscript, 11> superscripts{{{"0", "⁰"},
                                                           {"1", "¹"},
                                                           {"2", "²"},
                                                           {"3", "³"},
                                                           {"4", "⁴"},
                                                           {"5", "⁵"},
                                                           {"6", "⁶"},
                                                           {"7", "⁷"},
                                                           {"8", "⁸"},
                                                           {"9", "⁹"},
                                                           {"−", "⁻"}}};

/// "10⁻⁶".
std::string power_of_ten(int exponent);

/// A typeset number, with at most so many significant digits: "−0.25", "2×10⁻⁶", "∞".
std::string typeset_number(double value, int digits = 3);

/// "12 ms", "3.4 s", "5 min 07 s" or "2 h 05 min".
std::string format_duration(double seconds);

}  // namespace ahat::detail::reports
