#pragma once

#include <memory>

#include <fftw3.h>

#include "arrays.hpp"

namespace ahat::peers {

struct DestroyPlan {
  void operator()(fftw_plan plan) const { fftw_destroy_plan(plan); }
};
using Plan = std::unique_ptr<fftw_plan_s, DestroyPlan>;

inline fftw_complex* as_fftw(Out values) { return reinterpret_cast<fftw_complex*>(values); }

/// A measured plan for the forward transform of `in`, which planning leaves all zero.
inline Plan plan_complex_fft(int size, Reals& in, Reals& out) {
  Plan plan(
      fftw_plan_dft_1d(size, as_fftw(in.data()), as_fftw(out.data()), FFTW_FORWARD, FFTW_MEASURE));
  in.assign(in.size(), 0);
  return plan;
}

}  // namespace ahat::peers
