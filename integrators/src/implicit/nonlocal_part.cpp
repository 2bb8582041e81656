#include "implicit/nonlocal_part.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "ahat/detail/simd.hpp"

#include "implicit/constants.hpp"
#include "implicit/jacobian.hpp"
#include "implicit/rounding_noise.hpp"

namespace ahat::detail {

NonlocalPart::NonlocalPart(const Model& model, StageEquations& equations, int stages, Work& work)
    : layout_(model.layout()),
      equations_(equations),
      work_(work),
      norms_(layout_, model.shape().components),
      moved_(model.fields(model.traits().is_pointwise ? 0 : stages, Use::on_demand)),
      start_terms_(model.fields(moved_.count(), Use::on_demand)),
      mode_(model.fields(moved_.count(), Use::on_demand)) {}

/// A term that is linear has no error of truncation, so its difference may be long. A point that
/// the difference moves out of the domain of G adds nothing, and none does if a callback refuses
/// it.
void NonlocalPart::multiply(const Fields* z, const Fields& g, const Fields& x,
                            const PerField& sizes, TileVisitor take) try {
  const double length = relative_length(norms_.of(x), sizes);
  const double part = equations_.is_linear() ? 1 : SolveConstants::directional_step;
  const double delta = std::isnormal(length) ? part / length : 1;
  const auto base = [&](std::size_t tile) {
    return z != nullptr ? (*z)[tile] : zero_tile(x.shape(), x.count());
  };
  layout_.for_each_tile([&](std::size_t tile) {
    copy(base(tile), moved_[tile]);
    add(delta, x[tile], moved_[tile]);
  });
  TermEvaluator& term = *equations_.terms().stages;
  term.prepare(equations_.state(), &moved_);
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile image = scratch.like(x[tile]);
    term.evaluate(tile, equations_.state()[tile], base(tile), image);
    add(-1, g[tile], image);
    scale(1 / delta, image);
    keep_finite(image);
    layout_.clear_padding(tile, image);
    take(tile, image);
  });
  work_.evaluations += x.count();
} catch (const RecoverableError&) {
  layout_.clear(moved_);
  layout_.for_each_tile([&](std::size_t tile) { take(tile, moved_[tile]); });
}

/// Power iteration on (B − L − κ)⁻¹K. It starts from noise for derivatives, with a mean for
/// integrals. A coupling of two fields makes the iterates alternate, so the rate is that of two.
void NonlocalPart::measure(std::complex<double> kappa, bool may_solve) {
  const Fields& u = equations_.state();
  const PerField sizes =
      DifferenceScale::of(equations_, layout_, nullptr, 0).norms(equations_, mode_.count());
  TermEvaluator& term = *equations_.terms().stages;
  term.prepare(u, nullptr);
  layout_.for_each_tile([&](std::size_t tile) {
    const Tile mode = mode_[tile];
    term.evaluate(tile, u[tile], zero_tile(mode.shape(), mode.count), start_terms_[tile]);
    set_noise(layout_, tile, 1, mode);
    scale_fields(sizes, mode);
  });
  work_.evaluations += mode_.count();
  const auto length = [&] { return relative_length(norms_.of(mode_), sizes); };
  const auto apply = [&] {
    multiply(nullptr, start_terms_, mode_, sizes,
             [&](std::size_t tile, Tile image) { copy(image, mode_[tile]); });
  };

  const double first = length();
  apply();
  const double bound = equations_.effective_step() * length() / first;
  strength_ = {bound, bound};
  if (!may_solve || !(bound > SolveConstants::least_mean_jacobian)) return;

  DecoupledSolver& solver = equations_.solver();
  solver.factor(equations_.start().h, kappa);
  std::array<double, 3> lengths{};
  for (std::size_t k = 0; k < lengths.size(); ++k) {
    if (k > 0) apply();
    solver.solve(
        0, [&](std::size_t tile, Tile rhs) { copy(mode_[tile], rhs); },
        [&](std::size_t tile, Tile x) { copy(x, mode_[tile]); });
    lengths[k] = length();
  }
  strength_.contraction_rate = lengths[0] > 0 ? std::sqrt(lengths[2] / lengths[0]) : 0;
}

void NonlocalPart::serialize(Archive& archive, const std::string& prefix) {
  archive.number(prefix + "nonlocal_contraction", strength_.contraction_rate);
  archive.number(prefix + "nonlocal_bound", strength_.bound);
}

}  // namespace ahat::detail
