// The grids' flows exp(τL), on grids too large for the dense matrices of laplacian_test.cpp.

#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

#include "ahat/schroedinger.hpp"

#include "seam.hpp"
#include "support/errors.hpp"
#include "support/grids.hpp"
#include "support/thread_ranks.hpp"

namespace ahat::testing {
namespace {

/// L = c Δ.
Seam seam_of(const Grid& grid, Complex c) {
  return Seam(schroedinger(grid, {.kinetic = c.imag(), .damping = c.real()}));
}

struct Mode {
  State u = State::Ones(1);
  double eigenvalue = 0;
};

/// The product of standing waves, with about this fraction of each axis's highest wave number.
Mode mode_of(const Grid& grid, double fraction) {
  Mode mode;
  for (int a = 0; a < grid.dimension(); ++a) {
    const auto [interval, n, boundary] = grid.axes()[a];
    const Index period = std::array{2 * n + 2, 2 * n, n}[static_cast<int>(boundary)];
    const Index highest = period / 2 - (boundary == Boundary::periodic ? 0 : 1);
    const Index cycles = std::lround(fraction * static_cast<double>(highest));
    const double turn = 2 * std::numbers::pi / static_cast<double>(period);
    const auto angle = [&](Index halves) {
      return turn / 2 * static_cast<double>(cycles * halves % (2 * period));
    };
    State u(mode.u.size() * n);
    for (Index j = 0; j < u.size(); ++j) {
      const Complex wave = boundary == Boundary::dirichlet ? std::sin(angle(2 * (j % n) + 2))
                           : boundary == Boundary::neumann ? std::cos(angle(2 * (j % n) + 1))
                                                           : std::polar(1.0, angle(2 * (j % n)));
      u[j] = mode.u[j / n] * wave;
    }
    mode.u = u;
    const double second = 4 * std::pow(std::sin(angle(1)), 2);
    const std::array symbols{second, second + second * second / 12, angle(2) * angle(2)};
    mode.eigenvalue -= symbols[static_cast<int>(grid.scheme())] / std::pow(grid.spacing(a), 2);
  }
  return mode;
}

TEST(Flow, TurnsAndDampsEachMode) {
  const std::vector<std::vector<Index>> shapes{{256},     {1000},    {1023},     {3000},
                                               {4096},    {6144},    {5, 4096},  {320, 24},
                                               {20, 200}, {17, 384}, {6, 48, 32}};
  for (const auto& shape : shapes) {
    const auto boxes = boxes_of(shape);
    for (const auto& axes : {boxes.front(), boxes[boxes.size() / 2], boxes.back()}) {
      for (const Scheme scheme : schemes) {
        SCOPED_TRACE(name_of(axes, scheme));
        const Grid grid(axes, scheme);
        const double radius = -mode_of(grid, 1).eigenvalue;
        for (const Complex c : {Complex(0, 2), Complex(0.02, 1)}) {
          const Seam seam = seam_of(grid, c);
          if (shape.back() % 2 == 0 && shape.front() % 2 == 0) {
            EXPECT_NEAR(seam.model().linear().exponential()->spectral_radius() / radius,
                        std::abs(c), 1e-13);
          }
          const double tau = 40 / radius;
          State u = State::Zero(grid.size());
          State truth = u;
          for (const double fraction : {0.2, 0.45, 0.9}) {
            const Mode mode = mode_of(grid, fraction);
            u += mode.u;
            truth += std::exp(tau * c * mode.eigenvalue) * mode.u;
          }
          EXPECT_LT(relative_error(seam.flow(u, {tau}), truth), 1e-13);
        }
      }
    }
  }
}

TEST(Flow, OverflowsBackwardUnderDamping) {
  for (const std::vector<Index>& shape : {std::vector<Index>{64}, {21}, {12, 64}}) {
    const Grid grid(boxes_of(shape).back(), Scheme::spectral);
    EXPECT_FALSE(seam_of(grid, {1, 1}).flow(State::Random(grid.size()), {-1}).allFinite());
  }
}

TEST(Flow, KeepsTheNormToRoundingInEachSubstep) {
  constexpr int substeps = 10000;
  for (const std::vector<Index>& shape : {std::vector<Index>{256}, {120}, {12, 64}, {5, 6, 8}}) {
    for (const auto& axes : {boxes_of(shape).front(), boxes_of(shape).back()}) {
      const Grid grid(axes, Scheme::spectral);
      const Seam seam = seam_of(grid, {0, 1});
      detail::Fields x = seam.fields_of({State::Random(grid.size())});
      const double before = seam.model().layout().norm2(x);
      const auto flow = seam.model().linear().exponential();
      flow->start([&](std::size_t tile, detail::Tile to) { copy(x[tile], to); }, 0);
      for (int k = 0; k < substeps; ++k) {
        flow->advance([](std::size_t, detail::Tile) {}, 1e-3 * (k % 7 - 2));
      }
      flow->finish([&](std::size_t tile, detail::Tile from) { copy(from, x[tile]); });
      // The roots of unity are rounded the same way each time, in the two transforms of each axis.
      const double rounding = grid.dimension() * std::numeric_limits<double>::epsilon();
      EXPECT_NEAR(seam.model().layout().norm2(x) / before, 1, substeps * rounding)
          << name_of(axes, Scheme::spectral);
    }
  }
}

TEST(Flow, HasTheSameBitsOnAnyNumberOfRanks) {
  const std::vector<std::vector<Index>> shapes{{13, 5}, {24, 64}, {10, 72}, {7, 8, 9}, {9, 6, 128}};
  for (const auto& shape : shapes) {
    const auto boxes = boxes_of(shape);
    for (const auto& axes : {boxes.front(), boxes[boxes.size() / 2], boxes.back()}) {
      for (const Scheme scheme : {Scheme::fd2, Scheme::spectral}) {
        const Grid grid(axes, scheme);
        const State u = State::Random(grid.size());
        const std::vector times{2e-3, -1e-4, 1e-3};
        const State whole = seam_of(grid, {0.1, 1}).flow(u, times);
        for (const int size : {2, 3}) {
          ThreadRanks::run(size, [&](const detail::Ranks& ranks) {
            const Seam seam = seam_of(Grid(axes, scheme, ranks), {0.1, 1});
            const detail::LocalRange own = seam.model().layout().local_range();
            const auto part = [&](const State& all) -> State {
              return all.segment(static_cast<Index>(own.first), static_cast<Index>(own.count));
            };
            EXPECT_TRUE(seam.flow(part(u), times) == part(whole)) << name_of(axes, scheme);
          });
        }
      }
    }
  }
}

}  // namespace
}  // namespace ahat::testing
