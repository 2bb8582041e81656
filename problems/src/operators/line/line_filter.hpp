#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "ahat/axis.hpp"
#include "ahat/detail/layout.hpp"
#include "ahat/detail/linear_operator.hpp"

#include "domains/field_map.hpp"
#include "transform/fftw_plan.hpp"
#include "transform/row_fourier.hpp"

namespace ahat::detail {

/// The second derivative on a line, made diagonal by the Fourier transform of one period of the
/// continued state. That is a RowFourier if the period suits, and FFTW's if not.
struct LineModes {
  LineModes(const Axis& along, Scheme scheme);

  /// The factor by which the transforms multiply a field.
  double normalisation() const { return static_cast<double>(size); }

  /// The cycles in a period of the wave at a place.
  std::size_t mode_at(std::size_t place) const;

  /// The same, but for a wave that no state has it gives the nearest that one may have.
  std::size_t present_mode_at(std::size_t place) const;

  Axis axis;
  std::size_t size;  ///< of the period
  std::optional<RowFourier> fourier;
  std::optional<FftwPlan> forward;
  std::optional<FftwPlan> backward;
  std::vector<double> eigenvalues;  ///< by place, and padded to whole tiles
};

/// Complex fields on a line, and the work space to multiply their modes by factors.
class LineFilter {
 public:
  using FactorSource = RowFourier::FactorSource;

  LineFilter(const Layout& layout, std::shared_ptr<const LineModes> modes, int fields);

  const LineModes& modes() const { return *modes_; }

  // For each tile of so many fields.
  void write(int fields, TileVisitor fill);
  void read(int fields, TileVisitor take);

  /// Lets `change` overwrite each tile of the first field.
  void update(TileVisitor change);

  /// Beyond walls the field goes on as a state does, unless `beyond` says otherwise.
  void filter(int field, FactorSource factors, Continuation beyond = Continuation::none);

 private:
  // For the first values.count fields.
  void write(std::size_t tile, const Tile& values);
  void read(std::size_t tile, const Tile& values);

  template <class Move>
  void pair_values(std::size_t tile, const Tile& values, const Move& move);

  Slice* points_of(int field) { return points_.data() + field * pitch_; }
  void continue_field(Slice* x, Continuation beyond) const;
  void filter_by_fftw(Slice* x, FactorSource factors);

  Layout layout_;
  bool in_natural_order_;
  std::shared_ptr<const LineModes> modes_;
  std::size_t pitch_;  ///< between the fields; odd, to spread them over the caches' sets
  Slices points_;      ///< a period of each field, with point 8a + b in lane b of slice a
  Buffer pairs_;       ///< for FFTW, which wants the parts of a number side by side
  Buffer spectrum_;
};

}  // namespace ahat::detail
