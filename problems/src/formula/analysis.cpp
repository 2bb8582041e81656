#include "formula/analysis.hpp"

#include <utility>

#include "ahat/detail/subnormals.hpp"

namespace ahat::detail::formula {
namespace {

/// Subnormal numbers are flushed, as they are when a step evaluates the formula.
class FormulaAnalysis final : public FunctionAnalysis {
 public:
  explicit FormulaAnalysis(Outline outline)
      : outline_(std::move(outline)), may_have_poles_(formula::may_have_poles(outline_)) {}

  std::optional<Breakpoint> first_breakpoint(const Lattice& lattice, double t,
                                             double end) const override {
    if (outline_.switches().empty()) return {};
    const FlushSubnormals flush;
    return formula::first_breakpoint(outline_, lattice, t, end);
  }

  double resolving_step(const Lattice& lattice, double t, double h) const override {
    const FlushSubnormals flush;
    return formula::resolving_step(outline_, lattice, t, h);
  }

  bool may_have_poles() const override { return may_have_poles_; }

  bool mark_poles(const StagePaths& paths, int power, Tile found) const override {
    return may_have_poles_ && formula::mark_poles(outline_, paths, power, found);
  }

 private:
  Outline outline_;
  bool may_have_poles_;
};

}  // namespace

std::shared_ptr<const FunctionAnalysis> analyse(Outline outline) {
  if (outline.size() > Outline::max_nodes) return nullptr;
  return std::make_shared<FormulaAnalysis>(std::move(outline));
}

}  // namespace ahat::detail::formula
