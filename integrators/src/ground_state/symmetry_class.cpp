#include "ground_state/symmetry_class.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "ahat/detail/checks.hpp"

#include "ground_state/constants.hpp"

namespace ahat::detail::ground {
namespace {

Columns values_of(const Layout& layout, const Fields& x) {
  Columns values(layout.points(), x.shape().components);
  layout.gather(x, doubles(values.data()));
  return values;
}

void multiply(const Phases& phases, Columns& x) {
  for (Index c = 0; c < x.cols(); ++c) {
    if (phases[c] != 1.0) x.col(c) *= phases[c];
  }
}

/// The c with x = c y, if there is one. A quarter turn is made exact, so that real stays real.
std::optional<Complex> phase_between(const Ranks& ranks, const ConstVectorRef<Complex>& x,
                                     const ConstVectorRef<Complex>& y) {
  const Complex own = y.dot(x);
  Complex c{ranks.sum(own.real()), ranks.sum(own.imag())};
  if (c == 0.0) return {};
  c /= std::abs(c);
  const Complex nearest{std::round(c.real()), std::round(c.imag())};
  if (std::abs(c - nearest) <= same_to_rounding) c = nearest;
  const double defect = std::sqrt(ranks.sum((x - c * y).squaredNorm()));
  if (defect <= same_to_rounding * std::sqrt(ranks.sum(x.squaredNorm()))) return c;
  return {};
}

/// The same for each field. A field that is 0 takes the phase of the first that is not.
std::optional<Phases> phases_between(const Ranks& ranks, const Columns& x, const Columns& y) {
  Phases phases(x.cols());
  Complex first = 0;
  for (Index c = 0; c < x.cols(); ++c) {
    if (!ranks.any(!x.col(c).isZero(0))) continue;
    const std::optional<Complex> phase = phase_between(ranks, x.col(c), y.col(c));
    if (!phase) return {};
    phases[c] = *phase;
    if (first == 0.0) first = *phase;
  }
  if (first == 0.0) return {};
  std::ranges::replace(phases, Complex(0), first);
  return phases;
}

/// Tries whether H and the inner product commute with a symmetry, on a random state.
class CommutationTest {
 public:
  /// The moduli of that state vary too, since a nonlocal W shows its symmetries only then.
  CommutationTest(const Hamiltonian& h, double energy)
      : h_(h), negligible_(same_to_rounding * energy + few_roundings * h.grid_energy()) {
    Fields probe = h.copy_of(h.noise());
    h.layout().add(0.5, h.scrambled(probe), probe);
    h.spheres().normalise(probe);
    probe_ = values_of(h.layout(), probe);
    kinetic_ = image_under(&Hamiltonian::apply_kinetic, probe);
    if (h.has_coupling()) coupling_ = image_under(&Hamiltonian::add_coupling, probe);
    potential_ = potential(probe);
  }

  /// A null permutation is the identity.
  bool passes(const Phases& phases, const Permutation* permutation, bool conjugating) const {
    const auto permuted = [&](Columns x) {
      if (permutation != nullptr) permutation->apply(Columns(x), x);
      return x;
    };
    const auto moved = [&](const Columns& x) {
      Columns image = permuted(x);
      if (conjugating) image = image.conjugate();
      multiply(phases, image);
      return image;
    };
    Fields image = h_.field();
    h_.layout().scatter(doubles(moved(probe_).data()), image);
    if (std::abs(h_.norm(image) - 1) > same_to_rounding) return false;

    const Ranks& ranks = h_.layout().ranks();
    const Eigen::ArrayXXd w = potential(image).real();
    const Eigen::ArrayXXd defect = (w - permuted(potential_).real().array()).abs();
    if (ranks.any((defect > same_to_rounding * w.abs() + negligible_).any())) return false;

    const auto commutes = [&](Operator op, const Columns& of_probe) {
      return std::sqrt(ranks.sum((image_under(op, image) - moved(of_probe)).squaredNorm())) <=
             same_to_rounding * std::sqrt(ranks.sum(of_probe.squaredNorm()));
    };
    return commutes(&Hamiltonian::apply_kinetic, kinetic_) &&
           (!h_.has_coupling() || commutes(&Hamiltonian::add_coupling, coupling_));
  }

 private:
  using Operator = void (Hamiltonian::*)(const Fields&, Fields&) const;

  Columns image_under(Operator op, const Fields& x) const {
    Fields image = h_.field();
    (h_.*op)(x, image);
    return values_of(h_.layout(), image);
  }

  Columns potential(const Fields& x) const {
    Fields w = h_.real_field();
    h_.potential(x, w);
    Eigen::MatrixXd values(h_.layout().points(), h_.components());
    h_.layout().gather(w, values.data());
    return values.cast<Complex>();
  }

  const Hamiltonian& h_;
  double negligible_;
  Columns probe_;
  Columns kinetic_;
  Columns coupling_;
  Columns potential_;
};

}  // namespace

SymmetryClass::SymmetryClass(const Hamiltonian& h, const Fields& example, double energy)
    : layout_(h.layout()), sum_(layout_.points(), h.components()) {
  const Ranks& ranks = layout_.ranks();
  const CommutationTest commutation(h, energy);
  const Columns u = values_of(layout_, example);
  favours_moduli_ = !h.has_coupling() && h.model().linear().is_of_second_order() &&
                    commutation.passes(Phases(h.components(), 1), nullptr, true);
  if (const auto phases = phases_between(ranks, u, u.conjugate());
      phases && (favours_moduli_ || commutation.passes(*phases, nullptr, true))) {
    conjugating_ = {*phases, 2, {}};
  }

  int settled_level = 0;
  for (const Symmetry& symmetry : h.model().space().symmetries()) {
    if (symmetry.level == settled_level) continue;
    Symmetry::Images images = symmetry.images(1);
    if (ranks.any(images.points.size() != layout_.points())) continue;
    std::vector<Permutation> powers;
    powers.emplace_back(layout_, std::move(images.points));

    // An odd function need not be periodic, so the ends of a periodic axis are not compared.
    term_ = u;
    powers[0].apply(u, image_);
    for (const std::size_t j : images.wrapped) {
      term_.row(static_cast<Index>(j)).setZero();
      image_.row(static_cast<Index>(j)).setZero();
    }

    if (const auto phases = phases_between(ranks, term_, image_);
        phases && commutation.passes(*phases, powers.data(), false)) {
      for (int digit = static_cast<int>(std::bit_width(symmetry.order)) - 2; digit > 0; --digit) {
        powers.emplace_back(layout_, symmetry.images(symmetry.order >> digit).points);
      }
      unitary_.push_back({*phases, symmetry.order, std::move(powers)});
      settled_level = symmetry.level;
    } else if (!conjugating_ && symmetry.order == 2) {
      const auto mirrored = phases_between(ranks, term_, image_.conjugate());
      if (mirrored && commutation.passes(*mirrored, powers.data(), true)) {
        conjugating_ = {*mirrored, 2, std::move(powers)};
      }
    }
  }
}

/// Each symmetry maps the class of those before it to itself, so the averages keep one another.
void SymmetryClass::project(Fields& x) {
  if (unitary_.empty() && !conjugating_) return;
  layout_.gather(x, doubles(sum_.data()));
  for (const Generator& symmetry : unitary_) average(symmetry);
  if (conjugating_) {
    const bool moves = !conjugating_->powers.empty();
    if (moves) conjugating_->powers[0].apply(sum_, image_);
    for (Index c = 0; c < sum_.cols(); ++c) {
      const auto mirrored = (moves ? image_ : sum_).col(c).conjugate();
      sum_.col(c) = 0.5 * (sum_.col(c) + conjugating_->phases[c] * mirrored);
    }
  }
  layout_.scatter(doubles(sum_.data()), x);
}

/// Replaces x by the mean of Sʲ x for j < order, with S = c P. The sums A_k of k terms follow the
/// binary digits of the order: A_2k = A_k + Sᵏ A_k, and A_k+1 = x + S A_k.
void SymmetryClass::average(const Generator& symmetry) {
  const std::size_t order = symmetry.order;
  if (order > 2) term_ = sum_;
  Phases phases = symmetry.phases;  // of Sᵏ
  for (std::size_t digit = symmetry.powers.size(); const Permutation& power : symmetry.powers) {
    power.apply(sum_, image_);
    for (Index c = 0; c < sum_.cols(); ++c) {
      sum_.col(c) += phases[c] * image_.col(c);
      phases[c] *= phases[c];
    }
    if ((order >> --digit) % 2 == 0) continue;
    symmetry.powers[0].apply(sum_, image_);
    for (Index c = 0; c < sum_.cols(); ++c) {
      sum_.col(c) = term_.col(c) + symmetry.phases[c] * image_.col(c);
      phases[c] *= symmetry.phases[c];
    }
  }
  sum_ *= 1 / static_cast<double>(order);
}

Phases SymmetryClass::nodeless_phases() const {
  Phases phases(sum_.cols(), 1);
  const auto turns = [&](const Generator& symmetry) { return symmetry.phases != phases; };
  if (!favours_moduli_ || std::ranges::any_of(unitary_, turns)) return {};
  if (!conjugating_) return phases;
  std::ranges::transform(conjugating_->phases, phases.begin(),
                         [](Complex square) { return std::sqrt(square); });
  return phases;
}

}  // namespace ahat::detail::ground
