#pragma once

#include <cstddef>
#include <cstdint>

#include "ahat/detail/fields.hpp"
#include "ahat/detail/simd.hpp"

namespace ahat::detail {

/// The fields and their densities at the stages U_i = u + z_i of one tile. Each is formed when it
/// is first asked for, as one plane for each stage.
class StageValues {
 public:
  /// For functions that do not depend on the state.
  StageValues() = default;

  /// The one stage U = u.
  explicit StageValues(ConstTile u) : u_(u), stages_(1), room_(reserve()) {}

  StageValues(ConstTile u, ConstTile z) : u_(u), z_(z), stages_(z.count), room_(reserve()) {}

  const double* field(int c, int part) const {
    const double* const u = u_.part(part) + c * tile_points;
    if (z_.count == 0) return u;
    return formed(c, part, [&](auto width, int i, double* out) {
      const double* const z = z_.part(part) + plane_of(i, c);
      for_packs(width, tile_points, [=](auto at) { at(out) = at(u) + at(z); });
    });
  }

  /// Of a complex field.
  const double* density(int c) const {
    const double* const u_re = u_.re + c * tile_points;
    const double* const u_im = u_.im + c * tile_points;
    return formed(c, 2, [&](auto width, int i, double* out) {
      if (z_.count == 0) {
        return for_packs(width, tile_points,
                         [=](auto at) { at(out) = at(u_re) * at(u_re) + at(u_im) * at(u_im); });
      }
      const double* const z_re = z_.re + plane_of(i, c);
      const double* const z_im = z_.im + plane_of(i, c);
      for_packs(width, tile_points, [=](auto at) {
        const auto re = at(u_re) + at(z_re);
        const auto im = at(u_im) + at(z_im);
        at(out) = re * re + im * im;
      });
    });
  }

 private:
  static constexpr int kinds = 3;  ///< the real part, the imaginary part and the density

  double* reserve() { return scratch_.tile(real_scalar, kinds * u_.components * stages_).re; }

  std::size_t plane_of(int stage, int c) const { return (stage * u_.components + c) * tile_points; }

  template <class Form>
  const double* formed(int c, int kind, const Form& form) const {
    const int slot = kinds * c + kind;
    double* const planes = room_ + slot * stages_ * tile_points;
    if ((formed_ >> slot & 1) != 0) return planes;
    formed_ |= std::uint64_t{1} << slot;
    dispatch([&](auto width) {
      for (int i = 0; i < stages_; ++i) form(width, i, planes + i * tile_points);
    });
    return planes;
  }

  Scratch scratch_;
  ConstTile u_;
  ConstTile z_;
  int stages_ = 0;
  double* room_ = nullptr;
  mutable std::uint64_t formed_ = 0;  ///< a bit for each kind of each component
};

}  // namespace ahat::detail
