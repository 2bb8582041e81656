// Coupled fields, put together from the seams: an operator for each component, and terms that add.

#include <numbers>

#include <unsupported/Eigen/MatrixFunctions>

#include "ahat/detail/model.hpp"

#include "integrators/problems.hpp"

namespace ahat::testing {
namespace {

using detail::ConstTile;
using detail::Tile;

/// A pointwise term from a function that sets G at one stage, and perhaps one that sets N.
class PointwiseTerm final : public detail::Term {
 public:
  using Kernel = std::function<void(ConstTile u, Tile out)>;

  PointwiseTerm(Traits traits, Kernel g, Kernel n = {})
      : traits_(traits), g_(std::move(g)), n_(std::move(n)) {}

  Traits traits() const override { return traits_; }

  void require_rate() const override {
    if (!n_) Term::require_rate();
  }

  std::unique_ptr<detail::TermEvaluator> evaluator(int /*stages*/) const override {
    return std::make_unique<Evaluator>(*this);
  }

 private:
  struct Evaluator final : detail::TermEvaluator {
    explicit Evaluator(const PointwiseTerm& of) : term(of) {}

    void set_times(std::span<const double> /*times*/) override {}
    void evaluate(std::size_t, ConstTile u, ConstTile z, Tile g) const override {
      at_stages(term.g_, u, z, g);
    }
    void rate(std::size_t, ConstTile u, ConstTile z, Tile n) const override {
      at_stages(term.n_, u, z, n);
    }

    static void at_stages(const Kernel& kernel, ConstTile u, ConstTile z, Tile out) {
      detail::Scratch scratch;
      const Tile stages = scratch.like(z);
      form_stages(u, z, stages);
      for (int i = 0; i < z.count; ++i) kernel(stages.field(i), out.field(i));
    }

    const PointwiseTerm& term;
  };

  Traits traits_;
  Kernel g_;
  Kernel n_;
};

/// G = K u at each point.
std::shared_ptr<const detail::Term> linear_coupling(const Eigen::MatrixXcd& K,
                                                    bool keeps_mass = false) {
  return std::make_shared<PointwiseTerm>(
      detail::Term::Traits{.keeps_mass = keeps_mass}, [K](ConstTile u, Tile g) {
        clear(g);
        for (int c = 0; c < u.components; ++c) {
          for (int d = 0; d < u.components; ++d)
            add_multiple(K(c, d), u.component(0, d), g.component(0, c));
        }
      });
}

/// The operators of some problems for one field each, on the same domain, joined by terms.
template <class Scalar>
Problem<Scalar> coupled(const std::vector<Problem<Scalar>>& fields, detail::Terms terms) {
  const auto& first = model_of(fields.front());
  detail::Model::Definition definition{
      {first, &first->space()}, first->shape().parts, {}, std::move(terms)};
  for (const auto& field : fields)
    definition.operators.emplace_back(model_of(field), &model_of(field)->linear());
  return Problem<Scalar>(std::make_shared<detail::Model>(std::move(definition)));
}

/// A domain, with an eigenvector of its Laplacian.
struct Mode {
  Domain domain;
  Vector<double> shape;
  double eigenvalue;

  template <class Scalar>
  Vector<Scalar> times(const Vector<Scalar>& amplitudes) const {
    return (shape * amplitudes.transpose()).reshaped();
  }
};

Mode sine_mode(int dimension, Index points, Scheme scheme) {
  constexpr double pi = std::numbers::pi;
  const Grid grid(std::vector<Axis>(dimension, {{0, 1}, points}), scheme);
  const double h = grid.spacing();
  const double along =
      scheme == Scheme::fd2 ? -std::pow(2 * std::sin(pi * h / 2) / h, 2) : -pi * pi;
  const Formula sine(dimension == 1 ? "sin(pi*x)" : "sin(pi*x)*sin(pi*y)");
  return {grid, heat(grid, {}).sample(sine), dimension * along};
}

std::vector<Mode> modes_of_each_solver() {
  return {sine_mode(1, 150, Scheme::fd2), sine_mode(1, 21, Scheme::spectral),
          sine_mode(2, 13, Scheme::fd2), sine_mode(2, 15, Scheme::spectral)};
}

template <class Scalar>
double relative_error(const Vector<Scalar>& u, const Vector<Scalar>& truth) {
  return (u - truth).norm() / truth.norm();
}

TEST(CoupledFields, TwoSpeciesThatTurnIntoEachOtherAtAnyRate) {
  for (const Mode& mode : modes_of_each_solver()) {
    for (const double rate : {1.0, 1e4, 1e6}) {
      const Eigen::Matrix2d forward{{-rate, 0}, {rate, 0}};
      const Eigen::Matrix2d backward{{0, 2 * rate}, {0, -2 * rate}};
      const auto problem = coupled<double>(
          {heat(mode.domain, {.diffusion = 0.2}), heat(mode.domain, {.diffusion = 0.01})},
          {linear_coupling(forward), linear_coupling(backward)});
      ASSERT_EQ(problem.size(), 2 * mode.domain.size());
      const Eigen::Matrix2d A =
          forward + backward + mode.eigenvalue * Eigen::Matrix2d{{0.2, 0}, {0, 0.01}};
      const Eigen::Vector2d start{1, 3};

      Vector<double> u = mode.times<double>(start);
      Collocation stepper(problem, radau(3));
      const Summary summary = integrate(stepper, u, {.end = 1, .tolerance = 1e-7});
      EXPECT_LT(relative_error(u, mode.times<double>(A.exp() * start)), 1e-6) << rate;
      EXPECT_LT(summary.steps, 100 + rate / 100) << "an explicit method would need " << rate;
    }
  }
}

TEST(CoupledFields, RabiOscillationsHaveTheOrderOfTheMethodAndKeepTheMass) {
  const Complex i(0, 1);
  const Eigen::Matrix2cd K{{0, -3.0 * i}, {-3.0 * i, -i}};
  for (const Mode& mode : modes_of_each_solver()) {
    const std::vector fields{schroedinger(mode.domain, {.kinetic = 0.1}),
                             schroedinger(mode.domain, {.kinetic = 0.3})};
    EXPECT_EQ(coupled(fields, {linear_coupling(K)}).problem_class(), ProblemClass::dissipative);
    const auto problem = coupled(fields, {linear_coupling(K, true)});
    EXPECT_EQ(problem.problem_class(), ProblemClass::dispersive);

    const Eigen::Matrix2cd A = K + i * mode.eigenvalue * Eigen::Matrix2cd{{0.1, 0}, {0, 0.3}};
    const Eigen::Vector2cd start{1, 0};
    const auto error = [&](std::int64_t steps) {
      Vector<Complex> u = mode.times<Complex>(start);
      Collocation stepper(problem, gauss(2));
      integrate(stepper, u, {.end = 1, .steps = steps});
      EXPECT_NEAR(u.norm() / mode.shape.norm(), 1, 1e-13);
      return relative_error(u, mode.times<Complex>(A.exp() * start));
    };
    EXPECT_NEAR(std::log2(error(40) / error(80)), 4, 0.02);
  }
}

/// With a' = −a b and b' = a b, the sum stays 1 and b follows the logistic curve.
TEST(CoupledFields, BothIntegratorsFollowAnInfection) {
  const auto rates = [](ConstTile u, Tile n) {
    clear(n);
    add(-1, u.component(0, 1), n.component(0, 0));
    add(1, u.component(0, 0), n.component(0, 1));
  };
  const auto products = [rates](ConstTile u, Tile g) {
    rates(u, g);
    for (std::size_t j = 0; j < g.size(); ++j) g.re[j] *= u.re[j];
  };
  const Grid ring = Grid::periodic({0, 1}, 70);
  const std::vector fields{heat(ring, {}), heat(ring, {.diffusion = 3})};
  const auto problem =
      coupled(fields, {std::make_shared<PointwiseTerm>(detail::Term::Traits{}, products, rates)});
  const Mode uniform{ring, Vector<double>::Ones(70), 0};
  const double b = 1 / (1 + 9 * std::exp(-3));

  const auto check = [&](auto stepper) {
    Vector<double> u = uniform.times<double>(Eigen::Vector2d{0.9, 0.1});
    integrate(stepper, u, {.end = 3, .tolerance = 1e-8});
    EXPECT_LT(relative_error(u, uniform.times<double>(Eigen::Vector2d{1 - b, b})), 1e-7);
    detail::Fields state = model_of(problem)->fields(1);
    model_of(problem)->layout().scatter(u.data(), state);
    EXPECT_NEAR(model_of(problem)->observe("maximum", state, 3), b, 1e-7);
  };
  check(Collocation(problem, gauss(3)));
  check(LinearlyImplicit(problem, gauss(3)));
  const auto without_rate =
      coupled(fields, {std::make_shared<PointwiseTerm>(detail::Term::Traits{}, products)});
  EXPECT_THAT([&] { LinearlyImplicit(without_rate, gauss(3)); },
              Refuses("reaction", "collocation"));
}

TEST(CoupledFields, WorkSpaceHoldsTheLargestShapeAndNoMore) {
  const Mode mode = sine_mode(1, 9, Scheme::fd2);
  std::vector fields(detail::max_components, schroedinger(mode.domain, {.kinetic = 0.1}));
  Eigen::MatrixXcd K =
      Eigen::MatrixXcd::Constant(detail::max_components, detail::max_components, 500);
  K.diagonal().array() -= 500 * detail::max_components;
  const Vector<Complex> start = Vector<Complex>::LinSpaced(detail::max_components, 1, 2);
  Vector<Complex> u = mode.times(start);
  Collocation stepper(coupled(fields, {linear_coupling(K)}), radau(16));
  EXPECT_GT(integrate(stepper, u, {.end = 1, .steps = 8}).work.newton_steps, 0);
  K.diagonal().array() += Complex(0, 0.1 * mode.eigenvalue);
  EXPECT_LT((u - mode.times<Complex>(K.exp() * start)).norm(), 1e-7);

  fields.push_back(fields.front());
  EXPECT_THAT([&] { coupled(fields, {}); }, Refuses("fields", "1 to 16"));
  EXPECT_THROW(detail::Scratch().tile(detail::complex_scalar, 1 << 20), std::length_error);
}

}  // namespace
}  // namespace ahat::testing
