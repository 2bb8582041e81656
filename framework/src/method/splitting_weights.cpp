// Reads a splitting method: the name of a published one, or a user's own weights.

#include <array>
#include <optional>

#include <fmt/format.h>

#include "ahat/detail/splitting_evidence.hpp"
#include "ahat/error.hpp"

#include "method/exact_splitting.hpp"

namespace ahat {
namespace detail {
namespace {

/// Published methods of order 10 have up to 35 stages.
constexpr std::size_t max_substeps = 64;

/// Larger weights would cancel, so that their doubles no longer summed to 1.
constexpr int max_weight = 1000;

constexpr std::string_view weights_example = "a=1;b=1/2,1/2";

/// The leading weights of a symmetric method. The rest follow from their symmetry and their sum.
struct PublishedSplitting {
  std::string_view name;
  std::size_t stages;
  std::string_view a;
  std::string_view b;  ///< empty for a composition of Strang's steps
};

constexpr std::array<PublishedSplitting, 7> published_splittings{{
    {"strang", 1, "", ""},
    // 1/(2 − ∛2), of Yoshida, "Construction of higher order symplectic integrators".
    {"yoshida:4", 3, "1.351207191959657634047687808971", ""},
    // SRKN₆ᵇ, S₁₀ and SRKN₁₁ᵇ of Blanes and Moan, "Practical symplectic partitioned Runge–Kutta and
    // Runge–Kutta–Nyström methods".
    {"blanes-moan:4", 6, "0.245298957184271, 0.604872665711080",
     "0.0829844064174052, 0.396309801498368, -0.0390563049223486"},
    {"blanes-moan:6", 10,
     "0.148816447901042, -0.132385865767784, 0.067307604692185, 0.432666402578175",
     "0.0502627644003922, 0.413514300428344, 0.0450798897943977, -0.188054853819569,"
     "0.541960678450780"},
    {"nystrom:6", 11,
     "0.123229775946271, 0.290553797799558, -0.127049212625417, -0.246331761062075,"
     "0.357208872795928",
     "0.0414649985182624, 0.198128671918067, -0.0400061921041533, 0.0752539843015807,"
     "-0.0115113874206879"},
    // s17odr8a of Kahan and Li, "Composition constants for raising the orders of unconventional
    // schemes for ordinary differential equations".
    {"kahan-li:8", 17,
     "0.13020248308889008088, 0.56116298177510838456, -0.38947496264484728641,"
     "0.15884190655515560090, -0.39590389413323757734, 0.18453964097831570709,"
     "0.25837438768632204729, 0.29501172360931029887",
     ""},
    // A₁₉ of Blanes, Casas and Escorihuela-Tomàs, "Runge–Kutta–Nyström symplectic splitting methods
    // of order 8".
    {"nystrom:8", 20,
     "0.0505805, 0.149999, -0.05517955107716155735, 0.42375589883533795148,"
     "-0.21349535358465904806, -0.06807697745740326191, 0.22791705697401343595,"
     "-0.23537361938105890652, 0.38741386917987804782",
     "0, 0.12947860656053673066, 0.22225726009267114342, -0.05775148933251472048,"
     "-0.05783122621039249102, 0.10308729743717535675, -0.14081961255409076821,"
     "0.02344626034928262767, 0.13485451735668409662, 0.02879738210737793063"},
}};

std::vector<std::string> published_names() {
  std::vector<std::string> names;
  names.reserve(published_splittings.size());
  for (const PublishedSplitting& method : published_splittings) names.emplace_back(method.name);
  return names;
}

/// The weights a_1, a_2, … or b_0, b_1, ….
std::vector<Literal> read_weights(std::string_view list, char letter) {
  std::vector<Literal> weights;
  for (const std::string_view item : split_list(list)) {
    const std::string what = fmt::format("weight {} of {}", weights.size() + 1, letter);
    if (abs(weights.emplace_back(read_real(item, what)).real) <= max_weight) continue;
    throw InputError(fmt::format("{} is {}: it is beyond ±{}, which is the limit", what,
                                 quote(trim(item)), max_weight));
  }
  return weights;
}

/// Both lists are rounded alike, so the longest decimal of either shows which are exact.
SplittingWeights with_common_rounding(std::vector<Literal> a, const std::vector<Literal>& b) {
  const auto stages = std::ssize(a);
  a.insert(a.end(), b.begin(), b.end());
  if (a.empty()) return {};
  std::int64_t radicand = 0;
  for (const Literal& weight : a) radicand = common_radicand(radicand, weight.real.d());
  const std::vector<Datum> all = with_rounding(a);
  return {{all.begin(), all.begin() + stages}, {all.begin() + stages, all.end()}};
}

Datum half_of(const Datum& x) { return {x.value / 2, "", x.rounding / 2}; }

/// Completes a palindrome of `count` weights whose sum is 1.
void complete_palindrome(std::vector<Datum>& weights, std::size_t count) {
  Datum sum;
  for (const Datum& weight : weights) sum = sum + weight;
  const Datum rest{1 - 2 * sum.value, "", 2 * sum.rounding};
  weights.push_back(count % 2 == 1 ? rest : half_of(rest));
  while (weights.size() < count) weights.push_back(weights[count - 1 - weights.size()]);
}

/// The weights b of Strang's steps of the lengths a.
std::vector<Datum> halves_between(const std::vector<Datum>& a) {
  std::vector<Datum> b(1);
  for (const Datum& length : a) {
    b.back() = b.back() + half_of(length);
    b.push_back(half_of(length));
  }
  return b;
}

SplittingMethod from_publication(const PublishedSplitting& method) {
  SplittingWeights weights =
      with_common_rounding(read_weights(method.a, 'a'), read_weights(method.b, 'b'));
  complete_palindrome(weights.a, method.stages);
  if (method.b.empty()) {
    weights.b = halves_between(weights.a);
  } else {
    complete_palindrome(weights.b, method.stages + 1);
  }
  return SplittingMethod(
      std::make_shared<ExactSplitting>(std::string(method.name), std::move(weights)));
}

/// The texts after "a=" and "b=".
struct WeightLists {
  std::optional<std::string_view> a;
  std::optional<std::string_view> b;
};

WeightLists find_weight_lists(std::string_view text) {
  WeightLists lists;
  while (!text.empty()) {
    const std::string_view part = text.substr(0, text.find(';'));
    text = trim(text.substr(std::min(part.size() + 1, text.size())));
    const std::size_t equals = part.find('=');
    const auto letter = match_choice(part.substr(0, equals), {"a", "b"});
    if (!letter || equals == std::string_view::npos || equals != part.rfind('=')) {
      throw InputError(fmt::format(
          "{} is no list of weights; write a= and b= with a semicolon between them, as in {}",
          quote(trim(part)), weights_example));
    }
    auto& list = letter == "a" ? lists.a : lists.b;
    if (list) throw InputError(fmt::format("the weights {} are given twice", *letter));
    list = part.substr(equals + 1);
  }
  return lists;
}

void require_weight_counts(const WeightLists& lists) {
  const std::size_t stages = split_list(lists.a.value_or("")).size();
  if (stages < 1 || stages > max_substeps) {
    throw InputError(
        fmt::format("there are {} weights a; a splitting method has from 1 to {} stages, as in {}",
                    stages, max_substeps, weights_example));
  }
  const std::size_t count = lists.b ? split_list(*lists.b).size() : stages + 1;
  if (count == stages + 1) return;
  throw InputError(
      fmt::format("a has {} weight{}, so b needs {}, but it has {}; a step starts and ends with a "
                  "weight b, which may be 0",
                  stages, stages == 1 ? "" : "s", stages + 1, count));
}

SplittingMethod from_weights(std::string_view text) {
  const WeightLists lists = find_weight_lists(text);
  require_weight_counts(lists);
  const std::vector<Literal> a = read_weights(lists.a.value_or(""), 'a');
  const std::vector<Literal> b = read_weights(lists.b.value_or(""), 'b');
  SplittingWeights weights = with_common_rounding(a, b);
  if (b.empty()) weights.b = halves_between(weights.a);
  return SplittingMethod(std::make_shared<ExactSplitting>(
      "a=" + join(a) + (b.empty() ? "" : ";b=" + join(b)), std::move(weights)));
}

}  // namespace

bool is_meant_as_splitting(std::string_view text) {
  std::vector<std::string> families = published_names();
  for (std::string& name : families) name.resize(std::min(name.find(':'), name.size()));
  const std::size_t equals = text.find('=');
  return (equals != std::string_view::npos && match_choice(text.substr(0, equals), {"a", "b"})) ||
         nearest(trim(text.substr(0, text.find(':'))), families).has_value();
}

}  // namespace detail

SplittingMethod splitting_method(std::string_view text) {
  using namespace detail;
  text = trim(text);
  if (text.find('=') != std::string_view::npos) return from_weights(text);
  for (const PublishedSplitting& method : published_splittings) {
    if (match_choice(text, {std::string(method.name)})) return from_publication(method);
  }
  const std::vector<std::string> names = published_names();
  const auto meant = nearest(text, names);
  throw InputError(
      fmt::format("unknown splitting method {}{} The methods are {}, and weights such as {}",
                  quote(text), meant ? "; did you mean " + quote(*meant) + "?" : ".",
                  list_of(names, "and"), weights_example));
}

}  // namespace ahat
