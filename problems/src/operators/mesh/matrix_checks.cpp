#include "operators/mesh/matrix_checks.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "ahat/error.hpp"

namespace ahat::detail {
namespace {

/// A diagonal entry this many times the largest entry off the diagonal is a penalty.
constexpr double penalty_ratio = 1e9;

constexpr const char* dirichlet_hint =
    "delete the rows and columns of Dirichlet nodes from both matrices instead";

std::string entry_text(Index i, Index j, Complex z) {
  const std::string imaginary = z.imag() == 0 ? "" : fmt::format("{:+}i", z.imag());
  return fmt::format("entry ({}, {}) is {}{}", i + 1, j + 1, z.real(), imaginary);
}

[[noreturn]] void refuse_matrix(const std::string& name, const std::string& fault) {
  throw InputError(name, fmt::format("the {} matrix {}", name, fault));
}

/// Calls each(row, column, value).
template <class Visit>
void for_all_entries(const Sparse& a, const Visit& each) {
  for (Index i = 0; i < a.rows(); ++i) {
    for_entries(a, i, [&](Index j, Complex value) { each(i, j, value); });
  }
}

/// Whether a row has an entry off the diagonal.
bool is_coupled(const Sparse& a, Index row) {
  bool coupled = false;
  for_entries(a, row, [&](Index j, Complex) { coupled |= j != row; });
  return coupled;
}

void require_square(const Sparse& a, const std::string& name) {
  if (a.rows() == a.cols() && a.rows() > 0) return;
  refuse_matrix(name, fmt::format("is {} × {}: it must be square, with at least one row", a.rows(),
                                  a.cols()));
}

void require_finite_entries(const Sparse& a, const std::string& name) {
  for_all_entries(a, [&](Index i, Index j, Complex value) {
    if (std::isfinite(value.real()) && std::isfinite(value.imag())) return;
    refuse_matrix(name, "is not finite: " + entry_text(i, j, value));
  });
}

/// Why entries (i, j) and (j, i) may differ by `gap`, relative to the diagonal.
std::string asymmetry_hint(const Sparse& a, Index i, Index j, double gap) {
  if (gap <= export_rounding) return export_hint;
  if (!is_real(a) && a.coeff(i, j) == a.coeff(j, i)) {
    return ". The two must be conjugates; loss belongs in the damping or the absorption";
  }
  Index above = 0;
  Index below = 0;
  for_all_entries(a, [&](Index row, Index column, Complex) {
    above += column > row ? 1 : 0;
    below += column < row ? 1 : 0;
  });
  if (above == 0 || below == 0) {
    return ". Only one triangle is there: give both, or mark its file as symmetric";
  }
  for (const Index row : {i, j}) {
    if (is_coupled(a, row)) continue;
    return fmt::format(
        ". Row {} was cleared as if for a Dirichlet node, and its column was not: {}", row + 1,
        dirichlet_hint);
  }
  return "";
}

/// (A + A*)/2, if that differs from A by rounding alone.
Sparse hermitian_part(Sparse& a, const std::string& name) {
  require_finite_entries(a, name);
  a.prune([](Index, Index, Complex value) { return value != 0.0; });
  const Sparse adjoint = a.adjoint();
  const Vector<double> root = a.diagonal().cwiseAbs().cwiseSqrt();

  struct {
    double gap = 0;
    Index i = 0;
    Index j = 0;
  } worst;
  for_all_entries(a - adjoint, [&](Index i, Index j, Complex difference) {
    if (difference == 0.0) return;
    const double gap = std::abs(difference) / std::max(root[i] * root[j], std::abs(a.coeff(i, j)));
    if (gap > worst.gap) worst = {gap, i, j};
  });
  if (const auto [gap, i, j] = worst; gap > assembly_rounding) {
    const std::string mirror = i == j ? "" : " and " + entry_text(j, i, a.coeff(j, i));
    refuse_matrix(name, fmt::format("is not {}: {}{}{}", is_real(a) ? "symmetric" : "Hermitian",
                                    entry_text(i, j, a.coeff(i, j)), mirror,
                                    i == j ? ", which is not real" : asymmetry_hint(a, i, j, gap)));
  }
  Sparse mean = 0.5 * a + 0.5 * adjoint;
  mean.prune([](Index, Index, Complex value) { return value != 0.0; });
  return mean;
}

void require_positive_masses(const Sparse& M) {
  const Vector<double> diagonal = M.diagonal().real();
  Index i = 0;
  if (diagonal.minCoeff(&i) > 0) return;
  std::string hint;
  if (diagonal[i] == 0 && !is_coupled(M, i)) {
    hint = fmt::format(". If that node was given no mass to fix its value, {}", dirichlet_hint);
  } else if (M.nonZeros() <= M.rows()) {
    hint = ". Row sums do not lump elements of higher order: scale the diagonal instead";
  }
  refuse_matrix("mass", "is not positive definite: " + entry_text(i, i, diagonal[i]) + hint);
}

void require_stiffness_sign(const Sparse& K) {
  const Vector<double> diagonal = K.diagonal().real();
  Index i = 0;
  if (diagonal.minCoeff(&i) >= 0) return;
  const bool negated = 2 * (diagonal.array() < 0).count() > diagonal.size();
  refuse_matrix("stiffness",
                "is not positive semidefinite: " + entry_text(i, i, diagonal[i]) +
                    (negated ? ". It stands for −Δ, so its sign is probably reversed" : ""));
}

/// A penalty or an identity row fixes a node in a static problem, but not in an evolution.
void refuse_dirichlet_rows(const Sparse& K, const Sparse& M) {
  double coupling = 0;
  for_all_entries(K, [&](Index i, Index j, Complex value) {
    if (i != j) coupling = std::max(coupling, std::abs(value.real()) + std::abs(value.imag()));
  });
  if (coupling == 0) return;
  const Vector<double> diagonal = K.diagonal().real();
  for (Index i = 0; i < K.rows(); ++i) {
    if (diagonal[i] > penalty_ratio * coupling) {
      refuse_matrix("stiffness",
                    fmt::format("has a penalty on its diagonal: {}, and none off the diagonal is "
                                "above {:g}. Its rounding would swamp the solution: {}",
                                entry_text(i, i, diagonal[i]), coupling, dirichlet_hint));
    }
    if (diagonal[i] == 1 && !is_coupled(K, i) && is_coupled(M, i)) {
      refuse_matrix("mass", fmt::format("still couples node {}, whose row of the stiffness matrix "
                                        "is that of the identity, so it would not stay at 0: {}",
                                        i + 1, dirichlet_hint));
    }
  }
}

}  // namespace

MeshMatrices checked_matrices(Sparse K, Sparse M) {
  require_square(K, "stiffness");
  if (M.rows() == 0 && M.cols() == 0) M = diagonal_matrix(Vector<double>::Ones(K.rows()));
  if (M.rows() != K.rows() || M.cols() != K.cols()) {
    refuse_matrix("mass", fmt::format("is {} × {} and the stiffness matrix is {} × {}: they must "
                                      "have the same size",
                                      M.rows(), M.cols(), K.rows(), K.cols()));
  }
  MeshMatrices matrices{hermitian_part(K, "stiffness"), hermitian_part(M, "mass")};
  require_stiffness_sign(matrices.K);
  require_positive_masses(matrices.M);
  refuse_dirichlet_rows(matrices.K, matrices.M);
  return matrices;
}

bool is_diagonally_dominant(const Sparse& rows, std::size_t first, double slack) {
  for (Index i = 0; i < rows.rows(); ++i) {
    double margin = 0;
    for_entries(rows, i, [&](std::size_t j, Complex value) {
      margin += j == first + i ? (1 + slack) * value.real() : -std::abs(value);
    });
    if (margin < 0) return false;
  }
  return true;
}

void require_real_matrices(bool is_stiffness_real, bool is_mass_real) {
  if (is_stiffness_real && is_mass_real) return;
  refuse_matrix(is_mass_real ? "stiffness" : "mass",
                "is complex, and the state of the heat equation is real: only Schrödinger's "
                "equation can take it");
}

}  // namespace ahat::detail
