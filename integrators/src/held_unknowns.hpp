#pragma once

#include <vector>

#include "ahat/detail/model.hpp"

namespace ahat::detail {

/// Stands between a caller's states, which show the held values of a model, and a step, for which
/// they are 0. It costs nothing if there are none.
class HeldUnknowns {
 public:
  explicit HeldUnknowns(const Model& model);

  /// Calls step(), which advances u and says whether it did. If so, u gets the values at `end`.
  template <class Step>
  void around(double* u, double end, const Step& step) {
    hide(u);
    bool has_advanced = false;
    try {
      has_advanced = step();
    } catch (...) {
      restore(u);
      throw;
    }
    has_advanced ? write(end, u) : restore(u);
  }

  void write(double t, double* u) const {
    if (writer_) writer_(t, u);
  }

  /// The state as a step sees it. It lasts until the next call.
  const double* hidden(const double* u);

 private:
  void hide(double* u);
  void restore(double* u) const;

  std::vector<std::size_t> places_;  ///< among the doubles of a state
  HeldValues::Writer writer_;
  std::vector<double> saved_;
  std::vector<double> copy_;
};

}  // namespace ahat::detail
