#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "ahat/detail/model.hpp"

#include "coefficient.hpp"
#include "space.hpp"

namespace ahat::detail {

/// What all equations share: L is a multiple of a Space's Laplacian.
class Equation : public Model {
 public:
  const Layout& layout() const final { return space_->layout(); }

  std::unique_ptr<ShiftedSolver> shifted_solver(int systems) const final {
    return space_->shifted_solver(L_, systems);
  }

  DirectCost direct_cost() const override { return space_->direct_cost(); }

  std::unique_ptr<DirectSolver> direct_solver(int systems) const override {
    return space_->direct_solver(L_, systems);
  }

  std::unique_ptr<DirectSolver> approximate_solver(int systems) const final {
    return space_->approximate_solver(L_, systems);
  }

  std::unique_ptr<LinearStageSolver> linear_stage_solver(int stages) const final {
    return space_->linear_stage_solver(L_, stages);
  }

  std::vector<Motion> motions() const final { return space_->motions(); }

  double inner(const Fields& a, const Fields& b) const final { return space_->inner(a, b); }

  int dimension() const final { return space_->dimension(); }

  void sample(const BlockFunction& f, double t, Fields& values) const final {
    require_arity(*space_, f, 0, "function");
    evaluate(*space_, f, std::array{t}, values);
  }

 protected:
  Equation(std::shared_ptr<const Space> space, ScaledLaplacian L)
      : space_(std::move(space)), L_(L) {}

  const Space& space() const { return *space_; }
  const std::shared_ptr<const Space>& shared_space() const { return space_; }
  std::complex<double> coefficient() const { return L_.coefficient; }

 private:
  std::shared_ptr<const Space> space_;
  ScaledLaplacian L_;
};

}  // namespace ahat::detail
