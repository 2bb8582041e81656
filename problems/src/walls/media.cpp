#include "walls/media.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/checks.hpp"
#include "ahat/error.hpp"

#include "domains/weighted_inner.hpp"
#include "functions/for_key.hpp"

namespace ahat::detail {
namespace {

class WeightedSpace final : public Discretisation {
 public:
  WeightedSpace(std::shared_ptr<const Space> space, std::shared_ptr<const Fields> weights)
      : space_(std::move(space)), weights_(std::move(weights)) {}

  const Layout& layout() const override { return space_->layout(); }
  bool is_lumped() const override { return true; }
  int dimension() const override { return space_->dimension(); }

  double inner(const Fields& a, const Fields& b) const override {
    return weighted_inner(layout(), *weights_, a, b);
  }

 private:
  std::shared_ptr<const Space> space_;
  std::shared_ptr<const Fields> weights_;
};

/// Between kinetic coefficients of opposite signs, the problem need not have a solution.
void require_one_sign(const SteadyValues& values, const std::string& key, const Ranks& ranks) {
  if (values.uniform() || ranks.largest(-values.least()) <= 0 || ranks.largest(values.most()) <= 0)
    return;
  throw InputError(key, fmt::format("the {} changes its sign in space: it must keep one", key));
}

template <class Scalar>
Medium medium_of(const FieldSet& fields, int c, const MediumDefinition<Scalar>& given) {
  constexpr bool is_heat = parts_of<Scalar> == 1;
  const std::string key = fields.key(c, name_of_diffusion(fields));
  const std::size_t axes = std::max(fields.space().dimension(), 1);
  if (given.diffusion.size() != 1 && given.diffusion.size() != axes) {
    throw InputError(key,
                     fmt::format("the {} has {} entries: it needs one for all axes, or one for "
                                 "each of the {}",
                                 key, given.diffusion.size(), axes));
  }
  Medium medium{.diffusion = {}, .damping = given.damping, .factor = is_heat ? 1 : Complex(0, 1)};
  for (const Function<double>& along : given.diffusion) {
    medium.diffusion.push_back(
        in_cells(fields, key, along, is_heat ? Sign::non_negative : Sign::any));
    require_one_sign(medium.diffusion.back(), key, fields.space().layout().ranks());
  }
  medium.diffusion.resize(axes, SteadyValues(medium.diffusion.front()));
  medium.capacity = in_cells(fields, fields.key(c, "capacity"), given.capacity, Sign::positive);
  require_number(fields.key(c, "damping"), given.damping, Sign::non_negative);
  return medium;
}

}  // namespace

template <StateScalar Scalar>
Media::Media(const FieldSet& fields, const std::vector<MediumDefinition<Scalar>>& given)
    : fields_(fields), linear_(fields.size()) {
  const Space& space = fields.space();
  for (int c = 0; c < fields.size(); ++c) {
    const Medium& medium = media_.emplace_back(medium_of(fields, c, given[c]));
    if (!medium.constants()) {
      const bool is_capacity = !medium.capacity.uniform();
      for_key(fields.key(c, is_capacity ? "capacity" : name_of_diffusion(fields)),
              [&] { space.require_conservative("a coefficient that varies in space"); });
    }
    is_conservative_ |= !given[c].walls.empty() || fields.boundary_value(c) != nullptr ||
                        !medium.constants() || space.always_conserves();
  }
  for (int c = 0; c < fields.size() && is_conservative_; ++c) {
    for (const WallCondition<Scalar>& condition : given[c].walls) {
      const BoundWall& wall = walls_.emplace_back(fields, c, condition);
      if (std::ranges::count(given[c].walls, wall.name, &WallCondition<Scalar>::name) == 1)
        continue;
      throw InputError(wall.key, fmt::format("the wall \"{}\" has two conditions", wall.name));
    }
    for (const std::string& name : space.dirichlet_walls()) {
      walls_.emplace_back(fields, c, name, given[c].boundary_value);
    }
  }
  if (is_conservative_) couple();
  if (std::ranges::any_of(media_,
                          [](const Medium& medium) { return medium.capacity.uniform() != 1; })) {
    mean_capacities_ = field_of([&](int c) { return mean_at_points(media_[c].capacity); });
  }
}

template Media::Media(const FieldSet&, const std::vector<MediumDefinition<double>>&);
template Media::Media(const FieldSet&, const std::vector<MediumDefinition<Complex>>&);

void Media::couple() {
  const Space& space = fields_.space();
  for (const BoundWall& wall : walls_) {
    media_[wall.field].walls.push_back({&wall.points, wall.kind, wall.transfer});
  }
  std::vector<HeldNode> held;
  for (std::size_t c = 0, w = 0; c < media_.size(); ++c) {
    Conduction conduction = space.conduction(media_[c]);
    linear_[c] = std::move(conduction.linear);
    for (WallCoupling& coupling : conduction.walls) {
      for (const std::size_t k : coupling.held)
        held.push_back({walls_[w].points.positions[k], w, k});
      walls_[w++].coupling = std::move(coupling);
    }
  }
  holds_nodes_ = space.layout().ranks().any(!held.empty());
  held_ = {space.layout(), std::move(held)};
  lumped_capacities_ = field_of([&](int c) { return space.lumped(media_[c].capacity); });
}

HeldValues Media::held_values() const {
  HeldValues values;
  for (const HeldNode& node : held_.all()) {
    values.unknowns.push_back(walls_[node.wall].field * fields_.space().layout().points() +
                              node.position);
  }
  values.make_writer = [this, unknowns = values.unknowns]() -> HeldValues::Writer {
    return [this, unknowns, data = std::make_shared<WallValues>(walls_, 1)](double t, double* u) {
      data->set_times(std::array{t});
      const int parts = fields_.shape().parts;
      for (std::size_t n = 0; const HeldNode& node : held_.all()) {
        const Complex value = data->ambient(node.wall, node.wall_point, 0);
        std::copy_n(doubles(&value), parts, u + unknowns[n++] * parts);
      }
    };
  };
  return values;
}

std::shared_ptr<const Fields> Media::source_weights(const Region& region) const {
  if (region.indicator.uniform() && !mean_capacities_ && !holds_nodes_) return nullptr;
  const Vector<double> fractions = mean_at_points(region.indicator);
  return std::make_shared<Fields>(without_held(*field_of([&](int c) -> Vector<double> {
    return fractions.cwiseQuotient(mean_at_points(media_[c].capacity));
  })));
}

std::shared_ptr<const Fields> Media::flow_weights() const {
  return std::make_shared<Fields>(without_held(*field_of([&](int c) -> Vector<double> {
    return fields_.space().lumped(media_[c].capacity).cwiseInverse();
  })));
}

std::shared_ptr<const Fields> Media::ones() const {
  return field_of([&](int) { return mean_at_points(1); });
}

std::shared_ptr<const Fields> Media::volumes(const Region& region) const {
  return field_of([volumes = fields_.space().lumped(region.indicator)](int) { return volumes; });
}

std::shared_ptr<const Discretisation> Media::discretisation() const {
  if (!is_conservative_ || !mean_capacities_) return fields_.shared_space();
  return std::make_shared<WeightedSpace>(fields_.shared_space(), lumped_capacities_);
}

std::vector<Vector<double>> Media::shares(const std::vector<std::string>& materials, int c) const {
  const Space& space = fields_.space();
  const std::vector<Region> regions = regions_of(space, materials);
  const SteadyValues& capacity = media_[c].capacity;
  const Vector<double> whole = space.lumped(capacity);
  std::vector<Vector<double>> shares;
  for (const Region& region : regions) {
    const SteadyValues within(Vector<double>::NullaryExpr(
        static_cast<Index>(space.cell_centres().layout().points()),
        [&](Index cell) { return region.indicator[cell] * capacity[cell]; }));
    shares.emplace_back(space.lumped(within).cwiseQuotient(whole));
  }
  return shares;
}

Vector<double> Media::mean_at_points(const SteadyValues& in_cells) const {
  const Space& space = fields_.space();
  if (!in_cells.uniform()) return space.lumped(in_cells).cwiseQuotient(space.lumped(1));
  return Vector<double>::Constant(static_cast<Index>(space.layout().points()), in_cells[0]);
}

std::shared_ptr<Fields> Media::field_of(FunctionRef<Vector<double>(int)> values) const {
  const Layout& layout = fields_.space().layout();
  const auto points = static_cast<Index>(layout.points());
  Vector<double> all(fields_.size() * points);
  for (int c = 0; c < fields_.size(); ++c) all.segment(c * points, points) = values(c);
  auto field = std::make_shared<Fields>(layout.tiles(), fields_.shape().as_real(), 1);
  layout.scatter(all.data(), *field);
  return field;
}

Fields Media::without_held(const Fields& x) const {
  Fields rest(x.tiles(), x.shape(), 1);
  fields_.space().layout().copy(x, rest);
  for (const auto& [position, wall, k] : held_.all()) {
    set_at(rest[position / tile_points].component(0, walls_[wall].field), position, 0);
  }
  return rest;
}

}  // namespace ahat::detail
