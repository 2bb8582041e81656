#include "ahat/petsc.hpp"

#include <cmath>
#include <functional>
#include <numbers>

#include <gmock/gmock.h>

#include "ahat/ahat.hpp"

namespace {

using std::numbers::pi;
using testing::HasSubstr;
using testing::ThrowsMessage;

int rank_in(MPI_Comm comm) {
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  return rank;
}

/// A ring of linear elements with a consistent mass, whose modes are known. Each rank has more rows
/// than the one before.
struct Ring {
  explicit Ring(MPI_Comm communicator = PETSC_COMM_WORLD)
      : comm(communicator), rows(30 + 17 * rank_in(comm)) {
    MPI_Allreduce(&rows, &n, 1, MPIU_INT, MPI_SUM, comm);
    MPI_Exscan(&rows, &first, 1, MPIU_INT, MPI_SUM, comm);
    if (rank_in(comm) == 0) first = 0;
    h = 2 * pi / n;
    K = circulant(-1 / h, 2 / h, -1 / h);
    M = circulant(h / 6, 4 * h / 6, h / 6);
    x = vector(1, [](double place, int) { return place; });
  }
  Ring(const Ring&) = delete;
  Ring& operator=(const Ring&) = delete;
  ~Ring() {
    for (PetscObject object : made) PetscObjectDestroy(&object);
  }

  Mat circulant(double before, double own, double after) {
    Mat A = nullptr;
    MatCreateAIJ(comm, rows, rows, n, n, 3, nullptr, 2, nullptr, &A);
    for (PetscInt i = first; i < first + rows; ++i) {
      const PetscInt columns[] = {(i + n - 1) % n, i, (i + 1) % n};
      const double entries[] = {before, own, after};
      MatSetValues(A, 1, &i, 3, columns, entries, INSERT_VALUES);
    }
    MatAssemblyBegin(A, MAT_FINAL_ASSEMBLY);
    MatAssemblyEnd(A, MAT_FINAL_ASSEMBLY);
    made.push_back(reinterpret_cast<PetscObject>(A));
    return A;
  }

  Vec vector(int parts, const std::function<double(double x, int part)>& f) {
    Vec v = nullptr;
    double* values = nullptr;
    VecCreateMPI(comm, parts * rows, PETSC_DETERMINE, &v);
    VecGetArray(v, &values);
    for (int k = 0; k < parts * rows; ++k) {
      const PetscInt node = first + k / parts;
      values[k] = f(h * node, k % parts);
    }
    VecRestoreArray(v, &values);
    made.push_back(reinterpret_cast<PetscObject>(v));
    return v;
  }

  /// Of M⁻¹K, for the wave number 2.
  double eigenvalue() const { return 6 * (1 - std::cos(2 * h)) / (h * h * (2 + std::cos(2 * h))); }

  MPI_Comm comm;
  PetscInt rows;
  PetscInt n = 0;
  PetscInt first = 0;
  double h = 0;
  Mat K = nullptr;
  Mat M = nullptr;
  Vec x = nullptr;
  std::vector<PetscObject> made;
};

double distance(Vec u, Vec expected) {
  double norm = 0;
  VecAXPY(expected, -1, u);
  VecNorm(expected, NORM_INFINITY, &norm);
  return norm;
}

void expect_heat_decays(Ring& ring) {
  const ahat::petsc::Matrices domain(ring.K, ring.M, ring.x);
  EXPECT_EQ(domain.size(), ring.rows);
  const auto problem = ahat::heat(domain, {.source = [](double x) { return std::cos(2 * x); }});
  ahat::Collocation stepper(problem, ahat::radau(4));
  Vec u = ring.vector(1, [](double, int) { return 1; });
  const auto summary = ahat::petsc::integrate(stepper, u, {.end = 0.5, .tolerance = 1e-10});
  EXPECT_TRUE(summary.certified && summary.warnings.empty());
  const double amplitude = -std::expm1(-0.5 * ring.eigenvalue()) / ring.eigenvalue();
  EXPECT_LT(
      distance(u, ring.vector(1, [&](double x, int) { return 1 + amplitude * std::cos(2 * x); })),
      1e-9);
}

TEST(Adapter, HeatFollowsItsModeOnUnevenRanks) {
  Ring ring;
  expect_heat_decays(ring);
}

TEST(Adapter, ItKeepsToTheCommunicatorOfItsMatrices) {
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(PETSC_COMM_WORLD, rank_in(PETSC_COMM_WORLD) % 2, 0, &part);
  {
    Ring ring(part);
    expect_heat_decays(ring);
  }
  MPI_Comm_free(&part);
}

TEST(Adapter, APlaneWaveTurnsAtItsFrequency) {
  Ring ring;
  const auto wave = [&](double t) {
    return ring.vector(2, [&](double x, int part) {
      return std::cos(2 * x - (ring.eigenvalue() / 2 + 3) * t - part * pi / 2);
    });
  };
  const auto problem = ahat::schroedinger(ahat::petsc::Matrices(ring.K, ring.M), {},
                                          [](double rho) { return 3 * rho; });
  ahat::Collocation stepper(problem, ahat::gauss(4));
  Vec u = wave(0);
  ahat::petsc::integrate(stepper, u, {.end = 0.2, .steps = 4});
  EXPECT_LT(distance(u, wave(0.2)), 1e-9);
  EXPECT_THAT([&] { ahat::petsc::integrate(stepper, ring.x, {.end = 1, .steps = 1}); },
              ThrowsMessage<ahat::InputError>(HasSubstr("2 entries for each")));
}

TEST(Adapter, TheGateAndTheClassAreChecked) {
  Ring ring;
  const auto refuses = [](Mat K, Mat M, const char* cause) {
    EXPECT_THAT([&] { return ahat::petsc::Matrices(K, M); },
                ThrowsMessage<ahat::InputError>(HasSubstr(cause)));
  };
  refuses(ring.circulant(-1, 2, -0.9), nullptr, "not symmetric");
  refuses(ring.circulant(-1, 1.999, -1), nullptr, "semidefinite");
  refuses(ring.circulant(1, -2, 1), nullptr, "semidefinite");
  refuses(ring.K, ring.circulant(1, 1.9, 1), "mass matrix is not positive definite");
  refuses(ring.circulant(-1, NAN, -1), nullptr, "not finite");
  EXPECT_THROW(
      ahat::Collocation(ahat::heat(ahat::petsc::Matrices(ring.K), {}), ahat::nodes("1/4,1/3")),
      ahat::StabilityError);
}

TEST(Adapter, AnExceptionOnOneRankReachesAllAndLeavesThemInStep) {
  Ring ring;
  const ahat::petsc::Matrices domain(ring.K, ring.M, ring.x);
  const auto pole = [](double x) { return 1 / x; };
  EXPECT_ANY_THROW(domain.together([&] { ahat::heat(domain, {.source = pole}); }));
  ahat::Collocation stepper(ahat::heat(domain, {}), ahat::radau(2));
  const auto fail_on_first = [&](const ahat::Summary&, const auto&) {
    if (ring.first == 0) throw std::range_error("");
  };
  Vec u = ring.vector(1, [](double x, int) { return std::sin(x); });
  EXPECT_ANY_THROW(ahat::petsc::integrate(stepper, u, {.end = 1, .steps = 3}, fail_on_first));
  EXPECT_EQ(ahat::petsc::integrate(stepper, u, {.end = 1, .steps = 3}).steps, 3);
}

TEST(Adapter, OptionsFollowThePrefixAndStayAsTheyWere) {
  Ring ring;
  MatSetOptionsPrefix(ring.K, "rod_");
  PetscOptionsSetValue(nullptr, "-rod_ksp_max_it", "1");
  ahat::Collocation stepper(ahat::heat(ahat::petsc::Matrices(ring.K), {}), ahat::radau(2));
  EXPECT_THROW(ahat::petsc::integrate(stepper, ring.x, {.end = 1, .steps = 1}),
               ahat::IntegrationError);
  PetscBool is_left = PETSC_TRUE;
  PetscOptionsHasName(nullptr, "rod_", "-pc_hypre_boomeramg_coarsen_type", &is_left);
  EXPECT_EQ(is_left, PETSC_FALSE);
}

}  // namespace

int main(int argc, char** argv) {
  testing::InitGoogleMock(&argc, argv);
  PetscCall(PetscInitialize(&argc, &argv, nullptr, nullptr));
  const int result = RUN_ALL_TESTS();
  PetscCall(PetscFinalize());
  return result;
}
