#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/cell_map.hpp"
#include "ahat/error.hpp"

#include "domains/packing.hpp"
#include "operators/cells/cell_part.hpp"

namespace ahat::detail {

void serialize(Packing& packing, CellPart& part) {
  const auto shape = [&](CellShape& of_cell) {
    auto number = static_cast<int>(of_cell);
    packing.number(number);
    of_cell = static_cast<CellShape>(number);
  };
  for (std::size_t* number : {&part.owned.first, &part.owned.count, &part.owned.total}) {
    packing.number(*number);
  }
  packing.numbers(part.ghosts);
  packing.matrix(part.nodes);
  packing.sequence(part.cells, [&](MeshCell& cell) {
    shape(cell.shape);
    for (int k = 0; k < corners_of(cell.shape); ++k) packing.number(cell.corners[k]);
  });
  packing.by_name(part.materials, [&](std::vector<int>& cells) { packing.numbers(cells); });
  packing.by_name(part.walls, [&](CellPart::Wall& wall) {
    shape(wall.shape);
    packing.numbers(wall.nodes);
    packing.numbers(wall.areas);
    packing.matrix(wall.places);
  });
}

namespace {

/// For each node, whether it shares a cell with one of these.
std::vector<bool> neighbours_of(LocalRange nodes, const CellPart& whole) {
  std::vector<bool> is_near(nodes.total);
  for (const MeshCell& cell : whole.cells) {
    const std::span<const int> corners = corners_of(cell);
    if (std::ranges::none_of(corners, [&](int node) { return nodes.holds(node); })) continue;
    for (const int node : corners) is_near[node] = true;
  }
  return is_near;
}

void take_walls(const CellPart& whole, CellPart& part) {
  const std::vector<bool> is_near = neighbours_of(part.owned, whole);
  for (const auto& [name, all] : whole.walls) {
    CellPart::Wall& wall = part.walls[name] = {all.shape};
    for (std::size_t k = 0; k < all.nodes.size(); ++k) {
      if (!part.owned.holds(all.nodes[k])) continue;
      wall.nodes.push_back(all.nodes[k]);
      wall.areas.push_back(all.areas[k]);
    }
    for (const int node : all.nodes) {
      if (is_near[node] && !part.owned.holds(node)) wall.nodes.push_back(node);
    }
    wall.places = rows_of(whole.nodes, wall.nodes);
  }
}

/// Finds the ghosts of cells whose corners are still numbers among all nodes, and renumbers those.
void take_nodes(const CellPart& whole, CellPart& part) {
  std::vector<bool> is_corner(part.owned.total);
  for (const MeshCell& cell : part.cells) {
    for (const int node : corners_of(cell)) is_corner[node] = true;
  }
  for (int node = 0; node < std::ssize(is_corner); ++node) {
    if (is_corner[node] && !part.owned.holds(node)) part.ghosts.push_back(node);
  }
  std::vector<int> numbers(part.owned.count + part.ghosts.size());
  std::vector<int> row_of(part.owned.total);
  for (int row = 0; row < std::ssize(numbers); ++row) {
    numbers[row] = part.number_of(row);
    row_of[numbers[row]] = row;
  }
  part.nodes = rows_of(whole.nodes, numbers);
  for (MeshCell& cell : part.cells) {
    for (int k = 0; k < corners_of(cell.shape); ++k) cell.corners[k] = row_of[cell.corners[k]];
  }
}

CellPart part_for(int rank, const Ranks& ranks, const CellPart& whole) {
  if (std::cmp_less(std::min(whole.cells.size(), whole.owned.total), ranks.size())) {
    throw InputError(fmt::format("a mesh of {} nodes and {} cells cannot be divided among {} ranks",
                                 whole.owned.total, whole.cells.size(), ranks.size()));
  }
  CellPart part;
  part.owned = ranks.local_range(whole.owned.total, rank);
  const LocalRange cells = ranks.local_range(whole.cells.size(), rank);
  const auto own_cells = std::span(whole.cells).subspan(cells.first, cells.count);
  part.cells.assign(own_cells.begin(), own_cells.end());
  take_nodes(whole, part);
  for (const auto& [name, places] : whole.materials) {
    std::vector<int>& own = part.materials[name];
    for (const int place : places) {
      if (cells.holds(place)) own.push_back(place - static_cast<int>(cells.first));
    }
  }
  take_walls(whole, part);
  return part;
}

}  // namespace

CellPart scatter_part(const CellPart* whole, const Ranks& ranks) {
  return scatter_parts(ranks, [&](int rank) { return part_for(rank, ranks, *whole); });
}

Vector<double> CellPart::add_to_owners(Vector<double> values, const Ranks& ranks) const {
  std::vector<Packet> out(ranks.size());
  for (auto row = static_cast<Index>(owned.count); const int node : ghosts) {
    Packet& packet = out[ranks.owner(node, owned.total)];
    packet.insert(packet.end(), {static_cast<double>(node), values[row++]});
  }
  values.conservativeResize(static_cast<Index>(owned.count));
  for (const Packet& packet : all_to_all(ranks, std::move(out))) {
    for (std::size_t k = 0; k < packet.size(); k += 2) {
      values[static_cast<Index>(packet[k]) - static_cast<Index>(owned.first)] += packet[k + 1];
    }
  }
  return values;
}

/// The ghosts ascend, so their owners' answers come in their order.
Vector<double> CellPart::with_ghosts(Vector<double> values, const Ranks& ranks) const {
  std::vector<Packet> wanted(ranks.size());
  for (const int node : ghosts) wanted[ranks.owner(node, owned.total)].push_back(node);
  std::vector<Packet> answers = all_to_all(ranks, std::move(wanted));
  for (Packet& packet : answers) {
    for (double& item : packet) {
      item = values[static_cast<Index>(item) - static_cast<Index>(owned.first)];
    }
  }
  values.conservativeResize(nodes.rows());
  double* next = values.data() + owned.count;
  for (const Packet& packet : all_to_all(ranks, std::move(answers))) {
    next = std::ranges::copy(packet, next).out;
  }
  return values;
}

}  // namespace ahat::detail
