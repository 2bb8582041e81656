#include "complex_matrix.hpp"

#include <string_view>
#include <utility>

#include "ahat/error.hpp"

namespace ahat::detail::petsc {
namespace {

/// y_i += a Σ_j A_ij (x_j − centre_i), for a sequential matrix.
void add_differences(Complex a, Mat block, const Complex* x, const ConstComplexArray& centres,
                     ComplexArray y) {
  PetscInt rows = 0;
  const PetscInt* starts = nullptr;
  const PetscInt* columns = nullptr;
  const double* entries = nullptr;
  PetscBool has_rows = PETSC_FALSE;
  check(MatGetRowIJ(block, 0, PETSC_FALSE, PETSC_FALSE, &rows, &starts, &columns, &has_rows));
  if (has_rows == PETSC_FALSE) throw Error("PETSc does not give the rows of its matrix");
  check(MatSeqAIJGetArrayRead(block, &entries));
  for (PetscInt i = 0; i < rows; ++i) {
    const Complex centre = centres[i];
    Complex sum = 0;
    for (PetscInt k = starts[i]; k < starts[i + 1]; ++k)
      sum += entries[k] * (x[columns[k]] - centre);
    y[i] += a * sum;
  }
  check(MatSeqAIJRestoreArrayRead(block, &entries));
  check(MatRestoreRowIJ(block, 0, PETSC_FALSE, PETSC_FALSE, &rows, &starts, &columns, &has_rows));
}

}  // namespace

ComplexMatrix::ComplexMatrix(MPI_Comm comm, const Partition& partition, const Rows& rows,
                             bool is_real, std::span<const Complex> row_sums) {
  const Owned<Vec> sums = partition.complex_vector();
  partition.scatter(row_sums, sums);
  row_sums_ = as_complex(Entries<const double>(sums));
  add_part(partition.permuted(matrix_of(comm, rows, Part::real)), 1, sums);
  if (!is_real) add_part(partition.permuted(matrix_of(comm, rows, Part::imaginary)), {0, 1}, sums);
}

void ComplexMatrix::add_part(Owned<Mat> matrix, Complex unit, Vec like) {
  double trace = 0;
  check(MatGetTrace(matrix, &trace));
  trace_ += unit * trace;
  const double sign = trace > 0 ? 1 : trace < 0 ? -1 : 0;
  RealPart& part = parts_.emplace_back(RealPart{std::move(matrix), unit, sign});
  MatType type = nullptr;
  check(MatGetType(part.matrix, &type));
  part.blocks.own = part.matrix;
  if (std::string_view(type) == MATSEQAIJ) return;

  const PetscInt* columns = nullptr;
  PetscInt count = 0;
  check(MatMPIAIJGetSeqAIJ(part.matrix, &part.blocks.own, &part.blocks.other, &columns));
  check(MatGetSize(part.blocks.other, nullptr, &count));
  check(VecCreateSeq(PETSC_COMM_SELF, 2 * count, part.ghosts.out()));
  part.scatter = complex_scatter(like, {columns, columns + count}, part.ghosts);
}

void ComplexMatrix::add_product(Complex a, Vec x, ComplexArray y) const {
  if (a == 0.0) return;
  const Entries<const double> entries(x);
  const ConstComplexArray own = as_complex(entries);
  y += a * row_sums_ * own;
  for (const RealPart& part : parts_) {
    if (part.blocks.other != nullptr) {
      check(VecScatterBegin(part.scatter, x, part.ghosts, INSERT_VALUES, SCATTER_FORWARD));
    }
    add_differences(a * part.unit, part.blocks.own, own.data(), own, y);
    if (part.blocks.other == nullptr) continue;
    check(VecScatterEnd(part.scatter, x, part.ghosts, INSERT_VALUES, SCATTER_FORWARD));
    add_differences(a * part.unit, part.blocks.other,
                    as_complex(Entries<const double>(part.ghosts)).data(), own, y);
  }
}

void ComplexMatrix::add_magnitude(double a, Owned<Mat>& P) const {
  for (const RealPart& part : parts_) {
    if (P == nullptr) {
      check(MatDuplicate(part.matrix, MAT_COPY_VALUES, P.out()));
      check(MatScale(P, a * part.sign));
    } else if (a * part.sign != 0) {
      check(MatAXPY(P, a * part.sign, part.matrix, SUBSET_NONZERO_PATTERN));
    }
  }
}

}  // namespace ahat::detail::petsc
