#include <algorithm>
#include <cctype>
#include <charconv>

#include <fmt/format.h>

#include "ahat/detail/splitting_evidence.hpp"
#include "ahat/error.hpp"
#include "ahat/method.hpp"

#include "method/exact_method.hpp"
#include "method/families.hpp"

namespace ahat {

namespace detail {

namespace {

std::vector<Literal> read_all(const std::vector<std::string_view>& items, std::string_view noun) {
  std::vector<Literal> literals;
  std::int64_t radicand = 0;
  for (const std::string_view item : items) {
    literals.push_back(read_real(item, fmt::format("{} {}", noun, literals.size() + 1)));
    radicand = common_radicand(radicand, literals.back().real.d());
  }
  return literals;
}

void require_distinct(const std::vector<Literal>& nodes) {
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      if (nodes[i].real != nodes[j].real) continue;
      throw InputError(fmt::format(
          "nodes {} and {} are both {}; a node must not be repeated{}", i + 1, j + 1,
          quote(nodes[j].text),
          nodes[j].text == "0" ? " (a decimal is written with a point, as in 0.25)" : ""));
    }
  }
}

/// 0,5 is far more often meant as one node than as two.
void require_no_decimal_comma(const std::vector<Literal>& nodes) {
  for (std::size_t j = 1; j < nodes.size(); ++j) {
    const std::string& digits = nodes[j].text;
    const bool whole = digits.find_first_not_of("0123456789") == std::string::npos;
    if (nodes[j - 1].text != "0" || !whole || digits == "1") continue;
    throw InputError(fmt::format(
        "0,{0} may have a decimal comma; write 0.{0} for one node, or 0,{0}.0 for two", digits));
  }
}

Method from_list(std::string_view text) {
  const auto items = split_list(text);
  if (items.empty() || items.size() > max_stages) {
    throw InputError(fmt::format(
        "there are {} nodes; a method has from 1 to {} stages, as in gauss:3 or 1/3,2/3",
        items.size(), max_stages));
  }
  const auto nodes = read_all(items, "node");
  require_distinct(nodes);
  require_no_decimal_comma(nodes);
  std::vector<Datum> data = with_rounding(nodes);
  std::ranges::sort(data, {}, &Datum::value);
  return Method(std::make_shared<ExactMethod>(join(nodes), NodeSet(values(data)), data));
}

Method from_polynomial(std::string_view text) {
  const auto items = split_list(text);
  if (items.size() < 2 || items.size() > max_stages + 1) {
    throw InputError(
        fmt::format("the node polynomial has {} coefficient{}; it needs from 2 to {}, "
                    "for 1 to {} stages",
                    items.size(), items.size() == 1 ? "" : "s", max_stages + 1, max_stages));
  }
  const auto literals = read_all(items, "coefficient");
  if (literals.front().real.is_zero()) {
    throw InputError("the node polynomial starts with 0; its highest power comes first");
  }
  const std::vector<Datum> data = with_rounding(literals);
  const std::vector<Surd> coefficients = values(data);
  const Polynomial pi({coefficients.rbegin(), coefficients.rend()});
  return Method(std::make_shared<ExactMethod>("poly:" + join(literals), NodeSet(pi), data));
}

Method from_family(const Family& family, std::string_view count) {
  int stages = 0;
  const auto [end, error] = std::from_chars(count.data(), count.data() + count.size(), stages);
  if (error != std::errc() || end != count.data() + count.size()) {
    throw InputError(fmt::format("{0} needs a number of stages from {1} to {2}, as in {0}:3{3}",
                                 family.name, family.fewest_stages, max_stages,
                                 count.empty() ? "" : ", not " + quote(count)));
  }
  return member(family, stages);
}

bool starts_with_word(std::string_view text, std::string_view word) {
  return std::ranges::equal(word, text.substr(0, word.size()),
                            [](unsigned char a, unsigned char b) { return a == std::tolower(b); });
}

}  // namespace

}  // namespace detail

Method nodes(std::string_view text) {
  using namespace detail;
  text = trim(text);
  if (is_meant_as_splitting(text)) {
    throw InputError(fmt::format("{} looks like a splitting method, which has weights and no nodes",
                                 quote(text)));
  }
  const std::size_t colon = text.find(':');
  const bool named =
      colon != std::string_view::npos ||
      (text.size() > 3 && std::isalpha(static_cast<unsigned char>(text[0])) &&
       text.find_first_of(",(") == std::string_view::npos && !starts_with_word(text, "sqrt"));
  if (!named) return from_list(text);

  const std::string_view name = trim(text.substr(0, colon));
  const std::string_view rest = colon < text.size() ? trim(text.substr(colon + 1)) : "";
  if (name.size() == 4 && starts_with_word(name, "poly")) return from_polynomial(rest);
  return from_family(find_family(name), rest);
}

}  // namespace ahat
