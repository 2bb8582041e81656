#include "operators/box/box.hpp"

#include <algorithm>
#include <stdexcept>

#include "ahat/detail/parallel.hpp"

#include "domains/geometry.hpp"
#include "operators/box/box_basis.hpp"
#include "operators/box/box_exponential.hpp"
#include "operators/box/pencil_sweeps.hpp"
#include "operators/box/pencils.hpp"
#include "operators/box/rotating_exponential.hpp"
#include "operators/box/stencil.hpp"
#include "operators/grid_matrix.hpp"
#include "operators/mesh/mesh_solver.hpp"
#include "operators/spectral_solver.hpp"

namespace ahat::detail {
namespace {

/// The resolvent for finite differences. After the transforms across it, a line along the first
/// axis with the eigenvalue λ has the matrix (1 − σλ) − σ D/h², where σ includes L's coefficient.
class DifferenceSolver final : public Resolvent {
 public:
  DifferenceSolver(const Layout& layout, const std::vector<Axis>& axes,
                   const std::shared_ptr<const BoxPlan>& plan, Complex c, int systems)
      : coefficient_(c),
        systems_(systems),
        threads_(layout.threads()),
        factors_(count_factors(plan->scheme)),
        stencil_(layout, axes, plan->scheme),
        pencils_(layout, plan, systems, plan->first_axis.points),
        own_(pencils_.own(systems)),
        sweeps_(own_.count * factors_) {}

  void apply(const Fields& in, Fields& out) override { stencil_.apply(coefficient_, in, out); }

  void factor(std::span<const std::complex<double>> shifts) override {
    const BoxPlan& plan = pencils_.plan();
    const double h = spacing(plan.first_axis);
    const double scale = 1 / plan.normalisation();
    parallel_for(own_.count, threads_, [&](std::size_t item, int) {
      const auto k = static_cast<int>((own_.first + item) / plan.pencils());
      const std::size_t pencil = (own_.first + item) % plan.pencils();
      const std::complex<double> sigma = shifts[k] * coefficient_;
      for (std::size_t line = 0; line < pencil_lines; ++line) {
        const auto systems = tridiagonal_factors(
            plan.scheme, 1.0 - sigma * plan.eigenvalue_across(pencil, line), sigma / (h * h));
        for (int f = 0; f < factors_; ++f) {
          sweeps(k, pencil, f).factor(line, plan.first_axis, systems[f], f == 0 ? scale : 1);
        }
      }
    });
  }

  void solve(TileVisitor fill, TileVisitor take) override {
    const std::size_t points = pencils_.plan().first_axis.points;
    pencils_.pass(
        systems_, fill,
        [&](const Pencils::Task& task) {
          for (int f = 0; f < factors_; ++f) {
            sweeps(task.field, task.pencil, f).solve(task.x, points, task.work, task.upcoming);
          }
        },
        take);
  }

 private:
  PencilSweeps& sweeps(int system, std::size_t pencil, int factor) {
    return sweeps_[(system * pencils_.plan().pencils() + pencil - own_.first) * factors_ + factor];
  }

  std::complex<double> coefficient_;
  int systems_;
  int threads_;
  int factors_;
  Stencil stencil_;
  Pencils pencils_;
  LocalRange own_;
  std::vector<PencilSweeps> sweeps_;
};

/// The spectral scheme, which transforms along the first axis too.
class ModalSolver final : public SpectralSolver {
 public:
  ModalSolver(const Layout& layout, const std::shared_ptr<const BoxPlan>& plan, Complex c,
              int systems)
      : SpectralSolver(c, systems),
        pencils_(layout, plan, capacity(), plan->first->transform->work_size()) {}

 private:
  void filter(std::span<const Symbol> symbols, TileVisitor fill, TileVisitor take) override {
    const BoxPlan& plan = pencils_.plan();
    const double scale = 1 / plan.normalisation();
    pencils_.pass(
        static_cast<int>(symbols.size()), fill,
        [&](const Pencils::Task& task) {
          Multiplier multiplier{
              {}, plan.first->eigenvalues.data(), symbols[task.field], scale, task.upcoming};
          for (std::size_t line = 0; line < pencil_lines; ++line) {
            multiplier.across[line] = plan.eigenvalue_across(task.pencil, line);
          }
          plan.first->transform->filter(task.x, multiplier, task.work);
        },
        take);
  }

  Pencils pencils_;
};

/// Finite differences, factored as a mesh is.
class SparseBoxSolver final : public DirectSolver {
 public:
  SparseBoxSolver(const Layout& layout, const std::vector<Axis>& axes, Scheme scheme,
                  const MatrixPair& pair, Complex c, int systems)
      : coefficient_(c),
        stencil_(layout, axes, scheme),
        solver_(mesh_solver(pair, layout, c, systems)) {}

  void apply(const Fields& in, Fields& out) override { stencil_.apply(coefficient_, in, out); }

  void factor(std::span<const Complex> shifts) override { solver_->factor(shifts); }

  void factor_with(std::span<const Complex> shifts, const Fields& d) override {
    solver_->factor_with(shifts, d);
  }

  bool costly_to_factor() const override { return true; }
  void solve(TileVisitor fill, TileVisitor take) override { solver_->solve(fill, take); }

 private:
  Complex coefficient_;
  Stencil stencil_;
  std::unique_ptr<DirectSolver> solver_;
};

}  // namespace

int box_threads(std::size_t points) {
  constexpr std::size_t least_per_thread =
      16384;  // with fewer, synchronising costs more than it saves
  return static_cast<int>(
      std::clamp<std::size_t>(points / least_per_thread, 1, available_threads()));
}

Layout box_layout(const std::vector<Axis>& axes, const Ranks& ranks) {
  const LocalRange points =
      ranks.local_range(axes[0].points).times(count_points(std::span(axes).subspan(1)));
  return {ranks, points, box_threads(points.count)};
}

class Box::Operator final : public GridLaplacian<Box> {
 public:
  using GridLaplacian::GridLaplacian;

  std::unique_ptr<Resolvent> resolvent(int systems) const override {
    if (grid_.scheme() == Scheme::spectral) {
      return std::make_unique<ModalSolver>(grid_.layout(), grid_.plan_, coefficient(), systems);
    }
    return std::make_unique<DifferenceSolver>(grid_.layout(), grid_.axes(), grid_.plan_,
                                              coefficient(), systems);
  }

  std::unique_ptr<Exponential> exponential() const override {
    return box_exponential(grid_.layout(), grid_.modal_plan(), coefficient());
  }

  DirectCost direct_cost() const override {
    const bool divided = grid_.layout().ranks().size() > 1;
    if (grid_.scheme() == Scheme::spectral || divided) return DirectCost::unavailable;
    return is_affordable(grid_.axes(), grid_.scheme()) ? DirectCost::high : DirectCost::excessive;
  }

  std::unique_ptr<DirectSolver> direct_solver(int systems) const override {
    if (direct_cost() == DirectCost::unavailable) return nullptr;
    return with_factors_of(
        grid_.axes(), grid_.scheme(), systems, [&]() -> std::unique_ptr<DirectSolver> {
          return std::make_unique<SparseBoxSolver>(grid_.layout(), grid_.axes(), grid_.scheme(),
                                                   grid_.matrix_pair(), coefficient(), systems);
        });
  }
};

/// The rotation is skew-adjoint and of the first order, so it changes no property of c Δ.
class Box::RotatingOperator final : public LaplacianMultiple {
 public:
  RotatingOperator(const Box& box, Complex c, double omega)
      : LaplacianMultiple(c), box_(box), omega_(omega) {}

  std::unique_ptr<Resolvent> resolvent(int /*systems*/) const override {
    throw std::logic_error("an operator with rotation serves only splitting");
  }

  bool has_exponential() const override { return true; }

  std::unique_ptr<Exponential> exponential() const override {
    return rotating_exponential(box_.layout(), box_.axes(), box_.plan_, coefficient(), omega_);
  }

 private:
  const Box& box_;
  double omega_;
};

Box::Box(const std::vector<Axis>& axes, Scheme scheme, const Ranks& ranks)
    : GridSpace(axes, scheme, box_layout(axes, ranks)),
      plan_(std::make_shared<BoxPlan>(
          axes, scheme, ranks.local_range(axes[0].points),
          scheme == Scheme::spectral ? BoxPlan::First::transform : BoxPlan::First::band_solve)) {}

std::shared_ptr<const LinearOperator> Box::laplacian(std::complex<double> c) const {
  return std::make_shared<Operator>(*this, c);
}

/// Differences along the axes do not commute with a rotation, and shears need whole waves.
std::shared_ptr<const LinearOperator> Box::with_rotation(std::complex<double> c,
                                                         double omega) const {
  if (!is_spectral() || boundary(0) != Boundary::periodic || boundary(1) != Boundary::periodic) {
    return GridSpace::with_rotation(c, omega);
  }
  return std::make_shared<RotatingOperator>(*this, c, omega);
}

std::shared_ptr<const ModeBasis> Box::mode_basis() const {
  return box_basis(layout(), modal_plan());
}

std::shared_ptr<const BoxPlan> Box::modal_plan() const {
  if (plan_->first) return plan_;
  return std::make_shared<BoxPlan>(axes(), scheme(), plan_->layers, BoxPlan::First::transform);
}

}  // namespace ahat::detail
