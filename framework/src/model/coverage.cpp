#include <fmt/format.h>

#include "ahat/certificate.hpp"
#include "ahat/detail/model.hpp"
#include "ahat/detail/text.hpp"

namespace ahat::detail {

/// By von Neumann's inequality, the bounds of a notion hold for every L whose numerical range lies
/// where the notion's z does. L need not be normal.
Certificate applied_to(const Model& model, Certificate certificate) {
  const auto& [covered, lower_order, obstacle, evidence] = model.coverage();
  if (!certificate.certified()) {
    certificate.covers_ = "nothing, since the gate was bypassed";
    return certificate;
  }
  if (obstacle) {
    throw StabilityError(
        fmt::format("no method is proved stable for this equation: {}.", *obstacle),
        required_notion(certificate.problem_class()), {}, "");
  }
  certificate.covers_ =
      fmt::format("the linear part{}, whose numerical range lies {}",
                  covered.empty() ? "" : fmt::format(" ({})", list_of(covered, "and")),
                  model.traits().oscillates ? "on the imaginary axis" : "in the left half-plane");
  if (!evidence.empty()) certificate.covers_ += ", " + evidence;
  if (!lower_order.empty()) {
    certificate.covers_ +=
        fmt::format("; the rest ({}) is of lower order", list_of(lower_order, "and"));
  }
  return certificate;
}

}  // namespace ahat::detail
