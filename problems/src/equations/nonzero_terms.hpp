#pragma once

#include <memory>

#include "ahat/detail/term.hpp"

namespace ahat::detail {

/// Those of the terms that are not zero. They are members of `owner`, and keep it alive.
template <class... Members>
Terms nonzero_terms(const std::shared_ptr<const void>& owner, const Members&... members) {
  Terms terms;
  ((members.is_zero() ? void() : void(terms.emplace_back(owner, &members))), ...);
  return terms;
}

}  // namespace ahat::detail
