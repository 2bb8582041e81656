#include "method/exact_method.hpp"

#include "ahat/method.hpp"

#include "method/lagrange.hpp"

namespace ahat {

namespace detail {

namespace {

constexpr auto node = [](const auto&, const auto& c) { return c; };
constexpr auto entry = [](const auto& ell, const auto& c) { return ell.integral(c); };
constexpr auto weight = [](const auto& ell, const auto&) { return ell.integral(ell.constant(1)); };

/// The order of the quadrature: s, and one more for each power of x that is orthogonal to π.
int collocation_order(const Polynomial& pi) {
  for (int m = 0;; ++m) {
    Surd moment;
    for (int k = 0; k <= pi.degree(); ++k) moment += pi[k] / (k + m + 1);
    if (!moment.is_zero()) return pi.degree() + m;
  }
}

/// The tableau whose entries are value(i, j, formula).
template <class T, class Value>
Butcher<T> tabulate(int stages, Value value) {
  Butcher<T> tableau{.c = {}, .A = Matrix<T>(stages), .b = {}};
  for (int i = 0; i < stages; ++i) {
    tableau.c.push_back(value(i, i, node));
    tableau.b.push_back(value(i, i, weight));
    for (int j = 0; j < stages; ++j) tableau.A[i].push_back(value(i, j, entry));
  }
  return tableau;
}

/// A step ends with the collocation polynomial at 1. That polynomial is Σ Z_j x ℓ_j(x)/c_j, where a
/// node at 0 contributes h F(u_n) x ℓ_j(x) instead.
StageCoefficients split_stages(const NodeSet& nodes, const Butcher<double>& tableau,
                               LagrangeBasis& basis) {
  const auto at_one = [](const auto& ell, const auto&) { return ell(ell.constant(1)); };
  const auto over_node = [&](const auto& ell, const auto& c) { return at_one(ell, c) / c; };
  int zero = -1;
  for (int i = 0; i < nodes.size(); ++i) {
    if (nodes.exact(i) == Surd(0)) zero = i;
  }

  const bool ends_on_a_node = nodes.polynomial()(1).is_zero();
  const auto end_weight = [&](int j, auto formula) {
    if (ends_on_a_node) return nodes.exact(j) == Surd(1) ? 1.0 : 0.0;
    return basis.round(j, j, formula);
  };

  StageCoefficients stages;
  stages.explicit_stage = zero >= 0;
  if (stages.explicit_stage) stages.d0 = end_weight(zero, at_one);
  for (int i = 0; i < nodes.size(); ++i) {
    if (i == zero) continue;
    stages.c.push_back(tableau.c[i]);
    stages.d.push_back(end_weight(i, over_node));
    stages.a0.push_back(stages.explicit_stage ? tableau.A[i][zero] : 0);
    auto& row = stages.A.emplace_back(tableau.A[i]);
    if (stages.explicit_stage) row.erase(row.begin() + zero);
  }
  return stages;
}

}  // namespace

Triple collocation_triple(const Polynomial& pi) {
  const int s = pi.degree();
  Triple triple{Matrix<Surd>(s, std::vector<Surd>(s)), std::vector<Surd>(s), std::vector<Surd>(s)};
  std::vector<Rational> factorial{1};
  for (int k = 1; k <= s; ++k) factorial.push_back(factorial.back() * k);
  for (int k = 0; k < s; ++k) {
    if (k > 0) triple.A[k][k - 1] = 1;
    triple.A[k][s - 1] = -pi[k] * (factorial[k] / factorial[s]);
    triple.b[k] = 1 / factorial[k + 1];
  }
  triple.e[0] = 1;
  return triple;
}

ExactMethod::ExactMethod(std::string text, NodeSet node_set, std::vector<Datum> given)
    : nodes(std::move(node_set)), order(collocation_order(nodes.polynomial())) {
  name = std::move(text);
  input = std::move(given);
  LagrangeBasis basis(nodes);
  rounded = tabulate<double>(
      nodes.size(), [&](int i, int j, auto formula) { return basis.round(i, j, formula); });
  stage_coefficients = split_stages(nodes, rounded, basis);
}

Butcher<Float> ExactMethod::tableau(long bits) const {
  LagrangeBasis basis(nodes);
  return tabulate<Float>(stages(), [&](int i, int j, auto formula) {
    for (long working = bits + 32 + 4L * stages();; working *= 2) {
      const Interval x = formula(basis.enclosure(j, working), basis.enclosure(i, working).node);
      if (ldexp(x.upper - x.lower, bits).to_double() <= 1) return x.lower.with_bits(bits);
    }
  });
}

Properties ExactMethod::properties() const {
  const Polynomial& pi = nodes.polynomial();
  return {
      .order = order,
      .exact_order = order,
      .stage_order = stages(),
      .symmetric = monic(compose(pi, Polynomial({1, -1}))) == pi,
      .symplectic = order == 2 * stages()};  // with C(s), b_i a_ij + b_j a_ji = b_i b_j is B(2s)
}

}  // namespace detail

Method::Method(std::shared_ptr<const detail::ExactMethod> exact) : exact_(std::move(exact)) {}

const std::string& Method::name() const { return exact_->name; }
int Method::stages() const { return exact_->stages(); }
int Method::order() const { return exact_->order; }
const std::vector<double>& Method::c() const { return exact_->rounded.c; }
const std::vector<std::vector<double>>& Method::A() const { return exact_->rounded.A; }
const std::vector<double>& Method::b() const { return exact_->rounded.b; }

}  // namespace ahat
