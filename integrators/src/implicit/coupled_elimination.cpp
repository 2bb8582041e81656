#include "implicit/coupled_elimination.hpp"

#include <algorithm>
#include <optional>
#include <type_traits>
#include <utility>

#include "ahat/detail/parallel.hpp"
#include "ahat/detail/subnormals.hpp"

#include "implicit/constants.hpp"
#include "implicit/dense.hpp"

namespace ahat::detail {
namespace {

using Matrices = CoupledElimination::Matrices;

/// Adds the matrices of an operator, in the order of the first. False if it has none.
bool add_operator(const LinearOperator& linear, std::vector<std::complex<double>> ratios,
                  Matrices& matrices) {
  const SparseLaplacian laplacian = linear.sparse_laplacian();
  if (laplacian.position.empty()) return false;
  const bool is_first = matrices.position.empty();
  if (is_first) matrices.position = laplacian.position;
  std::vector<int> row_of(laplacian.position.size());
  for (std::size_t point = 0; point < row_of.size(); ++point) {
    row_of[laplacian.position[point]] = matrices.position[point];
  }
  for (std::complex<double>& ratio : ratios) ratio *= laplacian.multiple;
  Matrices::Stiffness& K = matrices.stiffnesses.emplace_back();
  K.multiples = std::move(ratios);
  for (const auto& [row, column, mass, stiffness] : laplacian.entries) {
    if (stiffness != 0.0) K.entries.push_back({row_of[row], row_of[column], stiffness});
    if (mass != 0.0 && is_first) matrices.mass.push_back({row, column, mass});
  }
  return true;
}

/// Empty unless every block has matrices. Multiples of one Laplacian share theirs.
Matrices matrices_of(const LinearOperators& blocks) {
  Matrices matrices;
  if (const auto common = common_laplacian(blocks)) {
    return add_operator(*common->largest, common->ratios, matrices) ? matrices : Matrices{};
  }
  for (std::size_t c = 0; c < blocks.size(); ++c) {
    std::vector<std::complex<double>> ratios(blocks.size());
    ratios[c] = 1;
    if (!add_operator(*blocks[c], ratios, matrices)) return {};
  }
  return matrices;
}

/// A column of the factor has the rows of the matrix and of its children in the elimination tree
/// (Liu, "The role of elimination trees in sparse factorization"). Empty if it has too many places.
std::optional<CoupledElimination::Pattern> factor_pattern(const Matrices& matrices,
                                                          double most_places) {
  std::vector<std::vector<int>> columns(matrices.position.size());
  const auto add_places = [&](const std::vector<Matrices::Entry>& entries) {
    for (const Matrices::Entry& entry : entries) {
      const auto [column, row] = std::minmax(entry.row, entry.column);
      if (row != column) columns[column].push_back(row);
    }
  };
  add_places(matrices.mass);
  for (const Matrices::Stiffness& K : matrices.stiffnesses) add_places(K.entries);
  CoupledElimination::Pattern pattern;
  for (std::vector<int>& column : columns) {
    std::vector<int> rows = std::move(column);
    std::ranges::sort(rows);
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    pattern.rows.insert(pattern.rows.end(), rows.begin(), rows.end());
    pattern.starts.push_back(pattern.rows.size());
    if (static_cast<double>(pattern.rows.size()) > most_places) return std::nullopt;
    if (rows.empty()) continue;
    std::vector<int>& parent = columns[rows.front()];
    parent.insert(parent.end(), rows.begin() + 1, rows.end());
  }
  return pattern;
}

/// c ← c − a b, where a is m × m, and b and c have so many columns.
template <class Size, class Columns>
void subtract_product(Size m, Columns columns, const std::complex<double>* a,
                      const std::complex<double>* b, std::complex<double>* c) {
  for (int i = 0; i < m; ++i) {
    for (int j = 0; j < columns; ++j) {
      std::complex<double> sum = 0;
      for (int k = 0; k < m; ++k) sum += plain_product(a[i * m + k], b[k * columns + j]);
      c[i * columns + j] -= sum;
    }
  }
}

/// Calls use(m), with the usual numbers of fields as constants.
template <class Use>
void with_block_size(int m, const Use& use) {
  if (m == 2) return use(std::integral_constant<int, 2>());
  if (m == 3) return use(std::integral_constant<int, 3>());
  use(m);
}

}  // namespace

std::unique_ptr<CoupledElimination> CoupledElimination::make(const Model& model, int systems) {
  Matrices matrices = matrices_of(model.linear().blocks());
  if (matrices.position.empty()) return nullptr;
  const int m = model.shape().components;
  const double block_bytes = static_cast<double>(sizeof(Number)) * m * m * systems;
  const double blocks = SolveConstants::coupled_factor_bytes / block_bytes;
  auto pattern =
      factor_pattern(matrices, (blocks - static_cast<double>(model.layout().points())) / 2);
  if (!pattern) return nullptr;
  return std::make_unique<CoupledElimination>(model, systems, std::move(matrices),
                                              std::move(*pattern));
}

CoupledElimination::CoupledElimination(const Model& model, int systems, Matrices matrices,
                                       Pattern pattern)
    : layout_(model.layout()),
      points_(layout_.points()),
      fields_(model.shape().components),
      systems_(systems),
      matrices_(std::move(matrices)),
      places_(points_),
      pattern_(std::move(pattern)),
      factors_(2 * lower(pattern_.rows.size()) * fields_ * fields_ * systems, Use::on_demand),
      right_(2 * points_ * fields_ * systems, Use::on_demand),
      solution_(2 * points_ * fields_ * systems, Use::on_demand) {
  for (std::size_t place = 0; place < points_; ++place) {
    places_[matrices_.position[layout_.point(place / tile_points, place % tile_points)]] = place;
    const auto length = static_cast<double>(pattern_.starts[place + 1] - pattern_.starts[place]);
    cost_ += length * length;
  }
  cost_ *= fields_ * fields_ / (SolveConstants::products_in_a_solve * static_cast<double>(points_));
}

bool CoupledElimination::costly_to_factor() const {
  return cost_ > SolveConstants::stale_iterations;
}

std::size_t CoupledElimination::block_at(int row, int column) const {
  if (row == column) return row;
  const int* const rows = pattern_.rows.data();
  const auto [first, last] = std::minmax(row, column);
  const std::size_t place =
      std::lower_bound(rows + pattern_.starts[first], rows + pattern_.starts[first + 1], last) -
      rows;
  return row > column ? lower(place) : upper(place);
}

CoupledElimination::Number* CoupledElimination::blocks(std::size_t system) {
  return reinterpret_cast<Number*>(factors_.data()) +
         system * lower(pattern_.rows.size()) * fields_ * fields_;
}

CoupledElimination::Number* CoupledElimination::vector(Buffer& of, std::size_t system) const {
  return reinterpret_cast<Number*>(of.data()) + system * points_ * fields_;
}

void CoupledElimination::factor(std::span<const Number> shifts, const Fields& J) {
  parallel_for(systems_, std::min(systems_, layout_.threads()), [&](std::size_t system, int) {
    const FlushSubnormals flush;  // where J is stiff, the factors decay exponentially
    assemble(system, shifts[system], J);
    with_block_size(fields_, [&](auto m) { eliminate(blocks(system), m); });
  });
}

void CoupledElimination::assemble(std::size_t system, Number shift, const Fields& J) {
  const int size = fields_ * fields_;
  std::fill_n(blocks(system), lower(pattern_.rows.size()) * size, 0.0);
  FieldMatrix pointwise;
  for (const Matrices::Stiffness& K : matrices_.stiffnesses) {
    for (const Matrices::Entry& entry : K.entries) {
      Number* const block = blocks(system) + block_at(entry.row, entry.column) * size;
      const Number stiffness = shift * entry.value;
      for (int c = 0; c < fields_; ++c) block[c * fields_ + c] += stiffness * K.multiples[c];
    }
  }
  for (const Matrices::Entry& entry : matrices_.mass) {
    Number* const block = blocks(system) + block_at(entry.row, entry.column) * size;
    const std::size_t place = places_[entry.column];
    shifted_matrix(J[place / tile_points], place % tile_points, shift, pointwise.data());
    for (int k = 0; k < size; ++k) block[k] += plain_product(entry.value, pointwise[k]);
  }
}

/// The diagonal keeps minus the inverse of each pivot, and the upper blocks are divided by it.
template <class Size>
void CoupledElimination::eliminate(Number* blocks, Size m) const {
  const auto block = [&](std::size_t index) { return blocks + index * m * m; };
  const std::vector<int>& rows = pattern_.rows;
  FieldMatrix old;
  for (std::size_t k = 0; k < points_; ++k) {
    for (int entry = 0; entry < m * m; ++entry) block(k)[entry] = -block(k)[entry];
    invert(block(k), m);
    const std::size_t end = pattern_.starts[k + 1];
    for (std::size_t p = pattern_.starts[k]; p < end; ++p) {
      for (int entry = 0; entry < m * m; ++entry)
        old[entry] = std::exchange(block(upper(p))[entry], 0.0);
      subtract_product(m, m, block(k), old.data(), block(upper(p)));
    }
    for (std::size_t p = pattern_.starts[k]; p < end; ++p) {
      subtract_product(m, m, block(lower(p)), block(upper(p)), block(rows[p]));
      std::size_t target = pattern_.starts[rows[p]];
      for (std::size_t q = p + 1; q < end; ++q) {
        while (rows[target] != rows[q]) ++target;
        subtract_product(m, m, block(lower(q)), block(upper(p)), block(lower(target)));
        subtract_product(m, m, block(lower(p)), block(upper(q)), block(upper(target)));
      }
    }
  }
}

template <class Size>
void CoupledElimination::substitute(std::size_t system, Size m) {
  constexpr std::integral_constant<int, 1> one;
  const auto block = [&, first = blocks(system)](std::size_t index) {
    return first + index * m * m;
  };
  Number* const r = vector(right_, system);
  Number* const x = vector(solution_, system);
  std::fill_n(x, points_ * m, 0.0);
  for (const Matrices::Entry& entry : matrices_.mass) {
    for (int c = 0; c < m; ++c) {
      x[entry.row * m + c] += plain_product(entry.value, r[entry.column * m + c]);
    }
  }
  for (std::size_t k = 0; k < points_; ++k) {
    for (int c = 0; c < m; ++c) r[c] = std::exchange(x[k * m + c], 0.0);
    subtract_product(m, one, block(k), r, x + k * m);
    for (std::size_t p = pattern_.starts[k]; p < pattern_.starts[k + 1]; ++p) {
      subtract_product(m, one, block(lower(p)), x + k * m, x + pattern_.rows[p] * m);
    }
  }
  for (std::size_t k = points_; k-- > 0;) {
    for (std::size_t p = pattern_.starts[k]; p < pattern_.starts[k + 1]; ++p) {
      subtract_product(m, one, block(upper(p)), x + pattern_.rows[p] * m, x + k * m);
    }
  }
}

template <class Visit>
void CoupledElimination::for_numbers(std::size_t tile, const Visit& each) const {
  for (std::size_t j = 0; j < layout_.points_in(tile); ++j) {
    const std::size_t row = matrices_.position[layout_.point(tile, j)];
    for (int k = 0; k < systems_; ++k) {
      for (int c = 0; c < fields_; ++c)
        each(k, row * fields_ + c, (k * fields_ + c) * tile_points + j);
    }
  }
}

void CoupledElimination::solve(TileVisitor fill, TileVisitor take) {
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile r = scratch.tile({2, fields_}, systems_);
    fill(tile, r);
    for_numbers(tile, [&](int system, std::size_t index, std::size_t place) {
      vector(right_, system)[index] = {r.re[place], r.im[place]};
    });
  });
  parallel_for(systems_, std::min(systems_, layout_.threads()), [&](std::size_t system, int) {
    with_block_size(fields_, [&](auto m) { substitute(system, m); });
  });
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile x = scratch.tile({2, fields_}, systems_);
    for_numbers(tile, [&](int system, std::size_t index, std::size_t place) {
      x.re[place] = vector(solution_, system)[index].real();
      x.im[place] = vector(solution_, system)[index].imag();
    });
    layout_.clear_padding(tile, x);
    take(tile, x);
  });
}

}  // namespace ahat::detail
