#pragma once

#include <complex>
#include <memory>
#include <utility>

#include "ahat/detail/term.hpp"

#include "terms/coefficient.hpp"

namespace ahat::detail {

/// The term f = factor · values(x…, t).
class Source final : public Term {
 public:
  Source(std::complex<double> factor, Coefficient values)
      : factor_(factor), values_(std::move(values)) {}

  const Coefficient& values() const { return values_; }
  bool is_zero() const { return values_.is_zero(); }

  Traits traits() const override { return {.depends_on_state = false}; }
  TimeData time_data() const override { return values_.time_data(); }

  std::unique_ptr<TermEvaluator> evaluator(int stages) const override {
    return std::make_unique<Evaluator>(*this, stages);
  }

 private:
  class Evaluator final : public TermEvaluator {
   public:
    Evaluator(const Source& source, int stages)
        : factor_(source.factor_), values_(source.values_, stages) {}

    void set_times(std::span<const double> times) override { values_.set_times(times); }

    void add_source(std::size_t tile, Tile g) const override {
      for (int i = 0; i < g.count; ++i) add_multiple(factor_, values_(tile, i), g.field(i));
    }

   private:
    std::complex<double> factor_;
    Coefficient::AtStages values_;
  };

  std::complex<double> factor_;
  Coefficient values_;
};

}  // namespace ahat::detail
