// Fourth-order exponential time differencing, in the transform that diagonalises L: Cox and
// Matthews, "Exponential time differencing for stiff systems", and Krogstad, "Generalized
// integrating factor methods for stiff PDEs".

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

#include "peer.hpp"
#include "phases.hpp"

#ifdef __clang__
#define NO_OVERLAP _Pragma("clang loop vectorize(assume_safety)")
#else
#define NO_OVERLAP _Pragma("GCC ivdep")
#endif

namespace ahat::peers {
namespace {

/// A complex number that the vectoriser can see through.
struct Pair {
  double re, im;

  Pair(double real = 0, double imaginary = 0) : re(real), im(imaginary) {}
  friend Pair operator+(Pair a, Pair b) { return {a.re + b.re, a.im + b.im}; }
  friend Pair operator-(Pair a, Pair b) { return {a.re - b.re, a.im - b.im}; }
  friend Pair operator*(double a, Pair b) { return {a * b.re, a * b.im}; }
  friend Pair operator*(Pair a, Pair b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend Pair inverse(Pair z) { return 1 / (z.re * z.re + z.im * z.im) * Pair(z.re, -z.im); }
};

/// Part by part, since a loop that copies whole structures is not vectorised.
void store(Pair& to, Pair from) {
  to.re = from.re;
  to.im = from.im;
}
void store(double& to, double from) { to = from; }

/// φ₁, φ₂ and φ₃ at z: from exp z, or from their series where |z| < 1.
template <class Scalar>
struct Phi {
  Scalar one, two, three;

  Phi(Scalar z, Scalar exp_z, bool small) {
    if (small) {
      Scalar series = 1;
#pragma GCC unroll 16
      for (int k = 19; k > 3; --k) series = 1 + 1.0 / k * (z * series);
      three = 1.0 / 6 * series;
      two = 0.5 + z * three;
      one = 1 + z * two;
    } else {
      const Scalar r = inverse(z);
      one = (exp_z - 1) * r;
      two = (one - 1) * r;
      three = (two - 0.5) * r;
    }
  }
};

/// The letters are those of Kassam and Trefethen, "Fourth-order time-stepping for stiff PDEs", but
/// E is the flow over half a step. The weights include the transform's scale.
template <class Scalar, bool krogstad>
class Etdrk4 {
 public:
  Etdrk4(Workload& workload, const Reals& eigenvalues, double h)
      : workload_(workload), n_(length(eigenvalues)) {
    set_flow(eigenvalues.data(), h / 2);
    set_weights(eigenvalues.data(), h);
    workload.forward(workload.u.data(), reals(v));
    NO_OVERLAP for (long j = 0; j < n_; ++j) set_state(j, workload.scale * v[j]);
  }

  void step() {
    const long n = n_;
    evaluate(N1);
    NO_OVERLAP for (long j = 0; j < n; ++j) store(stage[j], E[j] * v[j] + Q[j] * N1[j]);
    evaluate(N2);
    NO_OVERLAP for (long j = 0; j < n; ++j) store(stage[j], third_stage(j));
    evaluate(N3);
    NO_OVERLAP for (long j = 0; j < n; ++j) store(stage[j], fourth_stage(j));
    Scalar* const N4 = stage;
    evaluate(N4);
    NO_OVERLAP for (long j = 0; j < n; ++j) {
      set_state(j, E[j] * (E[j] * v[j]) + f1[j] * N1[j] + f2[j] * (N2[j] + N3[j]) + f3[j] * N4[j]);
    }
  }

  void finish() { workload_.backward(reals(stage), workload_.u.data()); }

 private:
  static constexpr bool real = std::is_same_v<Scalar, double>;
  static Out reals(Scalar* values) { return reinterpret_cast<Out>(values); }

  void set_flow(In eigenvalues, double time) {
    Scalar* const flow = E;
    if constexpr (real) {
      SIMD_FOR(j, n_) flow[j] = std::exp(std::max(time * eigenvalues[j], -300.0));
    } else {
      for_each_phase(
          n_, [=](long j) { return time * eigenvalues[j]; },
          [=](long j, double cosine, double sine) {
            store(flow[j], {cosine, sine});
          });
    }
  }

  void set_weights(In eigenvalues, double h) {
    const double weight = h * workload_.scale;
    for (long j = 0; j < n_; ++j) {
      const double exponent = h * eigenvalues[j];
      Scalar z = exponent;
      if constexpr (!real) z = Pair(0, exponent);
      const Phi<Scalar> half(0.5 * z, E[j], exponent > -2);
      const Phi<Scalar> full(z, E[j] * E[j], exponent > -1);
      Q[j] = weight / 2 * half.one;
      f1[j] = weight * (full.one - 3 * full.two + 4 * full.three);
      f2[j] = weight * (2 * full.two - 4 * full.three);
      f3[j] = weight * (4 * full.three - full.two);
      if constexpr (krogstad) {
        Q2[j] = weight * half.two;
        P1[j] = weight * full.one;
        P2[j] = 2 * weight * full.two;
      }
    }
  }

  void set_state(long j, Scalar value) {
    store(stage[j], value);
    store(v[j], value);
  }

  Scalar third_stage(long j) const {
    if constexpr (krogstad) return E[j] * v[j] + Q[j] * N1[j] + Q2[j] * (N2[j] - N1[j]);
    return E[j] * v[j] + Q[j] * N2[j];
  }

  Scalar fourth_stage(long j) const {
    if constexpr (krogstad) return E[j] * (E[j] * v[j]) + P1[j] * N1[j] + P2[j] * (N3[j] - N1[j]);
    return E[j] * (E[j] * v[j] + Q[j] * N1[j]) + Q[j] * (2 * N3[j] - N1[j]);
  }

  /// The modes of N at the stage, which is destroyed.
  void evaluate(Scalar* modes) {
    Out grid = workload_.u.data();
    workload_.backward(reals(stage), grid);
    workload_.pointwise(grid, grid);
    workload_.forward(grid, reals(modes));
  }

  Scalar* array(int index) { return storage_.data() + index * stride_; }

  Workload& workload_;
  long n_;
  long stride_ = (n_ / 8 + 9) * 8;  // keeps the arrays aligned, and staggered in the cache
  Array<Scalar> storage_ = Array<Scalar>((krogstad ? 13 : 10) * stride_);
  Scalar *E = array(0), *Q = array(1), *f1 = array(2), *f2 = array(3), *f3 = array(4);
  Scalar *v = array(5), *stage = array(6), *N1 = array(7), *N2 = array(8), *N3 = array(9);
  Scalar *Q2 = array(krogstad ? 10 : 0), *P1 = array(krogstad ? 11 : 0),
         *P2 = array(krogstad ? 12 : 0);
};

template <class Scalar, bool krogstad>
Cost run_etdrk4(Workload& workload, double steps) {
  const Stopwatch stopwatch;
  const Reals eigenvalues = workload.eigenvalues();
  Etdrk4<Scalar, krogstad> method(workload, eigenvalues, workload.end / steps);
  for (long k = 0; k < std::lround(steps); ++k) method.step();
  method.finish();
  return {stopwatch.seconds(), std::lround(steps)};
}

template <bool krogstad>
Cost run_exponential(Workload& workload, double steps) {
  return dynamic_cast<Schroedinger*>(&workload) != nullptr
             ? run_etdrk4<Pair, krogstad>(workload, steps)
             : run_etdrk4<double, krogstad>(workload, steps);
}

}  // namespace

Library exponential() {
  return {"ETDRK4",
          true,
          {{"etdrk4", Parameter::steps, run_exponential<false>},
           {"krogstad", Parameter::steps, run_exponential<true>}}};
}

}  // namespace ahat::peers
