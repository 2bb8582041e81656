#pragma once

#include <cstdint>
#include <string_view>

namespace ahat::app {

/// The equations on which methods are put to the test.
enum class Flow { heat, nls, damped_nls };

/// One of them on (−half_width, half_width), with second differences and zero ends.
struct Specimen {
  Flow flow = Flow::heat;
  std::int64_t points = 0;
  double half_width = 20;
  bool packet = false;  ///< NLS starts from exp(ix − x²/4) in place of the soliton
};

inline constexpr double specimen_kinetic = 0.5;
inline constexpr double specimen_damping = 0.003;
inline constexpr double specimen_end = 2;

constexpr std::string_view name_of(Flow flow) {
  return flow == Flow::heat ? "heat" : flow == Flow::nls ? "NLS" : "damped NLS";
}

}  // namespace ahat::app
