#include "boundary_values.hpp"

#include <array>
#include <numeric>
#include <variant>

#include "ahat/error.hpp"

namespace ahat::detail {
namespace {

Complex value_at(ConstTile field, std::size_t j) {
  return {field.re[j], field.im != nullptr ? field.im[j] : 0};
}

}  // namespace

template <class Scalar>
BoundaryValues::BoundaryValues(const Space& space, Complex coefficient, const Function<Scalar>& g)
    : ranks_(space.layout().ranks()), coefficient_(coefficient) {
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
  AtStages g(*this, 1);
  g.set_times(std::array{t});
  double sum = 0;
  for (std::size_t k = 0; k < wall_.links.size(); ++k) {
    const auto [position, weight] = wall_.links[k];
    const Complex inside = value_at(u[position / tile_points], position % tile_points);
    sum += weight * (std::norm(inside - g(k, 0)) - std::norm(inside));
  }
  return wall_.cell * ranks_.sum(sum);
}

BoundaryValues::AtStages::AtStages(const BoundaryValues& data, int stages) : data_(data) {
  if (data.values_) values_.emplace(*data.values_, stages);
}

void BoundaryValues::AtStages::set_times(std::span<const double> times) {
  if (values_) values_->set_times(times);
}

Complex BoundaryValues::AtStages::operator()(std::size_t k, int stage) const {
  return value_at((*values_)(k / tile_points, stage), k % tile_points);
}

void BoundaryValues::AtStages::add_source(std::size_t tile, Tile slopes) const {
  if (!values_) return;
  for (std::size_t k = data_.first_link_[tile]; k < data_.first_link_[tile + 1]; ++k) {
    const auto [position, weight] = data_.wall_.links[k];
    for (int i = 0; i < slopes.count; ++i) {
      const Complex source = weight * data_.coefficient_ * (*this)(k, i);
      slopes.field(i).re[position % tile_points] += source.real();
      if (slopes.im != nullptr) slopes.field(i).im[position % tile_points] += source.imag();
    }
  }
}

}  // namespace ahat::detail
