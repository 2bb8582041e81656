#pragma once

#include <complex>
#include <cstddef>
#include <type_traits>

#include "ahat/detail/dispatch.hpp"
#include "ahat/detail/memory.hpp"
#include "ahat/method.hpp"

namespace ahat::detail {

inline constexpr int max_components = 16;

/// What a field holds at each point.
struct Shape {
  int parts = 1;       ///< 1 for real numbers and 2 for complex ones
  int components = 1;  ///< the number of coupled unknowns

  bool operator==(const Shape&) const = default;

  int reals() const { return parts * components; }
  Shape as_real() const { return {1, components}; }
  Shape as_complex() const { return {2, components}; }
};

template <class Scalar>
inline constexpr int parts_of = std::is_floating_point_v<Scalar> ? 1 : 2;

inline constexpr Shape real_scalar{1, 1};
inline constexpr Shape complex_scalar{2, 1};

/// A view of `count` fields at the points of one tile.
///
/// A plane is tile_points doubles. The real parts are consecutive planes, field by field and within
/// a field component by component. The imaginary parts lie apart from them, in the same order.
template <class Double>
struct BasicTile {
  Double* re = nullptr;
  Double* im = nullptr;  ///< null for real fields
  int count = 0;
  int components = 1;

  BasicTile() = default;
  BasicTile(Double* real, Double* imaginary, int fields, int components_of_each = 1)
      : re(real), im(imaginary), count(fields), components(components_of_each) {}

  // The compiler would copy a trivial struct by wide moves, which stall on the narrow stores that
  // built it. That cost a fifth of an iteration, and copying member by member avoids it.
  BasicTile(const BasicTile& other)
      : BasicTile(other.re, other.im, other.count, other.components) {}
  BasicTile& operator=(const BasicTile&) = default;

  int parts() const { return im != nullptr ? 2 : 1; }
  Shape shape() const { return {parts(), components}; }
  Double* part(int p) const { return p == 0 ? re : im; }

  std::size_t width() const { return components * tile_points; }  ///< of one part of one field
  std::size_t size() const { return count * width(); }            ///< of one part of all fields

  BasicTile fields(int first, int number) const {
    const std::size_t offset = first * width();
    return {re + offset, im != nullptr ? im + offset : nullptr, number, components};
  }
  BasicTile field(int i) const { return fields(i, 1); }

  /// Every component of every field, as a field of its own.
  BasicTile scalars() const { return {re, im, count * components}; }
  BasicTile component(int i, int c) const { return scalars().field(i * components + c); }

  /// The real or the imaginary parts, as real fields.
  BasicTile real_fields(int p) const { return {part(p), nullptr, count, components}; }

  operator BasicTile<const Double>() const requires(!std::is_const_v<Double>) {
    return {re, im, count, components};
  }
};

using Tile = BasicTile<double>;
using ConstTile = BasicTile<const double>;

/// A tile whose imaginary planes follow its real ones.
template <class Double>
BasicTile<Double> packed_tile(Double* data, Shape shape, int count) {
  Double* const im = shape.parts == 2 ? data + count * shape.components * tile_points : nullptr;
  return {data, im, count, shape.components};
}

/// Several fields of one shape, stored tile by tile so that all of a tile is contiguous.
class Fields {
 public:
  Fields() = default;
  Fields(std::size_t tiles, Shape shape, int count, Use use = Use::always)
      : tiles_(tiles),
        shape_(shape),
        count_(count),
        tile_size_(shape.reals() * count * tile_points),
        buffer_(tiles * tile_size_, use) {}

  std::size_t tiles() const { return tiles_; }
  Shape shape() const { return shape_; }
  int parts() const { return shape_.parts; }
  int count() const { return count_; }

  Tile operator[](std::size_t tile) { return view(buffer_.data(), tile); }
  ConstTile operator[](std::size_t tile) const { return view(buffer_.data(), tile); }

 private:
  template <class Double>
  BasicTile<Double> view(Double* data, std::size_t tile) const {
    return packed_tile(data + tile * tile_size_, shape_, count_);
  }

  std::size_t tiles_ = 0;
  Shape shape_;
  int count_ = 0;
  std::size_t tile_size_ = 0;
  Buffer buffer_;
};

/// Tiles for the calling thread's temporary values, which last as long as this does. They come from
/// a stack of the thread's own, so taking one costs a few instructions.
class Scratch {
 public:
  Scratch() : start_(stack_.top != nullptr ? stack_.top : reserve_stack()) {}
  ~Scratch() { stack_.top = start_; }

  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  /// Each call gives a new packed tile, which is not initialised. Throws if the stack is full.
  Tile tile(Shape shape, int count) {
    double* const data = stack_.top;
    const auto size = static_cast<std::ptrdiff_t>(shape.reals() * count * tile_points);
    if (size > stack_.end - data) overflow();
    stack_.top += size;
    return packed_tile(data, shape, count);
  }

  Tile like(ConstTile x) { return tile(x.shape(), x.count); }

 private:
  struct Stack {
    double* top;
    double* end;
  };

  static double* reserve_stack();
  [[noreturn]] static void overflow();

  static inline thread_local constinit Stack stack_{};
  double* start_;
};

// Tiles that meet in one of these have the same shape and count, unless it says otherwise.

/// For at most max_stages fields.
ConstTile zero_tile(Shape shape, int count);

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
