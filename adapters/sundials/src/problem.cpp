#include <cmath>
#include <deque>
#include <memory>

#include "ahat/detail/checks.hpp"
#include "ahat/sundials.hpp"

#include "callback_term.hpp"
#include "shifted_system.hpp"

namespace ahat::sundials {
namespace {

class MatrixSolver final : public detail::ShiftedSolver {
 public:
  MatrixSolver(const std::shared_ptr<const Operator>& op, const detail::Layout& layout, int systems)
      : L_(op->L.entries),
        layout_(layout),
        in_(layout.points()),
        out_(layout.points()),
        x_(layout.points(), systems) {
    for (int k = 0; k < systems; ++k) systems_.emplace_back(op);
  }

  void apply(const detail::Fields& in, detail::Fields& out) override {
    for (int i = 0; i < in.count(); ++i) {
      layout_.for_each_tile(
          [&](std::size_t tile) { layout_.gather(tile, in[tile].field(i), in_.data()); });
      out_.noalias() = L_ * in_;
      layout_.for_each_tile(
          [&](std::size_t tile) { layout_.scatter(tile, out_.data(), out[tile].field(i)); });
    }
  }

  void factor(std::span<const Complex> shifts) override {
    for (std::size_t k = 0; k < shifts.size(); ++k) systems_[k].factor(shifts[k]);
  }

  bool costly_to_factor() const override { return true; }

  void solve(detail::TileVisitor fill, detail::TileVisitor take) override {
    detail::Scratch scratch;
    const detail::Tile values = scratch.tile(2, static_cast<int>(systems_.size()));
    layout_.for_each_tile([&](std::size_t tile) {
      fill(tile, values);
      for (int k = 0; k < values.count; ++k) layout_.gather(tile, values.field(k), column(k));
    });
    for (int k = 0; k < values.count; ++k) systems_[k].solve(x_.col(k));
    layout_.for_each_tile([&](std::size_t tile) {
      for (int k = 0; k < values.count; ++k) layout_.scatter(tile, column(k), values.field(k));
      take(tile, values);
    });
  }

 private:
  double* column(int k) { return detail::doubles(x_.col(k).data()); }

  const Entries& L_;
  const detail::Layout& layout_;
  std::deque<ShiftedSystem> systems_;
  Vector<double> in_;
  Vector<double> out_;
  Eigen::MatrixXcd x_;
};

class SystemModel final : public detail::Model {
 public:
  explicit SystemModel(const System& system)
      : operator_(std::make_shared<Operator>(system.L, "L", system.linear_solver)),
        layout_(operator_->L.entries.rows()),
        y0_(copy_of(system.y0)),
        system_(system) {
    system_.y0 = y0_.get();
    rounding_ = remainder().rounding();
  }

  Traits traits() const override {
    return {.parts = 1,
            .problem_class = ProblemClass::dissipative,
            .has_slope = true,
            .has_reaction = false,
            .slope_rounding = rounding_,
            .time_dependence = detail::TimeDependence::callables};
  }

  const detail::Layout& layout() const override { return layout_; }

  std::unique_ptr<detail::Term> term(int stages) const override {
    return std::make_unique<CallbackTerm>(remainder(), layout_, stages);
  }

  std::unique_ptr<detail::ShiftedSolver> shifted_solver(int systems) const override {
    return std::make_unique<MatrixSolver>(operator_, layout_, systems);
  }

  /// Only a linearly implicit stepper asks, as it is made, and only it needs g to be pointwise.
  std::unique_ptr<detail::LinearStageSolver> linear_stage_solver(int /*stages*/) const override {
    remainder().require_pointwise(system_.t0, view(y0_.get()));
    return nullptr;
  }

  void sample(const detail::BlockFunction& /*f*/, double /*t*/,
              detail::Fields& /*values*/) const override {
    throw InputError("function", "a SUNDIALS system has no coordinates to sample a function at");
  }

  double mass(const detail::Fields& u) const override {
    Vector<double> values(layout_.points());
    layout_.gather(u, values.data());
    return values.sum();
  }

  double energy(const detail::Fields& /*u*/, double /*t*/) const override {
    throw InputError("a SUNDIALS system does not say what its energy is");
  }

 private:
  Remainder remainder() const { return {system_, operator_->L.entries}; }

  Owned<N_Vector> copy_of(N_Vector y) const {
    detail::require_size(view(y).size(), layout_.points());
    detail::require_finite(view(y));
    auto copy = own(N_VClone(y));
    view(copy.get()) = view(y);
    return copy;
  }

  std::shared_ptr<const Operator> operator_;
  detail::Layout layout_;
  Owned<N_Vector> y0_;
  System system_;  ///< with y0_ for its vector; its matrix is not used again
  double rounding_ = 0;
};

}  // namespace

Problem<double> make_problem(const System& system) {
  if ((system.rhs == nullptr) == (system.remainder == nullptr)) {
    throw InputError("rhs",
                     "a system needs exactly one of `rhs`, which gives all of y', and `remainder`, "
                     "which gives y' − L y");
  }
  if (!std::isfinite(system.t0)) {
    throw InputError("t0", fmt::format("t0 = {}: must be finite", system.t0));
  }
  return Problem<double>(std::make_shared<SystemModel>(system));
}

}  // namespace ahat::sundials
