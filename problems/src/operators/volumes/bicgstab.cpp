#include "operators/volumes/bicgstab.hpp"

#include <algorithm>
#include <cmath>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {
namespace {

/// The error is at most about this many times the residual. That is 1 for heat, and 1/cos(arg σ)
/// for waves, which stays below it for the nodes of Gauss and Radau with up to seven stages.
constexpr double resolvent_bound = 4;

/// A smooth medium takes some ten cycles, and one with a high contrast between many grains
/// hundreds.
constexpr int cycle_cap = 3000;

/// The iteration starts again once the preconditioned residual has fallen by this factor.
constexpr double restart_reduction = 1e-9;

/// out ← mass M x + τ K x, or out ← out + that.
void multiply_part(const CellMatrices& cells, const Conductances& part, double mass, Complex tau,
                   int parts, BoxArray& x, BoxArray& out, bool adds) {
  const PaddedBox& box = cells.box;
  const StiffnessRows K(box, part);
  box.for_rows([&](const PaddedBox::Indices& row) {
    dispatch([&](auto) {
      for (int own = 0; own < parts; ++own) {
        const double* const M = cells.capacities.data();
        const double* const same = x[own];
        const double* const other = x[parts - 1 - own];
        const double across = own == 0 ? -tau.imag() : tau.imag();
        const auto value = [=, along = tau.real()](std::size_t p) {
          return mass * M[p] * same[p] + along * K.times(same, p) + across * K.times(other, p);
        };
        const std::size_t first = box.index(row);
        if (!adds) set_row(out[own], first, box.sizes()[2], value);
        for (std::size_t p = first; adds && p < first + box.sizes()[2]; ++p)
          out[own][p] += value(p);
      }
    });
  });
}

/// The sum of |weights · x|².
double weighted_square(const double* weights, ConstTile x) {
  double sum = 0;
  for (int part = 0; part < x.parts(); ++part) {
    sum += sum_packs(tile_points, [weights, values = x.part(part)](auto at) {
      const auto product = at(weights) * at(values);
      return product * product;
    });
  }
  return sum;
}

}  // namespace

void multiply(const CellMatrices& cells, double mass, Complex tau, int parts, BoxArray& x,
              BoxArray& out) {
  for (int part = 0; part < parts; ++part) cells.box.fill_ghosts(x[part]);
  multiply_part(cells, cells.parts[0], mass, tau, parts, x, out, false);
  if (cells.parts.size() == 1) return;
  multiply_part(cells, cells.parts[1], 0, tau * Complex(0, 1), parts, x, out, true);
}

Bicgstab::Bicgstab(const CellMatrices& cells, const MultigridLevels& levels)
    : cells_(cells),
      tiles_(cells.box.tiles()),
      multigrid_(levels),
      inverse_capacities_(cells.box.length()),
      inside_(cells.box.length()),
      r_(cells.box),
      shadow_(cells.box),
      z_(cells.box),
      p_(cells.box),
      v_(cells.box),
      t_(cells.box),
      image_(cells.box) {
  cells.box.for_cells([&](const PaddedBox::Indices& cell) {
    const std::size_t p = cells.box.index(cell);
    inverse_capacities_.data()[p] = 1 / cells.capacities[p];
    inside_.data()[p] = 1;
  });
}

/// The right-hand side is scaled to a size near 1, so that no square leaves the range of doubles.
double Bicgstab::solve(Complex tau, double tolerance, BoxArray& x) {
  const auto size_of = [&](int part) {
    return tiles_.sum([&](std::size_t tile) {
      const Tile b = x.tile(tile, 2).real_fields(part);
      return norm1(b);
    });
  };
  const double imaginary = size_of(1);
  const double size = size_of(0) + imaginary;
  if (!std::isnormal(size)) return 0;  // The caller sees a value that is not finite.
  tau_ = tau;
  parts_ = imaginary == 0 && tau.imag() == 0 && cells_.parts.size() == 1 ? 1 : 2;
  tiles_.for_each_tile([&](std::size_t tile) {
    const double* const M = cells_.capacities.data() + tile * tile_points;
    for (int part = 0; part < parts_; ++part) {
      double* const b = x.tile(tile, 2).part(part);
      set_row(r_.tile(tile, 2).part(part), 0, tile_points,
              [=](std::size_t j) { return M[j] * (b[j] / size); });
      std::fill_n(b, tile_points, 0.0);
    }
  });

  error_ = HUGE_VAL;
  for (int cycles = 0; cycles < cycle_cap && error_ > tolerance;) {
    cycles += iterate(tolerance, cycle_cap - cycles, x);
  }
  tiles_.for_each_tile([&](std::size_t tile) {
    for (int part = 0; part < parts_; ++part) {
      for_packs(tile_points, [size, inside = inside_.data() + tile * tile_points,
                              values = x.tile(tile, 2).part(part)](auto at) {
        at(values) *= size * at(inside);
      });
    }
  });
  return error_ <= tolerance ? error_ : HUGE_VAL;
}

/// With the first residual as the shadow, the products are those of conjugate gradients if τ > 0.
int Bicgstab::iterate(double tolerance, int most_cycles, BoxArray& x) {
  precondition(r_, z_);
  tiles_.for_each_tile([&](std::size_t tile) {
    copy(r_.tile(tile, parts_), shadow_.tile(tile, parts_));
    copy(z_.tile(tile, parts_), p_.tile(tile, parts_));
  });
  const double least_square = restart_reduction * restart_reduction * dot(z_, z_).real();
  Complex rho = dot(shadow_, z_);
  int cycles = 1;
  while (cycles < most_cycles) {
    apply(p_, v_);
    ++cycles;
    const Complex alpha = rho / dot(shadow_, v_);
    if (!std::isnormal(std::abs(alpha))) break;
    advance(alpha, p_, v_, x);
    if (!(error_ > tolerance)) break;

    apply(z_, t_);
    ++cycles;
    const Complex omega = dot(t_, z_) / dot(t_, t_).real();
    if (!std::isnormal(std::abs(omega))) break;
    advance(omega, z_, t_, x);
    if (!(error_ > tolerance) || dot(z_, z_).real() < least_square) break;

    const Complex next = dot(shadow_, z_);
    const Complex beta = next / rho * (alpha / omega);
    rho = next;
    tiles_.for_each_tile([&](std::size_t tile) {
      const Tile p = p_.tile(tile, parts_);
      add_multiple(-omega, v_.tile(tile, parts_), p);
      scale(beta, p);
      add(1, z_.tile(tile, parts_), p);
    });
  }
  return cycles;
}

void Bicgstab::apply(BoxArray& direction, BoxArray& preconditioned) {
  multiply(cells_, 1, tau_, parts_, direction, image_);
  precondition(image_, preconditioned);
}

void Bicgstab::precondition(BoxArray& residual, BoxArray& out) {
  for (int part = 0; part < parts_; ++part) {
    multigrid_.cycle(std::abs(tau_), residual[part], out[part]);
  }
}

void Bicgstab::advance(Complex length, BoxArray& direction, BoxArray& preconditioned, BoxArray& x) {
  const double residual = tiles_.sum([&](std::size_t tile) {
    add_multiple(-length, image_.tile(tile, parts_), r_.tile(tile, parts_));
    return weighted_square(inverse_capacities_.data() + tile * tile_points, r_.tile(tile, parts_));
  });
  const double size = tiles_.sum([&](std::size_t tile) {
    add_multiple(length, direction.tile(tile, parts_), x.tile(tile, parts_));
    add_multiple(-length, preconditioned.tile(tile, parts_), z_.tile(tile, parts_));
    return weighted_square(inside_.data() + tile * tile_points, x.tile(tile, parts_));
  });
  error_ = resolvent_bound * std::sqrt(residual / size);
}

Complex Bicgstab::dot(BoxArray& a, BoxArray& b) const {
  const auto product = [&](int of_a, int of_b, std::size_t tile) {
    const std::size_t first = tile * tile_points;
    return sum_packs(tile_points,
                     [inside = inside_.data() + first, x = a[of_a] + first,
                      y = b[of_b] + first](auto at) { return at(inside) * at(x) * at(y); });
  };
  const double re = tiles_.sum([&](std::size_t tile) {
    return product(0, 0, tile) + (parts_ == 2 ? product(1, 1, tile) : 0);
  });
  if (parts_ == 1 || &a == &b) return re;
  return {re,
          tiles_.sum([&](std::size_t tile) { return product(0, 1, tile) - product(1, 0, tile); })};
}

}  // namespace ahat::detail
