#pragma once

#include <span>
#include <string>

#include "ahat/detail/petsc_backend.hpp"

#include "session.hpp"

namespace ahat::detail::petsc {

enum class Part { real, imaginary };

/// One part of a matrix in the user's order, with an entry wherever the rows have one.
Owned<Mat> matrix_of(MPI_Comm comm, const Rows& rows, Part part);

/// The order in which PETSc holds the nodes. A graph partitioner gives them to the ranks, and each
/// rank sorts its own by Cuthill and McKee's method, so that neighbours lie together in memory.
///
/// A complex vector in that order has a number's two parts next to each other.
class Partition {
 public:
  /// `pattern` has the user's order, and must be symmetric.
  Partition(Mat pattern, const std::string& options_prefix);

  /// The nodes of this rank.
  PetscInt size() const { return size_; }

  Owned<Mat> permuted(Mat matrix) const;
  Owned<Vec> complex_vector() const;

  void scatter(std::span<const Complex> from_user, Vec to) const;
  void gather(Vec from, std::span<Complex> to_user) const;

 private:
  MPI_Comm comm_;
  Owned<IS> nodes_;  ///< the user's number of each
  PetscInt size_ = 0;
  Owned<Vec> in_users_order_;
  Owned<VecScatter> scatter_;
};

/// A scatter of complex numbers from these places of `from` to all of `to`.
Owned<VecScatter> complex_scatter(Vec from, std::span<const PetscInt> places, Vec to);

}  // namespace ahat::detail::petsc
