#include "implicit/rounding_noise.hpp"

#include <algorithm>

#include "ahat/detail/random.hpp"
#include "ahat/detail/simd.hpp"

#include "implicit/constants.hpp"

namespace ahat::detail {

void set_noise(const Layout& layout, std::size_t tile, double mean, Tile x) {
  const Tile first = x.field(0);
  for (int plane = 0; plane < x.shape().reals(); ++plane) {
    const std::uint64_t stream = random_bits(0, plane);
    double* const values = first.component(0, plane / x.parts()).part(plane % x.parts());
    for (std::size_t j = 0; j < tile_points; ++j) {
      const std::size_t point = layout.local_range().first + layout.point(tile, j);
      values[j] = mean + 2 * random_fraction(stream, point) - 1;
    }
  }
  layout.clear_padding(tile, first);
  for (int i = 1; i < x.count; ++i) copy(first, x.field(i));
}

void keep_finite(Tile x) {
  for (int p = 0; p < x.parts(); ++p) {
    for_packs(x.size(), [x = x.part(p)]<int lanes>(At<lanes> at) {
      at(x) = magnitude(at(x)) < HUGE_VAL ? at(x) : Pack<lanes>{};
    });
  }
}

RoundingNoise::RoundingNoise(const Model& model, StageEquations& equations, int stages, Work& work)
    : layout_(model.layout()),
      equations_(equations),
      work_(work),
      norms_(layout_, model.shape().components),
      moved_(model.fields(model.shape().components > 1 || !model.traits().is_pointwise ? stages : 0,
                          Use::on_demand)) {}

PerField RoundingNoise::least_sizes(const Fields& z, double tolerance, TileVisitor to_errors) try {
  using Constants = SolveConstants;
  const Fields& u = equations_.state();
  TermEvaluator& term = *equations_.terms().stages;
  layout_.for_each_tile([&](std::size_t tile) {
    set_noise(layout_, tile, 0, moved_[tile]);
    for (int k = 0; k < z.count() * z.parts(); ++k) {
      const int p = k % z.parts();
      for_packs(u[tile].width(), [u = u[tile].part(p), z = z[tile].field(k / z.parts()).part(p),
                                  moved = moved_[tile].field(k / z.parts()).part(p)](auto at) {
        const auto last_bits =
            Constants::jitter_units * epsilon * (magnitude(at(u)) + magnitude(at(z)));
        at(moved) = at(z) + last_bits * at(moved);
      });
    }
  });
  term.prepare(u, &moved_);
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile g = scratch.like(z[tile]);
    term.evaluate(tile, u[tile], moved_[tile], g);
    copy(g, moved_[tile]);
  });
  term.prepare(u, &z);
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile change = scratch.like(z[tile]);
    term.evaluate(tile, u[tile], z[tile], change);
    add(-1, moved_[tile], change);
    keep_finite(change);
    layout_.clear_padding(tile, change);
    to_errors(tile, change);
    norms_.set(tile, change);
  });
  work_.evaluations += 2 * z.count();

  const double most = Constants::largest_noise * std::ranges::max(equations_.sizes(z));
  PerField sizes = norms_.total();
  for (double& size : sizes) {
    size = std::min(Constants::rounding_units / Constants::jitter_units * size, most) / tolerance;
  }
  return sizes;
} catch (const RecoverableError&) {  // The changed bits may lie outside the domain of a callback.
  equations_.terms().stages->prepare(equations_.state(), &z);
  return {};
}

}  // namespace ahat::detail
