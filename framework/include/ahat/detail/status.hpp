#pragma once

namespace ahat::detail {

/// How a step ended, or an iteration within it.
enum class [[nodiscard]] Status{
    ok,
    not_converged,  ///< an iteration stalled, diverged or reached its cap
    not_finite,     ///< a term or the state is infinite or NaN
    false_root,     ///< the stages solve their equations, but do not follow the solution
};

}  // namespace ahat::detail
