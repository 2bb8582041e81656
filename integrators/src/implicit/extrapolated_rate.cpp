#include "implicit/extrapolated_rate.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {
namespace {

/// A prediction of N is useless if it misses by this many times the largest change of N in a step.
constexpr double useless_miss = 1.5;

/// The relative error of a step, h times the miss, that matters then; and one that always does.
constexpr double noticeable_error = 1e-7;
constexpr double gross_error = 0.3;

/// Multiplies the one field x by about |u|.
Tile weighted(const Layout& layout, std::size_t tile, ConstTile u, Tile x) {
  for (int p = 0; p < x.parts(); ++p) {
    for_packs(u.width(), [=, x = x.part(p), last = u.part(u.parts() - 1)](auto at) {
      at(x) *= larger(magnitude(at(u.re)), magnitude(at(last)));
    });
  }
  layout.clear_padding(tile, x);
  return x;
}

/// The coefficients of p(τ + 1) from those of p(τ).
SmallMatrix pascal(int size) {
  SmallMatrix matrix(size, size);
  for (int j = 0; j < size; ++j) {
    matrix(0, j) = 1;
    for (int i = 1; i <= j; ++i) matrix(i, j) = matrix(i - 1, j - 1) + matrix(i, j - 1);
  }
  return matrix;
}

SmallMatrix vandermonde(const std::vector<double>& nodes, int columns) {
  SmallMatrix matrix(static_cast<int>(nodes.size()), columns);
  for (int i = 0; i < static_cast<int>(nodes.size()); ++i) {
    for (int k = 0; k < columns; ++k) matrix(i, k) = std::pow(nodes[i], k);
  }
  return matrix;
}

int place_of_zero(const StageCoefficients& coefficients) {
  if (!coefficients.explicit_stage) return -1;
  return static_cast<int>(std::ranges::count_if(coefficients.c, [](double c) { return c < 0; }));
}

}  // namespace

ExtrapolatedRate::ExtrapolatedRate(const Model& model, const Certificate& certificate,
                                   const StageCoefficients& coefficients, StepTerms true_terms,
                                   Work& work)
    : layout_(model.layout()),
      corrector_(nordsieck_coefficients(certificate).corrector),
      zero_node_(place_of_zero(coefficients)),
      from_stages_(nordsieck_coefficients(certificate).from_stages),
      pascal_(pascal(certificate.method().stages())),
      to_stages_(vandermonde(coefficients.c, certificate.method().stages())),
      polynomial_(model.fields(certificate.method().stages())),
      gamma_(model.fields(static_cast<int>(coefficients.c.size()))),
      direct_(model.traits().has_coupling
                  ? nullptr
                  : model.linear().linear_stage_solver(model.shape(), gamma_.count())),
      true_terms_(true_terms),
      frozen_stages_(*true_terms.stages, gamma_, model.traits().has_coupling),
      frozen_start_(*true_terms.start, polynomial_, model.traits().has_coupling),
      miss_(layout_, model.shape().components),
      change_(layout_, model.shape().components),
      sizes_(layout_, model.shape().components),
      work_(work) {}

void ExtrapolatedRate::start(const Fields& u, const Fields& z, double t) {
  const int stages = polynomial_.count();
  true_terms_.start->set_times(std::array{t});
  true_terms_.start->prepare_rate(u, nullptr);
  true_terms_.stages->prepare_rate(u, &z);
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile values = scratch.tile(u.shape(), stages + 1);
    const Tile first = values.field(stages);
    true_terms_.start->rate(tile, u[tile], zero_tile(u.shape(), 1), first);
    true_terms_.stages->rate(tile, u[tile], z[tile], gamma_[tile]);

    // The fit is badly conditioned, so it sees only how N differs from its first value.
    for (int i = 0, implicit = 0; i < stages; ++i) {
      copy(i == zero_node_ ? first : gamma_[tile].field(implicit++), values.field(i));
      add(-1, first, values.field(i));
    }
    from_stages_.apply(values.fields(0, stages), polynomial_[tile]);
    add(1, first, polynomial_[tile].field(0));
  });
  work_.evaluations += 1 + z.count();
}

void ExtrapolatedRate::advance(const Fields& u, double t) {
  const int stages = polynomial_.count();
  true_terms_.start->set_times(std::array{t});
  true_terms_.start->prepare_rate(u, nullptr);
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile all = scratch.tile(u.shape(), stages + 2);
    const Tile shifted = all.fields(0, stages);
    const Tile miss = all.field(stages);
    const Tile change = all.field(stages + 1);
    pascal_.apply(polynomial_[tile], shifted);
    true_terms_.start->rate(tile, u[tile], zero_tile(u.shape(), 1), miss);
    copy(miss, change);
    add(-1, polynomial_[tile].field(0), change);
    add(-1, shifted.field(0), miss);
    for (int k = 0; k < stages; ++k) add(corrector_[k], miss, shifted.field(k));
    copy(shifted, polynomial_[tile]);
    to_stages_.apply(shifted, gamma_[tile]);
    miss_.set(tile, weighted(layout_, tile, u[tile], miss));
    change_.set(tile, weighted(layout_, tile, u[tile], change));
  });
  ++work_.evaluations;
}

/// Extrapolation magnifies what is not smooth by about 2ˢ. While it is stable it predicts N far
/// better than the last value does; an unstable mode makes it worse than that.
bool ExtrapolatedRate::is_unstable(const Fields& u, double h) {
  const PerField sizes = sizes_.of(u);
  const double miss = relative_length(miss_.total(), sizes);
  largest_change_ = std::max(largest_change_, relative_length(change_.total(), sizes));
  return h * miss > (miss > useless_miss * largest_change_ ? noticeable_error : gross_error);
}

void ExtrapolatedRate::serialize(Archive& archive) {
  archive.fields("gamma_coefficient", layout_, polynomial_);
  archive.number("gamma_largest_change", largest_change_);
}

void ExtrapolatedRate::rescale(double ratio) {
  layout_.for_each_tile([&](std::size_t tile) {
    double power = 1;
    for (int k = 1; k < polynomial_.count(); ++k) scale(power *= ratio, polynomial_[tile].field(k));
    to_stages_.apply(polynomial_[tile], gamma_[tile]);
  });
}

void ExtrapolatedRate::Frozen::evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const {
  dispatch([&](auto width) {
    for (int i = 0; i < z.count; ++i) {
      const ConstTile gamma = gamma_[tile].field(i);
      const ConstTile z_i = z.field(i);
      const Tile g_i = g.field(i);
      if (u.parts() == 1) {
        for_packs(width, u.width(),
                  [=](auto at) { at(g_i.re) = at(gamma.re) * (at(u.re) + at(z_i.re)); });
        continue;
      }
      for_packs(width, u.width(), [=](auto at) {
        const auto re = at(u.re) + at(z_i.re);
        const auto im = at(u.im) + at(z_i.im);
        at(g_i.re) = at(gamma.re) * re - at(gamma.im) * im;
        at(g_i.im) = at(gamma.re) * im + at(gamma.im) * re;
      });
    }
  });
  if (has_coupling_) term_.add_coupling(tile, u, z, g);
}

}  // namespace ahat::detail
