#include "jacobian.hpp"

#include <array>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {

void difference_jacobian(const Layout& layout, const Term& term, const Fields& u, const Fields& z,
                         Fields& jacobian) {
  constexpr double root_epsilon = 0x1p-26;
  const int m = z.count();
  const int parts = z.parts();
  const double mean =
      (m * layout.norm1(u) + layout.norm1(z)) / (m * static_cast<double>(layout.share().total));
  const double least = mean > 0 ? mean : 1;
  layout.for_each_tile([&](std::size_t tile) {
    std::array<Scratch, 4> scratch;
    const Tile slope = scratch[0].tile(parts, m);
    const Tile moved = scratch[1].tile(parts, m);
    const Tile stages = scratch[2].tile(parts, m);
    double* const step = scratch[3].tile(1, m).re;
    term.slope(tile, u[tile], z[tile], slope);
    form_stages(u[tile], z[tile], stages);
    for_packs(stages.size(), [=, last = stages.part(stages.parts() - 1)](auto at) {
      at(step) = root_epsilon * (least + magnitude(at(stages.re)) + magnitude(at(last)));
    });
    for (int q = 0; q < parts; ++q) {
      const Tile derivative = jacobian[tile].fields(q * m, m);
      copy(z[tile], moved);
      add(1, {step, nullptr, m}, {moved.part(q), nullptr, m});
      term.slope(tile, u[tile], moved, derivative);
      for (int p = 0; p < parts; ++p) {
        for_packs(slope.size(), [=, d = derivative.part(p), g = slope.part(p)](auto at) {
          at(d) = (at(d) - at(g)) / at(step);
        });
      }
    }
    layout.clear_padding(tile, jacobian[tile]);
  });
}

}  // namespace ahat::detail
