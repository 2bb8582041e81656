#include "stability/decision.hpp"

#include <algorithm>

namespace ahat::detail {

namespace {

using Row = std::vector<Surd>;

/// y may be longer than x.
Surd dot(const Row& x, const Row& y) {
  Surd sum;
  for (std::size_t k = 0; k < x.size(); ++k) {
    if (!x[k].is_zero() && !y[k].is_zero()) sum += x[k] * y[k];
  }
  return sum;
}

bool is_zero(const Row& x) { return std::ranges::all_of(x, &Surd::is_zero); }

/// det(I − zA) by Berkowitz's method, which never divides. Bordering a block B with a column u, a
/// row vᵀ and a corner a multiplies it by the series 1 − az − Σ vᵀBᵏu z^(k+2). For a triangular or
/// a companion matrix nearly every u is zero.
Polynomial resolvent_determinant(const Matrix<Surd>& A) {
  Polynomial Q({1});
  for (std::size_t n = 0; n < A.size(); ++n) {
    Row u(n);
    for (std::size_t i = 0; i < n; ++i) u[i] = A[i][n];
    Row series{1, -A[n][n]};
    while (series.size() < n + 2 && !is_zero(u)) {
      series.push_back(-dot(u, A[n]));
      Row next(n);
      for (std::size_t i = 0; i < n; ++i) next[i] = dot(u, A[i]);
      u = std::move(next);
    }
    Row product = (Q * Polynomial(std::move(series))).coefficients();
    product.resize(n + 2);
    Q = Polynomial(std::move(product));
  }
  return Q;
}

/// The entries of vᵀadj(I − zA). The coefficients of the adjugate are M_k = M_(k−1) A + Q_k I.
std::vector<Polynomial> times_adjugate(const Row& v, const Matrix<Surd>& A, const Polynomial& Q) {
  const int s = static_cast<int>(v.size());
  Matrix<Surd> entries(s, Row(s));
  for (int k = 0; k < s; ++k) {
    for (int j = 0; j < s; ++j) {
      entries[j][k] = Q[k] * v[j];
      for (int i = 0; k > 0 && i < s; ++i) {
        if (!A[i][j].is_zero()) entries[j][k] += entries[i][k - 1] * A[i][j];
      }
    }
  }
  return {entries.begin(), entries.end()};
}

int highest_degree(const std::vector<Polynomial>& entries) {
  return std::ranges::max(entries, {}, &Polynomial::degree).degree();
}

int adjugate_degree(const Matrix<Surd>& A, const Polynomial& Q) {
  const int s = static_cast<int>(A.size());
  if (Q.degree() >= s - 1) return s - 1;  // A has rank s − 1 or s, so adj A is not zero
  int degree = 0;
  for (int i = 0; i < s; ++i) {
    Row unit(s);
    unit[i] = 1;
    degree = std::max(degree, highest_degree(times_adjugate(unit, A, Q)));
  }
  return degree;
}

}  // namespace

Decision decide(const Triple& triple) {
  Decision facts;
  const Polynomial& Q = facts.Q = resolvent_determinant(triple.A);
  const std::vector<Polynomial> weights = times_adjugate(triple.b, triple.A, Q);
  Polynomial P = Q;
  for (std::size_t j = 0; j < weights.size(); ++j)
    P = P + Polynomial({0, triple.e[j]}) * weights[j];

  Polynomial common = gcd(P, Q);
  common = common / common[0];
  facts.p = P / common;
  facts.q = Q / common;
  facts.E = squared_modulus_on_axis(facts.q) - squared_modulus_on_axis(facts.p);
  facts.E_is_nonnegative = is_nonnegative(facts.E);

  facts.singularities = facts.poles = facts.weight_poles = count_roots(Q);
  if (common.degree() > 0) {
    facts.poles = count_roots(facts.q);
    for (const Polynomial& weight : weights) common = gcd(common, weight);
    facts.weight_poles = count_roots(Q / common);
  }
  facts.resolvent_growth = adjugate_degree(triple.A, Q) - Q.degree();
  facts.weight_growth = highest_degree(weights) + 1 - Q.degree();
  if (facts.weight_growth == 1) {
    for (const Polynomial& w : weights) facts.weight_slope.push_back(w[Q.degree()] / Q.leading());
  }
  return facts;
}

bool Decision::holds(Notion notion) const {
  using enum Notion;
  switch (notion) {
    case i:
      return E_is_nonnegative;
    case is:
      return singularities.axis == 0 && weight_growth <= 0;
    case isi:
      return singularities.axis == 0 && resolvent_growth <= 0;
    case a:  // by the maximum principle
      return holds(i) && poles.left == 0;
    case as:
      return holds(is) && singularities.left == 0;
    case asi:
      return holds(isi) && singularities.left == 0;
    case a_hat:
      return holds(a) && holds(as) && holds(asi);
    case i_hat:
      return holds(i) && holds(is) && holds(isi);
  }
  return false;
}

}  // namespace ahat::detail
