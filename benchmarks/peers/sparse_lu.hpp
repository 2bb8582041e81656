#pragma once

#include <vector>

#include <klu.h>

#include "arrays.hpp"

namespace ahat::peers {

/// KLU's factors of complex matrices that share one pattern, in compressed columns.
class SparseLu {
 public:
  /// Orders and analyses the pattern.
  SparseLu(std::vector<int> starts, std::vector<int> rows);
  SparseLu(const SparseLu&) = delete;
  SparseLu& operator=(const SparseLu&) = delete;
  ~SparseLu();

  /// Every call after the first reuses the pivots and the factors' pattern.
  void factor(Out entries);

  /// In place, with no iterative refinement.
  void solve(Out x);

 private:
  int size() const { return static_cast<int>(starts_.size()) - 1; }

  std::vector<int> starts_;
  std::vector<int> rows_;
  klu_common common_{};
  klu_symbolic* symbolic_ = nullptr;
  klu_numeric* numeric_ = nullptr;
};

}  // namespace ahat::peers
