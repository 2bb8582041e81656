#pragma once

#include <string>

#include "ahat/cell_mesh.hpp"
#include "ahat/detail/layout.hpp"
#include "ahat/detail/petsc_backend.hpp"
#include "ahat/domain.hpp"

namespace ahat::detail {

namespace petsc {

/// Loads the module. Throws InputError, which says what to install, if there is none.
Backend& load_backend();

/// Ends PETSc if the module has started it. A program that ends MPI itself calls this first.
void finalize();

}  // namespace petsc

/// A mesh whose systems PETSc solves. Each rank has a range of the nodes in the user's order, and
/// all ranks make it together. It throws InputError for what Mesh refuses.
class DividedMesh : public Domain {
 public:
  /// Only the first rank has the whole mesh, and the others pass null.
  DividedMesh(const CellMesh* whole, const Ranks& ranks, const petsc::Context& context);

  /// The same for the arguments of Mesh, which are empty on the other ranks.
  static DividedMesh scattered(const petsc::Rows& K, const petsc::Rows& M,
                               const Eigen::MatrixXd& coordinates, const Ranks& ranks,
                               const petsc::Context& context);

  /// Each rank brings its own rows of Hermitian matrices and of the coordinates.
  DividedMesh(const petsc::Rows& K, const petsc::Rows& M, const Eigen::MatrixXd& coordinates,
              LocalRange rows, const Ranks& ranks, const petsc::Context& context);

  /// "x = 0.5, y = 1", for one of this rank's nodes.
  std::string describe(Index node) const;

  const petsc::Counts& counts() const { return *counts_; }

 private:
  std::shared_ptr<const petsc::Counts> counts_;
};

const Layout& layout_of(const Domain& domain);

// Whether so many triangular factors of a direct solver fit in memory, beside `other_bytes`.
bool factors_fit(const CellMesh& mesh, int triangles, double other_bytes);
bool factors_fit(const petsc::Rows& K, const petsc::Rows& M, int triangles, double other_bytes);

}  // namespace ahat::detail
