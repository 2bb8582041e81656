#include <complex>
#include <vector>

#include "transform/transform.hpp"

namespace ahat::detail {
namespace {

/// Makhoul's algorithm. With the even points ascending and then the odd ones descending, the
/// Fourier transform V gives the modes k and n − k as multiples of V_k ± exp(πik/n) V_{n−k}.
class Cosine final : public Transform {
 public:
  explicit Cosine(std::size_t points) : Transform(points), fourier_(fourier_transform(points)) {
    const std::vector<std::size_t> places = places_of_modes(*fourier_);
    for (std::size_t k = 1; 2 * k < points; ++k) {
      pairs_.push_back({places[k], places[points - k], root_of_unity(k, 2 * points)});
    }
  }

  void forward(Pencil x, Slice* work) const override {
    fourier_->forward(x, work);
    for_lines([x, this](auto lines) {
      for (const auto [low, high, twiddle] : pairs_) {
        const auto a = lines.load(x[low]);
        const auto b = std::conj(twiddle) * lines.load(x[high]);
        lines.store(a + b, x[low]);
        lines.store(a - b, x[high]);
      }
    });
  }

  void backward(Pencil x, Slice* work) const override {
    for_lines([x, this](auto lines) {
      for (const auto [low, high, twiddle] : pairs_) {
        const auto a = 0.5 * lines.load(x[low]);
        const auto b = 0.5 * lines.load(x[high]);
        lines.store(a + b, x[low]);
        lines.store(twiddle * (a - b), x[high]);
      }
    });
    fourier_->backward(x, work);
  }

  std::size_t work_size() const override { return fourier_->work_size(); }
  std::size_t place_of(std::size_t point) const override {
    return point % 2 == 0 ? point / 2 : points() - 1 - point / 2;
  }
  std::size_t mode_at(std::size_t place) const override { return fourier_->mode_at(place); }
  double normalisation() const override { return fourier_->normalisation(); }

 private:
  struct Pair {
    std::size_t low;
    std::size_t high;
    std::complex<double> twiddle;
  };

  std::unique_ptr<Transform> fourier_;
  std::vector<Pair> pairs_;
};

}  // namespace

std::unique_ptr<Transform> cosine_transform(std::size_t points) {
  return std::make_unique<Cosine>(points);
}

}  // namespace ahat::detail
