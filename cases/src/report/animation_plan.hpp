#pragma once

#include <cstdint>
#include <vector>

#include "ahat/detail/reports/animation.hpp"

#include "case/parsed_case.hpp"
#include "report/raster.hpp"

namespace ahat::detail::cases {

/// What the pictures of the solution may take of report.html, which must stay under 10 MB. The rest
/// is for the text of a case, of up to 1 MiB, and for the plots of up to 100 observables.
inline constexpr double picture_budget_bytes = 7'500'000;

/// The frames and the resolution of an animation.
struct AnimationPlan {
  std::vector<RasterAxis> axes;
  std::int64_t stride = 1;  ///< from the snapshot of one frame to that of the next
};

/// The finest plan within the budget, for the last state and so many snapshots before it.
AnimationPlan plan_animation(const ParsedCase& spec, std::int64_t snapshots);

/// The least stride that takes at most `most` of so many items.
inline std::int64_t stride_for(std::int64_t items, std::int64_t most) {
  return items > most ? (items + most - 1) / most : 1;
}

/// An animation that has its axes and its caption, and no frames yet.
reports::Animation empty_animation(const ParsedCase& spec, const AnimationPlan& plan,
                                   const Raster& raster);

}  // namespace ahat::detail::cases
