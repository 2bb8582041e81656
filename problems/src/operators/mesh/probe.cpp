#include "operators/mesh/probe.hpp"

#include <cmath>
#include <random>
#include <string>

#include <fmt/format.h>

#include "ahat/error.hpp"

namespace ahat::detail {
namespace {

using Probe = Vector<Complex>;

/// A relative defect above this is not rounding, nor the residue of a well-converged iteration.
constexpr double largest_defect = 1e-8;

/// The vector is the same on every platform, which the standard's distributions do not promise.
Probe pseudo_random(Index size, unsigned seed) {
  std::mt19937 bits(seed);
  const auto uniform = [&] { return static_cast<double>(bits()) * 0x1p-31 - 1; };
  Probe u(size);
  for (Complex& value : u) value = Complex{uniform(), uniform()};
  return u;
}

[[noreturn]] void refuse_operator(const std::string& fault) {
  throw InputError("laplacian", "the Laplacian " + fault);
}

/// What `write` puts into a vector. It starts as NaN, so that a value left unset shows.
template <class Write>
Probe result_of(const char* name, Index size, const Write& write) {
  Probe out = Probe::Constant(size, NAN);
  write(out);
  for (Index i = 0; i < size; ++i) {
    if (std::isfinite(std::abs(out[i]))) continue;
    refuse_operator(fmt::format("has {} that leaves index {} unset or not finite", name, i));
  }
  return out;
}

Probe image(const Laplacian& laplacian, const Probe& u) {
  return result_of("an apply()", u.size(), [&](Probe& out) { laplacian.apply(u, out); });
}

class Examination {
 public:
  explicit Examination(const Laplacian& laplacian)
      : laplacian_(laplacian),
        u_(pseudo_random(laplacian.size(), 1)),
        v_(pseudo_random(laplacian.size(), 2)) {}

  void run() const {
    require_inner_product();
    require_linear();
    require_self_adjoint();
    require_negative(u_);
    require_solvers();
  }

 private:
  Probe apply(const Probe& u) const { return image(laplacian_, u); }
  Complex inner(const Probe& a, const Probe& b) const { return laplacian_.inner(a, b); }
  double norm(const Probe& u) const { return std::sqrt(inner(u, u).real()); }

  /// The size of Δ on a rough vector, which is near its norm.
  double scale() const { return norm(apply(u_)) / norm(u_); }

  void require_inner_product() const {
    const double size = norm(u_) * norm(v_);
    const double defect = std::abs(inner(u_, v_) - std::conj(inner(v_, u_))) +
                          std::abs(inner(u_, u_).imag()) + std::abs(inner(v_, v_).imag());
    if (size > 0 && std::isfinite(size) && defect <= largest_defect * size) return;
    refuse_operator(
        "has an inner() that is no inner product: inner(a, a) must be positive, and inner(a, b) "
        "the conjugate of inner(b, a)");
  }

  void require_linear() const {
    const Complex weight(0.5, 2);
    const Probe expected = apply(u_) + weight * apply(v_);
    if (norm(apply(u_ + weight * v_) - expected) <= largest_defect * norm(expected)) return;
    refuse_operator(
        "is not linear over the complex numbers. It must keep imaginary parts, and boundary data "
        "belong in the source");
  }

  void require_self_adjoint() const {
    const double defect = std::abs(inner(u_, apply(v_)) - inner(apply(u_), v_));
    const double size = scale() * norm(u_) * norm(v_);
    // Random vectors are nearly orthogonal, so a fault shows √n times smaller than it is.
    if (defect * std::sqrt(static_cast<double>(u_.size())) <= largest_defect * size) return;
    refuse_operator(
        fmt::format("is not self-adjoint: ⟨u, Δv⟩ and ⟨Δu, v⟩ differ by {:.1e} of their scale. If "
                    "the points have unequal weights, inner() must include them",
                    defect / size));
  }

  void require_negative(const Probe& u) const {
    const double quotient = inner(u, apply(u)).real() / inner(u, u).real();
    if (quotient <= 1e-12 * scale()) return;
    refuse_operator(
        fmt::format("is not negative semidefinite: ⟨u, Δu⟩/⟨u, u⟩ = {:.3g} for some u. Its sign "
                    "must be that of the second derivative, and growth belongs in the rate",
                    quotient));
  }

  /// All solvers are made before any is used, as in a run. Their repeated solves also smooth a
  /// vector, which brings out positive eigenvalues that are small beside the negative ones.
  void require_solvers() const {
    const double unit = scale() > 0 ? 1 / scale() : 1;
    const Complex taus[] = {unit * Complex(0.6, 0.8), unit * Complex(-30, -90),
                            unit * Complex(1e4, 5e3)};
    Laplacian::Solver solvers[std::size(taus)];
    for (std::size_t k = 0; k < std::size(taus); ++k) {
      solvers[k] = laplacian_.shifted_solver(taus[k]);
      if (!solvers[k]) refuse_operator("has a shifted_solver() that returns an empty function");
    }
    for (std::size_t k = 0; k < std::size(taus); ++k) {
      Probe r = v_;
      for (int repeat = 0; repeat < 4; ++repeat) {
        r = checked_solution(solvers[k], taus[k], r);
        r /= norm(r);
        require_negative(r);
      }
    }
  }

  Probe checked_solution(const Laplacian::Solver& solve, Complex tau, const Probe& r) const {
    Probe x = result_of("a shifted solver", r.size(), [&](Probe& out) { solve(r, out); });
    const Probe shift = tau * apply(x);
    const double residual = norm(x - shift - r) / norm(r);
    if (residual <= largest_defect) return x;
    const bool reversed = norm(x + shift - r) <= largest_defect * norm(r);
    refuse_operator(fmt::format(
        "has a shifted solver that does not solve (I − τΔ) x = r: for τ = {:.3g}{:+.3g}i the "
        "relative residual is {:.1e}, and it must be below {:g}{}",
        tau.real(), tau.imag(), residual, largest_defect,
        reversed ? ". It solves (I + τΔ) x = r" : ""));
  }

  const Laplacian& laplacian_;
  Probe u_;
  Probe v_;
};

}  // namespace

void probe(const Laplacian& laplacian) { Examination(laplacian).run(); }

bool keeps_real(const Laplacian& laplacian) {
  const Probe out = image(laplacian, pseudo_random(laplacian.size(), 3).real().cast<Complex>());
  return out.imag().norm() <= 1e-12 * out.norm();
}

}  // namespace ahat::detail
