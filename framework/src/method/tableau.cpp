#include "ahat/tableau.hpp"

#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "exact/interval.hpp"
#include "method/exact_tableau.hpp"

namespace ahat {

namespace detail {

namespace {

Surd sum(const std::vector<Surd>& row) { return std::accumulate(row.begin(), row.end(), Surd()); }

template <class T>
void require_square(const Matrix<T>& A, const std::vector<T>& b, const std::vector<T>& c) {
  const std::size_t s = A.size();
  if (s < 1 || s > max_stages) {
    throw InputError("A",
                     fmt::format("A has {} rows; a method has from 1 to {} stages", s, max_stages));
  }
  const auto require_full = [&](const std::vector<T>& row, const std::string& field,
                                const std::string& what) {
    if (row.size() == s) return;
    const std::string advice = row.size() < s ? fmt::format("write all {}, zeros too", s)
                                              : "a decimal has a point, not a comma";
    throw InputError(
        field, fmt::format("{} has {} {}, but A has {} row{}; {}", what, row.size(),
                           row.size() == 1 ? "entry" : "entries", s, s == 1 ? "" : "s", advice));
  };
  for (std::size_t i = 0; i < s; ++i) {
    require_full(A[i], fmt::format("A[{}]", i), fmt::format("row {} of A", i + 1));
  }
  require_full(b, "b", "b");
  if (!c.empty()) require_full(c, "c", "c");
}

/// The rows of A, then b, then c.
template <class T>
std::vector<T> flatten(const Matrix<T>& A, const std::vector<T>& b, const std::vector<T>& c) {
  require_square(A, b, c);
  std::vector<T> all;
  for (const auto& row : A) all.insert(all.end(), row.begin(), row.end());
  all.insert(all.end(), b.begin(), b.end());
  all.insert(all.end(), c.begin(), c.end());
  return all;
}

std::vector<Datum> read_entries(const std::vector<std::string>& texts, std::size_t s) {
  std::vector<Literal> literals;
  std::int64_t radicand = 0;
  for (std::size_t k = 0; k < texts.size(); ++k) {
    const std::size_t row = k / s;
    const std::string list = row < s ? fmt::format("A[{}]", row) : row == s ? "b" : "c";
    const std::string place = row < s ? fmt::format("row {} of A", row + 1) : list;
    try {
      literals.push_back(read_real(texts[k], fmt::format("entry {} of {}", k % s + 1, place)));
      radicand = common_radicand(radicand, literals.back().real.d());
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}[{}]", list, k % s), error.what());
    }
  }
  return with_rounding(literals);
}

void require_row_sums(const std::vector<Datum>& data, std::size_t s) {
  for (std::size_t i = 0; s * s + s + i < data.size(); ++i) {
    const Datum& node = data[s * s + s + i];
    Surd row_sum;
    double rounding = node.rounding;
    for (std::size_t j = 0; j < s; ++j) {
      row_sum += data[i * s + j].value;
      rounding += data[i * s + j].rounding;
    }
    const Surd gap = abs(row_sum - node.value);
    if (gap <= reach(accumulated(rounding, static_cast<int>(s)))) continue;
    const bool is_short = rounding == 0 && bit_length(row_sum) < 32;
    throw InputError(
        fmt::format("c[{}]", i),
        fmt::format("row {} of A sums to {}, but its c is {}; c must be the row sums of A, and "
                    "these differ by {:.2g}",
                    i + 1, is_short ? to_string(row_sum) : fmt::to_string(nearest_double(row_sum)),
                    node.text, nearest_double(gap)));
  }
}

/// The stability test takes powers of the common denominator, so a huge one would take hours.
void require_tractable(const std::vector<Datum>& entries, std::size_t s) {
  const auto digits = static_cast<long>(200'000 / (s * s));
  Integer common = 1;
  for (const Datum& entry : entries) {
    common = lcm(common, lcm(denominator(entry.value.a()), denominator(entry.value.b())));
    if (bit_length(common) * 3 / 10 <= digits) continue;
    throw InputError("A", fmt::format("the common denominator of A and b has more than {} digits, "
                                      "which is the limit for {} stages; give them as decimals",
                                      digits, s));
  }
}

std::shared_ptr<const ExactTableau> make_tableau(std::vector<Datum> data, std::size_t s,
                                                 std::string name) {
  require_row_sums(data, s);
  data.resize(s * s + s);
  require_tractable(data, s);
  return std::make_shared<ExactTableau>(std::move(name), std::move(data), static_cast<int>(s));
}

template <class Round>
auto round_entries(const Triple& exact, Round round) {
  Butcher<decltype(round(Surd()))> tableau;
  for (std::size_t i = 0; i < exact.b.size(); ++i) {
    tableau.c.push_back(round(sum(exact.A[i])));
    tableau.b.push_back(round(exact.b[i]));
    auto& row = tableau.A.emplace_back();
    for (const Surd& a : exact.A[i]) row.push_back(round(a));
  }
  return tableau;
}

}  // namespace

Triple tableau_triple(const std::vector<Surd>& entries, int stages) {
  Triple triple{.A = {}, .b = {entries.end() - stages, entries.end()}, .e = {}};
  for (auto row = entries.begin(); std::ssize(triple.A) < stages; row += stages) {
    triple.A.emplace_back(row, row + stages);
  }
  triple.e.assign(stages, 1);
  return triple;
}

ExactTableau::ExactTableau(std::string text, std::vector<Datum> entries, int stages) {
  name = std::move(text);
  input = std::move(entries);
  rounded = round_entries(tableau_triple(values(input), stages),
                          [](const Surd& x) { return nearest_double(x); });
}

Butcher<Float> ExactTableau::tableau(long bits) const {
  return round_entries(triple(), [bits](const Surd& x) { return approximate(x, bits); });
}

}  // namespace detail

Tableau::Tableau(std::shared_ptr<const detail::ExactTableau> exact) : exact_(std::move(exact)) {}

Tableau Tableau::parse(const std::vector<std::vector<std::string>>& A,
                       const std::vector<std::string>& b, const std::vector<std::string>& c,
                       std::string name) {
  auto data = detail::read_entries(detail::flatten(A, b, c), A.size());
  return Tableau(detail::make_tableau(std::move(data), A.size(), std::move(name)));
}

Tableau Tableau::from_doubles(const std::vector<std::vector<double>>& A,
                              const std::vector<double>& b, const std::vector<double>& c,
                              std::string name) {
  const std::vector<double> numbers = detail::flatten(A, b, c);
  std::vector<std::string> shortest(numbers.size());
  std::ranges::transform(numbers, shortest.begin(), [](double x) { return fmt::to_string(x); });
  auto data = detail::read_entries(shortest, A.size());
  std::ranges::transform(data, numbers, data.begin(), detail::as_double);
  return Tableau(detail::make_tableau(std::move(data), A.size(), std::move(name)));
}

const std::string& Tableau::name() const { return exact_->name; }
int Tableau::stages() const { return exact_->stages(); }
const std::vector<double>& Tableau::c() const { return exact_->rounded.c; }
const std::vector<std::vector<double>>& Tableau::A() const { return exact_->rounded.A; }
const std::vector<double>& Tableau::b() const { return exact_->rounded.b; }

}  // namespace ahat
