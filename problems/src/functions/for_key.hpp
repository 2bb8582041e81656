#pragma once

#include <string>

#include "ahat/error.hpp"

namespace ahat::detail {

/// Returns make(). An InputError that it throws becomes one about this key.
template <class Make>
auto for_key(const std::string& key, const Make& make) {
  try {
    return make();
  } catch (const InputError& error) {
    throw InputError(key, error.what());
  }
}

}  // namespace ahat::detail
