#pragma once

#include <complex>
#include <cstddef>
#include <type_traits>

#include "ahat/detail/dispatch.hpp"
#include "ahat/detail/memory.hpp"
#include "ahat/method.hpp"

namespace ahat::detail {

/// The values of `count` fields at the points of one tile. Field i is the plane of tile_points
/// doubles at re + i·tile_points, and if it is complex also the plane at im + i·tile_points.
template <class Double>
struct BasicTile {
  Double* re = nullptr;
  Double* im = nullptr;  ///< null for real fields
  int count = 0;

  BasicTile() = default;
  BasicTile(Double* real, Double* imaginary, int fields) : re(real), im(imaginary), count(fields) {}

  // A trivial copy is passed on the stack by wide moves that wait for the narrow stores before
  // them, which cost a fifth of a sweep. This one is built in place.
  BasicTile(const BasicTile& other) : BasicTile(other.re, other.im, other.count) {}
  BasicTile& operator=(const BasicTile&) = default;

  int parts() const { return im != nullptr ? 2 : 1; }
  Double* part(int p) const { return p == 0 ? re : im; }
  std::size_t size() const { return count * tile_points; }  ///< of each part

  BasicTile fields(int first, int number) const {
    const std::size_t offset = first * tile_points;
    return {re + offset, im != nullptr ? im + offset : nullptr, number};
  }
  BasicTile field(int i) const { return fields(i, 1); }

  operator BasicTile<const Double>() const requires(!std::is_const_v<Double>) {
    return {re, im, count};
  }
};

using Tile = BasicTile<double>;
using ConstTile = BasicTile<const double>;

/// A tile whose imaginary planes follow its real ones.
template <class Double>
BasicTile<Double> packed_tile(Double* data, int parts, int count) {
  return {data, parts == 2 ? data + count * tile_points : nullptr, count};
}

/// Room on the stack for one tile of every stage and two more fields. Starts uninitialised.
class Scratch {
 public:
  Tile tile(int parts, int count) { return packed_tile(data_, parts, count); }

 private:
  alignas(64) double data_[2 * (max_stages + 2) * tile_points];
};

/// Several real or complex fields, stored tile by tile so that all of a tile is contiguous.
class Fields {
 public:
  Fields() = default;
  Fields(std::size_t tiles, int parts, int count, Use use = Use::always)
      : tiles_(tiles),
        parts_(parts),
        count_(count),
        buffer_(tiles * parts * count * tile_points, use) {}

  std::size_t tiles() const { return tiles_; }
  int parts() const { return parts_; }
  int count() const { return count_; }

  Tile operator[](std::size_t tile) { return view(buffer_.data(), tile); }
  ConstTile operator[](std::size_t tile) const { return view(buffer_.data(), tile); }

 private:
  template <class Double>
  BasicTile<Double> view(Double* data, std::size_t tile) const {
    return packed_tile(data + tile * parts_ * count_ * tile_points, parts_, count_);
  }

  std::size_t tiles_ = 0;
  int parts_ = 1;
  int count_ = 0;
  Buffer buffer_;
};

// Tiles that meet in one of these have the same shape, unless it says otherwise.

ConstTile zero_tile(int parts, int count);

void copy(ConstTile from, Tile to);
void clear(Tile x);

/// x ← a x. For a real x, a must be real.
void scale(std::complex<double> a, Tile x);

/// y ← y + a x.
void add(double a, ConstTile x, Tile y);

/// The same for a complex a, which must be real if x is.
void add_multiple(std::complex<double> a, ConstTile x, Tile y);

/// stages_i = u + z_i, for a single field u.
void form_stages(ConstTile u, ConstTile z, Tile stages);

/// The sum of |re| + |im|. Unlike a sum of squares, it holds over the whole range of doubles.
double norm1(ConstTile x);

/// The real part of the sum of conj(x) y.
double dot(ConstTile x, ConstTile y);

}  // namespace ahat::detail
