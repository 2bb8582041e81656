// S_k = Σ_j x_j sin(π jk/N) for j, k = 1…N − 1, with x_j at place j − 1 and a normalisation of 2N.
// The known trick that takes it from one Fourier transform of N points loses digits as N grows;
// these do not.

#include <algorithm>
#include <complex>
#include <tuple>
#include <vector>

#include "transform/chirp.hpp"
#include "transform/mixed_radix.hpp"
#include "transform/transform.hpp"

namespace ahat::detail {
namespace {

/// For N with small prime factors: the Fourier transform of the odd continuation, whose mode k is
/// −2i S_k.
class ContinuedSine final : public Transform {
 public:
  explicit ContinuedSine(std::size_t cells)
      : Transform(cells - 1), fourier_(2 * cells), places_(places_of_modes(fourier_)) {}

  void forward(Pencil x, Slice* work) const override { run(x, work, 1); }
  void backward(Pencil x, Slice* work) const override { run(x, work, -1); }
  std::size_t work_size() const override { return fourier_.points(); }
  std::size_t mode_at(std::size_t place) const override { return place + 1; }
  double normalisation() const override { return fourier_.normalisation(); }

 private:
  void run(Pencil x, Slice* work, double sign) const {
    if (points() == 0) return;
    for_lines([=, n = points() + 1](auto lines) {
      lines.store({}, work[0]);
      lines.store({}, work[n]);
      for (std::size_t j = 1; j < n; ++j) {
        const auto z = sign * lines.load(x[j - 1]);
        lines.store(z, work[j]);
        lines.store(-1 * z, work[2 * n - j]);
      }
    });
    fourier_.forward({work}, nullptr);
    for_lines([=, n = points() + 1, places = places_.data()](auto lines) {
      for (std::size_t k = 1; k < n; ++k) lines.store(lines.load(work[places[k]]), x[k - 1]);
    });
  }

  MixedRadix fourier_;
  std::vector<std::size_t> places_;
};

/// For N with a large prime factor: with F_k = Σ_j x_j exp(−πi jk/N), 2 S_k = i (F_k − F_{−k}).
class ChirpSine final : public Transform {
 public:
  explicit ChirpSine(std::size_t cells)
      : Transform(cells - 1), chirp_(2 * cells, 1, cells - 1, cells - 1) {}

  void forward(Pencil x, Slice* work) const override {
    chirp_.convolve(x, work);
    for_lines([=, n = points(), chirp = chirp_.factors()](auto lines) {
      for (std::size_t k = 1; k <= n; ++k) {
        const auto difference = lines.load(work[n + k]) - lines.load(work[n - k]);
        lines.store(times_i(chirp[k] * difference), x[k - 1]);
      }
    });
  }
  void backward(Pencil x, Slice* work) const override { forward(x, work); }
  std::size_t work_size() const override { return chirp_.size(); }
  std::size_t mode_at(std::size_t place) const override { return place + 1; }
  double normalisation() const override { return 2 * static_cast<double>(points() + 1); }

 private:
  Chirp chirp_;
};

/// For N = 2M, at half the cost. The differences x_j − x_{N−j} hold the even modes, as a sine
/// transform of M cells. The sums c_j = x_{M−j} + x_{M+j} hold the odd ones: mode ±(4p + 1) is
/// mode p of the Fourier transform of V_j = exp(−πij/N) (c_j + i c_{M−j}).
class FoldedSine final : public Transform {
 public:
  explicit FoldedSine(std::size_t cells)
      : Transform(cells - 1),
        half_(cells / 2),
        even_(sine_transform(half_ - 1)),
        odd_(fourier_transform(half_)) {
    for (std::size_t j = 0; 2 * j <= half_; ++j) twiddles_.push_back(root_of_unity(j, 2 * cells));
  }

  void forward(Pencil x, Slice* work) const override {
    fold(x);
    odd_->forward(x.from(half_ - 1), work);
    even_->forward(x, work);
  }

  void backward(Pencil x, Slice* work) const override {
    even_->backward(x, work);
    odd_->backward(x.from(half_ - 1), work);
    unfold(x);
  }

  std::size_t work_size() const override { return std::max(even_->work_size(), odd_->work_size()); }
  std::size_t mode_at(std::size_t place) const override {
    if (place + 1 < half_) return 2 * even_->mode_at(place);
    return 4 * odd_->mode_at(place + 1 - half_) + 1;
  }
  double normalisation() const override { return 4 * odd_->normalisation(); }

 private:
  /// Leaves the differences at the points 1…M − 1 and V at M…N − 1.
  void fold(Pencil x) const {
    for_lines([x, m = half_, twiddles = twiddles_.data()](auto lines) {
      lines.store(2 * lines.load(x[m - 1]), x[m - 1]);
      for (std::size_t j = 1; 2 * j <= m; ++j) {
        const auto [first, below, above, last] = mirrored(x, m, j);
        const auto inner = lines.load(below) + lines.load(above);
        const auto outer = times_i(lines.load(first) + lines.load(last));
        const auto inner_difference = lines.load(below) - lines.load(above);
        const auto outer_difference = lines.load(first) - lines.load(last);
        const std::complex<double> w = twiddles[j];
        lines.store(outer_difference, first);
        lines.store(inner_difference, below);
        lines.store(w * (inner + outer), above);
        lines.store(std::conj(w) * (inner - outer), last);
      }
    });
  }

  void unfold(Pencil x) const {
    for_lines([x, m = half_, twiddles = twiddles_.data()](auto lines) {
      lines.store(2 * lines.load(x[m - 1]), x[m - 1]);
      for (std::size_t j = 1; 2 * j <= m; ++j) {
        const auto [first, below, above, last] = mirrored(x, m, j);
        const auto a = std::conj(twiddles[j]) * lines.load(above);
        const auto b = twiddles[j] * lines.load(last);
        const auto inner = a + b;
        const auto outer = times_i(b - a);
        const auto inner_difference = lines.load(below);
        const auto outer_difference = lines.load(first);
        lines.store(outer + outer_difference, first);
        lines.store(inner + inner_difference, below);
        lines.store(inner - inner_difference, above);
        lines.store(outer - outer_difference, last);
      }
    });
  }

  /// The points j, M − j, M + j and N − j. If 2j = M they coincide in pairs, and so do the results.
  static std::tuple<Slice&, Slice&, Slice&, Slice&> mirrored(Pencil x, std::size_t m,
                                                             std::size_t j) {
    return {x[j - 1], x[m - j - 1], x[m + j - 1], x[2 * m - j - 1]};
  }

  std::size_t half_;
  std::unique_ptr<Transform> even_;
  std::unique_ptr<Transform> odd_;
  std::vector<std::complex<double>> twiddles_;
};

}  // namespace

std::unique_ptr<Transform> sine_transform(std::size_t points) {
  const std::size_t cells = points + 1;
  if (cells % 2 == 0) return std::make_unique<FoldedSine>(cells);
  if (MixedRadix::takes(cells)) return std::make_unique<ContinuedSine>(cells);
  return std::make_unique<ChirpSine>(cells);
}

}  // namespace ahat::detail
