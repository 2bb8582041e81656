// The direct solve of a linearly implicit step, checked by putting its answer back in.

#include <random>
#include <tuple>
#include <vector>

#include <gtest/gtest.h>

#include "ahat/detail/model.hpp"
#include "ahat/heat.hpp"
#include "ahat/schroedinger.hpp"

namespace ahat::testing {
namespace {

class LinearStages : public ::testing::TestWithParam<std::tuple<Index, Boundary>> {
 protected:
  using State = Vector<Complex>;

  /// The residual of B X − (L + γ) X = R relative to R, or −1 if the solver declines.
  static double residual(const detail::Model& model, int stages, const std::vector<double>& B) {
    const detail::Layout& layout = model.layout();
    const detail::Fields gamma = random_fields(model, stages, 1);
    const detail::Fields r = random_fields(model, stages, 2);
    detail::Fields x = model.fields(stages);
    const auto fill = [&](std::size_t tile, detail::Tile to) { copy(r[tile], to); };
    if (!model.linear().linear_stage_solver(model.shape(), stages)->solve(B, gamma, fill, x))
      return -1;

    detail::Fields rest = model.fields(stages);
    model.linear().resolvent(0)->apply(x, rest);
    layout.add(1, r, rest);
    double size = 0;
    for (int i = 0; i < stages; ++i) {
      State entries =
          values(model, rest, i) + values(model, gamma, i).cwiseProduct(values(model, x, i));
      for (int k = 0; k < stages; ++k) entries -= B[i * stages + k] * values(model, x, k);
      size += entries.lpNorm<1>();
    }
    return size / layout.norm1(r);
  }

  static State values(const detail::Model& model, const detail::Fields& fields, int i) {
    Eigen::MatrixXd parts(fields.parts(), model.layout().points());
    model.layout().for_each_tile([&](std::size_t tile) {
      model.layout().gather(tile, fields[tile].field(i), parts.data());
    });
    const Eigen::Vector2cd unit(1, Complex(0, 1));
    return parts.transpose() * unit.head(fields.parts());
  }

  static detail::Fields random_fields(const detail::Model& model, int count, unsigned seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> uniform(-0.01, 0.01);
    detail::Fields fields = model.fields(count);
    for (std::size_t tile = 0; tile < fields.tiles(); ++tile) {
      std::generate_n(fields[tile].re, fields.parts() * fields[tile].size(),
                      [&] { return uniform(random); });
      model.layout().clear_padding(tile, fields[tile]);
    }
    return fields;
  }

  /// Like the inverse of hA for Gauss nodes: a positive diagonal, and a skew rest.
  static std::vector<double> coupling(int stages, double h) {
    std::vector<double> B;
    for (int i = 0; i < stages; ++i) {
      for (int k = 0; k < stages; ++k) B.push_back((i == k ? 2.0 : 3.0 / (i - k)) / h);
    }
    return B;
  }

  const Index n_ = std::get<0>(GetParam());
  const Grid grid_{{{{0, static_cast<double>(n_)}, n_, std::get<1>(GetParam())}}};
};

TEST_P(LinearStages, LeaveAResidualOfRounding) {
  const auto warm = heat(grid_, {.diffusion = 3});
  const auto wave = schroedinger(grid_, {.kinetic = 2, .damping = 0.1});
  for (const double h : {0.1, 50.0}) {  // the strands' ends are felt nearby, or throughout
    for (int stages = 1; stages <= 4; ++stages) {
      EXPECT_NEAR(residual(*model_of(warm), stages, coupling(stages, h)), 0, 1e-13) << stages;
      EXPECT_NEAR(residual(*model_of(wave), stages, coupling(stages, h)), 0, 1e-13) << stages;
    }
  }
}

TEST_P(LinearStages, DeclineASystemThatNeedsPivoting) {
  const auto problem = heat(grid_, {.diffusion = 1e-9});
  EXPECT_EQ(residual(*model_of(problem), 2, {0, 1e6, 1e6, 0}), -1);
}

INSTANTIATE_TEST_SUITE_P(Sizes, LinearStages,
                         ::testing::Combine(::testing::Values(8, 15, 64, 67, 1003, 2048),
                                            ::testing::Values(Boundary::dirichlet,
                                                              Boundary::neumann)));

}  // namespace
}  // namespace ahat::testing
