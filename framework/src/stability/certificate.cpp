#include "ahat/certificate.hpp"

#include <fmt/format.h>

#include "ahat/detail/coefficients.hpp"
#include "ahat/detail/splitting_evidence.hpp"

#include "method/exact_method.hpp"
#include "method/exact_relaxation.hpp"
#include "stability/analysis.hpp"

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

std::string shortened(const std::string& name) {
  const std::size_t comma = name.find(',', 80);
  return comma == std::string::npos ? name : name.substr(0, comma) + ",…";
}

/// What the input seems to stand for, if that passes. Otherwise Radau nodes, which damp, for Â and
/// Gauss nodes, which conserve, for Î.
std::string certified_alternative(const Stability& stability, Notion required) {
  const auto& lookalike = analysis_of(exact_of(stability)).lookalike();
  const bool is_nodes = lookalike && lookalike->kind == detail::Neighbour::Kind::collocation;
  if (is_nodes && lookalike->decision.holds(required)) return lookalike->description;
  return fmt::format("{}:{}", required == Notion::a_hat ? "radau" : "gauss", stability.stages());
}

}  // namespace

void require(const Stability& stability, ProblemClass problem_class) {
  const Notion required = required_notion(problem_class);
  if (stability.holds(required)) return;

  std::string message = fmt::format(
      "{} is not {}-stable, which a {} problem needs.", shortened(stability.name()),
      symbol(required), problem_class == ProblemClass::dissipative ? "dissipative" : "dispersive");
  std::vector<Notion> failed;
  std::string last_reason;
  for (const Notion part : parts(required)) {
    const auto witness = stability.witness(part);
    if (!witness) continue;
    failed.push_back(part);
    message += witness->reason == last_reason
                   ? fmt::format(" {} fails there too.", symbol(part))
                   : fmt::format(" {} fails: {}.", symbol(part), witness->reason);
    last_reason = witness->reason;
  }
  if (const auto witness = stability.witness(required); witness && witness->within_rounding) {
    message += fmt::format(" The failure lies within the rounding of the input: {}.",
                           *witness->within_rounding);
  }
  const std::string alternative = certified_alternative(stability, required);
  message += fmt::format(" Use {} instead, which is {}-stable.", alternative, symbol(required));
  throw StabilityError(message, required, failed, alternative);
}

Certificate::Certificate(Method method, std::optional<Relaxation> relaxation,
                         ProblemClass problem_class, bool certified)
    : method_(std::move(method)),
      relaxation_(std::move(relaxation)),
      problem_class_(problem_class),
      certified_(certified) {}

Certificate::Certificate(SplittingMethod splitting, ProblemClass problem_class, bool certified)
    : splitting_(std::move(splitting)), problem_class_(problem_class), certified_(certified) {}

const Method& Certificate::method() const {
  if (!method_) {
    throw InputError("the certificate is that of a splitting method, which has no nodes");
  }
  return *method_;
}

std::vector<std::string> Certificate::warnings() const {
  if (!method_) return {};
  return Stability(*method_).warnings(required_notion(problem_class_));
}

Certificate certify(const Method& method, ProblemClass problem_class) {
  require(Stability(method), problem_class);
  return {method, std::nullopt, problem_class, true};
}

Certificate certify(const Relaxation& relaxation, ProblemClass problem_class) {
  require(Stability(relaxation.method()), problem_class);
  require_admissible(exact_of(relaxation), problem_class);
  return {relaxation.method(), relaxation, problem_class, true};
}

Certificate certify(const SplittingMethod& method, ProblemClass linear_class) {
  const auto witness = detail::backward_substep(method);
  if (linear_class == ProblemClass::dispersive || !witness) return {method, linear_class, true};
  throw StabilityError(
      fmt::format("{} is not Â-stable, which diffusion or damping needs: {}. Real weights with no "
                  "backward substep allow only order 2 (Sheng; Suzuki; Goldman and Kaper). Use "
                  "strang instead, which is Â-stable, or collocation for a higher order.",
                  shortened(method.name()), witness->reason),
      Notion::a_hat, {Notion::a}, "strang");
}

Certificate certify(const SplittingMethod& method, ProblemClass linear_class, Uncertified) {
  return {method, linear_class, false};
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
