#pragma once

#include <cstdint>
#include <string_view>

namespace ahat::detail::cases {

/// The equations on which the experiments compare methods.
enum class TestEquation { heat, nls, damped_nls };

/// A test equation on (−half_width, half_width), with second differences and zero boundary values.
struct TestProblem {
  TestEquation equation = TestEquation::heat;
  std::int64_t points = 0;
  double half_width = 20;
  bool packet = false;  ///< NLS starts from exp(ix − x²/4) in place of the soliton
};

inline constexpr double test_kinetic = 0.5;
inline constexpr double test_damping = 0.003;
inline constexpr double test_end_time = 2;

constexpr std::string_view name_of(TestEquation equation) {
  return equation == TestEquation::heat ? "heat" : equation == TestEquation::nls ? "NLS" : "damped NLS";
}

}  // namespace ahat::detail::cases
