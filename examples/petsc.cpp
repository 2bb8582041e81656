// A program that has its own matrices on PETSc, and lets ahat step them. Any number of ranks may
// run it. A rod with insulated ends starts from cos πx, which decays as exp(−π²t).

#include <cmath>
#include <numbers>

#include <ahat/ahat.hpp>
#include <ahat/petsc.hpp>

namespace {

constexpr PetscInt cells = 1000;

/// Linear elements with a lumped mass.
PetscErrorCode assemble(Mat* K, Mat* M, Vec* u) {
  for (Mat* matrix : {K, M}) {
    PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, cells + 1, cells + 1, 3,
                           nullptr, 2, nullptr, matrix));
  }
  PetscCall(MatCreateVecs(*K, u, nullptr));
  PetscInt first = 0;
  PetscInt end = 0;
  PetscCall(MatGetOwnershipRange(*K, &first, &end));
  const double h = 1.0 / cells;
  for (PetscInt i = first; i < end; ++i) {
    PetscCall(VecSetValue(*u, i, std::cos(std::numbers::pi * h * i), INSERT_VALUES));
    if (i == cells) break;
    const PetscInt ends[] = {i, i + 1};
    const double stiffness[] = {1 / h, -1 / h, -1 / h, 1 / h};
    const double mass[] = {h / 2, 0, 0, h / 2};
    PetscCall(MatSetValues(*K, 2, ends, 2, ends, stiffness, ADD_VALUES));
    PetscCall(MatSetValues(*M, 2, ends, 2, ends, mass, ADD_VALUES));
  }
  for (Mat matrix : {*K, *M}) {
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  }
  PetscCall(VecAssemblyBegin(*u));
  return VecAssemblyEnd(*u);
}

void cool(Mat K, Mat M, Vec u) {
  const ahat::petsc::Matrices rod(K, M);
  ahat::Collocation stepper(ahat::heat(rod, {.diffusion = 1}), ahat::radau(3));
  ahat::petsc::integrate(stepper, u, {.end = 0.1, .tolerance = 1e-8});
}

}  // namespace

int main(int argc, char** argv) {
  PetscCall(PetscInitialize(&argc, &argv, nullptr, nullptr));
  Mat K = nullptr;
  Mat M = nullptr;
  Vec u = nullptr;
  PetscCall(assemble(&K, &M, &u));
  cool(K, M, u);

  double peak = 0;
  PetscCall(VecMax(u, nullptr, &peak));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "the peak falls to %.5f\n", peak));
  PetscCall(VecDestroy(&u));
  PetscCall(MatDestroy(&M));
  PetscCall(MatDestroy(&K));
  return PetscFinalize();
}
