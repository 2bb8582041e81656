#include "sparse_lu.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <cholmod.h>

namespace ahat::peers {
namespace {

/// An ordering for KLU: whichever of CHOLMOD's fills least. Returns the number of entries in L.
int least_fill(int size, int* starts, int* rows, int* permutation, klu_common*) {
  cholmod_sparse pattern{};
  pattern.nrow = pattern.ncol = size;
  pattern.nzmax = starts[size];
  pattern.p = starts;
  pattern.i = rows;
  pattern.stype = 1;
  pattern.packed = 1;

  cholmod_common common;
  cholmod_start(&common);
  common.nmethods = CHOLMOD_MAXMETHODS;
  common.supernodal = CHOLMOD_SIMPLICIAL;
  cholmod_factor* factor = cholmod_analyze(&pattern, &common);
  const int entries = factor != nullptr ? static_cast<int>(common.lnz) : 0;
  if (factor != nullptr) std::copy_n(static_cast<const int*>(factor->Perm), size, permutation);
  cholmod_free_factor(&factor, &common);
  cholmod_finish(&common);
  return entries;
}

}  // namespace

SparseLu::SparseLu(std::vector<int> starts, std::vector<int> rows)
    : starts_(std::move(starts)), rows_(std::move(rows)) {
  klu_defaults(&common_);
  common_.btf = 0;
  common_.scale = -1;
  common_.ordering = 3;
  common_.user_order = least_fill;
  symbolic_ = klu_analyze(size(), starts_.data(), rows_.data(), &common_);
  if (symbolic_ == nullptr) throw std::runtime_error("KLU cannot analyse the matrix");
}

SparseLu::~SparseLu() {
  klu_z_free_numeric(&numeric_, &common_);
  klu_free_symbolic(&symbolic_, &common_);
}

void SparseLu::factor(Out entries) {
  if (numeric_ == nullptr) {
    numeric_ = klu_z_factor(starts_.data(), rows_.data(), entries, symbolic_, &common_);
  } else {
    klu_z_refactor(starts_.data(), rows_.data(), entries, symbolic_, numeric_, &common_);
  }
  if (common_.status != KLU_OK) throw std::runtime_error("KLU cannot factor the matrix");
}

void SparseLu::solve(Out x) { klu_z_solve(symbolic_, numeric_, size(), 1, x, &common_); }

}  // namespace ahat::peers
