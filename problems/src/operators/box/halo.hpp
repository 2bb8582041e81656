#pragma once

#include <cstddef>
#include <vector>

#include "ahat/axis.hpp"
#include "ahat/detail/layout.hpp"

namespace ahat::detail {

/// One part of one field, in the natural order.
struct Plane {
  /// Counts the planes as a tile holds them.
  Plane(const Fields& fields, std::size_t number)
      : number(number),
        first(fields[0].re + number * tile_points),
        tile_size(fields.parts() * fields[0].size()) {}

  const double& operator[](std::size_t point) const {
    return first[point / tile_points * tile_size + point % tile_points];
  }

  std::size_t number;
  const double* first;
  std::size_t tile_size;
};

/// The layers of a box just before and after a rank's own. A layer is all the points with one
/// index along the first axis. Beyond the ends of that axis they are the images of other layers.
class Halo {
 public:
  Halo(const Layout& layout, const Axis& first_axis, std::size_t depth);

  /// All ranks call this together.
  void fetch(const Fields& fields);

  /// A plane of layer j, where the rank's own layers count from 0.
  const double* layer(std::ptrdiff_t j, std::size_t plane) const;

 private:
  /// One of this rank's layers, which is `sign` times a layer in the halo of `rank`.
  struct Duty {
    int rank;
    std::size_t slot;
    std::size_t layer;
    double sign;
  };

  const Ranks& ranks_;
  LocalRange own_;
  std::size_t depth_;
  std::size_t layer_size_;
  std::size_t planes_ = 0;
  std::vector<Duty> duties_;
  std::vector<int> sources_;  ///< the rank that fills each slot
  std::vector<double> slots_;
  std::vector<double> outgoing_;
  std::vector<Message> out_;
  std::vector<Message> in_;
};

}  // namespace ahat::detail
