#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "ahat/detail/time_data.hpp"
#include "ahat/function.hpp"

#include "domains/points.hpp"

namespace ahat::detail {

/// A function of space and perhaps time, bound to the points. If steady, it is sampled once.
class Coefficient {
 public:
  template <class Scalar>
  Coefficient(std::shared_ptr<const Points> points, const Definition<Scalar>& definition,
              const std::string& name);

  template <class Scalar>
  Coefficient(const std::shared_ptr<const Points>& points, const Function<Scalar>& f,
              const std::string& name)
      : Coefficient(points, definition_of(f, {{}, points->dimension(), true}, name), name) {}

  bool is_zero() const { return !unsteady_ && steady_.tiles() == 0; }
  bool is_steady() const { return !unsteady_; }
  const Points& points() const { return *points_; }

  /// All ranks ask together. `domain` has the equation's points, if these lie on its wall.
  TimeData time_data() const { return time_data(*points_); }
  TimeData time_data(const Points& domain) const;

  /// Of a steady coefficient. Zeros, if it is zero.
  ConstTile operator[](std::size_t tile) const {
    return is_zero() ? zero_tile({parts_}, 1) : steady_[tile];
  }

  /// Its values at the times of a step's stages.
  class AtStages {
   public:
    AtStages(const Coefficient& coefficient, int stages);

    void set_times(std::span<const double> times);
    bool is_zero() const { return coefficient_.is_zero(); }
    ConstTile operator()(std::size_t tile, int stage) const {
      return coefficient_.is_steady() ? coefficient_[tile] : values_[tile].field(stage);
    }

   private:
    const Coefficient& coefficient_;
    Fields values_;
  };

 private:
  std::shared_ptr<const Points> points_;
  int parts_;
  Fields steady_;
  std::optional<BlockFunction> unsteady_;
};

/// A real function of a state's value (u or ρ), and perhaps of space and time.
class StateFunction {
 public:
  /// `state` is the name that a formula has for that value.
  StateFunction(std::shared_ptr<const Points> points, const Function<double>& f,
                std::string_view state, const std::string& name);

  bool is_zero() const { return !code_ && values_.is_zero(); }
  TimeData time_data() const;

  /// out_i = f(state_i, x…, t_i), with a plane of `state` and of `out` for each time.
  void operator()(std::size_t tile, std::span<const double> times, const double* state,
                  double* out) const;

  /// sum ← sum + ∫₀^state v^power f(v, x…, t) dv, on one plane; `power` is 0 or 1.
  void add_primitive(std::size_t tile, double t, int power, const double* state, double* sum) const;

  /// See FunctionAnalysis. A callable cannot be read, so it may be sharp and shortens no step.
  bool may_be_sharp() const;
  double resolving_step(std::size_t tile, double t, double h, ConstTile states,
                        const double* negligible) const;

  bool may_have_poles() const;

  /// Whether v^power f(v, x…, t_i) has a pole between v = u and some stage u + z_i. Sets `found` to
  /// 1 for those points and stages, and leaves the rest of it.
  bool mark_poles(std::size_t tile, std::span<const double> times, int power, ConstTile u,
                  ConstTile z, Tile found) const;

 private:
  std::shared_ptr<const Points> points_;
  std::optional<BlockFunction> code_;
  Coefficient values_;  ///< if there is no code
};

/// Throws unless the coefficient is finite, and at least 0 if it must be.
enum class Sign { any, non_negative };
void require_number(const std::string& name, double value, Sign sign);

}  // namespace ahat::detail
