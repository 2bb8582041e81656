#include "control/low_pass.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ahat/detail/simd.hpp"

#include "implicit/jacobian.hpp"

namespace ahat::detail {
namespace {

/// The σ_k of Butterworth's filter 1/Π(1 − σ_k L) with the cutoff 1, the upper ones first.
std::complex<double> butterworth_shift(int k) {
  constexpr std::array eighths{1, 3, -1, -3};
  return std::polar(1.0, std::numbers::pi * eighths[k] / 8);
}

}  // namespace

LowPass::LowPass(const Model& model, int order, Work& work)
    : layout_(model.layout()),
      order_(order),
      passes_(std::max(1, (order + 1) / poles)),
      systems_(model.shape().parts == 2 ? poles : poles / 2),
      work_(work),
      solver_(model.linear().resolvent(systems_)),
      norms_(layout_, model.shape().components),
      filtered_(model.fields(1)),
      image_(model.fields(1)) {
  for (int k = 0; k < poles; ++k) {  // partial fractions
    residues_[k] = static_cast<double>(poles) / systems_;
    for (int j = 0; j < poles; ++j) {
      if (j != k) residues_[k] /= 1.0 - butterworth_shift(j) / butterworth_shift(k);
    }
  }
}

/// For Padé's approximations of order p, φ(y) ≈ (e y/(2p + 2))^(p + 1). Other methods err more, and
/// for them this cutoff is on the safe side. It moves in half octaves, so that its factors serve
/// on.
PerField LowPass::norms(const Fields& error, const StageEquations& equations,
                        TermEvaluator& start_term, double steps) {
  const double power = order_ + 1;
  const double y = 2 * power / std::numbers::e * std::pow(2 / steps, 1 / power);
  const double cutoff = std::exp2(std::ceil(2 * std::log2(y / equations.start().h)) / 2);
  // A term that is not pointwise may spare a mode that its diagonal seems to damp.
  if (equations.traits().depends_on_state && equations.traits().is_pointwise) {
    filter_pointwise(equations, start_term, error, cutoff);
  } else {
    layout_.copy(error, filtered_);
  }
  const PerField sizes = norms_.of(filtered_);
  if (mostly_passes(sizes, cutoff)) return sizes;
  factor(cutoff);
  for (int pass = 0; pass < passes_; ++pass) filter();
  return norms_.of(filtered_);
}

/// ‖L x‖/‖x‖ is the root mean square of the frequencies in x, and needs no factors. Below the
/// cutoff, so much of x passes that the longer steps would not pay for the filter.
bool LowPass::mostly_passes(const PerField& sizes, double cutoff) {
  solver_->apply(filtered_, image_);
  return std::ranges::equal(norms_.of(image_), sizes,
                            [=](double image, double size) { return image <= cutoff * size; });
}

void LowPass::filter_pointwise(const StageEquations& equations, TermEvaluator& term,
                               const Fields& error, double cutoff) {
  visit_jacobian(layout_, equations, term, [&](std::size_t tile, ConstTile jacobian) {
    Scratch scratch;
    const Tile rates = scratch.tile(error.shape().as_real(), 1);
    stiff_rates(jacobian, rates);
    for_packs(rates.width(), [&, in = error[tile], out = filtered_[tile]](auto at) {
      const auto ratio = at(rates.re) / cutoff;
      const auto one_pass = 1 / (1 + (ratio * ratio) * (ratio * ratio));
      auto attenuation = one_pass;
      for (int pass = 1; pass < passes_; ++pass) attenuation *= one_pass;
      for (int p = 0; p < in.parts(); ++p) at(out.part(p)) = attenuation * at(in.part(p));
    });
  });
}

void LowPass::factor(double cutoff) {
  if (cutoff == cutoff_) return;
  std::array<std::complex<double>, poles> shifts;
  for (int k = 0; k < systems_; ++k) shifts[k] = butterworth_shift(k) / cutoff;
  cutoff_ = 0;  // until the factors stand
  solver_->factor(std::span(shifts).first(systems_));
  cutoff_ = cutoff;
}

void LowPass::filter() {
  const auto like_state = [&](Tile system) {
    return filtered_.parts() == 2 ? system : system.real_fields(0);
  };
  solver_->solve(
      [&](std::size_t tile, Tile systems) {
        clear(systems);
        for (int k = 0; k < systems_; ++k) copy(filtered_[tile], like_state(systems.field(k)));
      },
      [&](std::size_t tile, Tile systems) {
        clear(filtered_[tile]);
        for (int k = 0; k < systems_; ++k) {
          scale(residues_[k], systems.field(k));
          add(1, like_state(systems.field(k)), filtered_[tile]);
        }
      });
  work_.shifted_solves += systems_;
}

}  // namespace ahat::detail
