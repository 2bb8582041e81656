#pragma once

namespace ahat::detail {

/// Sets OpenMP's number of threads for the domains and steppers that this thread makes from now on.
/// Does nothing without OpenMP.
void set_threads(int count);

}  // namespace ahat::detail
