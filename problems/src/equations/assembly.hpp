#pragma once

#include <memory>
#include <type_traits>
#include <vector>

#include "ahat/detail/term.hpp"

namespace ahat::detail {

/// Those of the terms that are not zero. They belong to `owner`, and keep it alive.
template <class... Members>
Terms nonzero_terms(const std::shared_ptr<const void>& owner, const Members&... members) {
  Terms terms;
  ((members.is_zero() ? void() : void(terms.emplace_back(owner, &members))), ...);
  return terms;
}

/// The list of property(c) for c = 0 … count − 1.
template <class Property>
auto for_each_field(std::size_t count, const Property& property) {
  std::vector<std::decay_t<decltype(property(0))>> list;
  for (std::size_t c = 0; c < count; ++c) list.push_back(property(static_cast<int>(c)));
  return list;
}

}  // namespace ahat::detail
