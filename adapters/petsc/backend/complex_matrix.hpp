#pragma once

#include <span>
#include <vector>

#include "partition.hpp"

namespace ahat::detail::petsc {

using ComplexArray = Eigen::Map<Eigen::ArrayXcd>;
using ConstComplexArray = Eigen::Map<const Eigen::ArrayXcd>;

inline ComplexArray as_complex(const Entries<double>& x) {
  return {reinterpret_cast<Complex*>(x.data()), x.size() / 2};
}
inline ConstComplexArray as_complex(const Entries<const double>& x) {
  return {reinterpret_cast<const Complex*>(x.data()), x.size() / 2};
}

/// A matrix in the order of a Partition, as its real part and any imaginary one.
class ComplexMatrix {
 public:
  /// From the user's order. `is_real` must be the same on all ranks.
  ComplexMatrix(MPI_Comm comm, const Partition& partition, const Rows& rows, bool is_real,
                std::span<const Complex> row_sums);

  Complex trace() const { return trace_; }

  /// y += a A x, as (A x)_i = Σ_j A_ij (x_j − x_i) + x_i Σ_j A_ij.
  void add_product(Complex a, Vec x, ComplexArray y) const;

  /// P += a |A|. That is the sum of the two parts, each with the sign of its trace, which is
  /// semidefinite if A is Hermitian and so, or if each part is. An empty P gets the pattern of A.
  void add_magnitude(double a, Owned<Mat>& P) const;

 private:
  /// The entries of a part in this rank's own columns, and those in the others'.
  struct Blocks {
    Mat own = nullptr;    ///< borrowed
    Mat other = nullptr;  ///< the same, and null on a single rank
  };

  struct RealPart {
    Owned<Mat> matrix;
    Complex unit;  ///< 1 or i
    double sign;   ///< of its trace
    Blocks blocks{};
    Owned<Vec> ghosts{};  ///< the values of x in the columns of the other block
    Owned<VecScatter> scatter{};
  };

  void add_part(Owned<Mat> matrix, Complex unit, Vec like);

  std::vector<RealPart> parts_;
  Eigen::ArrayXcd row_sums_;
  Complex trace_ = 0;
};

}  // namespace ahat::detail::petsc
