#include "ahat/splitting_method.hpp"

#include <utility>

#include <fmt/core.h>

#include "ahat/error.hpp"

#include "exact/literal.hpp"
#include "method/exact_splitting.hpp"

namespace ahat {
namespace detail {
namespace {

/// The leading weights of a symmetric method. The rest follow from their symmetry and their sum.
struct PublishedSplitting {
  std::string_view name;
  int order;
  int nystrom_order;
  std::size_t stages;
  std::string_view a;
  std::string_view b;  ///< empty for a composition of Strang's steps
};

constexpr PublishedSplitting published_splittings[] = {
    {"strang", 2, 2, 1, "", ""},
    // SRKN₆ᵇ, S₁₀ and SRKN₁₁ᵇ of Blanes and Moan, "Practical symplectic partitioned Runge–Kutta and
    // Runge–Kutta–Nyström methods".
    {"blanes-moan:4", 4, 4, 6, "0.245298957184271, 0.604872665711080",
     "0.0829844064174052, 0.396309801498368, -0.0390563049223486"},
    {"blanes-moan:6", 6, 6, 10,
     "0.148816447901042, -0.132385865767784, 0.067307604692185, 0.432666402578175",
     "0.0502627644003922, 0.413514300428344, 0.0450798897943977, -0.188054853819569,"
     "0.541960678450780"},
    {"nystrom:6", 4, 6, 11,
     "0.123229775946271, 0.290553797799558, -0.127049212625417, -0.246331761062075,"
     "0.357208872795928",
     "0.0414649985182624, 0.198128671918067, -0.0400061921041533, 0.0752539843015807,"
     "-0.0115113874206879"},
    // s17odr8a of Kahan and Li, "Composition constants for raising the orders of unconventional
    // schemes for ordinary differential equations".
    {"kahan-li:8", 8, 8, 17,
     "0.13020248308889008088, 0.56116298177510838456, -0.38947496264484728641,"
     "0.15884190655515560090, -0.39590389413323757734, 0.18453964097831570709,"
     "0.25837438768632204729, 0.29501172360931029887",
     ""},
    // A₁₉ of Blanes, Casas and Escorihuela-Tomàs, "Runge–Kutta–Nyström symplectic splitting methods
    // of order 8".
    {"nystrom:8", 4, 8, 20,
     "0.0505805, 0.149999, -0.05517955107716155735, 0.42375589883533795148,"
     "-0.21349535358465904806, -0.06807697745740326191, 0.22791705697401343595,"
     "-0.23537361938105890652, 0.38741386917987804782",
     "0, 0.12947860656053673066, 0.22225726009267114342, -0.05775148933251472048,"
     "-0.05783122621039249102, 0.10308729743717535675, -0.14081961255409076821,"
     "0.02344626034928262767, 0.13485451735668409662, 0.02879738210737793063"}};

/// Completes a palindrome of `count` weights whose sum is 1.
std::vector<Surd> palindrome(std::string_view leading, std::size_t count) {
  std::vector<Surd> weights;
  Surd rest = 1;
  if (!leading.empty()) {
    for (const std::string_view item : split_list(leading)) {
      rest -= 2 * weights.emplace_back(read_real(item, "a weight").real);
    }
  }
  weights.push_back(count % 2 == 1 ? rest : rest / 2);
  while (weights.size() < count) weights.push_back(weights[count - 1 - weights.size()]);
  return weights;
}

/// The weights b of Strang's steps of the lengths a.
std::vector<Surd> halves_between(const std::vector<Surd>& a) {
  std::vector<Surd> b(a.size() + 1);
  for (std::size_t k = 0; k < a.size(); ++k) {
    b[k] += a[k] / 2;
    b[k + 1] += a[k] / 2;
  }
  return b;
}

std::vector<double> rounded_weights(const std::vector<Surd>& weights) {
  std::vector<double> values;
  values.reserve(weights.size());
  for (const Surd& weight : weights) values.push_back(weight.a().convert_to<double>());
  return values;
}

}  // namespace
}  // namespace detail

SplittingMethod::SplittingMethod(std::shared_ptr<const detail::ExactSplitting> exact)
    : exact_(std::move(exact)) {}

const std::string& SplittingMethod::name() const { return exact_->name; }
int SplittingMethod::stages() const { return static_cast<int>(exact_->a.size()); }
int SplittingMethod::order() const { return exact_->order; }
int SplittingMethod::nystrom_order() const { return exact_->nystrom_order; }
const std::vector<double>& SplittingMethod::a() const { return exact_->rounded_a; }
const std::vector<double>& SplittingMethod::b() const { return exact_->rounded_b; }

SplittingMethod splitting_method(std::string_view text) {
  using namespace detail;
  for (const PublishedSplitting& method : published_splittings) {
    if (method.name != text) continue;
    const std::vector<Surd> a = palindrome(method.a, method.stages);
    const auto b = method.b.empty() ? halves_between(a) : palindrome(method.b, method.stages + 1);
    return SplittingMethod(std::make_shared<ExactSplitting>(
        ExactSplitting{std::string(text), a, b, method.order, method.nystrom_order,
                       rounded_weights(a), rounded_weights(b)}));
  }
  throw InputError(fmt::format("{} is not a splitting method", quote(text)));
}

}  // namespace ahat
