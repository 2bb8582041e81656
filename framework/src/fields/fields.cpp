#include "ahat/detail/fields.hpp"

#include <cstring>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {

ConstTile zero_tile(Shape shape, int count) {
  // Were it constant, it would take up room in the program's file.
  alignas(64) static double zeros[max_stages * max_components * tile_points];
  return {zeros, shape.parts == 2 ? zeros : nullptr, count, shape.components};
}

void copy(ConstTile from, Tile to) {
  for (int p = 0; p < to.parts(); ++p) {
    for_packs(to.size(), [x = from.part(p), y = to.part(p)](auto at) { at(y) = at(x); });
  }
}

void clear(Tile x) {
  for (int p = 0; p < x.parts(); ++p) std::memset(x.part(p), 0, x.size() * sizeof(double));
}

void scale(std::complex<double> a, Tile x) {
  if (x.parts() == 1) {
    for_packs(x.size(), [=](auto at) { at(x.re) *= a.real(); });
    return;
  }
  for_packs(x.size(), [=]<int lanes>(At<lanes> at) {
    (a * ComplexPack<lanes>::load(x.re, x.im, at.offset)).store(x.re, x.im, at.offset);
  });
}

void add(double a, ConstTile x, Tile y) {
  for (int p = 0; p < y.parts(); ++p) {
    for_packs(y.size(), [a, x = x.part(p), y = y.part(p)](auto at) { at(y) += a * at(x); });
  }
}

void add_multiple(std::complex<double> a, ConstTile x, Tile y) {
  if (x.parts() == 1) return add(a.real(), x, y);
  for_packs(x.size(), [=]<int lanes>(At<lanes> at) {
    using Lanes = ComplexPack<lanes>;
    multiply_add(a, Lanes::load(x.re, x.im, at.offset), Lanes::load(y.re, y.im, at.offset))
        .store(y.re, y.im, at.offset);
  });
}

void form_stages(ConstTile u, ConstTile z, Tile stages) {
  dispatch([&](auto width) {
    for (int p = 0; p < z.parts(); ++p) {
      for (int i = 0; i < z.count; ++i) {
        const double* base = u.part(p);
        const double* increment = z.field(i).part(p);
        double* stage = stages.field(i).part(p);
        for_packs(width, z.width(), [=](auto at) { at(stage) = at(base) + at(increment); });
      }
    }
  });
}

double norm1(ConstTile x) {
  double sum = 0;
  for (int p = 0; p < x.parts(); ++p) {
    sum += sum_packs(x.size(), [x = x.part(p)](auto at) { return magnitude(at(x)); });
  }
  return sum;
}

double dot(ConstTile x, ConstTile y) {
  double sum = 0;
  for (int p = 0; p < x.parts(); ++p) {
    sum += sum_packs(x.size(), [x = x.part(p), y = y.part(p)](auto at) { return at(x) * at(y); });
  }
  return sum;
}

}  // namespace ahat::detail
