#include "implicit/gmres.hpp"

#include <array>
#include <cmath>

#include "implicit/constants.hpp"

namespace ahat::detail {
namespace {

/// The least-squares problem of GMRES, kept triangular by Givens rotations.
class Hessenberg {
 public:
  using Column = std::array<double, SolveConstants::longest_cycle + 1>;

  explicit Hessenberg(double size) { right_[0] = size; }

  int size() const { return size_; }
  double residual() const { return std::abs(right_[size_]); }

  void append(Column column) {
    const int k = size_++;
    for (int i = 0; i < k; ++i) rotate(column, i);
    const double length = std::hypot(column[k], column[k + 1]);
    rotations_[k] = {column[k] / length, column[k + 1] / length};
    rotate(column, k);
    rotate(right_, k);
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

 private:
  void rotate(Column& x, int k) const {
    const auto [cosine, sine] = rotations_[k];
    const double first = cosine * x[k] + sine * x[k + 1];
    x[k + 1] = cosine * x[k + 1] - sine * x[k];
    x[k] = first;
  }

  int size_ = 0;
  Column right_{};
  std::array<Column, SolveConstants::longest_cycle> triangle_{};
  std::array<std::array<double, 2>, SolveConstants::longest_cycle> rotations_{};
};

}  // namespace

Gmres::Gmres(const Layout& layout, Shape shape, int count, int longest_cycle)
    : layout_(layout), products_(layout.tiles() * longest_cycle) {
  for (int k = 0; k <= longest_cycle; ++k) {
    basis_.emplace_back(layout.tiles(), shape, count, Use::on_demand);
  }
}

int Gmres::cycle(Operator apply, double goal) {
  const double size = layout_.norm2(vector());
  if (!std::isnormal(size)) return 0;
  layout_.scale(1 / size, vector());
  Hessenberg problem(size);
  do {
    const int k = problem.size();
    apply(basis_[k], basis_[k + 1]);
    Hessenberg::Column column{};
    orthonormalise(k, column.data());
    problem.append(column);
  } while (problem.size() + 1 < std::ssize(basis_) && problem.residual() > goal);

  const Hessenberg::Column y = problem.solution();
  layout_.for_each_tile([&](std::size_t tile) {
    scale(y[0], vector()[tile]);
    for (int k = 1; k < problem.size(); ++k) add(y[k], basis_[k][tile], vector()[tile]);
  });
  return problem.size();
}

/// Classical Gram–Schmidt reads the basis twice, where the modified one also writes the new vector
/// k times. Its loss of orthogonality, ε over the square of the reduction, is harmless in a cycle
/// that gains a few digits.
void Gmres::orthonormalise(int k, double* column) {
  Fields& next = basis_[k + 1];
  const std::size_t stride = basis_.size() - 1;
  layout_.for_each_tile([&](std::size_t tile) {
    for (int i = 0; i <= k; ++i) products_[tile * stride + i] = dot(basis_[i][tile], next[tile]);
  });
  for (int i = 0; i <= k; ++i) {
    column[i] = layout_.sum([&](std::size_t tile) { return products_[tile * stride + i]; });
  }
  column[k + 1] = std::sqrt(layout_.sum([&](std::size_t tile) {
    for (int i = 0; i <= k; ++i) add(-column[i], basis_[i][tile], next[tile]);
    return dot(next[tile], next[tile]);
  }));
  if (column[k + 1] > 0) layout_.scale(1 / column[k + 1], next);
}

}  // namespace ahat::detail
