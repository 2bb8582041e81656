#include "operators/mesh/matrix_pair.hpp"

#include <cmath>
#include <optional>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "operators/mesh/lanes.hpp"

namespace ahat::detail {
namespace {

/// The first position whose pivot is not above `least`.
std::optional<Index> first_failure(const Vector<double>& pivots, const Vector<double>& least) {
  for (Index i = 0; i < pivots.size(); ++i) {
    if (!(pivots[i] > least[i])) return i;
  }
  return {};
}

/// Where the factorisation of K + slack · diag(K) breaks down. Rounding moves a zero eigenvalue to
/// either side, so a singular K needs the slack.
std::optional<Index> negative_direction(const Sparse& K, const Panels& panels, double slack) {
  Vector<double> shift = slack * K.diagonal().real();
  for (Index i = 0; i < K.rows(); ++i) {
    if (K.innerVector(i).nonZeros() == 0) shift[i] = 1;
  }
  return first_failure(cholesky(K + diagonal_matrix(shift), panels)->pivots(),
                       Vector<double>::Zero(K.rows()));
}

void require_semidefinite(const Sparse& K, const Ordering& ordering, const Panels& panels) {
  const auto failure = negative_direction(K, panels, assembly_rounding);
  if (!failure) return;
  throw InputError(
      "stiffness",
      fmt::format("the stiffness matrix is not positive semidefinite: its factorisation meets a "
                  "negative pivot at row {}{}",
                  ordering.point[*failure] + 1,
                  negative_direction(K, panels, export_rounding)
                      ? ". Look for inverted elements, and give a negative term as the potential "
                        "or the rate"
                      : export_hint));
}

std::unique_ptr<const Cholesky> definite_factor(const Sparse& M, const Ordering& ordering,
                                                const Panels& panels) {
  auto factor = cholesky(M, panels);
  const Vector<double> pivots = factor->pivots();
  const Vector<double> least = assembly_rounding * M.diagonal().real();
  const auto i = first_failure(pivots, least);
  if (!i) return factor;
  throw InputError(
      "mass", fmt::format("the mass matrix is not positive definite: its factorisation "
                          "meets a {} pivot at row {}",
                          pivots[*i] < -least[*i] ? "negative" : "zero", ordering.point[*i] + 1));
}

}  // namespace

MatrixPair::MatrixPair(const Sparse& K, const Sparse& M)
    : ordering_(fill_reducing_ordering(K + M)),
      K_(ordering_.permute(K)),
      M_(ordering_.permute(M)),
      panels_(K_ + M_, ordering_.column_count) {}

MatrixPair::MatrixPair(const MeshMatrices& matrices, const Vector<Complex>& row_sums)
    : MatrixPair(matrices.K, matrices.M) {
  row_sums_ = row_sums(ordering_.point);
  has_exact_row_sums_ = true;
  mass_factor_ = cholesky(M_, panels_);
}

MatrixPair::MatrixPair(const MeshMatrices& matrices) : MatrixPair(matrices.K, matrices.M) {
  row_sums_ = sums_of_rows(K_);
  if (!is_diagonally_dominant(K_, 0, assembly_rounding)) {
    require_semidefinite(K_, ordering_, panels_);
  }
  mass_factor_ = definite_factor(M_, ordering_, panels_);
}

SparseLaplacian MatrixPair::entries(Complex multiple) const {
  SparseLaplacian laplacian{ordering_.position, {}, multiple};
  for (int row = 0; row < K_.rows(); ++row) {
    for_entries(M_, row, [&](int column, Complex mass) {
      laplacian.entries.push_back({row, column, mass, 0});
    });
    for_entries(K_, row, [&](int column, Complex stiffness) {
      laplacian.entries.push_back({row, column, 0, stiffness});
    });
  }
  return laplacian;
}

/// (K u)_i = Σ_j K_ij (u_j − u_i) + u_i Σ_j K_ij. Differences of neighbours are exact for a smooth
/// field, so the size of K does not multiply the rounding of u.
void MatrixPair::apply(const Layout& layout, const double* u, double* out) const {
  using Number = Lanes<1>;
  const Number* const values = Number::in(u);
  layout.for_each_tile([&](std::size_t tile) {
    dispatch([&](auto) {
      const auto first = static_cast<Index>(tile * tile_points);
      for (Index i = first; i < first + static_cast<Index>(layout.points_in(tile)); ++i) {
        Number::Sum sum;
        for_entries(K_, i, [&](Index j, const Complex& entry) {
          sum.add({values[j].parts - values[i].parts}, Number::Multiplier(entry));
        });
        sum.add(values[i], Number::Multiplier(row_sums_[i]));
        Number::in(out)[i] = sum.value();
      }
    });
  });
  mass_factor_->solve(out);
}

}  // namespace ahat::detail
