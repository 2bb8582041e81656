#include "terms/imaginary_time.hpp"

#include <complex>
#include <utility>

namespace ahat::detail {
namespace {

constexpr std::complex<double> minus_i{0, -1};

class ImaginaryTimeEvaluator final : public TermEvaluator {
 public:
  explicit ImaginaryTimeEvaluator(std::unique_ptr<TermEvaluator> wave) : wave_(std::move(wave)) {}

  void set_times(std::span<const double> times) override { wave_->set_times(times); }
  void prepare(const Fields& u, const Fields* z) override { wave_->prepare(u, z); }
  void prepare_rate(const Fields& u, const Fields* z) override { wave_->prepare_rate(u, z); }

  void evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    wave_->evaluate(tile, u, z, g);
    scale(minus_i, g);
  }

  void rate(std::size_t tile, ConstTile u, ConstTile z, Tile n) const override {
    wave_->rate(tile, u, z, n);
    scale(minus_i, n);
  }

  void add_coupling(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    Scratch scratch;
    const Tile coupling = scratch.like(g);
    clear(coupling);
    wave_->add_coupling(tile, u, z, coupling);
    add_multiple(minus_i, coupling, g);
  }

 private:
  std::unique_ptr<TermEvaluator> wave_;
};

class ImaginaryTime final : public Term {
 public:
  explicit ImaginaryTime(std::shared_ptr<const Term> wave) : wave_(std::move(wave)) {}

  Traits traits() const override {
    const Traits wave = wave_->traits();
    return {.is_pointwise = wave.is_pointwise,
            .has_coupling = wave.has_coupling,
            .degree = wave.degree};
  }

  void require_rate() const override { wave_->require_rate(); }

  std::unique_ptr<TermEvaluator> evaluator(int stages) const override {
    return std::make_unique<ImaginaryTimeEvaluator>(wave_->evaluator(stages));
  }

 private:
  std::shared_ptr<const Term> wave_;
};

}  // namespace

std::shared_ptr<const Term> in_imaginary_time(std::shared_ptr<const Term> term) {
  return std::make_shared<ImaginaryTime>(std::move(term));
}

}  // namespace ahat::detail
