#include "ground_state/symmetry_class.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "ahat/detail/checks.hpp"

#include "ground_state/constants.hpp"

namespace ahat::detail::ground {
namespace {

Vector<Complex> values_of(const Layout& layout, const Fields& x) {
  Vector<Complex> values(layout.points());
  layout.gather(x, doubles(values.data()));
  return values;
}

/// The c with x = c y, if there is one. A quarter turn is made exact, so that real stays real.
std::optional<Complex> phase_between(const Ranks& ranks, const Vector<Complex>& x,
                                     const Vector<Complex>& y) {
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

/// Tries whether H and the inner product commute with a permutation, on a random state.
class CommutationTest {
 public:
  CommutationTest(const Hamiltonian& h, double energy)
      : h_(h),
        probe_(h.copy_of(h.noise())),
        negligible_(same_to_rounding * energy + few_roundings * h.grid_energy()) {
    h.normalise(probe_);
    kinetic_ = kinetic(probe_);
    potential_ = potential(probe_);
  }

  /// A null permutation is the identity.
  bool passes(const Permutation* permutation, bool conjugating) const {
    const auto moved = [&](Vector<Complex> x) {
      if (permutation != nullptr) permutation->apply(Vector<Complex>(x), x);
      if (conjugating) x = x.conjugate();
      return x;
    };
    Fields image = h_.field();
    h_.layout().scatter(doubles(moved(values_of(h_.layout(), probe_)).data()), image);
    if (std::abs(h_.norm(image) - 1) > same_to_rounding) return false;

    const Ranks& ranks = h_.layout().ranks();
    const Eigen::ArrayXd w = potential(image).real();
    const Eigen::ArrayXd defect = (w - moved(potential_).real().array()).abs();
    if (ranks.any((defect > same_to_rounding * w.abs() + negligible_).any())) return false;

    return std::sqrt(ranks.sum((kinetic(image) - moved(kinetic_)).squaredNorm())) <=
           same_to_rounding * std::sqrt(ranks.sum(kinetic_.squaredNorm()));
  }

 private:
  Vector<Complex> kinetic(const Fields& x) const {
    Fields image = h_.field();
    h_.apply_kinetic(x, image);
    return values_of(h_.layout(), image);
  }

  Vector<Complex> potential(const Fields& x) const {
    Fields w = h_.real_field();
    h_.potential(x, w);
    Vector<double> values(h_.layout().points());
    h_.layout().gather(w, values.data());
    return values.cast<Complex>();
  }

  const Hamiltonian& h_;
  Fields probe_;
  double negligible_;
  Vector<Complex> kinetic_;
  Vector<Complex> potential_;
};

}  // namespace

SymmetryClass::SymmetryClass(const Hamiltonian& h, const Fields& example, double energy)
    : layout_(h.layout()), sum_(layout_.points()) {
  const Ranks& ranks = layout_.ranks();
  const CommutationTest commutation(h, energy);
  const Vector<Complex> u = values_of(layout_, example);
  is_real_ = commutation.passes(nullptr, true);
  if (const auto phase = phase_between(ranks, u, u.conjugate()); phase && is_real_) {
    conjugating_ = {*phase, 2, {}};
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
    for (const std::size_t j : images.wrapped) term_.data()[j] = image_.data()[j] = 0;

    if (const auto phase = phase_between(ranks, term_, image_);
        phase && commutation.passes(powers.data(), false)) {
      for (int digit = static_cast<int>(std::bit_width(symmetry.order)) - 2; digit > 0; --digit) {
        powers.emplace_back(layout_, symmetry.images(symmetry.order >> digit).points);
      }
      unitary_.push_back({*phase, symmetry.order, std::move(powers)});
      settled_level = symmetry.level;
    } else if (!conjugating_ && symmetry.order == 2) {
      const auto mirrored = phase_between(ranks, term_, image_.conjugate());
      if (mirrored && commutation.passes(powers.data(), true)) {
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
    sum_ = 0.5 * (sum_ + conjugating_->phase * (moves ? image_ : sum_).conjugate());
  }
  layout_.scatter(doubles(sum_.data()), x);
}

/// Replaces x by the mean of Sʲ x for j < order, with S = c P. The sums A_k of k terms follow the
/// binary digits of the order: A_2k = A_k + Sᵏ A_k, and A_k+1 = x + S A_k.
void SymmetryClass::average(const Generator& symmetry) {
  const std::size_t order = symmetry.order;
  if (order > 2) term_ = sum_;
  Complex phase = symmetry.phase;  // of Sᵏ
  for (std::size_t digit = symmetry.powers.size(); const Permutation& power : symmetry.powers) {
    power.apply(sum_, image_);
    sum_ += phase * image_;
    phase *= phase;
    if ((order >> --digit) % 2 == 0) continue;
    symmetry.powers[0].apply(sum_, image_);
    sum_ = term_ + symmetry.phase * image_;
    phase *= symmetry.phase;
  }
  sum_ *= 1 / static_cast<double>(order);
}

std::optional<Complex> SymmetryClass::nodeless_phase() const {
  const auto turns = [](const Generator& symmetry) { return symmetry.phase != 1.0; };
  if (!is_real_ || std::ranges::any_of(unitary_, turns)) return {};
  return conjugating_ ? std::sqrt(conjugating_->phase) : 1.0;
}

}  // namespace ahat::detail::ground
