#pragma once

#include <iomanip>
#include <new>
#include <sstream>
#include <string_view>

#include "ahat/detail/memory.hpp"
#include "ahat/error.hpp"

namespace ahat::detail {

/// Returns make(), which allocates at least so many bytes for `what`. The rest, such as the fill of
/// a sparse factor, is not known beforehand, so running out of memory is an InputError too.
template <class Make>
auto within_memory(double bytes, std::string_view what, const Make& make) {
  require_memory(bytes, what);
  try {
    return make();
  } catch (const std::bad_alloc&) {
    std::ostringstream message;
    message << what << " needs at least " << std::setprecision(3) << bytes / 1e9
            << " GB of memory, and more than is left";
    throw InputError(message.str());
  }
}

}  // namespace ahat::detail
