#include "ahat/certificate.hpp"

#include <fmt/core.h>

#include "ahat/detail/coefficients.hpp"

#include "method/exact_method.hpp"
#include "method/exact_relaxation.hpp"

namespace ahat {

namespace {

void require_admissible(const detail::ExactRelaxation& relaxation, ProblemClass problem_class) {
  if (!relaxation.inadmissible) return;
  throw StabilityError(
      fmt::format("D has the eigenvalue {}, which is not inside the unit circle, so errors in the "
                  "extrapolated term would not die out. Use eigenvalues of modulus below 1, such "
                  "as all 0 (the default), or Besse's relaxation: the node 1/2 with D = -1.",
                  *relaxation.inadmissible),
      required_notion(problem_class), {}, relaxation.method.name());
}

}  // namespace

void require(const Stability& stability, ProblemClass problem_class) {
  const Notion required = required_notion(problem_class);
  if (stability.holds(required)) return;
  std::vector<Notion> failed;
  std::string names;
  for (const Notion part : parts(required)) {
    if (stability.holds(part)) continue;
    failed.push_back(part);
    names += fmt::format(" {}", symbol(part));
  }
  const std::string alternative = fmt::format("gauss:{}", stability.stages());
  throw StabilityError(fmt::format("{} is not {}-stable: it fails{}. Use {} instead.",
                                   stability.name(), symbol(required), names, alternative),
                       required, failed, alternative);
}

Certificate::Certificate(Method method, std::optional<Relaxation> relaxation,
                         ProblemClass problem_class, bool certified)
    : method_(std::move(method)),
      relaxation_(std::move(relaxation)),
      problem_class_(problem_class),
      certified_(certified) {}

std::vector<std::string> Certificate::warnings() const { return {}; }

Certificate certify(const Method& method, ProblemClass problem_class) {
  require(Stability(method), problem_class);
  return {method, std::nullopt, problem_class, true};
}

Certificate certify(const Relaxation& relaxation, ProblemClass problem_class) {
  require(Stability(relaxation.method()), problem_class);
  require_admissible(exact_of(relaxation), problem_class);
  return {relaxation.method(), relaxation, problem_class, true};
}

Certificate certify(const Method& method, ProblemClass problem_class, Uncertified) {
  return {method, std::nullopt, problem_class, false};
}

Certificate certify(const Relaxation& relaxation, ProblemClass problem_class, Uncertified) {
  return {relaxation.method(), relaxation, problem_class, false};
}

detail::StageCoefficients detail::stage_coefficients(const Certificate& certificate) {
  return exact_of(certificate.method())->stage_coefficients;
}

detail::NordsieckCoefficients detail::nordsieck_coefficients(const Certificate& certificate) {
  const auto& relaxation = certificate.relaxation();
  if (!relaxation) throw InputError("the certificate is not that of a linearly implicit method");
  return exact_of(*relaxation).nordsieck;
}

}  // namespace ahat
