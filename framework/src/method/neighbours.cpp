// Proposes the methods that rounded input may have been meant to be. Each is tested exactly, and
// none changes the verdict on the input itself.

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "exact/interval.hpp"
#include "method/exact_method.hpp"
#include "method/exact_tableau.hpp"
#include "method/families.hpp"

namespace ahat::detail {

namespace {

/// x to one significant digit, which unlike its binary value keeps a decimal short.
Rational one_digit(double x) {
  const double exponent = std::floor(std::log10(x));
  return std::lround(x / std::pow(10, exponent)) * power(Rational(10), std::lround(exponent));
}

/// The first family of s stages whose polynomial passes the test.
template <class Test>
std::optional<Neighbour> family_where(int s, Test test) {
  for (const Family& family : families()) {
    if (s < family.fewest_stages) continue;
    const Polynomial pi = monic(family.node_polynomial(s));
    if (test(family, pi)) {
      return Neighbour{collocation_triple(pi), fmt::format("{}:{}", family.name, s)};
    }
  }
  return std::nullopt;
}

/// Whether each of the ascending nodes has a root of π to itself within this distance.
bool near_roots(const std::vector<Surd>& nodes, const Polynomial& pi, const Surd& distance) {
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (i > 0 && nodes[i] - nodes[i - 1] <= distance) return false;
    if (pi(nodes[i] - distance).sign() * pi(nodes[i] + distance).sign() > 0) return false;
  }
  return true;
}

std::string joined(const std::vector<Datum>& data, std::size_t from, std::size_t count,
                   std::string_view separator) {
  std::string text = data[from].text;
  for (std::size_t k = from + 1; k < from + count; ++k) (text += separator) += data[k].text;
  return text;
}

std::optional<Neighbour> on_nodes(const std::vector<Datum>& nodes, std::string description) {
  const std::vector<Surd> c = values(nodes);
  if (std::ranges::adjacent_find(c, std::greater_equal()) != c.end()) return std::nullopt;
  return Neighbour{collocation_triple(Polynomial::with_roots(c)), std::move(description)};
}

/// In each pair c_i, c_(s+1−i), the more precise node is kept and the other becomes 1 minus it.
std::optional<std::vector<Datum>> symmetrised(std::vector<Datum> nodes) {
  for (std::size_t i = 0; 2 * i < nodes.size(); ++i) {
    Datum& low = nodes[i];
    Datum& high = nodes[nodes.size() - 1 - i];
    const Surd gap = abs(low.value + high.value - 1);
    if (gap.is_zero()) continue;
    if (gap > Rational(1.001 * (low.rounding + high.rounding))) return std::nullopt;
    if (&low == &high) {
      low = {Surd(1) / 2, "1/2"};
      continue;
    }
    const auto [kept, moved] =
        low.rounding <= high.rounding ? std::tie(low, high) : std::tie(high, low);
    moved = {1 - kept.value, fmt::format("1-({})", kept.text), kept.rounding};
  }
  return nodes;
}

/// Moves each node by its rounding: those below 1/2 in one direction, the others in another.
std::vector<Datum> moved(std::vector<Datum> nodes, int lower_half, int upper_half) {
  for (Datum& node : nodes) {
    const Surd step = one_digit(node.rounding);
    node.value += step * (2 * node.value < 1 ? lower_half : upper_half);
  }
  return nodes;
}

/// Whether the collocation method has these entries, to within the distance.
bool has_entries(const Method& method, const std::vector<Datum>& entries, const Float& distance) {
  const long bits = 64 - std::min(0L, distance.exponent());
  const Butcher<Float> exact = exact_of(method)->tableau(bits);
  const std::size_t s = exact.b.size();
  for (std::size_t k = 0; k < entries.size(); ++k) {
    const Float& entry = k < s * s ? exact.A[k / s][k % s] : exact.b[k % s];
    if (abs(entry - approximate(entries[k].value, bits)) > distance) return false;
  }
  return true;
}

}  // namespace

std::optional<Neighbour> ExactMethod::lookalike() const {
  const double rounding = largest_rounding(input);
  if (rounding == 0) return std::nullopt;
  if (!given_as_polynomial()) {
    const auto near = [&](const Family&, const Polynomial& pi) {
      return near_roots(values(input), pi, reach(rounding));
    };
    if (auto family = family_where(stages(), near)) return family;
  }

  const auto forms = exact_forms(input);
  if (!forms) return std::nullopt;
  const std::string text = joined(*forms, 0, forms->size(), ",");
  if (!given_as_polynomial()) return on_nodes(*forms, text);

  const std::vector<Surd> coefficients = values(*forms);
  const Polynomial given({coefficients.rbegin(), coefficients.rend()});
  if (std::ssize(isolate_real_roots(square_free(given))) < stages()) return std::nullopt;
  const auto same = [&](const Family&, const Polynomial& pi) { return pi == monic(given); };
  return family_where(stages(), same)
      .value_or(Neighbour{collocation_triple(monic(given)), "poly:" + text});
}

std::vector<Neighbour> ExactMethod::neighbours(const std::vector<Surd>&) const {
  std::vector<Neighbour> found;
  if (largest_rounding(input) == 0 || given_as_polynomial()) return found;
  const auto add = [&](const std::vector<Datum>& nodes, std::string description) {
    if (values(nodes) == values(input)) return;
    if (auto neighbour = on_nodes(nodes, std::move(description))) found.push_back(*neighbour);
  };
  if (const auto symmetric = symmetrised(input)) {
    add(*symmetric, "the symmetric nodes " + joined(*symmetric, 0, input.size(), ","));
  }
  add(moved(input, 1, 1), "the nodes moved right by their rounding");
  add(moved(input, -1, -1), "the nodes moved left by their rounding");
  add(moved(input, -1, 1), "the nodes moved away from 1/2 by their rounding");
  add(moved(input, 1, -1), "the nodes moved towards 1/2 by their rounding");
  return found;
}

std::optional<Neighbour> ExactTableau::lookalike() const {
  const double rounding = largest_rounding(input);
  if (rounding == 0) return std::nullopt;
  const std::size_t s = rounded.b.size();
  std::vector<Surd> row_sums(s);
  for (std::size_t k = 0; k < s * s; ++k) row_sums[k / s] += input[k].value;
  const auto near = [&](const Family& family, const Polynomial& pi) {
    return near_roots(row_sums, pi, reach(rounding * stages())) &&
           has_entries(member(family, stages()), input, Float(reach(rounding), 64));
  };
  if (auto family = family_where(stages(), near)) return family;

  const auto forms = exact_forms(input);
  if (!forms) return std::nullopt;
  std::vector<std::string> rows;
  for (std::size_t i = 0; i <= s; ++i) {
    rows.push_back(fmt::format(R"(["{}"])", joined(*forms, i * s, s, R"(", ")")));
  }
  return Neighbour{
      tableau_triple(values(*forms), stages()),
      fmt::format("A = [{}], b = {}", fmt::join(rows.begin(), rows.end() - 1, ", "), rows.back()),
      Neighbour::Kind::tableau};
}

std::vector<Neighbour> ExactTableau::neighbours(const std::vector<Surd>& weight_slope) const {
  std::vector<Neighbour> found;
  const double rounding = largest_rounding(input);
  if (rounding == 0) return found;
  const double limit = accumulated(rounding, stages());

  // A + εI has the function R(z/(1 − εz)), which sees only a disc inside the left half-plane.
  for (const double size : {rounding, limit}) {
    const Rational shift = one_digit(size);
    Neighbour shifted{
        triple(),
        fmt::format("the tableau with {:.0e} added to its diagonal", nearest_double(shift)),
        Neighbour::Kind::shifted};
    for (int i = 0; i < stages(); ++i) shifted.triple.A[i][i] += shift;
    found.push_back(std::move(shifted));
    if (limit == rounding) break;
  }

  double slope = 0;
  for (const Surd& x : weight_slope) slope = std::max(slope, nearest_double(abs(x)));
  if (slope > 0 && slope <= limit) {
    Neighbour level{triple(), fmt::format("weights b that differ by at most {:.1e}", slope),
                    Neighbour::Kind::tableau};
    for (int j = 0; j < stages(); ++j) level.triple.b[j] -= weight_slope[j];
    found.push_back(std::move(level));
  }
  return found;
}

}  // namespace ahat::detail
