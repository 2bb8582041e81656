#include <cmath>
#include <deque>
#include <memory>
#include <utility>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/model.hpp"
#include "ahat/sundials.hpp"

#include "callback_evaluator.hpp"
#include "shifted_system.hpp"

namespace ahat::sundials {
namespace {

class MatrixSolver final : public detail::Resolvent {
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
    const detail::Tile values =
        scratch.tile(detail::complex_scalar, static_cast<int>(systems_.size()));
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

/// The adapter has checked that L is dissipative.
class MatrixOperator final : public detail::LinearOperator {
 public:
  MatrixOperator(std::shared_ptr<const Operator> op, const detail::Layout& layout)
      : operator_(std::move(op)), layout_(layout) {}

  detail::NumericalRange numerical_range() const override {
    return detail::NumericalRange::left_half_plane;
  }

  std::unique_ptr<detail::Resolvent> resolvent(int systems) const override {
    return std::make_unique<MatrixSolver>(operator_, layout_, systems);
  }

 private:
  std::shared_ptr<const Operator> operator_;
  const detail::Layout& layout_;
};

/// The unknowns of a system, which have no coordinates.
class Unknowns final : public detail::Discretisation {
 public:
  explicit Unknowns(std::size_t count) : layout_(count) {}

  const detail::Layout& layout() const override { return layout_; }
  int dimension() const override { return 0; }

  double inner(const detail::Fields& a, const detail::Fields& b) const override {
    return layout_.dot(a, b);
  }

  double sum(const detail::Fields& u) const {
    Vector<double> values(layout_.points());
    layout_.gather(u, values.data());
    return values.sum();
  }

 private:
  detail::Layout layout_;
};

class CallbackTerm final : public detail::Term {
 public:
  CallbackTerm(const System& system, std::shared_ptr<const Operator> op,
               const detail::Layout& layout)
      : operator_(std::move(op)), layout_(layout), y0_(copy_of(system.y0)), system_(system) {
    system_.y0 = y0_.get();
  }

  Traits traits() const override {
    return {.is_pointwise = false, .rounding = remainder().rounding()};
  }
  detail::TimeData time_data() const override { return detail::TimeData::callable(); }
  void require_rate() const override { remainder().require_pointwise(system_.t0, view(y0_.get())); }

  std::unique_ptr<detail::TermEvaluator> evaluator(int stages) const override {
    return std::make_unique<CallbackEvaluator>(remainder(), layout_, stages);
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
  const detail::Layout& layout_;
  Owned<N_Vector> y0_;
  System system_;  ///< with y0_ for its vector; its matrix is not used again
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
  const auto op = std::make_shared<const Operator>(system.L, "L", system.linear_solver);
  const auto space = std::make_shared<const Unknowns>(op->L.entries.rows());
  return Problem<double>(std::make_shared<detail::Model>(detail::Model::Definition{
      .space = space,
      .parts = 1,
      .operators = {std::make_shared<MatrixOperator>(op, space->layout())},
      .terms = {std::make_shared<CallbackTerm>(system, op, space->layout())},
      .observables = {
          {"mass", [space](const detail::Fields& u, double) { return space->sum(u); }}}}));
}

}  // namespace ahat::sundials
