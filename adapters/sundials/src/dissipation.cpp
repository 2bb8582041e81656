#include "dissipation.hpp"

#include <cmath>
#include <limits>
#include <vector>

#include <Eigen/SparseCholesky>

namespace ahat::sundials {
namespace {

/// Relative to its row, the error that assembly in double precision may leave in an entry.
constexpr double assembly_rounding = 1e-12;

/// A bound in a norm whose weights differ by more than this says nothing about the plain norm.
constexpr double least_weight = 1e-12;

/// −(W L + Lᵀ W)/2 on the nonzero rows of L, with a margin for rounding on its diagonal.
Entries loss_matrix(const Entries& L, const Vector<double>& weights) {
  std::vector<bool> moves(L.rows());
  for_each_entry(L, [&](Index i, Index, double) { moves[i] = true; });
  std::vector<Eigen::Triplet<double>> terms;
  for_each_entry(L, [&](Index i, Index j, double value) {
    if (!moves[j]) return;
    const double half = -weights[i] * value / 2;
    terms.emplace_back(i, j, half);
    terms.emplace_back(j, i, half);
    for (const Index k : {i, j}) terms.emplace_back(k, k, assembly_rounding * std::abs(half));
  });
  for (Index i = 0; i < L.rows(); ++i) {
    if (!moves[i]) terms.emplace_back(i, i, 1);
    terms.emplace_back(i, i, std::numeric_limits<double>::min());
  }
  Entries loss(L.rows(), L.cols());
  loss.setFromTriplets(terms.begin(), terms.end());
  return loss;
}

/// Gershgorin's test, which spares most difference schemes a factorisation.
bool is_dominant(const Entries& a) {
  Vector<double> margin = Vector<double>::Zero(a.rows());
  for_each_entry(a, [&](Index i, Index j, double x) { margin[i] += i == j ? x : -std::abs(x); });
  return margin.minCoeff() >= 0;
}

bool is_definite(const Entries& a) {
  return Eigen::SimplicialLLT<Entries>(a).info() == Eigen::Success;
}

}  // namespace

/// w_i |L_ij| = w_j |L_ji| along a spanning forest of the pairs that are coupled both ways.
Vector<double> balancing_weights(const Entries& L) {
  Vector<double> weights = Vector<double>::Zero(L.rows());
  std::vector<Index> reached;
  for (Index root = 0; root < L.rows(); ++root) {
    if (weights[root] > 0) continue;
    weights[root] = 1;
    reached = {root};
    for (std::size_t next = 0; next < reached.size(); ++next) {
      const Index j = reached[next];
      for (Entries::InnerIterator entry(L, j); entry; ++entry) {
        const Index i = entry.row();
        const double weight = weights[j] * std::abs(L.coeff(j, i) / entry.value());
        if (weights[i] > 0 || !std::isnormal(weight)) continue;
        weights[i] = weight;
        reached.push_back(i);
      }
    }
  }
  weights /= weights.maxCoeff();
  if (weights.minCoeff() < least_weight) weights.setOnes();
  return weights;
}

void require_dissipative(const Entries& L, const std::string& name) {
  const Entries plain = loss_matrix(L, Vector<double>::Ones(L.rows()));
  if (is_dominant(plain)) return;
  const Entries balanced = loss_matrix(L, balancing_weights(L));
  if (is_dominant(balanced) || is_definite(balanced) || is_definite(plain)) return;

  const bool negated = 2 * (L.diagonal().array() > 0).count() > L.rows();
  throw InputError(
      name, fmt::format("the matrix {0} is not dissipative: ⟨y, {0} y⟩ > 0 for some y, and no "
                        "method is proved stable for that. {1}",
                        name,
                        negated ? "Its diagonal is positive, so its sign is probably reversed"
                                : "Leave growth to the pointwise terms"));
}

}  // namespace ahat::sundials
