#include "operators/box/box_exponential.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "operators/box/pencils.hpp"
#include "operators/factors.hpp"

namespace ahat::detail {
namespace {

std::vector<double> in_whole_tiles(std::vector<double> values) {
  values.resize((values.size() + tile_points - 1) / tile_points * tile_points);
  return values;
}

/// The flow of the second derivative along one axis.
class AxisFlow {
 public:
  AxisFlow(const std::vector<double>& eigenvalues, double normalisation)
      : eigenvalues_(in_whole_tiles(eigenvalues)),
        normalisation_(normalisation),
        table_(eigenvalues_.size()) {}

  explicit AxisFlow(const AxisModes& modes)
      : AxisFlow(modes.eigenvalues, modes.transform->normalisation()) {}

  double spectral_radius() const { return -std::ranges::min(eigenvalues_); }

  ModeFactors factors(std::complex<double> q) {
    return table_.exponentials(q, eigenvalues_.data(), eigenvalues_.size(), normalisation_);
  }

 private:
  std::vector<double> eigenvalues_;
  double normalisation_;
  FactorTable table_;
};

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
