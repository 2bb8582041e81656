#include "operators/mesh/mesh_solver.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/parallel.hpp"
#include "ahat/detail/subnormals.hpp"
#include "ahat/detail/within_memory.hpp"

#include "operators/mesh/lanes.hpp"
#include "operators/mesh/ldlt.hpp"
#include "operators/mesh/pivoted_lu.hpp"

namespace ahat::detail {
namespace {

/// The bytes of the factors, with those of the matrices and the fields that a run holds beside
/// them.
double solver_memory(const MatrixPair& pair, int systems, bool pivoting) {
  const int triangles = systems * (pivoting ? 2 : 1) + (pair.is_lumped() ? 0 : 1);  // and M's
  const double triangle = sizeof(Complex) * static_cast<double>(pair.panels().entries());
  const auto entries = static_cast<double>(pair.K().nonZeros() + pair.M().nonZeros());
  return triangles * triangle + (sizeof(Complex) + sizeof(int)) * entries +
         run_memory(static_cast<double>(pair.K().rows()), 1, systems);
}

std::string describe_solver(const MatrixPair& pair, int systems) {
  return fmt::format("factoring {} system{} on {} points", systems, systems > 1 ? "s" : "",
                     pair.K().rows());
}

/// Systems that are solved side by side, with their vectors as Lanes in elimination order.
class Batch {
 public:
  Batch(const MatrixPair& pair, int first, int count, bool pivoting)
      : pair_(pair),
        first_(first),
        count_(count),
        factors_(pivoting ? pivoted_lu() : std::make_unique<Ldlt>(pair.panels(), count)),
        r_(2 * count * pair.panels().columns()),
        x_(2 * count * pair.panels().columns()) {}

  void factor(std::span<const Complex> tau) {
    factors_->factor(pair_.M(), pair_.K(), tau.subspan(first_, count_));
  }

  bool factor_with(std::span<const Complex> tau, const PointwiseTerm& term) {
    const FlushSubnormals flush;  // within a wall the factors decay exponentially
    return factors_->factor_with(pair_, tau.subspan(first_, count_),
                                 {term.sigma.subspan(first_, count_), term.d});
  }

  /// Takes its right-hand sides from a tile of all the systems, whose points go to `positions`.
  void read(std::span<const int> positions, ConstTile systems) {
    const ConstTile own = systems.fields(first_, count_);
    dispatch_lanes(count_, [&]<class Number>(const Number&) {
      for (std::size_t j = 0; j < positions.size(); ++j) {
        Number::in(r_.data())[positions[j]] = Number::from([&](int k) {
          return Complex(own.re[k * tile_points + j], own.im[k * tile_points + j]);
        });
      }
    });
  }

  void solve() {
    dispatch_lanes(count_, [&]<class Number>(const Number&) {
      const Sparse& M = pair_.M();
      const Number* const r = Number::in(r_.data());
      for (Index i = 0; i < M.rows(); ++i) {
        typename Number::Sum sum;
        for_entries(M, i, [&](Index j, const Complex& entry) {
          sum.add(r[j], typename Number::Multiplier(entry));
        });
        Number::in(x_.data())[i] = sum.value();
      }
    });
    factors_->solve(x_.data());
  }

  void write(std::span<const int> positions, Tile systems) const {
    const Tile own = systems.fields(first_, count_);
    dispatch_lanes(count_, [&]<int count>(const Lanes<count>&) {
      for (std::size_t j = 0; j < positions.size(); ++j) {
        const Lanes<count>& x = Lanes<count>::in(x_.data())[positions[j]];
        for (int k = 0; k < count; ++k) {
          own.re[k * tile_points + j] = x[k].real();
          own.im[k * tile_points + j] = x[k].imag();
        }
      }
    });
  }

 private:
  const MatrixPair& pair_;
  int first_;
  int count_;
  std::unique_ptr<Factors> factors_;
  Buffer r_;
  Buffer x_;
};

class MeshSolver final : public DirectSolver {
 public:
  MeshSolver(const MatrixPair& pair, const Layout& layout, Complex alpha, int systems)
      : pair_(pair),
        layout_(layout),
        alpha_(alpha),
        symmetric_(is_real(pair.K()) && is_real(pair.M())),
        tau_(systems),
        d_(layout.points()),
        u_(2 * layout.points()),
        image_(2 * layout.points()) {
    deal_out(!symmetric_);
  }

  void apply(const Fields& in, Fields& out) override {
    for (int i = 0; i < in.count(); ++i) {
      layout_.for_each_tile([&](std::size_t tile) { read_field(tile, in[tile].field(i)); });
      pair_.apply(layout_, u_.data(), image_.data());
      layout_.for_each_tile([&](std::size_t tile) { write_image(tile, out[tile].field(i)); });
    }
  }

  /// Only the elimination by row sums keeps the mean, however large K is beside M.
  void factor(std::span<const Complex> shifts) override {
    set_shifts(shifts);
    if (pair_.has_exact_row_sums()) {
      d_.setZero();
      return factor_by_row_sums(shifts);
    }
    // One choice for all, so that no system's bits depend on the batch that it falls in.
    const bool pivoting = !symmetric_ || !std::ranges::all_of(tau_, Ldlt::is_stable);
    if (pivoting != pivoting_) deal_out(pivoting);
    for_batches([&](Batch& batch) { batch.factor(tau_); });
  }

  void factor_with(std::span<const Complex> shifts, const Fields& d) override {
    set_shifts(shifts);
    layout_.for_each_tile([&](std::size_t tile) {
      const ConstTile values = d[tile];
      for (std::size_t j = 0; const int position : positions(tile)) {
        d_[position] = {values.re[j], values.parts() == 2 ? values.im[j] : 0};
        ++j;
      }
    });
    factor_by_row_sums(shifts);
  }

  bool costly_to_factor() const override { return true; }

  void solve(TileVisitor fill, TileVisitor take) override {
    layout_.for_each_tile([&](std::size_t tile) {
      Scratch scratch;
      const Tile r = scratch.tile(complex_scalar, systems());
      fill(tile, r);
      for (Batches& batches : batches_) {
        for (Batch& batch : batches) batch.read(positions(tile), r);
      }
    });
    for_batches([](Batch& batch) { batch.solve(); });
    layout_.for_each_tile([&](std::size_t tile) {
      Scratch scratch;
      const Tile x = scratch.tile(complex_scalar, systems());
      for (const Batches& batches : batches_) {
        for (const Batch& batch : batches) batch.write(positions(tile), x);
      }
      layout_.clear_padding(tile, x);
      take(tile, x);
    });
  }

 private:
  using Batches = std::vector<Batch>;  ///< of one thread

  int systems() const { return static_cast<int>(tau_.size()); }

  /// No rule tells beforehand whether a negative potential will meet a small pivot, so LDLᵀ is
  /// tried whenever the matrices are symmetric.
  void factor_by_row_sums(std::span<const Complex> shifts) {
    const auto attempt = [&](bool pivoting) {
      if (pivoting != pivoting_) deal_out(pivoting);
      std::atomic<bool> stable = true;
      for_batches([&](Batch& batch) {
        if (stable && !batch.factor_with(tau_, {shifts, d_})) stable = false;
      });
      return stable.load();
    };
    if (!symmetric_ || !pair_.is_lumped() || !attempt(false)) attempt(true);
  }

  void set_shifts(std::span<const Complex> shifts) {
    std::ranges::transform(shifts, tau_.begin(), [&](Complex shift) { return shift * alpha_; });
  }

  std::span<const int> positions(std::size_t tile) const {
    return {pair_.ordering().position.data() + tile * tile_points, layout_.points_in(tile)};
  }

  /// Divides the systems among the threads, in batches that fill their registers: an idle lane
  /// would cost as much memory traffic as a system.
  void deal_out(bool pivoting) {
    require_memory(solver_memory(pair_, systems(), pivoting), describe_solver(pair_, systems()));
    const int threads = std::min({systems(), layout_.threads(), available_threads()});
    const unsigned widest = pivoting ? 1 : most_lanes();
    batches_ = std::vector<Batches>(threads);
    for (int thread = 0, first = 0; thread < threads; ++thread) {
      const int end = systems() * (thread + 1) / threads;
      while (first < end) {
        const auto count =
            static_cast<int>(std::bit_floor(std::min<unsigned>(widest, end - first)));
        batches_[thread].emplace_back(pair_, first, count, pivoting);
        first += count;
      }
    }
    pivoting_ = pivoting;
  }

  void for_batches(FunctionRef<void(Batch&)> work) {
    parallel_for(batches_.size(), static_cast<int>(batches_.size()), [&](std::size_t thread, int) {
      for (Batch& batch : batches_[thread]) work(batch);
    });
  }

  void read_field(std::size_t tile, ConstTile u) {
    for (std::size_t j = 0; const int position : positions(tile)) {
      Lanes<1>::in(u_.data())[position].parts = Pack<2>{u.re[j], u.parts() == 2 ? u.im[j] : 0};
      ++j;
    }
  }

  void write_image(std::size_t tile, Tile out) const {
    const Lanes<1>::Multiplier scale(-alpha_);
    for (std::size_t j = 0; const int position : positions(tile)) {
      const Lanes<1> value = Lanes<1>::in(image_.data())[position] * scale;
      for (int p = 0; p < out.parts(); ++p) out.part(p)[j] = value.parts[p];
      ++j;
    }
    layout_.clear_padding(tile, out);
  }

  const MatrixPair& pair_;
  Layout layout_;
  Complex alpha_;
  bool symmetric_;
  bool pivoting_ = false;
  std::vector<Complex> tau_;
  Vector<Complex> d_;
  std::vector<Batches> batches_;
  Buffer u_;
  Buffer image_;  ///< M⁻¹K u
};

}  // namespace

std::unique_ptr<DirectSolver> mesh_solver(const MatrixPair& pair, const Layout& layout,
                                          Complex alpha, int systems) {
  return within_memory(solver_memory(pair, systems, false), describe_solver(pair, systems),
                       [&] { return std::make_unique<MeshSolver>(pair, layout, alpha, systems); });
}

}  // namespace ahat::detail
