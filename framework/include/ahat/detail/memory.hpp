#pragma once

#include <string_view>

namespace ahat::detail {

/// Throws InputError, for the field "points", if `what` needs more bytes than this process may use.
void require_memory(double bytes, std::string_view what);

/// An upper estimate of the bytes that a run takes. `parts` is 1 if it is real and 2 if complex.
double run_memory(double points, int parts, int stages);

}  // namespace ahat::detail
