#include "terms/boundary_values.hpp"

#include <array>
#include <numeric>
#include <variant>

#include "ahat/error.hpp"

namespace ahat::detail {
namespace {

Complex value_at(ConstTile field, std::size_t j) {
  // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): it takes the fields for empty ones
  return {field.re[j], field.im != nullptr ? field.im[j] : 0};
}

}  // namespace

class BoundaryValues::Evaluator final : public TermEvaluator {
 public:
  Evaluator(const BoundaryValues& data, int stages) : data_(data), values_(*data.values_, stages) {}

  void set_times(std::span<const double> times) override { values_.set_times(times); }

  void add_source(std::size_t tile, Tile g) const override {
    for (std::size_t k = data_.first_link_[tile]; k < data_.first_link_[tile + 1]; ++k) {
      const auto [position, weight] = data_.wall_.links[k];
      for (int i = 0; i < g.count; ++i) {
        const Complex source = weight * data_.coefficient_ * (*this)(k, i);
        g.field(i).re[position % tile_points] += source.real();
        if (g.im != nullptr) g.field(i).im[position % tile_points] += source.imag();
      }
    }
  }

  /// The data at point k of the wall.
  Complex operator()(std::size_t k, int stage) const {
    return value_at(values_(k / tile_points, stage), k % tile_points);
  }

 private:
  const BoundaryValues& data_;
  Coefficient::AtStages values_;
};

template <class Scalar>
BoundaryValues::BoundaryValues(const Space& space, Complex coefficient, const Function<Scalar>& g)
    : space_(space), coefficient_(coefficient) {
  const auto definition = definition_of(g, {{}, space.dimension(), true}, "boundary_value");
  const auto* constant = std::get_if<Scalar>(&definition);
  if (constant != nullptr && *constant == 0.0) return;
  if (std::holds_alternative<Vector<Scalar>>(definition)) {
    throw InputError("boundary_value",
                     "the boundary_value must be a number or a function, since a vector has no "
                     "values on the boundary");
  }
  wall_ = space.wall();
  values_.emplace(wall_.points, g, "boundary_value");
  first_link_.resize(space.layout().tiles() + 1);
  for (const Wall::Link& link : wall_.links) ++first_link_[link.position / tile_points + 1];
  std::partial_sum(first_link_.begin(), first_link_.end(), first_link_.begin());
}

template BoundaryValues::BoundaryValues(const Space&, Complex, const Function<double>&);
template BoundaryValues::BoundaryValues(const Space&, Complex, const Function<Complex>&);

/// The difference across each link is u − g, where the Space has counted u.
double BoundaryValues::squared_gradient(const Fields& u, double t) const {
  if (is_zero()) return 0;
  Evaluator g(*this, 1);
  g.set_times(std::array{t});
  double sum = 0;
  for (std::size_t k = 0; k < wall_.links.size(); ++k) {
    const auto [position, weight] = wall_.links[k];
    const Complex inside = value_at(u[position / tile_points], position % tile_points);
    sum += weight * (std::norm(inside - g(k, 0)) - std::norm(inside));
  }
  return wall_.cell * space_.layout().ranks().sum(sum);
}

/// The data are as stiff as L, and splitting them from it would lose the order.
void BoundaryValues::require_flow() const {
  throw InputError("boundary_value",
                   "splitting cannot take boundary values other than 0: use collocation");
}

std::unique_ptr<TermEvaluator> BoundaryValues::evaluator(int stages) const {
  return std::make_unique<Evaluator>(*this, stages);
}

}  // namespace ahat::detail
