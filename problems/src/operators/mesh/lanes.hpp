#pragma once

#include <complex>
#include <utility>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {

/// One complex number for each of several systems, side by side in a vector register. An algorithm
/// for one system then solves them all, and no system's bits depend on the others.
template <int systems>
struct Lanes {
  using Parts = Pack<2 * systems>;
  Parts parts{};  ///< re, im, re, im, …

  /// Views a Buffer's data as an array of Lanes.
  static Lanes* in(double* data) { return reinterpret_cast<Lanes*>(data); }
  static const Lanes* in(const double* data) { return reinterpret_cast<const Lanes*>(data); }

  /// The lanes value(0), value(1), …
  template <class Value>
  static Lanes from(const Value& value) {
    Lanes x;
    for (int k = 0; k < systems; ++k) {
      const std::complex<double> z = value(k);
      x.parts[2 * k] = z.real();
      x.parts[2 * k + 1] = z.imag();
    }
    return x;
  }

  std::complex<double> operator[](int k) const { return {parts[2 * k], parts[2 * k + 1]}; }

  void operator+=(const Lanes& x) { parts += x.parts; }
  void operator-=(const Lanes& x) { parts -= x.parts; }

  /// A number laid out to multiply by, which pays if it is used more than once.
  struct Multiplier {
    Multiplier() = default;
    explicit Multiplier(const Lanes& b)
        : re(pick<0, 0>(b.parts)), im(pick<1, 1>(b.parts) * conjugation()) {}
    explicit Multiplier(std::complex<double> b)
        : re(b.real() - Parts{}), im(b.imag() * conjugation()) {}

    Parts re;  ///< (Re b, Re b)
    Parts im;  ///< (Im b, −Im b)
  };

  /// A sum of products, each of which costs two fused operations and no shuffle.
  class Sum {
   public:
    void add(const Lanes& a, const Multiplier& b) {
      straight_ += a.parts * b.re;
      crossed_ += a.parts * b.im;
    }
    Lanes value() const { return {straight_ + pick<1, 0>(crossed_)}; }

   private:
    Parts straight_{};
    Parts crossed_{};
  };

  /// Σ a_k b_k for k < count.
  static Lanes dot(const Lanes* a, const Multiplier* b, int count) {
    Sum sum;
    for (int k = 0; k < count; ++k) sum.add(a[k], b[k]);
    return sum.value();
  }

  Lanes operator*(const Multiplier& b) const { return dot(this, &b, 1); }

  /// Scaled, so that no square overflows.
  Lanes reciprocal() const {
    const Parts size = magnitude(parts);
    const Parts scaled = parts / (size + pick<1, 0>(size));
    const Parts product = scaled * parts;
    return {scaled * conjugation() / (product + pick<1, 0>(product))};
  }

 private:
  /// (x[first], x[second]) of each pair.
  template <int first, int second>
  static Parts pick(const Parts& x) {
    return pick<first, second>(x, std::make_integer_sequence<int, 2 * systems>{});
  }

  template <int first, int second, int... j>
  static Parts pick(const Parts& x, std::integer_sequence<int, j...>) {
    return __builtin_shufflevector(x, x, (j % 2 == 0 ? j + first : j - 1 + second)...);
  }

  static Parts conjugation() {
    return from([](int) { return std::complex<double>(1, -1); }).parts;
  }
};

/// The most systems that a register of this processor holds.
inline int most_lanes() {
  return dispatch([]<int doubles>(Width<doubles>) { return doubles / 2; });
}

/// Calls kernel(Lanes<systems>{}) as dispatch() does, for a power of two up to most_lanes().
template <class Kernel>
void dispatch_lanes(int systems, const Kernel& kernel) {
  dispatch([&]<int doubles>(Width<doubles>) {
    if constexpr (doubles >= 8) {
      if (systems == 4) return kernel(Lanes<4>{});
    }
    if constexpr (doubles >= 4) {
      if (systems == 2) return kernel(Lanes<2>{});
    }
    return kernel(Lanes<1>{});
  });
}

}  // namespace ahat::detail
