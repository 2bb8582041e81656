#include "functions/wall_correction.hpp"

#include <algorithm>
#include <cmath>

#include "functions/field_set.hpp"

namespace ahat::detail {

std::optional<WallCorrection> WallCorrection::if_needed(const FieldOperation& operation,
                                                        const FieldSet& fields,
                                                        Continuations& beyond) {
  const Space& space = fields.space();
  const auto& inputs = operation.operand_graph.inputs;
  if (!space.takes_wall_data() ||
      std::ranges::count(inputs, Input::Kind::operation, &Input::kind) > 0) {
    return std::nullopt;
  }
  bool is_needed = false;
  for (int axis = 0; axis < space.dimension(); ++axis) {
    const bool crosses =
        operation.kind == FieldOperation::Kind::laplacian || axis == operation.axis;
    if (!crosses || space.boundary(axis) != Boundary::dirichlet) continue;
    is_needed |= std::exchange(beyond[axis], Continuation::odd) == Continuation::unknown;
  }
  if (!is_needed) return std::nullopt;
  return WallCorrection(operation, fields);
}

/// The weight of a link in the Laplacian is 1/h², and that in a central difference is ±1/(2h).
WallCorrection::WallCorrection(const FieldOperation& operation, const FieldSet& fields)
    : fields_(&fields),
      wall_(fields.space().wall()),
      operand_(operation.operand, *wall_.points),
      parts_(operation.parts) {
  if (operation.kind == FieldOperation::Kind::laplacian) return;
  for (Wall::Link& link : wall_.links) {
    link.weight = link.axis == operation.axis ? link.side * std::sqrt(link.weight) / 2 : 0;
  }
}

WallCorrection::Evaluator::Evaluator(const WallCorrection& correction, int stages)
    : correction_(correction),
      operand_(correction.operand_, stages),
      values_(correction.wall_.points->layout().tiles(), {correction.parts_}, stages) {
  for (int c = 0; c < correction.fields_->size(); ++c) {
    const Coefficient* data = correction.fields_->boundary_value(c);
    boundary_values_.push_back(
        data != nullptr ? std::make_unique<Coefficient::Evaluator>(*data, stages) : nullptr);
  }
}

void WallCorrection::Evaluator::set_times(std::span<const double> times) {
  for (const auto& data : boundary_values_) {
    if (data) data->set_times(times);
  }
  operand_.set_times(times);
  const Shape shape = correction_.fields_->shape();
  for (std::size_t tile = 0; tile < values_.tiles(); ++tile) {
    Scratch scratch;
    const Tile state = scratch.tile(shape, values_.count());
    clear(state);
    for (int c = 0; c < shape.components; ++c) {
      for (int i = 0; i < state.count && boundary_values_[c]; ++i) {
        copy((*boundary_values_[c])[tile][i], state.component(i, c));
      }
    }
    operand_(tile, {zero_tile(shape, 1), state}, values_[tile]);
  }
}

void WallCorrection::Evaluator::add_to(Fields& differences) const {
  for (std::size_t k = 0; k < correction_.wall_.links.size(); ++k) {
    const Wall::Link& link = correction_.wall_.links[k];
    if (link.weight == 0) continue;
    const ConstTile from = values_[k / tile_points];
    const Tile to = differences[link.position / tile_points];
    for (int p = 0; p < to.parts(); ++p) {
      for (int i = 0; i < to.count; ++i) {
        to.field(i).part(p)[link.position % tile_points] +=
            link.weight * from.field(i).part(p)[k % tile_points];
      }
    }
  }
}

}  // namespace ahat::detail
