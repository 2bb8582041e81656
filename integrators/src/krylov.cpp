#include "krylov.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {
namespace {

constexpr int longest_cycle = 30;
constexpr int shortest_cycle = 4;
constexpr double basis_bytes = 400e6;
constexpr int most_iterations = 2000;

/// The least-squares problem of GMRES, kept triangular by Givens rotations.
class Hessenberg {
 public:
  using Column = std::array<double, longest_cycle + 1>;

  explicit Hessenberg(double size) { right_[0] = size; }

  int size() const { return size_; }
  double residual() const { return std::abs(right_[size_]); }

  void append(Column column) {
    const int k = size_++;
    for (int i = 0; i < k; ++i) rotate(column, i, +1);
    const double length = std::hypot(column[k], column[k + 1]);
    rotations_[k] = {column[k] / length, column[k + 1] / length};
    rotate(column, k, +1);
    rotate(right_, k, +1);
    triangle_[k] = column;
  }

  Column solution() const {
    Column y = right_;
    for (int k = size_; k-- > 0;) {
      y[k] /= triangle_[k][k];
      for (int i = 0; i < k; ++i) y[i] -= triangle_[k][i] * y[k];
    }
    return y;
  }

  /// The direction of the residual in the basis.
  Column residual_direction() const {
    Column r{};
    r[size_] = std::copysign(1.0, right_[size_]);
    for (int k = size_; k-- > 0;) rotate(r, k, -1);
    return r;
  }

 private:
  void rotate(Column& x, int k, double sense) const {
    const auto [cosine, sine] = rotations_[k];
    const double first = cosine * x[k] + sense * sine * x[k + 1];
    x[k + 1] = cosine * x[k + 1] - sense * sine * x[k];
    x[k] = first;
  }

  int size_ = 0;
  Column right_{};
  std::array<Column, longest_cycle> triangle_{};
  std::array<std::array<double, 2>, longest_cycle> rotations_{};
};

}  // namespace

Krylov::Krylov(const Model& model, int stages) : layout_(model.layout()) {
  const double bytes =
      8.0 * static_cast<double>(layout_.share().total) * model.traits().parts * stages;
  const double cycle = std::clamp<double>(basis_bytes / bytes, shortest_cycle, longest_cycle);
  for (int k = 0; k <= static_cast<int>(cycle); ++k) {
    basis_.push_back(model.fields(stages, Use::on_demand));
  }
}

/// ⟨u, J u⟩/⟨u, u⟩ for the complex-linear part of J at the middle stage.
std::complex<double> Krylov::mean_jacobian(const Fields& u) const {
  const double size = layout_.norm2(u);
  if (!std::isnormal(size)) return 0;
  const int parts = u.parts();
  const int stages = jacobian_->count() / parts;
  const auto mean = [&](int p, int q) {
    return layout_.sum([&, unit = 1 / size](std::size_t tile) {
      const double* entry = (*jacobian_)[tile].field(q * stages + stages / 2).part(p);
      return sum_packs(tile_points,
                       [=, re = u[tile].re, im = u[tile].part(u[tile].parts() - 1)](auto at) {
                         const auto a = unit * at(re);
                         const auto b = unit * at(im);
                         return (a * a + b * b) * at(entry);
                       });
    });
  };
  if (parts == 1) return mean(0, 0) / 2;
  return {(mean(0, 0) + mean(1, 1)) / 2, (mean(1, 0) - mean(0, 1)) / 2};
}

void Krylov::factor(DecoupledSolver& solver, double h, const Fields& u, const Fields& jacobian) {
  jacobian_ = &jacobian;
  std::complex<double> mean = mean_jacobian(u);
  mean.real(std::min(mean.real(), 0.0));  // growth could move L + κ onto a pole
  // A new κ means new factors, so the old one stays while it is nearly as good.
  const double reach = h * solver.radius();
  if (reach * std::abs(mean - kappa_) > 0.2 * (1 + reach * std::abs(kappa_))) kappa_ = mean;
  solver.set_step(h, kappa_);
}

void Krylov::exchange(Archive& archive, const std::string& prefix) {
  archive.complex(prefix + "kappa", kappa_);
}

void Krylov::apply(DecoupledSolver& solver, const Fields& in, Fields& out) const {
  const int stages = in.count();
  solver.solve(
      0,
      [&](std::size_t tile, Tile product) {
        copy(in[tile], product);
        scale(kappa_, product);
        for (int p = 0; p < in.parts(); ++p) {
          for (int q = 0; q < in.parts(); ++q) {
            const double* entry = (*jacobian_)[tile].fields(q * stages, stages).part(p);
            for_packs(product.size(), [entry, x = in[tile].part(q), y = product.part(p)](auto at) {
              at(y) -= at(entry) * at(x);
            });
          }
        }
      },
      [&](std::size_t tile, Tile solution) {
        add(1, in[tile], solution);
        copy(solution, out[tile]);
      });
}

bool Krylov::solve(DecoupledSolver& solver, Fields& x, double accuracy) {
  solver.solve(
      0, [&](std::size_t tile, Tile r) { copy(x[tile], r); },
      [&](std::size_t tile, Tile r) { copy(r, basis_[0][tile]); });
  layout_.clear(x);
  double size = layout_.norm2(basis_[0]);
  if (!std::isnormal(size)) return std::isfinite(size);
  layout_.scale(1 / size, basis_[0]);

  const double goal = accuracy * size;
  for (std::size_t done = 0; done < most_iterations; done += basis_.size()) {
    const double before = size;
    size = cycle(solver, x, size, goal);
    if (size <= goal) return true;
    if (!(size < 0.98 * before)) break;
  }
  return false;
}

double Krylov::cycle(DecoupledSolver& solver, Fields& x, double size, double goal) {
  Hessenberg problem(size);
  while (problem.size() + 1 < std::ssize(basis_) && problem.residual() > goal) {
    const int k = problem.size();
    Fields& next = basis_[k + 1];
    apply(solver, basis_[k], next);
    Hessenberg::Column column{};
    for (int i = 0; i <= k; ++i) {
      column[i] = layout_.dot(basis_[i], next);
      layout_.add(-column[i], basis_[i], next);
    }
    column[k + 1] = layout_.norm2(next);
    if (column[k + 1] > 0) layout_.scale(1 / column[k + 1], next);
    problem.append(column);
  }

  const Hessenberg::Column y = problem.solution();
  const Hessenberg::Column r = problem.residual_direction();
  const bool restart = problem.residual() > goal;
  layout_.for_each_tile([&](std::size_t tile) {
    for (int k = 0; k < problem.size(); ++k) add(y[k], basis_[k][tile], x[tile]);
    if (!restart) return;
    scale(r[0], basis_[0][tile]);
    for (int k = 1; k <= problem.size(); ++k) add(r[k], basis_[k][tile], basis_[0][tile]);
  });
  return problem.residual();
}

}  // namespace ahat::detail
