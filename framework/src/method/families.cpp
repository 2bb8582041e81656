#include "method/families.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "method/exact_method.hpp"

namespace ahat {

namespace detail {

namespace {

/// P_n(2x − 1) = Σ (−1)^(n+k) C(n, k) C(n + k, k) x^k.
Polynomial legendre(int n) {
  std::vector<Surd> coefficients{n % 2 == 0 ? 1 : -1};
  for (int k = 1; k <= n; ++k) {
    coefficients.push_back(coefficients.back() * ((k - 1 - n) * (n + k)) / (k * k));
  }
  return Polynomial(std::move(coefficients));
}

/// T_n(2x − 1), from T_(k+1)(t) = 2t T_k(t) − T_(k−1)(t).
Polynomial chebyshev_polynomial(int n) {
  Polynomial previous({1});
  Polynomial current({-1, 2});
  for (int k = 1; k < n; ++k) {
    previous = std::exchange(current, Polynomial({-2, 4}) * current - previous);
  }
  return current;
}

Polynomial uniform_polynomial(int s) {
  std::vector<Surd> nodes(s);
  for (int k = 0; k < s; ++k) nodes[k] = Surd(k) / (s - 1);
  return Polynomial::with_roots(nodes);
}

constexpr std::array<Family, 6> all_families{{
    {"gauss", 1, legendre},
    {"radau", 1, [](int s) { return legendre(s) - legendre(s - 1); }},
    {"lobatto", 2, [](int s) { return legendre(s) - legendre(s - 2); }},
    {"radau-left", 1, [](int s) { return legendre(s) + legendre(s - 1); }},
    {"chebyshev", 1, chebyshev_polynomial},
    {"uniform", 2, uniform_polynomial},
}};

}  // namespace

std::span<const Family> families() { return all_families; }

const Family& find_family(std::string_view name) {
  std::string spelling(name);
  for (char& c : spelling) {
    c = c == '_' || c == ' ' ? '-' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  }
  std::vector<std::string> names;
  for (const Family& family : all_families) {
    if (family.name == spelling) return family;
    names.emplace_back(family.name);
  }
  const std::string listed =
      fmt::format("{} and {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
  names.emplace_back("poly");
  const auto distance = [&](const std::string& name) {
    return edit_distance(spelling.substr(0, 64), name);
  };
  const std::string nearest = std::ranges::min(names, {}, distance);
  const bool close = 3 * distance(nearest) <= 2 * spelling.size();
  throw InputError(fmt::format(
      "unknown family {}{} The families are {}", quote(name),
      close && spelling.size() < 32 ? "; did you mean " + quote(nearest) + "?" : ".", listed));
}

Method member(const Family& family, int stages) {
  std::string name = fmt::format("{}:{}", family.name, stages);
  if (stages < family.fewest_stages || stages > max_stages) {
    throw InputError(fmt::format("{} has {} stage{}; it must have from {} to {}", name, stages,
                                 stages == 1 ? "" : "s", family.fewest_stages, max_stages));
  }
  return Method(
      std::make_shared<ExactMethod>(std::move(name), NodeSet(family.node_polynomial(stages))));
}

}  // namespace detail

Method gauss(int stages) { return member(detail::find_family("gauss"), stages); }
Method radau(int stages) { return member(detail::find_family("radau"), stages); }
Method lobatto(int stages) { return member(detail::find_family("lobatto"), stages); }
Method radau_left(int stages) { return member(detail::find_family("radau-left"), stages); }
Method chebyshev(int stages) { return member(detail::find_family("chebyshev"), stages); }
Method uniform(int stages) { return member(detail::find_family("uniform"), stages); }

}  // namespace ahat
