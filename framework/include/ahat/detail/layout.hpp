#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "ahat/detail/fields.hpp"
#include "ahat/detail/function_ref.hpp"
#include "ahat/detail/ranks.hpp"

namespace ahat::detail {

/// The order in which an operator wants its points. They are cut into `strands` consecutive runs,
/// the longer ones first, and dealt out in turn: with 8 strands, each lane of a vector walks along
/// its own eighth of a line. With 1 the order is the natural one.
///
/// The last tile is padded. The padding of a state is zero; that of a right-hand side is arbitrary.
///
/// A layout may hold one rank's local range of the points. Its sums, norms and comparisons then
/// cover all ranks, which must call them together. All else concerns the local points.
class Layout {
 public:
  /// `strands` divides tile_points. Every loop over the tiles uses `threads` threads.
  explicit Layout(std::size_t points, std::size_t strands = 1, int threads = 1);

  /// A local range of the points, in the natural order.
  Layout(const Ranks& ranks, LocalRange points, int threads);

  int threads() const { return threads_; }
  const Ranks& ranks() const { return *ranks_; }
  const LocalRange& local_range() const { return points_; }

  std::size_t points() const { return points_.count; }
  std::size_t tiles() const { return (points() + tile_points - 1) / tile_points; }

  /// The number of points in a tile, without the padding.
  std::size_t points_in(std::size_t tile) const {
    return std::min(tile_points, points() - tile * tile_points);
  }

  /// The point at place j of a tile.
  std::size_t point(std::size_t tile, std::size_t j) const {
    return first_tile_[j] + tile * advance_;
  }

  // For one field. `values` lists it component by component, each in the natural order and with a
  // complex number's two parts next to each other.
  void scatter(const double* values, Fields& field) const;
  void scatter(std::size_t tile, const double* values, Tile field) const;
  void gather(const Fields& field, double* values) const;
  void gather(std::size_t tile, ConstTile field, double* values) const;
  bool equal(const double* values, const Fields& field) const;

  void clear_padding(std::size_t tile, Tile x) const;

  void for_each_tile(FunctionRef<void(std::size_t tile)> work) const;

  /// The sum over the tiles, in an order that does not depend on the threads.
  double sum(FunctionRef<double(std::size_t tile)> term) const;

  double largest(FunctionRef<double(std::size_t tile)> term) const;

  /// Calls `use` on about √tiles tiles of x: this rank's part of a sample that does not depend on
  /// the number of ranks. A place that is not in the sample holds zero.
  void sample(const Fields& x, FunctionRef<void(ConstTile)> use) const;

  // The operations on tiles, for whole fields.
  void copy(const Fields& from, Fields& to) const;
  void clear(Fields& x) const;
  void scale(double a, Fields& x) const;
  void add(double a, const Fields& x, Fields& y) const;
  double norm1(const Fields& x) const;
  double norm2(const Fields& x) const;  ///< without overflow or underflow
  double dot(const Fields& x, const Fields& y) const;

 private:
  template <class Double, class Visit>
  void visit(std::size_t tile, BasicTile<Double> field, const Visit& each) const;

  template <class Visit>
  void visit_places(std::size_t tile, int parts, const Visit& each) const;

  template <class Combine>
  double reduce(FunctionRef<double(std::size_t)> term, double start, Combine combine) const;

  const Ranks* ranks_ = &Ranks::alone();
  LocalRange points_;
  std::size_t advance_;
  int threads_;
  std::array<std::size_t, tile_points> first_tile_{};
};

}  // namespace ahat::detail
