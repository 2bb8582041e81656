// The order and the structure of a general tableau (Hairer, Nørsett and Wanner, "Solving Ordinary
// Differential Equations I", chapter II).

#include <algorithm>
#include <cmath>
#include <numeric>

#include "exact/interval.hpp"
#include "method/exact_tableau.hpp"

namespace ahat::detail {

namespace {

/// The 12,486 trees of order 13 are the last that are tried.
constexpr int largest_tree = 13;

/// An exact value, and how far the rounding of the input can have moved it.
struct Ball {
  Ball(int n = 0) : value(n), size(std::abs(n)) {}
  Ball(Surd x, double bound, double error) : value(std::move(x)), size(bound), radius(error) {}

  Surd value;
  double size = 0;  ///< at least |value|
  double radius = 0;
};

Ball operator+(const Ball& x, const Ball& y) {
  return {x.value + y.value, x.size + y.size, x.radius + y.radius};
}
Ball operator*(const Ball& x, const Ball& y) {
  return {x.value * y.value, x.size * y.size, x.size * y.radius + x.radius * (y.size + y.radius)};
}

/// Conditions are scaled to be of size 1, so a ball wider than 0.05 could agree with anything.
bool agree(const Ball& x, const Ball& y) {
  const double radius = x.radius + y.radius;
  return x.value == y.value || (radius <= 0.05 && abs(x.value - y.value) <= Rational(radius));
}

using Balls = std::vector<Ball>;

Ball dot(const Balls& x, const Balls& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), Ball());
}

Balls entrywise(Balls x, const Balls& y) {
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = x[i] * y[i];
  return x;
}

class Conditions {
 public:
  Conditions(const ExactTableau& tableau, bool allow_rounding) : s_(tableau.stages()), A_(s_) {
    for (int k = 0; k < std::ssize(tableau.input); ++k) {
      const Datum& x = tableau.input[k];
      (k < s_ * s_ ? A_[k / s_] : b_)
          .emplace_back(x.value, std::abs(nearest_double(x.value)),
                        allow_rounding ? 2 * accumulated(x.rounding, s_) : 0);
    }
    powers_.emplace_back(s_, 1);
    const Balls c = times_A(powers_[0]);
    for (int k = 0; k < 2 * s_; ++k) powers_.push_back(entrywise(powers_.back(), c));
  }

  int stage_order() const { return last_to_hold(&Conditions::C, quadrature_order()); }

  /// The order, and whether it is proved to be no higher.
  std::pair<int, bool> order() const {
    const int p = quadrature_order();
    const int eta = last_to_hold(&Conditions::C, p);
    const int zeta = last_to_hold(&Conditions::D, p - eta);
    const int butcher = std::min({p, eta + zeta + 1, 2 * eta + 2});
    if (butcher == p || butcher >= largest_tree) return {butcher, butcher == p};
    const int by_trees = tree_order(std::min(p, largest_tree));
    return {by_trees, by_trees == p || by_trees < largest_tree};
  }

  /// a_ij + a_σ(i)σ(j) = b_j, where σ reverses the stages as listed or in the order of their nodes.
  bool symmetric() const {
    std::vector<int> stages(s_);
    std::iota(stages.begin(), stages.end(), 0);
    const auto mirrored = [&](int i, int j) {
      return agree(A_[stages[i]][stages[j]] + A_[stages[s_ - 1 - i]][stages[s_ - 1 - j]],
                   b_[stages[j]]);
    };
    if (for_all_pairs(mirrored)) return true;
    std::ranges::stable_sort(stages, {}, [&](int i) { return powers_[1][i].value; });
    return for_all_pairs(mirrored);
  }

  bool symplectic() const {
    return for_all_pairs(
        [&](int i, int j) { return agree(b_[i] * A_[i][j] + b_[j] * A_[j][i], b_[i] * b_[j]); });
  }

 private:
  struct Tree {
    int order;
    std::size_t last_child;  ///< children are added in the order of the list of trees
    Surd density;
    Balls weights;
    Balls as_child;  ///< A times the weights
  };

  // Butcher's simplifying assumptions, each for the one power k.
  bool B(int k) const { return agree(k * dot(b_, powers_[k - 1]), 1); }
  bool C(int k) const {
    const auto scaled = [k](const Ball& x) { return k * x; };
    return std::ranges::equal(times_A(powers_[k - 1]), powers_[k], agree, scaled);
  }
  bool D(int k) const {
    const Balls weighted = entrywise(b_, powers_[k - 1]);
    for (int j = 0; j < s_; ++j) {
      Ball sum;
      for (int i = 0; i < s_; ++i) sum = sum + weighted[i] * A_[i][j];
      if (!agree(k * sum + b_[j] * powers_[k][j], b_[j])) return false;
    }
    return true;
  }

  int last_to_hold(bool (Conditions::*condition)(int) const, int limit) const {
    int k = 0;
    while (k < limit && (this->*condition)(k + 1)) ++k;
    return k;
  }
  int quadrature_order() const { return last_to_hold(&Conditions::B, 2 * s_); }

  /// The highest order up to the limit whose trees all have γ(t) bᵀΦ(t) = 1. Each tree is a smaller
  /// one, the trunk, with one more child at its root.
  int tree_order(int limit) const {
    std::vector<Tree> trees{{1, 0, 1, powers_[0], powers_[1]}};
    for (int order = 2; order <= limit; ++order) {
      const std::size_t smaller = trees.size();
      for (std::size_t trunk = 0; trunk < smaller; ++trunk) {
        for (std::size_t child = trees[trunk].last_child; child < smaller; ++child) {
          if (trees[trunk].order + trees[child].order != order) continue;
          const Surd density =
              trees[trunk].density * trees[child].density * order / trees[trunk].order;
          const Balls weights = entrywise(trees[trunk].weights, trees[child].as_child);
          if (!agree(Ball(density, nearest_double(density), 0) * dot(b_, weights), 1)) {
            return order - 1;
          }
          if (order < limit) trees.push_back({order, child, density, weights, times_A(weights)});
        }
      }
    }
    return limit;
  }

  Balls times_A(const Balls& x) const {
    Balls product;
    for (const Balls& row : A_) product.push_back(dot(row, x));
    return product;
  }

  template <class Predicate>
  bool for_all_pairs(Predicate holds) const {
    for (int k = 0; k < s_ * s_; ++k) {
      if (!holds(k / s_, k % s_)) return false;
    }
    return true;
  }

  int s_;
  Matrix<Ball> A_;
  Balls b_;
  Matrix<Ball> powers_;  ///< of c
};

}  // namespace

Properties ExactTableau::properties() const {
  const Conditions conditions(*this, true);
  const auto [order, sharp] = conditions.order();
  const bool exact = largest_rounding(input) == 0;
  return {.order = order,
          .exact_order = exact ? order : Conditions(*this, false).order().first,
          .order_is_sharp = sharp,
          .stage_order = conditions.stage_order(),
          .symmetric = conditions.symmetric(),
          .symplectic = conditions.symplectic()};
}

}  // namespace ahat::detail
