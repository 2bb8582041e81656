#include "operators/box/box_exponential.hpp"

#include <optional>

#include "operators/box/axis_flow.hpp"
#include "operators/box/pencils.hpp"

namespace ahat::detail {
namespace {

/// The second derivatives commute, so the flow of their sum is the product of their flows. Each of
/// those goes from points to points, and the field is never held as modes.
class BoxExponential final : public Exponential {
 public:
  BoxExponential(const Layout& layout, const std::shared_ptr<const BoxPlan>& plan,
                 std::complex<double> c)
      : coefficient_(c),
        pencils_(layout, plan, 1, plan->first->transform->work_size()),
        first_(*plan->first),
        last_(plan->row_eigenvalues, plan->row_normalisation()) {
    if (plan->middle) middle_.emplace(*plan->middle);
  }

  double spectral_radius() const override {
    return std::abs(coefficient_) * (first_.spectral_radius() + last_.spectral_radius() +
                                     (middle_ ? middle_->spectral_radius() : 0));
  }

  void start(TileVisitor fill, double tau) override { advance(fill, tau); }

  void advance(TileVisitor change, double tau) override {
    const std::complex<double> q = tau * coefficient_;
    pencils_.filter(change, {first_.factors(q), middle_ ? middle_->factors(q) : ModeFactors{},
                             last_.factors(q)});
  }

  void finish(TileVisitor take) override { pencils_.read(take); }

 private:
  std::complex<double> coefficient_;
  Pencils pencils_;
  AxisFlow first_;
  std::optional<AxisFlow> middle_;
  AxisFlow last_;
};

}  // namespace

std::unique_ptr<Exponential> box_exponential(const Layout& layout,
                                             const std::shared_ptr<const BoxPlan>& plan,
                                             std::complex<double> c) {
  return std::make_unique<BoxExponential>(layout, plan, c);
}

}  // namespace ahat::detail
