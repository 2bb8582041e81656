#include "method/node_set.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "ahat/error.hpp"

namespace ahat::detail {

NodeSet::NodeSet(std::vector<Surd> nodes) : polynomial_(Polynomial::with_roots(nodes)) {
  std::sort(nodes.begin(), nodes.end());
  exact_.assign(nodes.begin(), nodes.end());
}

NodeSet::NodeSet(const Polynomial& polynomial) : polynomial_(monic(polynomial)) {
  const Polynomial whole = primitive(polynomial_);
  if (square_free(whole).degree() < size()) {
    throw InputError("the node polynomial has a repeated root; nodes must be distinct");
  }
  brackets_ = isolate_real_roots(whole);
  if (std::ssize(brackets_) < size()) {
    throw InputError(
        fmt::format("the node polynomial has degree {} but {} real root{}; nodes must "
                    "be real",
                    size(), brackets_.size(), brackets_.size() == 1 ? "" : "s"));
  }
  for (Bracket& bracket : brackets_) {
    bracket = refine(whole, bracket, first_precision());
    exact_.emplace_back(rational_root(whole, bracket));
  }
}

Interval NodeSet::enclose(int i, long bits) const {
  if (const auto& node = exact_[i]) return detail::enclose(*node, bits);
  const Bracket bracket =
      bits <= first_precision() ? brackets_[i] : refine(primitive(polynomial_), brackets_[i], bits);
  return detail::enclose(bracket.lower, bracket.upper, bits);
}

}  // namespace ahat::detail
