#include "operators/mesh/ordering.hpp"

#include <array>
#include <cstdlib>
#include <mutex>
#include <new>
#include <numeric>

#include <cholmod.h>
#include <fmt/format.h>

#include "ahat/detail/memory.hpp"
#include "ahat/error.hpp"

namespace ahat::detail {
namespace {

/// METIS, which CHOLMOD calls, reseeds rand(). This guard holds a lock, gives METIS its own
/// generator, and restores the program's.
class MetisGuard {
 public:
  MetisGuard() = default;
  MetisGuard(const MetisGuard&) = delete;
  MetisGuard& operator=(const MetisGuard&) = delete;
  ~MetisGuard() { setstate(programs_generator_); }

 private:
  static inline std::mutex mutex;
  std::scoped_lock<std::mutex> lock_{mutex};
  alignas(8) std::array<char, 128> generator_{};
  char* programs_generator_ = initstate(1, generator_.data(), generator_.size());
};

class CholmodAnalysis {
 public:
  explicit CholmodAnalysis(const Sparse& pattern) {
    cholmod_start(&common_);
    common_.print = 0;
    common_.supernodal = CHOLMOD_SIMPLICIAL;
    // METIS's own nested dissection takes over SIGTERM and SIGABRT. CHOLMOD's asks METIS only for
    // separators, which leaves the signals alone.
    common_.default_nesdis = 1;
    // That routine aborts if memory runs out, so CHOLMOD first tries for twice its usual need.
    common_.metis_memory = 2;

    cholmod_sparse a{};
    a.nrow = a.ncol = pattern.rows();
    a.nzmax = pattern.nonZeros();
    a.p = const_cast<int*>(pattern.outerIndexPtr());
    a.i = const_cast<int*>(pattern.innerIndexPtr());
    a.xtype = CHOLMOD_PATTERN;
    a.stype = a.sorted = a.packed = 1;
    const MetisGuard guard;
    factor_ = cholmod_analyze(&a, &common_);
  }
  CholmodAnalysis(const CholmodAnalysis&) = delete;
  CholmodAnalysis& operator=(const CholmodAnalysis&) = delete;
  ~CholmodAnalysis() {
    cholmod_free_factor(&factor_, &common_);
    cholmod_finish(&common_);
  }

  std::vector<int> operator[](void* cholmod_factor::*member) const {
    if (factor_ == nullptr) throw std::bad_alloc();
    const int* first = static_cast<const int*>(factor_->*member);
    return {first, first + factor_->n};
  }

 private:
  cholmod_common common_{};
  cholmod_factor* factor_ = nullptr;
};

}  // namespace

Sparse Ordering::permute(const Sparse& a) const {
  Eigen::SparseMatrix<Complex> by_columns(a.rows(), a.cols());
  Eigen::VectorXi sizes = Eigen::VectorXi::Zero(a.cols());
  for (int k = 0; k < a.nonZeros(); ++k) ++sizes[position[a.innerIndexPtr()[k]]];
  by_columns.reserve(sizes);
  for (int i = 0; i < a.rows(); ++i) {
    for_entries(a, point[i], [&](int j, Complex x) { by_columns.insert(i, position[j]) = x; });
  }
  return by_columns;
}

double count_factor_entries(const Sparse& pattern) {
  const std::vector<int> counts = CholmodAnalysis(pattern)[&cholmod_factor::ColCount];
  return std::reduce(counts.begin(), counts.end(), 0.);
}

Ordering fill_reducing_ordering(const Sparse& pattern) {
  const CholmodAnalysis analysis(pattern);
  Ordering ordering{.point = analysis[&cholmod_factor::Perm],
                    .position = std::vector<int>(pattern.rows()),
                    .column_count = analysis[&cholmod_factor::ColCount]};
  for (int i = 0; i < pattern.rows(); ++i) ordering.position[ordering.point[i]] = i;

  const double entries =
      std::reduce(ordering.column_count.begin(), ordering.column_count.end(), 0.);
  try {
    require_memory(entries * sizeof(Complex), fmt::format("a factor of {:.3g} entries", entries));
  } catch (const InputError& error) {
    throw InputError("stiffness", error.what());
  }
  return ordering;
}

}  // namespace ahat::detail
