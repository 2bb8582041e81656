#include "ahat/stability.hpp"

#include <fmt/core.h>

#include "method/exact_method.hpp"
#include "stability/analysis.hpp"

namespace ahat {

namespace {

const detail::Decision& decision_of(const detail::RungeKutta& method) {
  return method.analysis.get([&] { return detail::Analysis{decide(method.triple())}; }).decision;
}

}  // namespace

Stability::Stability(const Method& method) : method_(exact_of(method)) {}

const std::string& Stability::name() const { return method_->name; }
int Stability::stages() const { return method_->stages(); }
bool Stability::holds(Notion notion) const { return decision_of(*method_).holds(notion); }

}  // namespace ahat
