#include "functions/reductions.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

namespace ahat::detail {
namespace {

/// Applies reduce(f) to each part of each field, as a real field f of its own.
template <class Reduce>
FieldMapFactory reduction(const Layout& layout, Reduce reduce) {
  return [&layout, reduce](int /*parts*/, int /*count*/) -> FieldMap {
    const auto plane = std::make_shared<Fields>(layout.tiles(), real_scalar, 1);
    return [&layout, reduce, plane](const Fields& in, Fields& out) {
      for (int p = 0; p < in.parts(); ++p) {
        for (int i = 0; i < in.count(); ++i) {
          layout.for_each_tile(
              [&](std::size_t tile) { copy(in[tile].real_fields(p).field(i), (*plane)[tile]); });
          std::fill_n(out[0].field(i).part(p), tile_points, reduce(*plane));
        }
      }
    };
  };
}

}  // namespace

FieldMapFactory integration(const Space& space, Fields factors) {
  return reduction(space.layout(), [&space, w = std::make_shared<const Fields>(std::move(factors))](
                                       const Fields& f) { return space.inner(*w, f); });
}

FieldMapFactory weighted_sum(const Layout& layout, Fields weights) {
  return reduction(layout, [&layout, w = std::make_shared<const Fields>(std::move(weights))](
                               const Fields& f) { return layout.dot(*w, f); });
}

FieldMapFactory extremum(const Layout& layout, double sign) {
  return reduction(layout, [&layout, sign](const Fields& f) {
    return sign * layout.largest([&](std::size_t tile) {
      double most = -HUGE_VAL;
      for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
        const double value = f[tile].re[j];
        most = std::isnan(value) ? HUGE_VAL : std::max(most, sign * value);
      }
      return most;
    });
  });
}

}  // namespace ahat::detail
