#include "terms/boundary_values.hpp"

#include <array>
#include <numeric>
#include <utility>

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
  Evaluator(const BoundaryValues& term, int stages) : term_(term) {
    for (const int c : term.components_) {
      data_.emplace_back(*term.fields_.boundary_value(c), stages);
    }
  }

  void set_times(std::span<const double> times) override {
    for (Coefficient::Evaluator& data : data_) data.set_times(times);
  }

  void add_source(std::size_t tile, Tile g) const override {
    for (std::size_t k = term_.first_link_[tile]; k < term_.first_link_[tile + 1]; ++k) {
      const Wall::Link& link = term_.fields_.wall().links[k];
      for (std::size_t n = 0; n < data_.size(); ++n) {
        const int c = term_.components_[n];
        for (int i = 0; i < g.count; ++i) {
          const Complex source = link.weight * term_.coefficients_[c] * (*this)(n, k, i);
          g.component(i, c).re[link.position % tile_points] += source.real();
          if (g.im != nullptr) g.component(i, c).im[link.position % tile_points] += source.imag();
        }
      }
    }
  }

  /// The data of the nth field that has any, at point k of the wall.
  Complex operator()(std::size_t n, std::size_t k, int stage) const {
    return value_at(data_[n][k / tile_points][stage], k % tile_points);
  }

 private:
  const BoundaryValues& term_;
  std::vector<Coefficient::Evaluator> data_;
};

BoundaryValues::BoundaryValues(const FieldSet& fields, std::vector<Complex> coefficients)
    : fields_(fields), coefficients_(std::move(coefficients)) {
  if (is_zero()) return;
  for (int c = 0; c < fields.size(); ++c) {
    if (fields.boundary_value(c) != nullptr) components_.push_back(c);
  }
  first_link_.resize(fields.space().layout().tiles() + 1);
  for (const Wall::Link& link : fields.wall().links) ++first_link_[link.position / tile_points + 1];
  std::partial_sum(first_link_.begin(), first_link_.end(), first_link_.begin());
}

/// The difference across each link is u − g, where the Space has counted u.
Complex BoundaryValues::squared_gradients(const Fields& u, double t) const {
  Evaluator g(*this, 1);
  g.set_times(std::array{t});
  const Wall& wall = fields_.wall();
  Complex total = 0;
  for (std::size_t n = 0; n < components_.size(); ++n) {
    double sum = 0;
    for (std::size_t k = 0; k < wall.links.size(); ++k) {
      const Wall::Link& link = wall.links[k];
      const Complex inside = value_at(u[link.position / tile_points].component(0, components_[n]),
                                      link.position % tile_points);
      sum += link.weight * (std::norm(inside - g(n, k, 0)) - std::norm(inside));
    }
    total += coefficients_[components_[n]] * wall.cell * fields_.space().layout().ranks().sum(sum);
  }
  return total;
}

TimeData BoundaryValues::time_data() const {
  TimeData data;
  for (const int c : components_) {
    const BoundFunction* g = fields_.boundary_value(c)->function();
    if (g != nullptr) data = std::move(data) + g->time_data(fields_.space());
  }
  return data;
}

/// The data are as stiff as L, and splitting them from it would lose the order.
void BoundaryValues::require_flow() const {
  throw InputError(fields_.key(components_.front(), "boundary_value"),
                   "splitting cannot take boundary values other than 0: use collocation");
}

std::unique_ptr<TermEvaluator> BoundaryValues::evaluator(int stages) const {
  return std::make_unique<Evaluator>(*this, stages);
}

}  // namespace ahat::detail
