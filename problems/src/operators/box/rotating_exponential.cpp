// A rotation by θ is three shears. A shear maps waves to waves, so the three second derivatives
// along their axes act as ones in three directions, and with the right weights add up to Δ:
//
//   exp(q (∂x² + ∂y²) + θ (x ∂y − y ∂x)) = Y X Y,
//   Y = exp(q ∂y²/(1 + cos θ) + tan(θ/2) x ∂y),   X = exp(q cos θ ∂x² − sin θ y ∂x).
//
// Bernier, Crouseilles and Li give such products in "Exact splitting methods for kinetic and
// Schrödinger equations".

#include "operators/box/rotating_exponential.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>

#include "domains/geometry.hpp"
#include "operators/box/pencils.hpp"
#include "operators/box/shear.hpp"

namespace ahat::detail {
namespace {

/// Between the shears of a turn by this angle, a disc reaches 2% beyond its radius, both in space
/// and in wave numbers. A larger turn is made in several.
constexpr double largest_turn = std::numbers::pi / 8;

constexpr auto keep_tile = [](std::size_t, Tile) {};
constexpr auto keep_layer = [](std::size_t, Slice*, Slice*) {};

/// What the flows in two and three dimensions share.
class RotatingExponential : public Exponential {
 public:
  double spectral_radius() const final { return radius_; }

  void advance(TileVisitor change, double tau) final {
    const double whole = std::remainder(omega_ * tau, 2 * std::numbers::pi);
    int turns = 1;
    while (std::abs(whole) > turns * largest_turn) ++turns;
    turn(change, tau / turns * coefficient_, whole / turns);
    for (int done = 1; done < turns; ++done) {
      turn(keep_tile, tau / turns * coefficient_, whole / turns);
    }
  }

 protected:
  RotatingExponential(const Layout& layout, const std::vector<Axis>& axes,
                      const std::shared_ptr<const BoxPlan>& plan, Complex c, double omega)
      : pencils_(layout, plan, 1, plan->first->transform->work_size()),
        threads_(layout.threads()),
        coefficient_(c),
        omega_(omega) {
    for (std::size_t a = 0; a < axes.size(); ++a) {
      const double k = std::numbers::pi / spacing(axes[a]);
      radius_ += std::abs(c) * k * k;
      if (a >= 2) continue;
      const auto [lower, upper] = axes[1 - a].interval;
      radius_ += std::abs(omega) * k * std::max(std::abs(lower), std::abs(upper));
    }
  }

  /// x ← exp(q Δ + angle (x ∂y − y ∂x)) x, once `change` has overwritten its tiles.
  virtual void turn(TileVisitor change, Complex q, double angle) = 0;

  void tabulate(Shear& along_x, Shear& along_y, Complex q, double angle) const {
    along_x.tabulate(q * std::cos(angle), -std::sin(angle), threads_);
    along_y.tabulate(q / (1 + std::cos(angle)), std::tan(angle / 2), threads_);
  }

  const BoxPlan& plan() const { return pencils_.plan(); }

  Pencils pencils_;

 private:
  int threads_;
  Complex coefficient_;
  double omega_;
  double radius_ = 0;
};

/// Y works on rows. The last Y of a turn waits for the pass over the rows that begins the next.
class RotatingPlane final : public RotatingExponential {
 public:
  RotatingPlane(const Layout& layout, const std::vector<Axis>& axes,
                const std::shared_ptr<const BoxPlan>& plan, Complex c, double omega)
      : RotatingExponential(layout, axes, plan, c, omega),
        own_(pencils_.own(1)),
        along_x_(axes[0], plan->first->modes, AxisFlow(*plan->first), axes[1],
                 own_.times(pencil_lines), Shear::Lanes::by_line),
        along_y_(row_shear(axes)),
        waiting_(row_shear(axes)) {}

  void start(TileVisitor fill, double tau) override {
    is_waiting_ = false;
    advance(fill, tau);
  }

  void finish(TileVisitor take) override {
    pass_rows(take, [](std::size_t, std::size_t, Slice*, Slice*) {});
    is_waiting_ = false;
  }

 private:
  Shear row_shear(const std::vector<Axis>& axes) const {
    return {axes[1],
            plan().row_modes,
            {plan().row_eigenvalues, plan().row_normalisation()},
            axes[0],
            plan().layers,
            plan().row_fourier ? Shear::Lanes::by_mode : Shear::Lanes::by_line};
  }

  void turn(TileVisitor change, Complex q, double angle) override {
    tabulate(along_x_, along_y_, q, angle);
    pass_rows(change, [&](auto... rows) { shear_rows(along_y_, rows...); });
    const auto shear_pencil = [&](const Pencils::Task& task) {
      plan().first->transform->filter(
          task.x, along_x_.of_pencil(task.pencil - own_.first, task.upcoming), task.work);
    };
    pencils_.filter_slabs({keep_layer, shear_pencil, keep_layer});
    std::swap(along_y_, waiting_);
    is_waiting_ = true;
  }

  void pass_rows(TileVisitor change, RowKernel after) {
    const auto complete = [&](auto... rows) { shear_rows(waiting_, rows...); };
    pencils_.filter_rows(is_waiting_ ? std::optional<RowKernel>(complete) : std::nullopt, change,
                         after);
  }

  void shear_rows(const Shear& shear, std::size_t first, std::size_t count, Slice* x,
                  Slice* work) const {
    if (plan().last) {
      return plan().last->transform->filter({x}, shear.of_pencil(first / pencil_lines, x), work);
    }
    Scratch scratch;
    const Tile room = scratch.tile(complex_scalar, RowFourier::most_factors / tile_points);
    for (std::size_t i = 0; i < count; ++i) {
      plan().row_fourier->filter(x + i * plan().slabs, 1, [&](std::size_t place, std::size_t size) {
        return shear.of_line(first + i, place, size, room);
      });
    }
  }

  LocalRange own_;  ///< the pencils along x that this rank works on
  Shear along_x_;
  Shear along_y_;
  Shear waiting_;
  bool is_waiting_ = false;
};

/// A slab holds whole planes of x and y, so all three shears take one pass. The rows run along z.
class RotatingVolume final : public RotatingExponential {
 public:
  RotatingVolume(const Layout& layout, const std::vector<Axis>& axes,
                 const std::shared_ptr<const BoxPlan>& plan, Complex c, double omega)
      : RotatingExponential(layout, axes, plan, c, omega),
        along_x_(axes[0], plan->first->modes, AxisFlow(*plan->first), axes[1],
                 Ranks::alone().local_range(axes[1].points), Shear::Lanes::same_position),
        along_y_(axes[1], plan->middle->modes, AxisFlow(*plan->middle), axes[0], plan->layers,
                 Shear::Lanes::same_position),
        along_z_(plan->row_eigenvalues, plan->row_normalisation()) {}

  void start(TileVisitor fill, double tau) override { advance(fill, tau); }
  void finish(TileVisitor take) override { pencils_.read(take); }

 private:
  void turn(TileVisitor change, Complex q, double angle) override {
    tabulate(along_x_, along_y_, q, angle);
    const auto shear_y = [&](std::size_t layer, Slice* x, Slice* work) {
      plan().middle->transform->filter({x}, along_y_.of_group(layer), work, x + plan().pitch);
    };
    const auto shear_x = [&](const Pencils::Task& task) {
      const ModeFactors factors = along_x_.of_group(task.pencil % plan().pencils_per_slab);
      plan().first->transform->filter(task.x, factors, task.work, task.x.first);
    };
    pencils_.filter_rows(change, along_z_.factors(q));
    pencils_.filter_slabs({shear_y, shear_x, shear_y});
  }

  Shear along_x_;
  Shear along_y_;
  AxisFlow along_z_;
};

}  // namespace

std::unique_ptr<Exponential> rotating_exponential(const Layout& layout,
                                                  const std::vector<Axis>& axes,
                                                  const std::shared_ptr<const BoxPlan>& plan,
                                                  std::complex<double> c, double omega) {
  if (axes.size() == 2) return std::make_unique<RotatingPlane>(layout, axes, plan, c, omega);
  return std::make_unique<RotatingVolume>(layout, axes, plan, c, omega);
}

}  // namespace ahat::detail
