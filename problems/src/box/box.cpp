#include "box/box.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "ahat/detail/parallel.hpp"
#include "ahat/error.hpp"

#include "box/pencil_sweeps.hpp"
#include "box/pencils.hpp"
#include "box/stencil.hpp"
#include "grid/geometry.hpp"
#include "grid/grid_matrix.hpp"
#include "grid/spectral_solver.hpp"
#include "mesh/mesh_solver.hpp"

namespace ahat::detail {
namespace {

/// With fewer points than this, a thread spends more on meeting the others than it saves.
constexpr std::size_t least_share = 16384;

Layout box_layout(const std::vector<Axis>& axes, const Ranks& ranks) {
  const Share points = ranks.share(axes[0].points).times(count_points(std::span(axes).subspan(1)));
  const auto threads = std::clamp<std::size_t>(points.count / least_share, 1, available_threads());
  return {ranks, points, static_cast<int>(threads)};
}

/// Finite differences. A line along the first axis, with the eigenvalue λ across it, is left with
/// the banded system (1 − σλ) − σ D/h², where σ includes L's coefficient.
class DifferenceSolver final : public ShiftedSolver {
 public:
  DifferenceSolver(const Layout& layout, const std::vector<Axis>& axes,
                   const std::shared_ptr<const BoxPlan>& plan, ScaledLaplacian L, int systems)
      : coefficient_(L.coefficient),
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
    const double scale = 1 / plan.gain();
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
  Share own_;
  std::vector<PencilSweeps> sweeps_;
};

/// The spectral scheme, which transforms along the first axis too.
class ModalSolver final : public SpectralSolver {
 public:
  ModalSolver(const Layout& layout, const std::shared_ptr<const BoxPlan>& plan, ScaledLaplacian L,
              int systems)
      : SpectralSolver(layout, L.coefficient, systems),
        pencils_(layout, plan, capacity(), plan->first->transform->work_size()) {}

 private:
  void filter(std::span<const Symbol> symbols, TileVisitor fill, TileVisitor take) override {
    const BoxPlan& plan = pencils_.plan();
    const double scale = 1 / plan.gain();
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
                  const MatrixPencil& pencil, ScaledLaplacian L, int systems)
      : coefficient_(L.coefficient),
        stencil_(layout, axes, scheme),
        zero_(layout.tiles(), 1, 1, Use::on_demand),
        solver_(mesh_solver(pencil, layout, L.coefficient, systems)) {}

  void apply(const Fields& in, Fields& out) override { stencil_.apply(coefficient_, in, out); }

  /// Only factor_with() eliminates by row sums, and so keeps the mean as the transforms do.
  void factor(std::span<const Complex> shifts) override { factor_with(shifts, zero_); }

  void factor_with(std::span<const Complex> shifts, const Fields& d) override {
    solver_->factor_with(shifts, d);
  }

  bool costly_to_factor() const override { return true; }
  void solve(TileVisitor fill, TileVisitor take) override { solver_->solve(fill, take); }

 private:
  Complex coefficient_;
  Stencil stencil_;
  Fields zero_;
  std::unique_ptr<DirectSolver> solver_;
};

}  // namespace

Box::Box(const std::vector<Axis>& axes, Scheme scheme, const Ranks& ranks)
    : GridSpace(axes, scheme, box_layout(axes, ranks)),
      plan_(std::make_shared<BoxPlan>(axes, scheme, ranks.share(axes[0].points))) {}

std::unique_ptr<ShiftedSolver> Box::shifted_solver(ScaledLaplacian L, int systems) const {
  if (scheme() == Scheme::spectral) {
    return std::make_unique<ModalSolver>(layout(), plan_, L, systems);
  }
  return std::make_unique<DifferenceSolver>(layout(), axes(), plan_, L, systems);
}

DirectCost Box::direct_cost() const {
  if (scheme() == Scheme::spectral || layout().ranks().size() > 1) return DirectCost::unavailable;
  return is_affordable(axes(), scheme()) ? DirectCost::high : DirectCost::excessive;
}

std::unique_ptr<DirectSolver> Box::direct_solver(ScaledLaplacian L, int systems) const {
  if (direct_cost() == DirectCost::unavailable) return nullptr;
  try {
    require_memory(std::max(systems, 1) * factor_memory(axes(), scheme()),
                   fmt::format("factoring {} systems on {} points", systems, layout().points()));
    return std::make_unique<SparseBoxSolver>(layout(), axes(), scheme(), matrix_pencil(), L,
                                             systems);
  } catch (const InputError& error) {
    throw InputError("solver", fmt::format("{}: use fewer points, or the automatic solver in the "
                                           "place of the sparse one",
                                           error.what()));
  }
}

}  // namespace ahat::detail
