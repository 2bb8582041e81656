#pragma once

#include <cmath>
#include <map>
#include <type_traits>
#include <utility>
#include <vector>

#include "ahat/error.hpp"

#include "method/node_set.hpp"

namespace ahat::detail {

/// The Lagrange polynomial ℓ_j = π(x) / ((x − c_j) π′(c_j)), in Surds or in Intervals.
template <class T>
struct Lagrange {
  Lagrange(const Polynomial& pi, T c, long precision) : node(std::move(c)), bits(precision) {
    const int s = pi.degree();
    coefficients.assign(s, constant(1));
    for (int k = s - 1; k > 0; --k) coefficients[k - 1] = coefficients[k] * node + constant(pi[k]);
    const T scale = constant(1) / horner(coefficients, node);
    for (int k = 0; k < s; ++k) {
      coefficients[k] = coefficients[k] * scale;
      mean_.push_back(coefficients[k] / constant(k + 1));
    }
  }

  T operator()(const T& x) const { return horner(coefficients, x); }
  /// From 0 to x.
  T integral(const T& x) const { return x * horner(mean_, x); }

  T constant(const Surd& x) const {
    if constexpr (std::is_same_v<T, Surd>) {
      return x;
    } else {
      return enclose(x, bits);
    }
  }

  T node;
  long bits;
  std::vector<T> coefficients;

 private:
  std::vector<T> mean_;
};

/// Rounds coefficients of a collocation method correctly. Each is a formula in one Lagrange
/// polynomial ℓ_j and one node c_i, which is enclosed with rising precision until both bounds round
/// to the same double. Only a tie never gets there, and exact nodes settle that exactly.
class LagrangeBasis {
 public:
  explicit LagrangeBasis(const NodeSet& nodes) : nodes_(nodes) {}

  /// formula(ℓ_j, c_i) must take both Surds and Intervals.
  template <class Formula>
  double round(int i, int j, Formula formula) {
    const double nearest = nearest_to(i, j, formula);
    if (std::isinf(nearest)) {
      throw InputError(
          "a coefficient of the method overflows a double; the nodes are too close together or "
          "too large");
    }
    return nearest;
  }

  const Lagrange<Interval>& enclosure(int j, long bits) {
    const auto known = enclosures_.find({j, bits});
    if (known != enclosures_.end()) return known->second;
    return enclosures_.try_emplace({j, bits}, nodes_.polynomial(), nodes_.enclose(j, bits), bits)
        .first->second;
  }

 private:
  static constexpr long last_precision = 1 << 15;

  template <class Formula>
  double nearest_to(int i, int j, Formula formula) {
    const auto& c_i = nodes_.exact(i);
    const auto& c_j = nodes_.exact(j);
    for (long bits = nodes_.first_precision(); bits <= last_precision; bits *= 2) {
      const Interval value = formula(enclosure(j, bits), enclosure(i, bits).node);
      if (const auto nearest = nearest_double(value)) return *nearest;
      if (c_i && c_j && bits > 2 * nodes_.first_precision()) {
        const auto& lagrange = exact_.try_emplace(j, nodes_.polynomial(), *c_j, 0).first->second;
        return nearest_double(formula(lagrange, *c_i));
      }
    }
    throw InputError(
        "a coefficient of the method cannot be told from a tie between two doubles; give the "
        "nodes as a list, so that it can be rounded exactly");
  }

  const NodeSet& nodes_;
  std::map<std::pair<int, long>, Lagrange<Interval>> enclosures_;
  std::map<int, Lagrange<Surd>> exact_;
};

}  // namespace ahat::detail
