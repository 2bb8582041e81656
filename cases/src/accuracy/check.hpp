#pragma once

#include <cstdint>
#include <string_view>

#include "ahat/run.hpp"

#include "case/parsed_case.hpp"

namespace ahat::detail::cases {

/// A check that has measured nothing, for this reason.
CheckResult skipped_check(std::string_view reason);

/// Measures the errors of the state u, which a run of the case has reached in so many steps: in
/// time against a ReferenceSolution, and in space between that and one on a nested, finer grid.
/// Each field is measured by its own size, and the worst counts. Collective.
template <StateScalar Scalar>
CheckResult check_errors(const ParsedCase& spec, const Vector<Scalar>& u, std::int64_t steps,
                         const ProgressCallback& progress);

}  // namespace ahat::detail::cases
