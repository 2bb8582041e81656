#include "case/space.hpp"

#include <vector>

#include <fmt/format.h>

namespace ahat::app {

const Domain& Space::domain() const {
  return std::visit([](const Domain& any) -> const Domain& { return any; }, form);
}

Shape Space::shape() const {
  if (grid() == nullptr) return {static_cast<std::uint64_t>(domain().size())};
  Shape shape;
  for (const auto& axis : grid()->axes()) shape.push_back(axis.points);
  return shape;
}

std::string Space::describe() const {
  const char* plural = points().total == 1 ? "" : "s";
  if (grid() == nullptr) return fmt::format("a mesh of {} node{}", domain().size(), plural);
  return fmt::format("{} point{}", fmt::join(shape(), " × "), plural);
}

std::string Space::locate(Index point) const {
  std::vector<std::string> coordinates;
  point += static_cast<Index>(points().first);
  auto stride = static_cast<Index>(points().total);
  for (int axis = 0; axis < domain().dimension(); ++axis) {
    double position = 0;
    if (grid() != nullptr) {
      const Vector<double> along = grid()->coordinates(axis);
      stride /= along.size();
      position = along[point / stride % along.size()];
    } else {
      position = mesh()->nodes(point, axis);
    }
    coordinates.push_back(fmt::format("{} = {:g}", axis_name(axis), position));
  }
  if (coordinates.empty()) return fmt::format("index {}", point);
  return fmt::format("{} (index {})", fmt::join(coordinates, ", "), point);
}

std::string axis_name(int axis) { return {"xyz"[axis]}; }

}  // namespace ahat::app
