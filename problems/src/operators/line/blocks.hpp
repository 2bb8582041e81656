#pragma once

#include <complex>
#include <cstddef>
#include <type_traits>

#include "operators/packs.hpp"

// Small dense matrices whose entries are real or complex, and doubles or Packs of them, so that
// the same elimination runs on one strand of a line or on several.

namespace ahat::detail {

template <class T, int parts>
struct BlockEntry {
  T part[parts];

  static BlockEntry of(std::complex<double> z) {
    BlockEntry x{};
    x.part[0] += z.real();
    if constexpr (parts == 2) x.part[1] += z.imag();
    return x;
  }

  /// Adds sign · a b.
  template <int sign = 1>
  void add_product(const BlockEntry& a, const BlockEntry& b) {
    part[0] += (sign * a.part[0]) * b.part[0];
    if constexpr (parts == 2) {
      part[0] -= (sign * a.part[1]) * b.part[1];
      part[1] += (sign * a.part[0]) * b.part[1];
      part[1] += (sign * a.part[1]) * b.part[0];
    }
  }

  friend BlockEntry operator*(const BlockEntry& a, const BlockEntry& b) {
    if constexpr (parts == 1) {
      return {a.part[0] * b.part[0]};
    } else {
      return {a.part[0] * b.part[0] - a.part[1] * b.part[1],
              a.part[0] * b.part[1] + a.part[1] * b.part[0]};
    }
  }

  friend BlockEntry operator+(BlockEntry a, const BlockEntry& b) {
    for (int p = 0; p < parts; ++p) a.part[p] += b.part[p];
    return a;
  }

  BlockEntry operator-() const {
    BlockEntry x;
    for (int p = 0; p < parts; ++p) x.part[p] = -part[p];
    return x;
  }

  T norm() const {
    return parts == 1 ? part[0] * part[0] : part[0] * part[0] + part[parts - 1] * part[parts - 1];
  }

  BlockEntry reciprocal() const {
    if constexpr (parts == 1) {
      return {1 / part[0]};
    } else {
      const T scale = 1 / norm();
      return {scale * part[0], -scale * part[1]};
    }
  }
};

/// Where a block lies in memory: the doubles from one entry to the next, and to its other part.
struct Strides {
  std::size_t entry;
  std::size_t part;
};

template <class T, int parts, int rows, int columns>
struct Block {
  using Entry = BlockEntry<T, parts>;
  Entry at[rows][columns];

  template <class Visit>
  static void for_entries(const Visit& visit) {
    unroll<rows>([&](int i) { unroll<columns>([&](int j) { visit(i, j); }); });
  }

  static Block identity() {
    Block x{};
    unroll<rows>([&](int i) { x.at[i][i] = Entry::of(1); });
    return x;
  }

  static Block load(const double* from, Strides strides) {
    Block x;
    for_entries([&](int i, int j) {
      for (int p = 0; p < parts; ++p) {
        x.at[i][j].part[p] = *reinterpret_cast<const T*>(from + (i * columns + j) * strides.entry +
                                                         p * strides.part);
      }
    });
    return x;
  }

  void store(double* to, Strides strides) const {
    for_entries([&](int i, int j) {
      for (int p = 0; p < parts; ++p) {
        *reinterpret_cast<T*>(to + (i * columns + j) * strides.entry + p * strides.part) =
            at[i][j].part[p];
      }
    });
  }

  friend Block operator+(Block a, const Block& b) {
    for_entries([&](int i, int j) { a.at[i][j] = a.at[i][j] + b.at[i][j]; });
    return a;
  }

  Block operator-() const {
    Block x;
    for_entries([&](int i, int j) { x.at[i][j] = -at[i][j]; });
    return x;
  }

  template <int width>
  friend Block<T, parts, rows, width> operator*(const Block& a,
                                                const Block<T, parts, columns, width>& b) {
    Block<T, parts, rows, width> x;
    x.for_entries([&](int i, int j) {
      x.at[i][j] = a.at[i][0] * b.at[0][j];
      unroll<columns - 1>([&](int k) { x.at[i][j].add_product(a.at[i][k + 1], b.at[k + 1][j]); });
    });
    return x;
  }

  /// Gauss–Jordan elimination. Lanes cannot pivot, so it adds the squares of its multipliers to
  /// `growth`, for the caller to test.
  Block inverse(T& growth) const {
    Block x = *this;
    unroll<rows>([&](int k) {
      const Entry pivot = x.at[k][k].reciprocal();
      unroll<rows>([&](int j) {
        x.at[k][j] = j == k ? pivot : pivot * x.at[k][j];
        if (j >= k) growth += x.at[k][j].norm();
      });
      unroll<rows>([&](int i) {
        if (i == k) return;
        const Entry multiple = x.at[i][k];
        x.at[i][k] = -(multiple * pivot);
        unroll<rows>([&](int j) {
          if (j != k) x.at[i][j].template add_product<-1>(multiple, x.at[k][j]);
        });
      });
    });
    return x;
  }
};

}  // namespace ahat::detail
