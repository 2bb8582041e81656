#include "operators/mesh/ldlt.hpp"

#include <algorithm>
#include <cmath>

#include "operators/mesh/lanes.hpp"
#include "operators/mesh/matrix_pair.hpp"
#include "operators/mesh/stable_multiplier.hpp"

namespace ahat::detail {
namespace {

/// Calls kernel(Width) with a panel's width as a constant, so that a row's work is in registers.
template <class Kernel>
void with_width(const Panel& panel, const Kernel& kernel) {
  static_assert(Panel::max_width == 4);
  if (panel.width == 1) return kernel(Width<1>{});
  if (panel.width == 2) return kernel(Width<2>{});
  if (panel.width == 3) return kernel(Width<3>{});
  return kernel(Width<4>{});
}

template <class Number>
struct Elimination {
  using Multiplier = typename Number::Multiplier;

  void run(const Sparse& M, const Sparse& K, const Number& tau) const {
    for (const Panel& panel : panels.all()) {
      load(panel, M, K, tau);
      subtract_sources(panel);
      eliminate(panel);
    }
  }

  /// For the matrix that is τK off the diagonal, and whose row sums stand in `pivots` to begin
  /// with. It stops, and returns false, at a multiplier that is too large.
  bool run_on_row_sums(const Sparse& M, const Sparse& K, const Number& tau) const {
    for (const Panel& panel : panels.all()) {
      load(panel, M, K, tau);
      subtract_sources(panel);
      for (int c = 0; c < panel.width; ++c) {
        if (!eliminate_by_row_sum(panel, c)) return false;
      }
    }
    return true;
  }

  void subtract_sources(const Panel& panel) const {
    for (const Panels::Source& from : panels.sources(panel)) {
      const Panel& source = panels.all()[from.panel];
      with_width(source, [&](auto width) { subtract(width, source, from.row, panel); });
    }
  }

  /// Sets the panel to its columns of M + τK.
  void load(const Panel& panel, const Sparse& M, const Sparse& K, const Number& tau) const {
    int height = 0;
    for (; height < panel.width; ++height) slot[panel.first + height] = height;
    for (const int row : panels.rows(panel)) slot[row] = height++;

    Number* const a = entries + panel.first_entry;
    std::fill_n(a, height * panel.width, Number{});
    const auto add = [&](const Sparse& matrix, const Number& weight) {
      for (int c = 0; c < panel.width; ++c) {
        for_entries(matrix, panel.first + c, [&](int row, const Complex& value) {
          if (row < panel.first) return;
          a[slot[row] * panel.width + c].parts += value.real() * weight.parts;
        });
      }
    };
    add(M, Number::from([](int) { return 1.0; }));
    add(K, tau);
  }

  /// A_ij ← A_ij − Σ_k L_ik D_k L_jk, for j in the target and k in the source.
  template <int width>
  void subtract(Width<width>, const Panel& source, int first, const Panel& target) const {
    const int* const rows = panels.rows(source).data();
    const Number* const l = entries + source.first_entry + width * width;

    Multiplier dl[Panel::max_width][width];
    int column[Panel::max_width];
    int count = 0;
    for (int r = first; r < source.below && rows[r] < target.first + target.width; ++r, ++count) {
      column[count] = rows[r] - target.first;
      for (int k = 0; k < width; ++k) {
        dl[count][k] = Multiplier(l[r * width + k] * Multiplier(pivots[source.first + k]));
      }
    }
    for (int r = first; r < source.below; ++r) {
      Number row[width];
      for (int k = 0; k < width; ++k) row[k] = l[r * width + k];
      Number* const a = entries + target.first_entry + slot[rows[r]] * target.width;
      for (int c = 0; c < count; ++c) a[column[c]] -= Number::dot(row, dl[c], width);
    }
  }

  /// The dense factorisation of a panel that all its sources have acted on.
  void eliminate(const Panel& panel) const {
    const int width = panel.width;
    Number* const a = entries + panel.first_entry;
    Number* const d = pivots + panel.first;
    for (int c = 0; c < width; ++c) {
      Number* const own_row = a + c * width;
      Multiplier dl[Panel::max_width]{};
      for (int k = 0; k < c; ++k) dl[k] = Multiplier(own_row[k] * Multiplier(d[k]));
      d[c] = own_row[c];
      d[c] -= Number::dot(own_row, dl, c);
      own_row[c] = Number::from([&](int system) { return 1.0 / d[c][system]; });

      const Multiplier inverse(own_row[c]);
      for (int r = c + 1; r < width + panel.below; ++r) {
        Number* const row = a + r * width;
        row[c] -= Number::dot(row, dl, c);
        row[c] = row[c] * inverse;
      }
    }
  }

  /// One column of the same, which ignores the diagonal and updates the later rows' sums.
  bool eliminate_by_row_sum(const Panel& panel, int c) const {
    const int width = panel.width;
    const int height = width + panel.below;
    Number* const a = entries + panel.first_entry;
    Number* const d = pivots + panel.first;
    const Multiplier row_sum(d[c]);
    Multiplier dl[Panel::max_width]{};
    for (int k = 0; k < c; ++k) dl[k] = Multiplier(a[c * width + k] * Multiplier(d[k]));
    Number rest_of_row;
    for (int r = c + 1; r < height; ++r) {
      a[r * width + c] -= Number::dot(a + r * width, dl, c);
      rest_of_row += a[r * width + c];
    }
    d[c] -= rest_of_row;
    a[c * width + c] = d[c].reciprocal();

    const Multiplier inverse(a[c * width + c]);
    typename Number::Parts squares{};
    for (int r = c + 1; r < height; ++r) {
      const Number l = a[r * width + c] = a[r * width + c] * inverse;
      pivots[r < width ? panel.first + r : panels.rows(panel)[r - width]] -= l * row_sum;
      squares += l.parts * l.parts;
    }
    // The norm of the column bounds its entries, and keeps a NaN.
    for (std::size_t lane = 0; lane < sizeof(squares) / sizeof(double); ++lane) {
      if (!is_stable_multiplier(std::sqrt(squares[lane]))) return false;
    }
    return true;
  }

  const Panels& panels;
  Number* entries;
  Number* pivots;
  int* slot;
};

template <class Number>
struct Substitution {
  using Multiplier = typename Number::Multiplier;

  void run() const {
    const std::span<const Panel> all = panels.all();
    for (const Panel& panel : all) {
      with_width(panel, [&](auto width) { forward(width, panel); });
    }
    for (std::size_t p = all.size(); p-- > 0;) {
      with_width(all[p], [&](auto width) { back(width, all[p]); });
    }
  }

  /// A panel's part of x ← D⁻¹L⁻¹ x.
  template <int width>
  void forward(Width<width>, const Panel& panel) const {
    const Number* l = entries + panel.first_entry;
    Multiplier y[width];
    for (int c = 0; c < width; ++c, l += width) {
      Number& own = x[panel.first + c];
      if (c > 0) own -= Number::dot(l, y, c);
      y[c] = Multiplier(own);
      own = l[c] * y[c];
    }
    for (const int row : panels.rows(panel)) {
      x[row] -= Number::dot(l, y, width);
      l += width;
    }
  }

  /// A panel's part of x ← L⁻ᵀ x. Its rows go backwards too, so that L is read as one stream.
  template <int width>
  void back(Width<width>, const Panel& panel) const {
    const Number* const l = entries + panel.first_entry;
    const int* const rows = panels.rows(panel).data();
    typename Number::Sum sum[width];
    for (int r = panel.below; r-- > 0;) {
      const Multiplier known(x[rows[r]]);
      for (int c = 0; c < width; ++c) sum[c].add(l[(width + r) * width + c], known);
    }
    for (int r = width; r-- > 0;) {
      x[panel.first + r] -= sum[r].value();
      const Multiplier known(x[panel.first + r]);
      for (int c = 0; c < r; ++c) sum[c].add(l[r * width + c], known);
    }
  }

  const Panels& panels;
  const Number* entries;
  Number* x;
};

}  // namespace

bool Ldlt::is_stable(Complex tau) {
  constexpr double most_growth = 50;
  return tau == 0.0 || most_growth * std::cos(std::arg(tau) / 2) >= 1;
}

Ldlt::Ldlt(const Panels& panels, int systems)
    : panels_(panels),
      systems_(systems),
      entries_(2 * systems * panels.entries()),
      pivots_(2 * systems * panels.columns()),
      slot_(panels.columns()) {}

void Ldlt::factor(const Sparse& M, const Sparse& K, std::span<const Complex> tau) {
  dispatch_lanes(systems_, [&]<class Number>(const Number&) {
    const Elimination<Number> elimination{panels_, Number::in(entries_.data()),
                                          Number::in(pivots_.data()), slot_.data()};
    elimination.run(M, K, Number::from([&](int k) { return tau[k]; }));
  });
}

bool Ldlt::factor_with(const MatrixPair& pair, std::span<const Complex> tau,
                       const PointwiseTerm& term) {
  bool stable = false;
  dispatch_lanes(systems_, [&]<class Number>(const Number&) {
    using Multiplier = typename Number::Multiplier;
    const Number sigmas = Number::from([&](int k) { return term.sigma[k]; });
    const Number taus = Number::from([&](int k) { return tau[k]; });
    Number* const row_sums = Number::in(pivots_.data());
    for (Index i = 0; i < term.d.size(); ++i) {
      const Complex mass = pair.M().valuePtr()[i];
      row_sums[i] = Number::from([&](int) { return mass; });
      row_sums[i] -= sigmas * Multiplier(mass.real() * term.d[i]);
      row_sums[i] += taus * Multiplier(pair.row_sums()[i]);
    }
    const Elimination<Number> elimination{panels_, Number::in(entries_.data()), row_sums,
                                          slot_.data()};
    stable = elimination.run_on_row_sums(pair.M(), pair.K(), taus);
  });
  return stable;
}

void Ldlt::substitute(double* x) const {
  dispatch_lanes(systems_, [&]<class Number>(const Number&) {
    Substitution<Number>{panels_, Number::in(entries_.data()), Number::in(x)}.run();
  });
}

Complex Ldlt::pivot(Index column) const {
  return Lanes<1>::in(pivots_.data())[systems_ * column][0];
}

}  // namespace ahat::detail
