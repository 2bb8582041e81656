#include "formula/analysis.hpp"

#include <utility>

#include "ahat/detail/subnormals.hpp"

#include "formula/linear_inputs.hpp"

namespace ahat::detail::formula {
namespace {

/// Subnormal numbers are flushed, as they are when a step evaluates the formula.
class FormulaAnalysis final : public FunctionAnalysis {
 public:
  FormulaAnalysis(Outline outline, Outline along_paths, LinearInputs linear_inputs)
      : outline_(std::move(outline)),
        along_paths_(std::move(along_paths)),
        linear_inputs_(std::move(linear_inputs)),
        is_sharp_in_state_(formula::is_sharp_in_state(along_paths_)),
        may_have_poles_(formula::may_have_poles(outline_)) {}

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

  bool is_sharp_in_state() const override { return is_sharp_in_state_; }

  double resolving_step(const StateSamples& samples) const override {
    Scratch scratch;
    return formula::resolving_step(along_paths_, linear_inputs_.extended(samples, scratch));
  }

  bool may_have_poles() const override { return may_have_poles_; }

  bool mark_poles(const StagePaths& paths, int power, Tile found) const override {
    return may_have_poles_ && formula::mark_poles(outline_, paths, power, found);
  }

 private:
  Outline outline_;
  Outline along_paths_;  ///< in which the state moves too
  LinearInputs linear_inputs_;
  bool is_sharp_in_state_;
  bool may_have_poles_;
};

}  // namespace

std::shared_ptr<const FunctionAnalysis> analyse(std::vector<Node> nodes,
                                                const std::vector<NodeId>& roots, int inputs) {
  Outline outline(nodes, roots);
  if (outline.size() > Outline::max_nodes) return nullptr;
  LinearInputs linear_inputs(nodes, inputs);
  return std::make_shared<FormulaAnalysis>(
      std::move(outline), Outline(nodes, roots, only(Variable::t) | only(Variable::state)),
      std::move(linear_inputs));
}

}  // namespace ahat::detail::formula
