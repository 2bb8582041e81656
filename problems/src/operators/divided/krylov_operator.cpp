#include "operators/divided/krylov_operator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace ahat::detail {
namespace {

/// The tolerance until another is set. It suits a preconditioner.
constexpr double preconditioning_tolerance = 1e-4;

/// A system with |τ| ‖D⁻¹K‖ below this is nearly M alone, and needs no multigrid.
constexpr double mild_stiffness = 1;

/// A shift this near the imaginary axis has no useful bound on its inverse, and gets this one.
constexpr double largest_gain = 1e3;

/// The numerical range of L lies in the left half-plane, and for heat on the negative axis. So
/// ‖(I − σL)⁻¹‖ is at most 1 over the distance of 1 from σ times that.
double gain_of(Complex sigma, Complex alpha) {
  if (sigma == 0.0 || (alpha.imag() == 0 && sigma.real() >= 0)) return 1;
  return std::min(std::abs(sigma) / std::abs(sigma.real()), largest_gain);
}

void scatter_complex(const Layout& layout, std::size_t tile, const Vector<Complex>& x, Tile field) {
  for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
    const Complex value = x[static_cast<Index>(layout.point(tile, j))];
    field.re[j] = value.real();
    if (field.parts() == 2) field.im[j] = value.imag();
  }
  layout.clear_padding(tile, field);
}

/// With a diagonal d it takes D d for M d, and so only preconditions.
class DividedSolver final : public DirectSolver {
 public:
  DividedSolver(DividedPair& pair, Complex alpha, int systems)
      : pair_(pair), layout_(pair.layout()), alpha_(alpha), systems_(systems) {
    for (System& system : systems_) system.x.resize(points());
  }

  void apply(const Fields& in, Fields& out) override {
    for (int i = 0; i < in.count(); ++i) {
      layout_.for_each_tile(
          [&](std::size_t tile) { gather_complex(layout_, tile, in[tile].field(i), in_); });
      pair_.apply(span_of(in_), span_of(out_));
      out_ *= -alpha_;
      layout_.for_each_tile(
          [&](std::size_t tile) { scatter_complex(layout_, tile, out_, out[tile].field(i)); });
    }
  }

  /// The shifts of a step have nearly one modulus, and share a multigrid.
  void factor(std::span<const Complex> shifts) override {
    const double tau = set_shifts(shifts) * std::abs(alpha_);
    d_.resize(0);
    const bool is_stiff = tau * pair_.radius() > mild_stiffness && std::isfinite(tau);
    multigrid_ = is_stiff ? pair_.multigrid_near(tau) : nullptr;
  }

  void factor_with(std::span<const Complex> shifts, const Fields& d) override {
    const double sigma = set_shifts(shifts);
    d_.resize(points());
    layout_.for_each_tile([&](std::size_t tile) { gather_complex(layout_, tile, d[tile], d_); });
    d_.array() *= pair_.diagonal().array();
    in_ = sigma * d_.cwiseAbs();
    multigrid_ = nullptr;
    multigrid_ = pair_.multigrid({1, sigma * std::abs(alpha_), span_of(in_)});
  }

  bool costly_to_factor() const override { return true; }
  void set_tolerance(double tolerance) override { tolerance_ = tolerance; }
  double error() const override { return error_; }

  void solve(TileVisitor fill, TileVisitor take) override {
    const auto count = static_cast<int>(systems_.size());
    layout_.for_each_tile([&](std::size_t tile) {
      Scratch scratch;
      const Tile r = scratch.tile(complex_scalar, count);
      fill(tile, r);
      for (int k = 0; k < count; ++k) gather_complex(layout_, tile, r.field(k), systems_[k].x);
    });
    error_ = 0;
    for (System& system : systems_) {
      if (std::isfinite(error_)) error_ = std::max(error_, solve_one(system));
    }
    layout_.for_each_tile([&](std::size_t tile) {
      Scratch scratch;
      const Tile x = scratch.tile(complex_scalar, count);
      for (int k = 0; k < count; ++k) scatter_complex(layout_, tile, systems_[k].x, x.field(k));
      take(tile, x);
    });
  }

 private:
  struct System {
    Complex sigma;
    Vector<Complex> x;  ///< first r, and then the solution
  };

  Index points() const { return static_cast<Index>(layout_.points()); }

  /// Returns the geometric mean of their moduli.
  double set_shifts(std::span<const Complex> shifts) {
    double logarithms = 0;
    for (std::size_t k = 0; k < shifts.size(); ++k) {
      systems_[k].sigma = shifts[k];
      logarithms += std::log(std::abs(shifts[k]));
    }
    return std::exp(logarithms / static_cast<double>(shifts.size()));
  }

  double solve_one(System& system) {
    const Complex tau = system.sigma * alpha_;
    if (tau * pair_.radius() == 0.0 && d_.size() == 0) return 0;
    if (!pair_.is_lumped()) {
      pair_.matrices().multiply({1, 0}, span_of(system.x), span_of(out_));
      system.x.swap(out_);
    }
    in_.head(d_.size()) = -system.sigma * d_;
    return pair_.solve({1, tau, span_of(in_).first(d_.size())}, multigrid_.get(),
                       gain_of(system.sigma, alpha_), tolerance_, span_of(system.x));
  }

  DividedPair& pair_;
  const Layout& layout_;
  Complex alpha_;
  std::vector<System> systems_;
  Vector<Complex> d_;  ///< times D, or empty
  Vector<Complex> in_ = Vector<Complex>(points());
  Vector<Complex> out_ = Vector<Complex>(points());
  std::shared_ptr<petsc::Preconditioner> multigrid_;
  double tolerance_ = preconditioning_tolerance;
  double error_ = 0;
};

class KrylovOperator final : public LinearOperator {
 public:
  KrylovOperator(std::shared_ptr<DividedPair> pair, Complex alpha, NumericalRange range)
      : pair_(std::move(pair)), alpha_(alpha), range_(range) {}

  NumericalRange numerical_range() const override { return range_; }

  std::unique_ptr<Resolvent> resolvent(int systems) const override {
    return approximate_solver(systems);
  }

  std::unique_ptr<DirectSolver> approximate_solver(int systems) const override {
    return std::make_unique<DividedSolver>(*pair_, alpha_, systems);
  }

 private:
  std::shared_ptr<DividedPair> pair_;
  Complex alpha_;
  NumericalRange range_;
};

}  // namespace

std::shared_ptr<const LinearOperator> krylov_operator(std::shared_ptr<DividedPair> pair,
                                                      Complex alpha, NumericalRange range) {
  return std::make_shared<KrylovOperator>(std::move(pair), alpha, range);
}

void gather_complex(const Layout& layout, std::size_t tile, ConstTile field, Vector<Complex>& x) {
  for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
    x[static_cast<Index>(layout.point(tile, j))] = {field.re[j],
                                                    field.parts() == 2 ? field.im[j] : 0};
  }
}

}  // namespace ahat::detail
