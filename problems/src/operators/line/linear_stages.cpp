#include "operators/line/linear_stages.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "ahat/detail/simd.hpp"

#include "operators/line/blocks.hpp"
#include "operators/line/strands.hpp"

namespace ahat::detail {
namespace {

/// With E_j = (B − Γ_j)/q and r = R/q, the system is −X_{j−1} + (2 + E_j) X_j − X_{j+1} = r_j.
/// Each strand eliminates forward as if the value to its left were a parameter,
///
///     W_j = (2 + E_j − W_{j−1})⁻¹,     X_j = y_j + P_j X_left + W_j X_{j+1},
///
/// and tracks its first point as X_0 = a + C X_left + Q X_{j+1}. The eight strands are then joined.
/// P and Q decay, and once they are lost in rounding only W and y are left to compute.
template <int parts, int s>
class LinearStages final : public LinearStageSolver {
 public:
  LinearStages(const Layout& layout, Boundary boundary, std::complex<double> q)
      : layout_(layout),
        strands_(layout.points()),
        reflecting_(boundary == Boundary::neumann),
        per_q_(1.0 / q),
        pivots_((strands_.rows + 1) * matrix_size) {}

  bool solve(std::span<const double> B, const Fields& gamma, TileVisitor fill, Fields& x) override {
    for (int k = 0; k < s * s; ++k) coupling_[k] = B[k] * per_q_;
    const std::size_t coupled_rows = eliminate(gamma, fill, x);
    if (!join()) return false;
    add_left_values(coupled_rows, x);
    substitute(x);
    return true;
  }

 private:
  template <class T>
  using Matrix = Block<T, parts, s, s>;
  template <class T>
  using Column = Block<T, parts, s, 1>;

  static constexpr std::size_t row_size = Strands::count;
  static constexpr std::size_t column_size = s * parts * row_size;
  static constexpr std::size_t matrix_size = s * column_size;
  static constexpr Strides in_rows{parts * row_size, row_size};
  static constexpr Strides in_tile{tile_points, s* tile_points};

  /// The offsets in state_. V is I − W, which W itself would hold to too few digits.
  enum : std::size_t {
    P = 0,
    Q = P + matrix_size,
    V = Q + matrix_size,
    C = V + matrix_size,
    y = C + matrix_size,
    a = y + column_size,
    left = a + column_size,
    right = left + column_size,
    growth = right + column_size,
    state_size = growth + row_size
  };

  template <class Value>
  Value get(std::size_t offset, std::size_t lane) const {
    return Value::load(&state_[offset + lane], in_rows);
  }

  template <class Value>
  void set(std::size_t offset, std::size_t lane, const Value& value) {
    value.store(&state_[offset + lane], in_rows);
  }

  template <class FieldsType>
  static auto* row_of(FieldsType& fields, std::size_t row) {
    return fields[row / Strands::rows_per_tile].re + row % Strands::rows_per_tile * row_size;
  }

  double* pivot(std::size_t row) { return pivots_.data() + row * matrix_size; }

  /// Runs `work` for the last row, which only the longer strands have.
  template <class Work>
  void on_ragged_row(const Work& work) {
    if (strands_.longer == 0) return;
    const auto before = state_;
    work(strands_.rows, strands_.rows + 1);
    for (std::size_t j = 0; j < state_size; j += row_size) {
      std::copy_n(&before[j + strands_.longer], row_size - strands_.longer,
                  &state_[j + strands_.longer]);
    }
  }

  /// Returns the number of rows in which X_left still matters.
  std::size_t eliminate(const Fields& gamma, TileVisitor fill, Fields& x) {
    state_ = {};
    for (std::size_t lane = 0; lane < row_size; ++lane) {
      for (const std::size_t matrix : {P, Q, V}) set(matrix, lane, Matrix<double>::identity());
    }
    std::size_t reach = strands_.rows + 1;
    const auto rows = [&](std::size_t begin, std::size_t end) {
      eliminate_rows(gamma, x, begin, end, begin < reach);
    };
    for (std::size_t tile = 0; tile < layout_.tiles(); ++tile) {
      const std::size_t row = tile * Strands::rows_per_tile;
      if (row < reach && tile % 4 == 0 && has_decayed()) reach = row;
      fill(tile, x[tile]);
      rows(row, std::min(row + Strands::rows_per_tile, strands_.rows));
    }
    on_ragged_row(rows);
    return reach;
  }

  bool has_decayed() const {
    return sum_packs(2 * matrix_size, [&](auto at) { return magnitude(at(&state_[P])); }) < 1e-17;
  }

  void eliminate_rows(const Fields& gamma, Fields& x, std::size_t begin, std::size_t end,
                      bool coupled) {
    dispatch([&]<int lanes>(Width<lanes>) {
      using T = Pack<lanes>;
      using Entry = BlockEntry<T, parts>;
      const Entry per_q = Entry::of(per_q_);
      for (std::size_t row = begin; row < end; ++row) {
        for (std::size_t lane = 0; lane < row_size; lane += lanes) {
          const auto rates = Column<T>::load(row_of(gamma, row) + lane, in_tile);
          auto r = Column<T>::load(row_of(x, row) + lane, in_tile);
          auto S = get<Matrix<T>>(V, lane);
          S.for_entries(
              [&](int i, int j) { S.at[i][j] = S.at[i][j] + Entry::of(coupling_[i * s + j]); });
          unroll<s>([&](int i) {
            S.at[i][i].template add_product<-1>(per_q, rates.at[i][0]);
            r.at[i][0] = per_q * r.at[i][0];
          });

          const auto W =
              (S + Matrix<T>::identity()).inverse(At<lanes>{growth + lane}(state_.data()));
          auto next_V = -W;
          unroll<s>([&](int i) {
            next_V.at[i][i] = W.at[i][0] * S.at[0][i];
            unroll<s - 1>(
                [&](int k) { next_V.at[i][i].add_product(W.at[i][k + 1], S.at[k + 1][i]); });
          });
          const auto next_y = W * (r + get<Column<T>>(y, lane));
          set(V, lane, next_V);
          set(y, lane, next_y);
          W.store(pivot(row) + lane, in_rows);
          next_y.store(row_of(x, row) + lane, in_tile);
          if (coupled) track_first_point(W, next_y, lane);
        }
      }
    });
  }

  template <class T>
  void track_first_point(const Matrix<T>& W, const Column<T>& next_y, std::size_t lane) {
    const auto next_P = W * get<Matrix<T>>(P, lane);
    const auto last_Q = get<Matrix<T>>(Q, lane);
    set(P, lane, next_P);
    set(a, lane, get<Column<T>>(a, lane) + last_Q * next_y);
    set(C, lane, get<Matrix<T>>(C, lane) + last_Q * next_P);
    set(Q, lane, last_Q * W);
  }

  /// Finds the values on both sides of each strand. False if the elimination was not stable.
  bool join() {
    using M = Matrix<double>;
    using X = Column<double>;
    struct Affine {
      X offset;
      M slope;
    };
    const M identity = M::identity();
    std::array<Affine, row_size + 1> left_of;  // as a function of the strand's first value
    std::array<Affine, row_size> first;        // as a function of the value to its right
    double joint_growth = 0;
    left_of[0] = {{}, reflecting_ ? identity : M{}};
    for (std::size_t k = 0; k < row_size; ++k) {
      const auto& [offset, slope] = left_of[k];
      const M inverse = (identity + -(get<M>(C, k) * slope)).inverse(joint_growth);
      first[k] = {inverse * (get<X>(a, k) + get<M>(C, k) * offset), inverse * get<M>(Q, k)};
      left_of[k + 1] = {get<X>(y, k) + get<M>(P, k) * (offset + slope * first[k].offset),
                        identity + -get<M>(V, k) + get<M>(P, k) * (slope * first[k].slope)};
    }
    X value{};
    if (reflecting_) {
      value = (identity + -left_of.back().slope).inverse(joint_growth) * left_of.back().offset;
    }
    for (std::size_t k = row_size; k-- > 0;) {
      set(right, k, value);
      value = first[k].offset + first[k].slope * value;
      set(left, k, left_of[k].offset + left_of[k].slope * value);
    }
    // Multipliers are below 1 in a sound elimination. The joints' pivots are as small as √E.
    const double limit = s * s * static_cast<double>(strands_.rows + 1) + 1e4;
    return joint_growth < 1e10 && std::all_of(&state_[growth], &state_[growth] + row_size,
                                              [&](double sum) { return sum < limit; });
  }

  /// y_j ← y_j + P_j X_left.
  void add_left_values(std::size_t reach, Fields& x) {
    const std::size_t end = std::min(reach, strands_.length(0));
    dispatch([&]<int lanes>(Width<lanes>) {
      using T = Pack<lanes>;
      for (std::size_t lane = 0; lane < row_size; lane += lanes) {
        auto value = get<Column<T>>(left, lane);
        for (std::size_t row = 0; row < end; ++row) {
          value = Matrix<T>::load(pivot(row) + lane, in_rows) * value;
          double* const place = row_of(x, row) + lane;
          (Column<T>::load(place, in_tile) + value).store(place, in_tile);
        }
      }
    });
  }

  void substitute(Fields& x) {
    on_ragged_row([&](std::size_t begin, std::size_t end) { substitute_rows(x, begin, end); });
    substitute_rows(x, 0, strands_.rows);
    layout_.clear_padding(layout_.tiles() - 1, x[layout_.tiles() - 1]);
  }

  void substitute_rows(Fields& x, std::size_t begin, std::size_t end) {
    dispatch([&]<int lanes>(Width<lanes>) {
      using T = Pack<lanes>;
      for (std::size_t lane = 0; lane < row_size; lane += lanes) {
        auto value = get<Column<T>>(right, lane);
        for (std::size_t row = end; row-- > begin;) {
          double* const place = row_of(x, row) + lane;
          value =
              Column<T>::load(place, in_tile) + Matrix<T>::load(pivot(row) + lane, in_rows) * value;
          value.store(place, in_tile);
        }
        set(right, lane, value);
      }
    });
  }

  alignas(64) std::array<double, state_size> state_{};
  Layout layout_;
  Strands strands_;
  bool reflecting_;
  std::complex<double> per_q_;
  std::array<std::complex<double>, s * s> coupling_{};  ///< B/q
  Buffer pivots_;                                       ///< W, row by row
};

template <int parts, int s>
std::unique_ptr<LinearStageSolver> up_to(const Layout& layout, Boundary boundary,
                                         std::complex<double> q, int stages) {
  if (stages == s) return std::make_unique<LinearStages<parts, s>>(layout, boundary, q);
  if constexpr (s > 1) return up_to<parts, s - 1>(layout, boundary, q, stages);
  return nullptr;
}

}  // namespace

std::unique_ptr<LinearStageSolver> linear_stages(const Layout& layout, Boundary boundary,
                                                 std::complex<double> q, int parts, int stages) {
  if (boundary == Boundary::periodic || q == 0.0 || layout.points() < Strands::count)
    return nullptr;
  return parts == 1 ? up_to<1, 5>(layout, boundary, q, stages)
                    : up_to<2, 4>(layout, boundary, q, stages);
}  // NOLINT(clang-analyzer-cplusplus.NewDeleteLeaks): it loses track of the unique_ptr

}  // namespace ahat::detail
