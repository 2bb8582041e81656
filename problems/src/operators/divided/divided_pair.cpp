#include "operators/divided/divided_pair.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace ahat::detail {
namespace {

constexpr double unit_rounding = std::numeric_limits<double>::epsilon();

/// The iteration aims at this part of the tolerance, since it only guesses the size of x.
constexpr double aimed_part = 0.5;

/// It starts again from the true residual at most so often. Each pass gains up to ten digits.
constexpr int most_passes = 4;

/// Where rounding might leave a larger relative residual than this, the iteration still tries for
/// it.
constexpr double largest_floor = 1e-4;

/// A solution whose error may be this part of itself is none.
constexpr double useless_error = 0.1;

/// For a consistent mass matrix, a guess of ‖M⁻¹D‖. It is 2 for linear simplices and 8 for
/// hexahedra.
constexpr double mass_gain = 8;

double gershgorin_radius(const Sparse& K, const Vector<double>& diagonal) {
  double radius = 0;
  for (Index i = 0; i < K.rows(); ++i) {
    double sum = 0;
    for_entries(K, i, [&](Index, Complex entry) { sum += std::abs(entry); });
    radius = std::max(radius, sum / diagonal[i]);
  }
  return radius;
}

}  // namespace

DividedPair::DividedPair(petsc::Context context, const Layout& layout, const Sparse& K,
                         const Sparse& M, const Vector<Complex>& row_sums)
    : context_(std::move(context)),
      layout_(layout),
      diagonal_(diagonal_of(M, layout.local_range()).real()),
      is_lumped_(!layout.ranks().any(M.nonZeros() > M.rows())),
      radius_(layout.ranks().largest(gershgorin_radius(K, diagonal_))),
      matrices_(context_.backend->matrices({layout.ranks(),
                                            layout.local_range(),
                                            K + 0.0 * M,
                                            {row_sums.data(), layout.points()},
                                            M,
                                            context_.options_prefix})),
      right_side_(K.rows()),
      residual_(K.rows()) {}

std::shared_ptr<petsc::Preconditioner> DividedPair::multigrid_near(double tau) {
  const auto power = static_cast<int>(std::lround(std::log2(tau)));
  const std::scoped_lock lock(mutex_);
  std::shared_ptr<petsc::Preconditioner> found = by_power_[power].lock();
  if (found) return found;
  ++context_.counts->preconditioners;
  by_power_[power] = found = matrices_->preconditioner({1, std::ldexp(1, power)}, false);
  return found;
}

std::shared_ptr<petsc::Preconditioner> DividedPair::multigrid(const petsc::Combination& P) {
  const std::scoped_lock lock(mutex_);
  ++context_.counts->preconditioners;
  return matrices_->preconditioner(P, false);
}

/// Rounding x alone leaves a residual of up to ε ‖D⁻¹A‖ ‖x‖. The right side is scaled by a power of
/// 2, so that no square in the iteration overflows or underflows.
double DividedPair::solve(const petsc::Combination& A, petsc::Preconditioner* P, double gain,
                          double tolerance, std::span<Complex> values) {
  Eigen::Map<Vector<Complex>> x(values.data(), std::ssize(values));
  const double largest =
      layout_.ranks().largest(x.allFinite() ? x.cwiseAbs().maxCoeff() : HUGE_VAL);
  if (!std::isnormal(largest)) return 0;  // It is 0, or the caller will find it not finite.
  const double unit = std::ldexp(1, std::ilogb(largest));
  if (!is_lumped_) gain *= mass_gain;
  const double floor = unit_rounding * gain * (1 + std::abs(A.stiffness) * radius_);
  tolerance = std::max(tolerance, std::min(floor, largest_floor));

  const std::scoped_lock lock(mutex_);
  ++context_.counts->solves;
  residual_ = right_side_ = x / unit;
  x.setZero();
  petsc::KrylovGoal goal{.relative = aimed_part * tolerance / gain};
  double error = HUGE_VAL;
  for (int pass = 0; pass < most_passes && error > tolerance; ++pass) {
    petsc::KrylovOutcome outcome = matrices_->solve(A, P, goal, span_of(residual_));
    context_.counts->iterations += outcome.iterations;
    if (!outcome.failure.empty()) return fail(std::move(outcome.failure));
    x += residual_;
    matrices_->multiply(A, values, span_of(residual_));
    residual_ = right_side_ - residual_;
    const double size = norm(x);
    const double last_error = std::exchange(error, gain * norm(residual_) / size);
    if (!(error < last_error / 2)) break;
    goal = {.absolute = aimed_part * tolerance * size / gain};
  }
  x *= unit;
  const bool is_good = error <= std::max(tolerance, std::min(floor, useless_error));
  return is_good ? error : fail("a true residual above the tolerance");
}

void DividedPair::apply(std::span<const Complex> x, std::span<Complex> y) {
  matrices_->multiply({0, 1}, x, y);
  if (is_lumped_ || std::isfinite(solve({1, 0}, nullptr, 1, 4 * mass_gain * unit_rounding, y)))
    return;
  std::ranges::fill(y, std::numeric_limits<double>::quiet_NaN());
}

double DividedPair::norm(const ConstVectorRef<Complex>& x) const {
  return std::sqrt(layout_.ranks().sum(x.squaredNorm()));
}

double DividedPair::fail(std::string reason) const {
  ++context_.counts->failures;
  context_.counts->last_failure = std::move(reason);
  return HUGE_VAL;
}

}  // namespace ahat::detail
