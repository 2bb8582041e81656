#include "operators/volumes/tridiagonal_solver.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "operators/line/strands.hpp"
#include "operators/packs.hpp"

namespace ahat::detail {
namespace {

/// Eliminates the points of a chain in turn. Each is linked to the next, and by then also to the
/// *separator* that the chain starts from. The pivots are sums of links and row sums, as in
/// Grassmann, Taksar and Heyman's algorithm, so no contrast makes them cancel.
template <class Number>
struct Chain {
  /// x = inverse · y + to_next · x_next + to_separator · x_separator.
  struct Factors {
    Number inverse;
    Number to_next;
    Number to_separator;
  };

  Number inherited{};  ///< what the next point's row sum has gained
  Number link{};       ///< from the separator to the next point
  Number separator{};  ///< the separator's row sum

  /// A place of the padding has `is_padding` 1 and `inverse` 0, and passes everything on.
  Factors eliminate(const Number& row_sum, const Number& link_to_next, const Number& inverse,
                    const Number& is_padding) {
    const Factors factors{inverse, link_to_next * inverse + is_padding, link * inverse};
    const Number sum = row_sum + inherited;
    separator = separator + factors.to_separator * sum;
    inherited = factors.to_next * sum;
    link = factors.to_next * link;
    return factors;
  }

  Number pivot(const Number& row_sum, const Number& link_to_next) const {
    return (row_sum + link_to_next) + (inherited + link);
  }
};

/// A complex number for each strand.
struct StrandValues {
  alignas(64) double re[Strands::count] = {};
  alignas(64) double im[Strands::count] = {};

  Complex operator[](std::size_t s) const { return {re[s], im[s]}; }
  void set(std::size_t s, Complex z) {
    re[s] = z.real();
    im[s] = z.imag();
  }

  template <int lanes>
  ComplexPack<lanes> load(At<lanes> at) const {
    return ComplexPack<lanes>::load(re, im, at.offset);
  }
  template <int lanes>
  void store(At<lanes> at, const ComplexPack<lanes>& z) {
    z.store(re, im, at.offset);
  }
};

template <int lanes>
ComplexPack<lanes> pack_at(const ConstTile& field, std::size_t j) {
  return ComplexPack<lanes>::load(field.re, field.im, j);
}

/// Solves (M − σ M diag d + σαK) x = M r. Each vector lane walks along a strand, whose first point
/// is its separator. The separators form a ring, which is eliminated in the same way.
///
/// M/σ + αK − M d has a definite real part if Re σ > 0, so the elimination needs no pivoting.
class TridiagonalSolver final : public DirectSolver {
 public:
  TridiagonalSolver(const Layout& layout, const CellMatrices& cells, Complex alpha, int systems)
      : layout_(layout),
        strands_(layout.points()),
        separators_(std::min(Strands::count, layout.points())),
        capacities_(layout.tiles(), real_scalar, 2),
        conductances_(layout.tiles(), complex_scalar, 2),
        factors_(layout.tiles(), complex_scalar, 3 * systems),
        forward_(layout.tiles(), complex_scalar, systems),
        systems_(systems) {
    double largest = 0;
    for (const double capacity : cells.capacities) largest = std::max(largest, capacity);
    for (std::size_t tile = 0; tile < layout.tiles(); ++tile) {
      for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
        const std::size_t p = cells.box.index({0, 0, layout.point(tile, j)});
        capacities_[tile].field(0).re[j] = cells.capacities[p] / largest;
        capacities_[tile].field(1).re[j] = 1;
        for (int k = 0; const Complex value : {cells.link(2, p), cells.sink(p)}) {
          const Tile to = conductances_[tile].field(k++);
          to.re[j] = (alpha * value).real() / largest;
          to.im[j] = (alpha * value).imag() / largest;
        }
      }
    }
  }

  void apply(const Fields& in, Fields& out) override;
  void factor(std::span<const Complex> shifts) override { factor_all(shifts, nullptr); }
  void factor_with(std::span<const Complex> shifts, const Fields& d) override {
    factor_all(shifts, &d);
  }
  void solve(TileVisitor fill, TileVisitor take) override;

 private:
  struct System {
    std::array<Chain<Complex>::Factors, Strands::count> ring;
    StrandValues passed;     ///< by the last point that a sweep has reached
    StrandValues separator;  ///< its right-hand side, and then its x
    StrandValues link;       ///< while factoring
  };

  void factor_all(std::span<const Complex> shifts, const Fields* d);
  template <int lanes>
  void factor_tile(std::size_t tile, int k, At<lanes> at, Complex shift, ConstTile d);
  void factor_ring(System& system) const;
  void solve_ring(System& system) const;

  /// The values before and after each point of a tile, along the ring of all points.
  void find_neighbours(const Fields& x, int field, std::size_t tile, Tile before, Tile after) const;

  const Layout& layout_;
  Strands strands_;
  std::size_t separators_;
  Fields capacities_;    ///< M, and 1 for each point that is no padding
  Fields conductances_;  ///< α times the link to the next point, and the sink
  Fields factors_;       ///< three for each system
  Fields forward_;
  std::vector<System> systems_;
};

void TridiagonalSolver::find_neighbours(const Fields& x, int field, std::size_t tile, Tile before,
                                        Tile after) const {
  constexpr std::size_t row = Strands::count;
  const std::size_t n = layout_.points();
  for (int p = 0; p < before.parts(); ++p) {
    const auto plane = [&](std::size_t t) { return x[t].field(field).part(p); };
    std::copy_n(plane(tile), tile_points - row, before.part(p) + row);
    std::copy_n(plane(tile) + row, tile_points - row, after.part(p));
    std::copy_n(plane(tile > 0 ? tile - 1 : 0) + tile_points - row, row, before.part(p));
    std::copy_n(plane(std::min(tile + 1, x.tiles() - 1)), row, after.part(p) + tile_points - row);
    for (std::size_t s = 0; s < separators_ && (tile == 0 || tile + 2 >= x.tiles()); ++s) {
      const auto at_point = [&](std::size_t point) {
        const std::size_t position = strands_.position(point % n);
        return plane(position / tile_points)[position % tile_points];
      };
      const std::size_t last = (strands_.length(s) - 1) * row + s;
      if (tile == 0) before.part(p)[s] = at_point(strands_.first_point(s) + n - 1);
      if (last / tile_points != tile) continue;
      after.part(p)[last % tile_points] = at_point(strands_.first_point(s) + strands_.length(s));
    }
  }
}

void TridiagonalSolver::apply(const Fields& in, Fields& out) {
  Scratch scratch;
  const Tile links = scratch.tile(complex_scalar, 2);
  const Tile around = scratch.tile(in.shape(), 2);
  const ConstTile zero = zero_tile(real_scalar, 1);
  for (std::size_t tile = 0; tile < layout_.tiles(); ++tile) {
    find_neighbours(conductances_, 0, tile, links.field(0), links.field(1));
    for (int i = 0; i < in.count(); ++i) {
      find_neighbours(in, i, tile, around.field(0), around.field(1));
      const auto as_complex = [&](ConstTile x) {
        return ConstTile(x.re, x.im ? x.im : zero.re, 1);
      };
      for_packs(
          tile_points, [u = as_complex(in[tile].field(i)), before = as_complex(around.field(0)),
                        after = as_complex(around.field(1)), lower = ConstTile(links.field(0)),
                        K = ConstTile(conductances_[tile]), M = capacities_[tile].re,
                        y = out[tile].field(i)]<int lanes>(At<lanes> at) {
            const auto load = [&](const ConstTile& x) { return pack_at<lanes>(x, at.offset); };
            const auto own = load(u);
            const auto heat = load(lower) * (load(before) - own) +
                              load(K.field(0)) * (load(after) - own) - load(K.field(1)) * own;
            at(y.re) = heat.re / at(M);
            if (y.im != nullptr) at(y.im) = heat.im / at(M);
          });
    }
    layout_.clear_padding(tile, out[tile]);
  }
}

void TridiagonalSolver::factor_all(std::span<const Complex> shifts, const Fields* d) {
  const ConstTile zero = zero_tile(complex_scalar, 1);
  for (std::size_t tile = 0; tile < layout_.tiles(); ++tile) {
    ConstTile diagonal = d != nullptr ? (*d)[tile] : zero;
    if (diagonal.im == nullptr) diagonal.im = zero.im;
    Scratch scratch;
    const Tile without_padding = scratch.tile(complex_scalar, 1);
    copy(diagonal, without_padding);
    layout_.clear_padding(tile, without_padding);
    dispatch([&]<int lanes>(Width<lanes>) {
      for (int k = 0; k < std::ssize(systems_); ++k) {
        for (std::size_t lane = 0; lane < Strands::count; lane += lanes) {
          factor_tile(tile, k, At<lanes>{lane}, shifts[k], without_padding);
        }
      }
    });
  }
  for (System& system : systems_) factor_ring(system);
}

template <int lanes>
void TridiagonalSolver::factor_tile(std::size_t tile, int k, At<lanes> at, Complex shift,
                                    ConstTile d) {
  using Number = ComplexPack<lanes>;
  System& system = systems_[k];
  Chain<Number> chain{system.passed.load(at), system.link.load(at), system.separator.load(at)};
  const ConstTile K = conductances_[tile];
  const Tile stored = factors_[tile].fields(3 * k, 3);
  for (std::size_t j = at.offset; j < tile_points; j += Strands::count) {
    const Pack<lanes> M = At<lanes>{j}(capacities_[tile].re);
    const Pack<lanes> is_point = At<lanes>{j}(capacities_[tile].field(1).re);
    const Number rate = shift * pack_at<lanes>(d, j);
    const Number row_sum =
        Number{M - M * rate.re, -M * rate.im} + shift * pack_at<lanes>(K.field(1), j);
    const Number link = shift * pack_at<lanes>(K.field(0), j);
    typename Chain<Number>::Factors factors{{}, {}, {is_point, {}}};
    if (tile == 0 && j < Strands::count) {
      chain = {{}, link, row_sum};
    } else {
      const Number pivot = chain.pivot(row_sum, link);
      const Pack<lanes> scale =
          is_point / (pivot.re * pivot.re + pivot.im * pivot.im + (1 - is_point));
      factors = chain.eliminate(row_sum, link, Number{scale * pivot.re, -scale * pivot.im},
                                Number{1 - is_point, Pack<lanes>{}});
    }
    for (int f = 0;
         const Number& factor : {factors.inverse, factors.to_next, factors.to_separator}) {
      factor.store(stored.field(f).re, stored.field(f).im, j);
      ++f;
    }
  }
  system.passed.store(at, chain.inherited);
  system.link.store(at, chain.link);
  system.separator.store(at, chain.separator);
}

void TridiagonalSolver::factor_ring(System& system) const {
  const auto row_sum = [&](std::size_t s) {
    return system.separator[s] + system.passed[(s + separators_ - 1) % separators_];
  };
  Chain<Complex> chain{0, system.link[0], row_sum(0)};
  for (std::size_t s = 1; s < separators_; ++s) {
    system.ring[s] = chain.eliminate(row_sum(s), system.link[s],
                                     1.0 / chain.pivot(row_sum(s), system.link[s]), 0);
  }
  system.ring[0].inverse = 1.0 / (chain.separator + chain.inherited);
}

/// Leaves each separator's x, and in `passed` that of the next.
void TridiagonalSolver::solve_ring(System& system) const {
  std::array<Complex, Strands::count> y;
  Complex passed = 0;
  for (std::size_t s = 0; s < separators_; ++s) {
    y[s] = system.separator[s] + system.passed[(s + separators_ - 1) % separators_] + passed;
    if (s == 0) continue;
    y[0] += system.ring[s].to_separator * y[s];
    passed = system.ring[s].to_next * y[s];
  }
  const Complex first = system.ring[0].inverse * (y[0] + passed);
  Complex x = first;
  for (std::size_t s = separators_; s-- > 0;) {
    const auto& [inverse, to_next, to_separator] = system.ring[s];
    system.passed.set(s, x);
    x = s > 0 ? inverse * y[s] + to_next * x + to_separator * first : first;
    system.separator.set(s, x);
  }
}

void TridiagonalSolver::solve(TileVisitor fill, TileVisitor take) {
  // Calls sweep(passed, separator, y, x, factors, lane) for each system and each Pack of strands.
  const auto for_strands = [&](std::size_t tile, Tile x, const auto& sweep) {
    dispatch([&]<int lanes>(Width<lanes>) {
      for (int k = 0; k < x.count; ++k) {
        for (std::size_t lane = 0; lane < Strands::count; lane += lanes) {
          const At<lanes> at{lane};
          ComplexPack<lanes> passed = systems_[k].passed.load(at);
          ComplexPack<lanes> separator = systems_[k].separator.load(at);
          sweep(passed, separator, forward_[tile].field(k), x.field(k),
                factors_[tile].fields(3 * k, 3), at);
          systems_[k].passed.store(at, passed);
          systems_[k].separator.store(at, separator);
        }
      }
    });
  };

  for (System& system : systems_) system.passed = system.separator = {};
  for (std::size_t tile = 0; tile < layout_.tiles(); ++tile) {
    fill(tile, forward_[tile]);
    layout_.clear_padding(tile, forward_[tile]);
    const double* const M = capacities_[tile].re;
    for_strands(tile, forward_[tile],
                [M]<int lanes>(auto& passed, auto& separator, Tile y, Tile, Tile f, At<lanes> at) {
                  unroll<Strands::rows_per_tile>([&](std::size_t row) {
                    const At<lanes> here{row * Strands::count + at.offset};
                    const std::size_t j = here.offset;
                    const ComplexPack<lanes> sum{passed.re + here(M) * here(y.re),
                                                 passed.im + here(M) * here(y.im)};
                    sum.store(y.re, y.im, j);
                    passed = pack_at<lanes>(f.field(1), j) * sum;
                    separator = multiply_add(pack_at<lanes>(f.field(2), j), sum, separator);
                  });
                });
  }
  for (System& system : systems_) solve_ring(system);

  Scratch scratch;
  const Tile solution = scratch.like(forward_[0]);
  for (std::size_t tile = layout_.tiles(); tile-- > 0;) {
    for_strands(tile, solution,
                []<int lanes>(auto& next, auto& separator, Tile y, Tile x, Tile f, At<lanes> at) {
                  unroll<Strands::rows_per_tile>([&](std::size_t from_end) {
                    const std::size_t j =
                        (Strands::rows_per_tile - 1 - from_end) * Strands::count + at.offset;
                    const auto known =
                        multiply_add(pack_at<lanes>(f.field(2), j), separator,
                                     pack_at<lanes>(f.field(0), j) * pack_at<lanes>(y, j));
                    next = multiply_add(pack_at<lanes>(f.field(1), j), next, known);
                    next.store(x.re, x.im, j);
                  });
                });
    layout_.clear_padding(tile, solution);
    take(tile, solution);
  }
}

}  // namespace

std::unique_ptr<DirectSolver> tridiagonal_solver(const Layout& layout, const CellMatrices& cells,
                                                 Complex alpha, int systems) {
  return std::make_unique<TridiagonalSolver>(layout, cells, alpha, systems);
}

}  // namespace ahat::detail
