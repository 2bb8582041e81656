#include "operators/box/box_exponential.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include "operators/box/pencils.hpp"
#include "operators/factors.hpp"

namespace ahat::detail {
namespace {

/// The flow of the second derivative along one axis.
class AxisFlow {
 public:
  AxisFlow(std::span<const double> eigenvalues, double normalisation)
      : eigenvalues_(eigenvalues), normalisation_(normalisation), table_(eigenvalues.size()) {}

  explicit AxisFlow(const AxisModes& modes)
      : AxisFlow(modes.eigenvalues, modes.transform->normalisation()) {}

  double spectral_radius() const { return -std::ranges::min(eigenvalues_); }

  Factors factors(std::complex<double> q) {
    return table_.exponentials(q, eigenvalues_.data(), eigenvalues_.size(), normalisation_);
  }

 private:
  std::span<const double> eigenvalues_;
  double normalisation_;
  FactorTable table_;
};

/// The second derivatives commute, so the flow of their sum is the product of their flows. Each of
/// those goes from points to points, and the field is never held as modes.
class BoxExponential final : public Exponential {
 public:
  BoxExponential(const Layout& layout, const std::shared_ptr<const BoxPlan>& plan,
                 std::complex<double> c)
      : layout_(layout),
        coefficient_(c),
        pencils_(layout, plan, 1, plan->first->transform->work_size()),
        first_(*plan->first),
        last_(plan->row_eigenvalues, plan->row_normalisation()) {
    if (plan->middle) middle_.emplace(*plan->middle);
  }

  double spectral_radius() const override {
    return std::abs(coefficient_) * (first_.spectral_radius() + last_.spectral_radius() +
                                     (middle_ ? middle_->spectral_radius() : 0));
  }

  void start(TileVisitor fill, double tau) override {
    flow(
        [&](std::size_t tile, Tile values) {
          layout_.clear_padding(tile, values);
          fill(tile, values);
        },
        tau);
  }

  void advance(TileVisitor change, double tau) override {
    flow([&](std::size_t tile, Tile values) { show(tile, values, change); }, tau);
  }

  void finish(TileVisitor take) override {
    layout_.for_each_tile([&](std::size_t tile) {
      Scratch scratch;
      show(tile, scratch.tile(complex_scalar, 1), take);
    });
  }

 private:
  void flow(TileVisitor fill, double tau) {
    const std::complex<double> q = tau * coefficient_;
    pencils_.filter(
        fill, {first_.factors(q), middle_ ? middle_->factors(q) : Factors{}, last_.factors(q)});
  }

  void show(std::size_t tile, const Tile& values, TileVisitor visit) {
    pencils_.read(tile, values);
    if (layout_.points_in(tile) < tile_points) layout_.clear_padding(tile, values);
    visit(tile, values);
  }

  Layout layout_;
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
