#include "case/case_domain.hpp"

#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ahat::detail::cases {

const Domain& CaseDomain::domain() const {
  return std::visit([](const Domain& any) -> const Domain& { return any; }, form);
}

ArrayShape CaseDomain::shape() const {
  if (grid() == nullptr) return {layout_of(domain()).local_range().total};
  ArrayShape shape;
  for (const auto& axis : grid()->axes()) shape.push_back(axis.points);
  return shape;
}

std::vector<Vector<double>> CaseDomain::coordinates() const {
  std::vector<Vector<double>> axes;
  axes.reserve(domain().dimension());
  for (int axis = 0; axis < domain().dimension(); ++axis) {
    axes.push_back(grid() != nullptr ? grid()->coordinates(axis)
                                     : Vector<double>(mesh()->nodes.col(axis)));
  }
  return axes;
}

std::string CaseDomain::describe() const {
  const char* plural = points().total == 1 ? "" : "s";
  if (grid() == nullptr) return fmt::format("a mesh of {} node{}", points().total, plural);
  return fmt::format("{} point{}", fmt::join(shape(), " × "), plural);
}

std::string CaseDomain::locate(Index point) const {
  if (is_divided_mesh() && domain().dimension() > 0) {
    return fmt::format("{} (index {})", mesh()->on_petsc.value().describe(point),
                       points().first + point);
  }
  std::vector<std::string> texts;
  point += static_cast<Index>(points().first);
  auto stride = static_cast<Index>(points().total);
  for (const Vector<double>& along : coordinates()) {
    stride = grid() != nullptr ? stride / along.size() : 1;
    const double position = along[point / stride % along.size()];
    texts.push_back(fmt::format("{} = {:g}", axis_name(static_cast<int>(texts.size())), position));
  }
  if (texts.empty()) return fmt::format("index {}", point);
  return fmt::format("{} (index {})", fmt::join(texts, ", "), point);
}

std::string axis_name(int axis) { return {"xyz"[axis]}; }

}  // namespace ahat::detail::cases
