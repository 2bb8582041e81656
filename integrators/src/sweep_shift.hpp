#pragma once

#include <complex>
#include <string>
#include <vector>

#include "ahat/detail/archive.hpp"
#include "ahat/detail/model.hpp"

namespace ahat::detail {

/// A constant κ that sweeps move from the pointwise term into L. They contract in proportion to
/// |J − κ|, with J the term's derivative, so κ is the middle of J's range where the state is not
/// negligible. It is chosen anew only with the step size, and so never costs a factorisation.
class SweepShift {
 public:
  explicit SweepShift(const Layout& layout) : layout_(layout), ranges_(layout.tiles()) {}

  std::complex<double> value() const { return value_; }

  /// For a step of h from u at t. `term` has one stage, and `radius` is the spectral radius of A.
  void choose(Term& term, const Fields& u, double t, double h, double radius);

  void exchange(Archive& archive);

 private:
  /// Of the real and the imaginary part.
  struct Range {
    double least[2];
    double most[2];
  };

  Range range_in(std::size_t tile, const Term& term, ConstTile u, double mean) const;

  const Layout& layout_;
  std::vector<Range> ranges_;
  std::complex<double> value_ = 0;
  double step_ = 0;
};

}  // namespace ahat::detail
