#include "ahat/petsc.hpp"

#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/divided_mesh.hpp"
#include "ahat/detail/engine.hpp"
#include "ahat/detail/model.hpp"

#include "backend.hpp"
#include "mpi_ranks.hpp"
#include "session.hpp"

namespace ahat {
namespace detail::petsc {
namespace {

/// Relative to the diagonal, the error that assembly in double precision may leave in an entry.
constexpr double largest_asymmetry = 1e-12;

/// If some ranks throw, all do, and each that had no cause of its own says so.
void leave_together(const MpiRanks& ranks, FunctionRef<void()> work) {
  try {
    work();
    ranks.barrier();
  } catch (...) {
    ranks.leave();
    throw;
  }
}

const MpiRanks& mpi_ranks_of(const Layout& layout) {
  if (const auto* ranks = dynamic_cast<const MpiRanks*>(&layout.ranks())) return *ranks;
  throw InputError("the stepper's domain must be an ahat::petsc::Matrices");
}

/// This rank's rows. They are empty unless the matrix is square, also on this rank.
LocalRange rows_in(const Communicator& comm, Mat matrix) {
  PetscInt first = 0;
  PetscInt end = 0;
  PetscInt own_columns = 0;
  PetscInt rows = 0;
  PetscInt columns = 0;
  comm.together([&] {
    check(MatGetOwnershipRange(matrix, &first, &end));
    check(MatGetLocalSize(matrix, nullptr, &own_columns));
    check(MatGetSize(matrix, &rows, &columns));
  });
  if (rows != columns || own_columns != end - first) return {};
  return {static_cast<std::size_t>(first), static_cast<std::size_t>(end - first),
          static_cast<std::size_t>(rows)};
}

Rows rows_of(Mat matrix, LocalRange own) {
  std::vector<Eigen::Triplet<Complex>> entries;
  for (int i = 0; std::cmp_less(i, own.count); ++i) {
    const auto row = static_cast<PetscInt>(own.first) + i;
    PetscInt count = 0;
    const PetscInt* columns = nullptr;
    const double* values = nullptr;
    check(MatGetRow(matrix, row, &count, &columns, &values));
    for (PetscInt k = 0; k < count; ++k) {
      if (values[k] != 0) entries.emplace_back(i, columns[k], values[k]);
    }
    check(MatRestoreRow(matrix, row, &count, &columns, &values));
  }
  Rows rows(static_cast<Index>(own.count), static_cast<Index>(own.total));
  rows.setFromTriplets(entries.begin(), entries.end());
  return rows;
}

/// This rank's rows of (A + Aᵀ)/2, if that differs from A by rounding alone.
Rows symmetric_rows(const Communicator& comm, Mat matrix, LocalRange own, const std::string& name) {
  Rows a;
  Rows transposed;
  comm.together([&] {
    Owned<Mat> copy;
    check(MatConvert(matrix, MATAIJ, MAT_INITIAL_MATRIX, copy.out()));
    a = rows_of(copy, own);
    Owned<Mat> mirror;
    check(MatTranspose(copy, MAT_INITIAL_MATRIX, mirror.out()));
    transposed = rows_of(mirror, own);
  });
  const Rows gap = a - transposed;
  bool is_symmetric = true;
  for (Index i = 0; i < a.rows(); ++i) {
    is_symmetric &= gap.row(i).norm() <= largest_asymmetry * a.row(i).norm();
  }
  if (comm.ranks().any(!a.coeffs().allFinite())) {
    throw InputError(name, fmt::format("the {} matrix is not finite", name));
  }
  if (!comm.ranks().any(!is_symmetric)) return 0.5 * a + 0.5 * transposed;
  throw InputError(name, fmt::format("the {} matrix is not symmetric. If rows were cleared for "
                                     "Dirichlet nodes, delete their rows and columns instead",
                                     name));
}

Rows identity_rows(LocalRange own) {
  Rows rows(static_cast<Index>(own.count), static_cast<Index>(own.total));
  rows.reserve(Eigen::VectorXi::Ones(rows.rows()));
  for (Index i = 0; i < rows.rows(); ++i) rows.insert(i, static_cast<Index>(own.first) + i) = 1;
  rows.makeCompressed();
  return rows;
}

Eigen::MatrixXd coordinates_in(const Communicator& comm, Vec coordinates, LocalRange own) {
  if (coordinates == nullptr) return {};
  const Entries<const double> entries(coordinates);
  const auto rows = static_cast<Index>(own.count);
  const auto dimension =
      static_cast<Index>(comm.ranks().sum(entries.size())) / static_cast<Index>(own.total);
  if (comm.ranks().any(entries.size() != dimension * rows || dimension < 1)) {
    throw InputError("coordinates",
                     "the coordinates must have 1 to 3 numbers for each of K's rows");
  }
  return Eigen::MatrixXd::Map(entries.data(), dimension, rows).transpose();
}

DividedMesh mesh_of(Mat K, Mat M, Vec coordinates, const Context& context) {
  const Ranks& ranks = *context.ranks;
  const Communicator comm(ranks);
  const LocalRange own = rows_in(comm, K);
  if (ranks.any(own.count == 0 || own.total > std::numeric_limits<Rows::StorageIndex>::max())) {
    throw InputError("stiffness",
                     "the stiffness matrix must be square, with fewer than 2³¹ rows and at least "
                     "one on each rank");
  }
  if (M != nullptr && ranks.any(rows_in(comm, M).count != own.count)) {
    throw InputError("mass", "the mass matrix must have the stiffness matrix's rows on each rank");
  }
  const Rows stiffness = symmetric_rows(comm, K, own, "stiffness");
  const Rows mass = M != nullptr ? symmetric_rows(comm, M, own, "mass") : identity_rows(own);
  return {stiffness, mass, coordinates_in(comm, coordinates, own), own, ranks, context};
}

Domain domain_of(Mat K, Mat M, Vec coordinates) {
  if (K == nullptr) throw InputError("stiffness", "the stiffness matrix is null");
  const char* prefix = nullptr;
  check(MatGetOptionsPrefix(K, &prefix));
  const auto ranks = std::make_shared<MpiRanks>(PetscObjectComm(reinterpret_cast<PetscObject>(K)));
  std::optional<DividedMesh> mesh;
  leave_together(*ranks, [&] {
    mesh =
        mesh_of(K, M, coordinates, {ahat_petsc_backend(), prefix != nullptr ? prefix : "", ranks});
  });
  return mesh.value();
}

}  // namespace

void with_entries(const Engine& engine, Vec u, FunctionRef<void(double*, Index)> use) {
  const Model& model = engine.model();
  const MpiRanks& ranks = mpi_ranks_of(model.layout());
  leave_together(ranks, [&] {
    const Entries<double> entries(u);
    const std::size_t wanted = model.size() * model.shape().parts;
    if (ranks.any(std::cmp_not_equal(entries.size(), wanted))) {
      throw InputError("u",
                       fmt::format("each rank's part of u must have {} entries for each of its "
                                   "rows of K",
                                   model.shape().reals()));
    }
    use(entries.data(), static_cast<Index>(model.size()));
  });
}

}  // namespace detail::petsc

petsc::Matrices::Matrices(Mat K, Mat M, Vec coordinates)
    : Domain(detail::petsc::domain_of(K, M, coordinates)) {}

void petsc::Matrices::together(detail::FunctionRef<void()> work) const {
  detail::petsc::leave_together(detail::petsc::mpi_ranks_of(detail::layout_of(*this)), work);
}

}  // namespace ahat
