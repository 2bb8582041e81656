// The operator on a line, through the seam that the integrators use.

#include <array>
#include <vector>

#include "ahat/detail/model.hpp"
#include "ahat/schroedinger.hpp"

#include "support/errors.hpp"

namespace ahat::testing {
namespace {

using State = Vector<Complex>;

State second_difference(const State& u) {
  State result = -2 * u;
  result.head(u.size() - 1) += u.tail(u.size() - 1);
  result.tail(u.size() - 1) += u.head(u.size() - 1);
  return result;
}

/// L = (0.3 + 2i) δ², at sizes that leave the strands and the tiles ragged in every way.
class Line : public ::testing::TestWithParam<Index> {
 protected:
  detail::Fields field_of(const State& u) const {
    detail::Fields field = model_.fields(1);
    model_.layout().scatter(reinterpret_cast<const double*>(u.data()), field);
    return field;
  }

  State state_of(const detail::Fields& field) const {
    State u(n_);
    model_.layout().gather(field, reinterpret_cast<double*>(u.data()));
    const double size = model_.layout().norm1(field);
    EXPECT_NEAR(size, u.real().lpNorm<1>() + u.imag().lpNorm<1>(), 1e-12 * size)
        << "the padding is not zero";
    return u;
  }

  const Index n_ = GetParam();
  const Complex alpha_{0.3, 2};
  const Problem<Complex> problem_ = schroedinger(
      Grid::dirichlet({0, static_cast<double>(n_ + 1)}, n_), {.kinetic = 2, .damping = 0.3});
  const detail::Model& model_ = *model_of(problem_);
  const State x_ = State::Random(n_);
};

TEST_P(Line, AppliesTheSecondDifference) {
  detail::Fields out = model_.fields(1);
  model_.shifted_solver(0)->apply(field_of(x_), out);
  EXPECT_LT(relative_error(state_of(out), alpha_ * second_difference(x_)), 1e-15);
}

TEST_P(Line, SolvesShiftedSystemsOfEverySize) {
  // The last shift makes the system indefinite, as an imaginary eigenvalue of A does.
  for (const Complex shift : {Complex(0), Complex(1e-9), Complex(0.2, -0.5), Complex(3e3, 1e3),
                              Complex(1e10), -0.77 / alpha_}) {
    const auto system = [&](const State& u) -> State {
      return u - shift * alpha_ * second_difference(u);
    };
    const detail::Fields r = field_of(system(x_));
    detail::Fields x = model_.fields(1);
    const auto solver = model_.shifted_solver(1);
    solver->factor(std::array{shift});
    solver->solve([&](std::size_t tile, detail::Tile to) { copy(r[tile], to); },
                  [&](std::size_t tile, detail::Tile from) { copy(from, x[tile]); });
    // Rounding w moves q by about √q units in the last place.
    EXPECT_LT(relative_error(system(state_of(x)), system(x_)),
              1e-14 * (1 + std::sqrt(std::abs(shift))))
        << shift;
  }
}

TEST_P(Line, SolvesACoupledSystemThatIsNotComplexLinear) {
  // J x = a Re x + b Im x.
  const State a = State::Random(n_);
  const State b = State::Random(n_);
  const detail::Fields by_re = field_of(a);
  const detail::Fields by_im = field_of(b);
  detail::Fields jacobian = model_.fields(2);
  for (std::size_t tile = 0; tile < jacobian.tiles(); ++tile) {
    copy(by_re[tile], jacobian[tile].field(0));
    copy(by_im[tile], jacobian[tile].field(1));
  }
  detail::Fields x = field_of(3 * x_ - alpha_ * second_difference(x_) - a.cwiseProduct(x_.real()) -
                              b.cwiseProduct(x_.imag()));
  const auto solver = model_.coupled_solver(1);
  solver->factor(std::array{3.0}, jacobian);
  ASSERT_TRUE(solver->solve(x, 0));
  EXPECT_LT(relative_error(state_of(x), x_), 1e-14);
}

INSTANTIATE_TEST_SUITE_P(Sizes, Line,
                         ::testing::Values(1, 2, 7, 8, 9, 17, 56, 63, 64, 65, 71, 72, 73, 128, 129,
                                           1003),
                         ::testing::PrintToStringParamName());

}  // namespace
}  // namespace ahat::testing
