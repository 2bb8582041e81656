#include "implicit/gmres.hpp"

#include <Eigen/LU>
#include <gtest/gtest.h>

namespace ahat::detail {
namespace {

/// A dense real system, on fields that end in a ragged tile.
class DenseGmres : public ::testing::Test {
 protected:
  static constexpr int points = 70;

  int cycle(const Eigen::MatrixXd& matrix, int length, double goal) {
    Gmres gmres(layout_, detail::real_scalar, 1, length);
    layout_.scatter(b.data(), gmres.vector());
    const int products = gmres.cycle(
        [&](const Fields& in, Fields& out) {
          Eigen::VectorXd values(points);
          layout_.gather(in, values.data());
          layout_.scatter(Eigen::VectorXd(matrix * values).data(), out);
        },
        goal);
    layout_.gather(gmres.vector(), x.data());
    return products;
  }

  static Eigen::MatrixXd near_identity(double distance) {
    return Eigen::MatrixXd::Identity(points, points) +
           distance / std::sqrt(points / 3.0) * Eigen::MatrixXd::Random(points, points);
  }

  Eigen::VectorXd b = Eigen::VectorXd::Random(points);
  Eigen::VectorXd x = Eigen::VectorXd::Zero(points);

 private:
  Layout layout_{points};
};

TEST_F(DenseGmres, ReachesItsGoalAndStopsThere) {
  const Eigen::MatrixXd matrix = near_identity(0.3);
  const int products = cycle(matrix, 30, 1e-6);
  EXPECT_LE((b - matrix * x).norm(), 1e-6);
  EXPECT_LT((x - matrix.lu().solve(b)).norm(), 3e-6);
  cycle(matrix, products - 1, 1e-6);
  EXPECT_GT((b - matrix * x).norm(), 1e-6);
}

TEST_F(DenseGmres, TakesOneProductForEachDistinctEigenvalue) {
  const Eigen::VectorXd eigenvalues =
      Eigen::VectorXd::NullaryExpr(points, [](Eigen::Index j) { return std::pow(-3.0, j % 4); });
  EXPECT_EQ(cycle(eigenvalues.asDiagonal(), 30, 1e-9), 4);
  EXPECT_LT((x - b.cwiseQuotient(eigenvalues)).norm(), 1e-10);
}

TEST_F(DenseGmres, LeavesTheLeastResidualOfItsKrylovSpace) {
  const Eigen::MatrixXd matrix = near_identity(2);
  EXPECT_EQ(cycle(matrix, 5, 0), 5);
  Eigen::VectorXd image = b;
  for (int k = 0; k < 5; ++k) {
    image = (matrix * image).normalized();
    EXPECT_NEAR(image.dot(b - matrix * x), 0, 1e-12) << k;
  }
}

TEST_F(DenseGmres, SolvesForZeroAndForHugeValues) {
  const Eigen::MatrixXd matrix = near_identity(0.1);
  const Eigen::VectorXd solution = matrix.lu().solve(b);
  b *= 1e250;
  cycle(matrix, 30, 1e243);
  EXPECT_LT((x / 1e250 - solution).norm(), 1e-6);
  b.setZero();
  EXPECT_EQ(cycle(matrix, 30, 0), 0);
  EXPECT_TRUE(x.isZero(0));
}

}  // namespace
}  // namespace ahat::detail
