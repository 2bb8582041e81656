#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include "ahat/axis.hpp"
#include "ahat/detail/ranks.hpp"

#include "transform/row_fourier.hpp"
#include "transform/transform.hpp"

namespace ahat::detail {

/// The second derivative along an axis, in diagonal form.
struct AxisModes {
  AxisModes(const Axis& axis, Scheme scheme);

  std::unique_ptr<Transform> transform;
  std::vector<std::size_t> places;  ///< of the points, and then of the padding of a last pencil
  std::vector<std::size_t> modes;   ///< by place; the padding repeats the last
  std::vector<double> eigenvalues;  ///< likewise
};

/// How the solvers of a box hold a field between its transforms.
///
/// A row runs along the last axis. Once transformed, each group of pencil_lines modes of all the
/// rows is a slab, with one slice for each row. A slab is one pencil along the first axis in two
/// dimensions, and in three a plane of pencils along either of the first two. A rank has
/// only the rows of its own layers, which are its indices along the first axis.
struct BoxPlan {
  /// What is done along the first axis.
  enum class First { band_solve, transform };

  BoxPlan(const std::vector<Axis>& axes, Scheme scheme, LocalRange layers, First along_first);

  /// The sum of the eigenvalues of the other axes, for a line along the first. The pencils of all
  /// slabs are numbered in turn.
  double eigenvalue_across(std::size_t pencil, std::size_t line) const;

  /// The factor by which all the transforms, forward and then backward, multiply a field.
  double normalisation() const;

  /// The same for the transform along the last axis alone.
  double row_normalisation() const;

  std::size_t pencils() const { return slabs * pencils_per_slab; }

  /// Where a layer lies in a whole pencil along the first axis.
  std::size_t place_of(std::size_t layer) const { return first ? first->places[layer] : layer; }

  std::size_t slab_size_for(std::size_t layer_count) const { return (layer_count * pitch + 1) | 1; }

  Axis first_axis;
  LocalRange layers;
  Scheme scheme;
  std::unique_ptr<AxisModes> first;         ///< null for band solves
  std::unique_ptr<AxisModes> middle;        ///< null in two dimensions
  std::unique_ptr<RowFourier> row_fourier;  ///< for the last axis, if it suits
  std::unique_ptr<AxisModes> last;          ///< otherwise
  std::vector<std::size_t> row_modes;       ///< of the lines of each slab in turn
  std::vector<double> row_eigenvalues;      ///< likewise

  std::size_t row_length;
  std::size_t rows;
  std::size_t slabs;
  std::size_t pencils_per_slab;
  std::size_t pitch;  ///< between the slices of a pencil; odd, to spread them over the caches' sets
  std::size_t slab_size;
  std::vector<std::size_t> slice_of_row;  ///< rows that pad the last pencil share a spare slice
};

inline std::size_t count_tiles(std::size_t points) {
  return (points + tile_points - 1) / tile_points;
}

/// The number of pencils that hold so many lines.
inline std::size_t count_pencils(std::size_t lines) {
  return (lines + pencil_lines - 1) / pencil_lines;
}

}  // namespace ahat::detail
