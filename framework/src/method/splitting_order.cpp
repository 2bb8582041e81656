// The orders of a splitting method (Hairer, Lubich and Wanner, "Geometric Numerical Integration",
// chapter III). A stands for L, and B for the pointwise terms.

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "exact/interval.hpp"
#include "method/exact_splitting.hpp"

namespace ahat::detail {
namespace {

constexpr int highest_splitting_order = 12;

/// The value of a homogeneous polynomial in the weights.
struct Form {
  /// Exact, for the weights times their common denominator. That spares all greatest common
  /// divisors of long numbers, which would take most of the time.
  Surd scaled;
  double value = 0;
  double radius = 0;  ///< how far the rounding of the weights can have moved the value

  Form& operator+=(const Form& y) {
    scaled += y.scaled;
    value += y.value;
    radius += y.radius;
    return *this;
  }
  Form& operator*=(const Form& y) {
    scaled *= y.scaled;
    radius = std::abs(value) * y.radius + radius * (std::abs(y.value) + y.radius);
    value *= y.value;
    return *this;
  }
  friend Form operator*(Form x, const Form& y) { return std::move(x *= y); }
};

using Forms = std::vector<Form>;

Form constant_form(const Rational& x) { return {x, x.convert_to<double>()}; }

/// The weights, as forms of degree 1.
class WeightForms {
 public:
  explicit WeightForms(const SplittingWeights& weights) {
    for (const auto* list : {&weights.a, &weights.b}) {
      for (const Datum& x : *list) {
        scale_ = lcm(scale_, lcm(denominator(x.value.a()), denominator(x.value.b())));
      }
    }
    const auto form_of = [&](const Datum& x) {
      return Form{x.value * Rational(scale_), nearest_double(x.value), 2 * x.rounding};
    };
    std::ranges::transform(weights.a, std::back_inserter(a), form_of);
    std::ranges::transform(weights.b, std::back_inserter(b), form_of);
  }

  /// Whether a form of this degree is 1/density. A radius above a twentieth of that could excuse
  /// anything, and so excuses nothing.
  bool meets(const Form& form, int degree, double density) const {
    const Rational one(pow(scale_, degree));
    const Surd residual = abs(form.scaled * Rational(density) - one);
    const double radius = form.radius * density;
    return residual.is_zero() || (radius <= 0.05 && residual <= Rational(radius) * one);
  }

  Forms a;
  Forms b;

 private:
  Integer scale_ = 1;
};

/// The expansion of exp(b_0 B) exp(a_1 A) … exp(b_s B) in the words of the free algebra. In
/// exp(A + B) each word of n letters has the coefficient 1/n!. The coefficients of the Lyndon words
/// determine all others.
class WordConditions {
 public:
  explicit WordConditions(const SplittingWeights& weights) : weights_(weights) {
    coefficients_[""].assign(weights_.a.size() + weights_.b.size() + 1, constant_form(1));
  }

  bool hold(int degree) {
    double factorial = 1;
    for (int k = 2; k <= degree; ++k) factorial *= k;
    for (unsigned bits = 0; bits < 1U << degree; ++bits) {
      std::string word;
      for (int k = degree - 1; k >= 0; --k) word += (bits >> k & 1U) != 0 ? 'B' : 'A';
      if (is_lyndon(word) && !weights_.meets(coefficients(word).back(), degree, factorial)) {
        return false;
      }
    }
    return true;
  }

 private:
  static bool is_lyndon(std::string_view word) {
    for (std::size_t k = 1; k < word.size(); ++k) {
      if (word.substr(k) < word) return false;
    }
    return true;
  }

  /// The word's coefficient in the product of the first 0, 1, 2, … exponentials. The next one,
  /// exp(xX), can supply k letters X at the word's end, with the factor xᵏ/k!.
  const Forms& coefficients(const std::string& word) {
    if (const auto known = coefficients_.find(word); known != coefficients_.end()) {
      return known->second;
    }
    const bool ends_in_a = word.back() == 'A';
    std::vector<const Forms*> shortened;  // by 1, 2, … letters
    Forms reciprocals;
    for (std::size_t n = word.size(); n > 0 && word[n - 1] == word.back(); --n) {
      shortened.push_back(&coefficients(word.substr(0, n - 1)));
      reciprocals.push_back(constant_form(Rational(1) / shortened.size()));
    }
    Forms partial(shortened[0]->size());
    for (std::size_t j = ends_in_a ? 1 : 0; j + 1 < partial.size(); j += 2) {
      const Form& x = (ends_in_a ? weights_.a : weights_.b)[j / 2];
      Form& sum = partial[j + 1];
      for (std::size_t k = shortened.size(); k-- > 0;) {
        (sum += (*shortened[k])[j]) *= x;
        if (k > 0) sum *= reciprocals[k];
      }
      sum += partial[j];
      if (j + 2 < partial.size()) partial[j + 2] = sum;
    }
    return coefficients_[word] = std::move(partial);
  }

  WeightForms weights_;
  std::map<std::string, Forms> coefficients_;
};

/// On q″ = g(q), with A the drift and B the kick, a splitting method is the Runge–Kutta–Nyström
/// method with the nodes c_i = a_1 + … + a_i, the weights b_i and the matrix b_j (c_i − c_j). It
/// has one condition Σ b_i Φ_i = ∫ Φ(τ) dτ for each special Nyström tree.
class NystromConditions {
 public:
  explicit NystromConditions(const SplittingWeights& weights) : weights_(weights) {
    Forms c(1);
    for (const Form& a : weights_.a) c.push_back(Form(c.back()) += a);
    branches_.push_back({1, 1, std::move(c)});
    trees_.push_back({0, 1, weights_.b});
  }

  /// The degrees must ascend from call to call.
  bool hold(int degree) {
    while (trees_.back().degree < degree - 2) add_trees(trees_.back().degree + 1, false);
    return add_trees(degree - 1, true);
  }

 private:
  /// A function that is τ^degree/density for the exact flow, at the stages. Those of a tree are
  /// multiplied by b_i.
  struct Tree {
    int degree;
    double density;
    Forms stages;
    std::size_t last_branch = 0;  ///< branches are added in the order of their list
  };

  /// Σ b_j (c_i − c_j) Φ_j, which integrates Φ twice.
  Tree as_branch(const Tree& tree) const {
    Tree branch{tree.degree + 2, tree.density * (tree.degree + 1) * (tree.degree + 2), Forms(1)};
    Form velocity;
    for (std::size_t i = 0; i < weights_.a.size(); ++i) {
      velocity += tree.stages[i];
      branch.stages.push_back(std::move(velocity * weights_.a[i] += branch.stages.back()));
    }
    return branch;
  }

  /// Each tree is a smaller one, the trunk, with one more branch at its root. If they are checked,
  /// the first that fails ends the list.
  bool add_trees(int degree, bool checked) {
    // Large trunks come first, since they need no new branch.
    for (std::size_t trunk = trees_.size(); trunk-- > 0;) {
      const int missing = degree - trees_[trunk].degree;
      while (trees_[branches_.size() - 1].degree + 2 <= missing) {
        branches_.push_back(as_branch(trees_[branches_.size() - 1]));
      }
      for (std::size_t k = trees_[trunk].last_branch; k < branches_.size(); ++k) {
        if (branches_[k].degree != missing) continue;
        Tree tree{degree, trees_[trunk].density * branches_[k].density, trees_[trunk].stages, k};
        for (std::size_t i = 0; i < tree.stages.size(); ++i) {
          tree.stages[i] *= branches_[k].stages[i];
        }
        if (checked && !is_integrated(tree)) return false;
        trees_.push_back(std::move(tree));
      }
    }
    return true;
  }

  bool is_integrated(const Tree& tree) const {
    Form sum;
    for (const Form& term : tree.stages) sum += term;
    return weights_.meets(sum, tree.degree + 1, tree.density * (tree.degree + 1));
  }

  WeightForms weights_;
  std::vector<Tree> trees_;
  std::vector<Tree> branches_;  ///< c, and then that of each tree in turn
};

/// The sums give order 1. A symmetric method has an even order, so its even degrees need no test.
template <class DegreeConditions>
int order_by(const SplittingWeights& weights) {
  DegreeConditions conditions(weights);
  const int stride = weights.symmetric() ? 2 : 1;
  int order = stride;
  while (order < highest_splitting_order && conditions.hold(order + 1)) order += stride;
  return order;
}

}  // namespace

int general_order(const SplittingWeights& weights) { return order_by<WordConditions>(weights); }
int nystrom_order(const SplittingWeights& weights) { return order_by<NystromConditions>(weights); }

}  // namespace ahat::detail
