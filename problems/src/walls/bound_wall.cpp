#include "walls/bound_wall.hpp"

#include <variant>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "functions/for_key.hpp"
#include "functions/steady_values.hpp"

namespace ahat::detail {
namespace {

template <class Scalar>
bool is_given(const Definition<Scalar>& definition) {
  const auto* constant = std::get_if<Scalar>(&definition);
  return constant == nullptr || *constant != 0.0;
}

template <class Scalar>
std::optional<Coefficient> wall_data(const WallPoints& wall, const std::string& key,
                                     const Definition<Scalar>& definition) {
  if (!is_given(definition)) return std::nullopt;
  if (!std::holds_alternative<Vector<Scalar>>(definition)) {
    return Coefficient(*wall.points, key, definition);
  }
  throw InputError(key, fmt::format("the {} must be a number or a function", key));
}

}  // namespace

template <StateScalar Scalar>
BoundWall::BoundWall(const FieldSet& fields, int c, const WallCondition<Scalar>& condition)
    : name(condition.name),
      key(fields.names().empty() ? "walls." + name
                                 : fmt::format("walls.{}.{}", name, fields.names()[c])),
      field(c),
      kind(WallKind::insulated) {
  const Space& space = fields.space();
  const Signature of_place{.dimension = space.dimension(), .time = true};
  Signature of_state = fields.signature(c);
  of_state.whole_fields = false;
  const auto q = definition_of(condition.flux, of_state, key + ".flux");
  const auto outside = definition_of(condition.ambient, of_place, key + ".ambient");
  const bool has_transfer = is_given(
      definition_of(condition.transfer, {.dimension = space.dimension()}, key + ".transfer"));
  if (is_given(q) || has_transfer) kind = WallKind::exchange;
  if (condition.value) {
    if (kind == WallKind::exchange || is_given(outside)) {
      throw InputError(key, "a wall with a value takes no flux, transfer or ambient");
    }
    kind = WallKind::value;
  }

  points = for_key(key, [&] { return space.wall_points(name, kind); });
  if (space.boundary(points.side / 2) == Boundary::dirichlet) {
    throw InputError(key, fmt::format("the wall {} needs Boundary::neumann on its axis, which puts "
                                      "the points at the centres of cells",
                                      name));
  }
  if (condition.value) {
    ambient = wall_data(points, key + ".value",
                        definition_of(*condition.value, of_place, key + ".value"));
    return;
  }
  transfer = at_points(*points.points, key + ".transfer", condition.transfer, Sign::non_negative);
  if (has_transfer) ambient = wall_data(points, key + ".ambient", outside);
  const auto* code = std::get_if<BlockFunction>(&q);
  if (code != nullptr && code->form && code->form->uses_state()) {
    flux_of_state = *code;
  } else {
    flux = wall_data(points, key + ".flux", q);
  }
}

template <StateScalar Scalar>
BoundWall::BoundWall(const FieldSet& fields, int c, const std::string& wall,
                     const Function<Scalar>& value)
    : name(wall),
      key(fields.key(c, "boundary_value")),
      field(c),
      kind(WallKind::value),
      points(fields.space().wall_points(wall, kind)),
      ambient(wall_data(points, key,
                        definition_of(value, {{}, fields.space().dimension(), true}, key))) {}

template BoundWall::BoundWall(const FieldSet&, int, const WallCondition<double>&);
template BoundWall::BoundWall(const FieldSet&, int, const WallCondition<Complex>&);
template BoundWall::BoundWall(const FieldSet&, int, const std::string&, const Function<double>&);
template BoundWall::BoundWall(const FieldSet&, int, const std::string&, const Function<Complex>&);

WallValues::WallValues(std::span<const BoundWall> walls, int stages) {
  for (const BoundWall& wall : walls) {
    ambients_.push_back(wall.ambient ? Values(std::in_place, *wall.ambient, stages) : Values());
    fluxes_.push_back(wall.flux ? Values(std::in_place, *wall.flux, stages) : Values());
  }
}

void WallValues::set_times(std::span<const double> times) {
  for (auto* list : {&ambients_, &fluxes_}) {
    for (Values& values : *list) {
      if (values) values->set_times(times);
    }
  }
}

}  // namespace ahat::detail
