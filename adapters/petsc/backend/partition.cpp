#include "partition.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <vector>

#include "ahat/detail/checks.hpp"
#include "ahat/error.hpp"

namespace ahat::detail::petsc {
namespace {

using Indices = std::vector<PetscInt>;

/// With fewer nodes for each rank, a partitioner gains nothing and may leave a rank empty.
constexpr PetscInt least_nodes_to_partition = 16;

MPI_Comm comm_of(Mat matrix) { return PetscObjectComm(reinterpret_cast<PetscObject>(matrix)); }

Indices indices_in(IS set) {
  PetscInt count = 0;
  const PetscInt* first = nullptr;
  check(ISGetLocalSize(set, &count));
  check(ISGetIndices(set, &first));
  Indices indices(first, first + count);
  check(ISRestoreIndices(set, &first));
  return indices;
}

Owned<IS> set_of(MPI_Comm comm, const Indices& indices) {
  Owned<IS> set;
  check(ISCreateGeneral(comm, static_cast<PetscInt>(indices.size()), indices.data(),
                        PETSC_COPY_VALUES, set.out()));
  return set;
}

Owned<Mat> submatrix(Mat matrix, IS nodes) {
  Owned<Mat> part;
  check(MatCreateSubMatrix(matrix, nodes, nodes, MAT_INITIAL_MATRIX, part.out()));
  return part;
}

/// The nodes that the partitioner gives to this rank, in ascending order.
Indices partitioned_nodes(Mat pattern, const std::string& options_prefix) {
  int ranks = 0;
  PetscInt total = 0;
  MPI_Comm_size(comm_of(pattern), &ranks);
  check(MatGetSize(pattern, &total, nullptr));
  if (ranks == 1 || total / ranks < least_nodes_to_partition) {
    PetscInt first = 0;
    PetscInt end = 0;
    check(MatGetOwnershipRange(pattern, &first, &end));
    Indices own(end - first);
    std::iota(own.begin(), own.end(), first);
    return own;
  }
  Owned<MatPartitioning> partitioner;
  check(MatPartitioningCreate(comm_of(pattern), partitioner.out()));
  check(PetscObjectSetOptionsPrefix(
      reinterpret_cast<PetscObject>(static_cast<MatPartitioning>(partitioner)),
      options_prefix.c_str()));
  check(MatPartitioningSetAdjacency(partitioner, pattern));
#if defined(PETSC_HAVE_PTSCOTCH) && \
    !defined(PETSC_HAVE_PARMETIS)  // PETSc prefers serial ones to it
  check(MatPartitioningSetType(partitioner, MATPARTITIONINGPTSCOTCH));
#endif
  check(MatPartitioningSetFromOptions(partitioner));
  Owned<IS> owners;
  Owned<IS> own;
  check(MatPartitioningApply(partitioner, owners.out()));
  check(ISBuildTwoSided(owners, nullptr, own.out()));
  check(ISSort(own));
  return indices_in(own);
}

Indices by_cuthill_mckee(Mat pattern, const Indices& nodes) {
  const Owned<Mat> divided = submatrix(pattern, set_of(comm_of(pattern), nodes));
  if (nodes.empty()) return nodes;
  Mat own_block = nullptr;  // borrowed
  Owned<IS> rows;
  Owned<IS> columns;
  check(MatGetDiagonalBlock(divided, &own_block));
  check(MatGetOrdering(own_block, MATORDERINGRCM, rows.out(), columns.out()));
  Indices sorted = indices_in(rows);
  for (PetscInt& place : sorted) place = nodes[place];
  return sorted;
}

Owned<Vec> complex_vector_of(MPI_Comm comm, PetscInt nodes) {
  Owned<Vec> vector;
  check(VecCreateMPI(comm, 2 * nodes, PETSC_DETERMINE, vector.out()));
  return vector;
}

}  // namespace

/// Each of the two preallocations does nothing on the other's type of matrix.
Owned<Mat> matrix_of(MPI_Comm comm, const Rows& rows, Part part) {
  if (rows.cols() > std::numeric_limits<PetscInt>::max() / 2) {
    throw InputError("a mesh of so many nodes needs a PETSc with 64-bit indices");
  }
  const Indices starts(rows.outerIndexPtr(), rows.outerIndexPtr() + rows.rows() + 1);
  const Indices columns(rows.innerIndexPtr(), rows.innerIndexPtr() + rows.nonZeros());
  const Eigen::ArrayXd values =
      part == Part::real ? Eigen::ArrayXd(rows.coeffs().real()) : rows.coeffs().imag();
  const auto count = static_cast<PetscInt>(rows.rows());
  Owned<Mat> matrix;
  check(MatCreate(comm, matrix.out()));
  check(MatSetSizes(matrix, count, count, PETSC_DETERMINE, PETSC_DETERMINE));
  check(MatSetType(matrix, MATAIJ));
  check(MatSeqAIJSetPreallocationCSR(matrix, starts.data(), columns.data(), values.data()));
  check(MatMPIAIJSetPreallocationCSR(matrix, starts.data(), columns.data(), values.data()));
  return matrix;
}

Owned<VecScatter> complex_scatter(Vec from, std::span<const PetscInt> places, Vec to) {
  Owned<IS> pairs;
  Owned<VecScatter> scatter;
  check(ISCreateBlock(PETSC_COMM_SELF, 2, static_cast<PetscInt>(places.size()), places.data(),
                      PETSC_COPY_VALUES, pairs.out()));
  check(VecScatterCreate(from, pairs, to, nullptr, scatter.out()));
  return scatter;
}

Partition::Partition(Mat pattern, const std::string& options_prefix) : comm_(comm_of(pattern)) {
  const Indices nodes = by_cuthill_mckee(pattern, partitioned_nodes(pattern, options_prefix));
  nodes_ = set_of(comm_, nodes);
  size_ = static_cast<PetscInt>(nodes.size());
  PetscInt users_size = 0;
  check(MatGetLocalSize(pattern, &users_size, nullptr));
  in_users_order_ = complex_vector_of(comm_, users_size);
  scatter_ = complex_scatter(in_users_order_, nodes, complex_vector());
}

Owned<Mat> Partition::permuted(Mat matrix) const { return submatrix(matrix, nodes_); }

Owned<Vec> Partition::complex_vector() const { return complex_vector_of(comm_, size_); }

void Partition::scatter(std::span<const Complex> from_user, Vec to) const {
  std::copy_n(doubles(from_user.data()), 2 * from_user.size(),
              Entries<double>(in_users_order_).data());
  check(VecScatterBegin(scatter_, in_users_order_, to, INSERT_VALUES, SCATTER_FORWARD));
  check(VecScatterEnd(scatter_, in_users_order_, to, INSERT_VALUES, SCATTER_FORWARD));
}

void Partition::gather(Vec from, std::span<Complex> to_user) const {
  check(VecScatterBegin(scatter_, from, in_users_order_, INSERT_VALUES, SCATTER_REVERSE));
  check(VecScatterEnd(scatter_, from, in_users_order_, INSERT_VALUES, SCATTER_REVERSE));
  std::copy_n(Entries<const double>(in_users_order_).data(), 2 * to_user.size(),
              doubles(to_user.data()));
}

}  // namespace ahat::detail::petsc
