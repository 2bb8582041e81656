#include "ahat/stability.hpp"

#include <fmt/format.h>

#include "method/exact_method.hpp"
#include "method/exact_tableau.hpp"
#include "stability/analysis.hpp"

namespace ahat {

namespace {

constexpr double worrying_bound = 1e6;

std::vector<std::string> exact_strings(const detail::Polynomial& p) {
  std::vector<std::string> strings;
  for (const detail::Surd& x : p.coefficients()) strings.push_back(to_string(x));
  return strings;
}

}  // namespace

Stability::Stability(const Method& method) : method_(exact_of(method)) {}
Stability::Stability(const Tableau& tableau) : method_(exact_of(tableau)) {}

const std::string& Stability::name() const { return method_->name; }
int Stability::stages() const { return method_->stages(); }
Properties Stability::properties() const { return method_->properties(); }

bool Stability::holds(Notion notion) const {
  return analysis_of(*method_).decision().holds(notion);
}

std::optional<Witness> Stability::witness(Notion notion) const {
  if (holds(notion)) return std::nullopt;
  return analysis_of(*method_).witness(notion);
}

std::optional<double> Stability::bound(Notion notion) const {
  if (!holds(notion)) return std::nullopt;
  return analysis_of(*method_).bound(notion);
}

std::vector<std::string> Stability::warnings(Notion hat) const {
  std::vector<std::string> sentences;
  for (const Notion part : parts(hat)) {
    const double supremum = bound(part).value_or(0);
    if (supremum <= worrying_bound) continue;
    const bool weights = part == Notion::as || part == Notion::is;
    sentences.push_back(fmt::format(
        "the method is {}-stable, but its bound is large: ‖{}(I − zA)⁻¹‖ reaches {:.3g}, so errors "
        "in the stages can grow that much",
        symbol(part), weights ? "z bᵀ" : "", supremum));
  }
  return sentences;
}

StabilityFunction Stability::stability_function() const {
  const detail::Decision& decision = analysis_of(*method_).decision();
  return {exact_strings(decision.p), exact_strings(decision.q)};
}

bool Stability::l_stable() const {
  const detail::Decision& decision = analysis_of(*method_).decision();
  return holds(Notion::a) && decision.p.degree() < decision.q.degree();
}

std::optional<std::string> Stability::looks_like() const {
  const auto& lookalike = analysis_of(*method_).lookalike();
  return lookalike ? std::optional(lookalike->description) : std::nullopt;
}

}  // namespace ahat
