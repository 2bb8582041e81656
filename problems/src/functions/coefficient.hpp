#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "ahat/function.hpp"

#include "functions/bound_function.hpp"

namespace ahat::detail {

/// Whether a coefficient may depend on the fields.
enum class StateUse {
  none,
  optional,  ///< a formula may, and a callable that takes all fields
  first,     ///< besides, a callable of single values takes u or rho first
};

/// The values of a coefficient at the stages, on one tile.
struct StagePlanes {
  ConstTile first;
  std::size_t stride;  ///< 0 if all stages share a plane

  ConstTile operator[](int stage) const {
    const std::size_t offset = stage * stride;
    return {first.re + offset, first.im != nullptr ? first.im + offset : nullptr, 1};
  }
};

/// A function of space, and perhaps of time and of the fields, bound to the points. If steady, it
/// is sampled once.
class Coefficient {
 public:
  /// A coefficient of the field `own`. Throws InputError with this key.
  template <class Scalar>
  Coefficient(const FieldSet& fields, int own, std::string key, const Function<Scalar>& f,
              StateUse use);

  /// A function of (x…, t), on points that need not be those of the fields.
  template <class Scalar>
  Coefficient(const Points& points, const std::string& key, const Definition<Scalar>& definition);

  const std::string& key() const { return key_; }
  const Points& points() const { return *points_; }
  int parts() const { return parts_; }

  bool is_zero() const { return is_steady() && steady_ == nullptr; }
  bool is_steady() const { return !function_; }
  bool uses_state() const { return function_ && function_->form().uses_state(); }

  /// Null if it is steady.
  const BoundFunction* function() const { return function_ ? &*function_ : nullptr; }

  /// Its values at the stages of a step. The members are those of a TermEvaluator.
  class Evaluator {
   public:
    Evaluator(const Coefficient& coefficient, int stages);

    void set_times(std::span<const double> times);

    void prepare(const Fields& u, const Fields* z) {
      if (of_state_) function_->prepare(u, z);
    }

    /// For a coefficient that does not depend on the state.
    StagePlanes operator[](std::size_t tile) const {
      if (function_) return {unsteady_[tile], tile_points};
      return {steady_ != nullptr ? (*steady_)[tile] : zero_, 0};
    }

    /// For any coefficient. If it depends on the state, the values are put into `room`.
    StagePlanes operator()(std::size_t tile, const StageValues& state, const Tile& room) const {
      if (!of_state_) return (*this)[tile];
      (*function_)(tile, state, room);
      return {room, tile_points};
    }

    /// Null unless it depends on the state.
    const FunctionEvaluator* of_state() const { return of_state_ ? function_.get() : nullptr; }

   private:
    const Fields* steady_;
    ConstTile zero_;
    bool of_state_;
    std::unique_ptr<FunctionEvaluator> function_;
    Fields unsteady_;
  };

 private:
  template <class Scalar>
  void set_values(const Definition<Scalar>& definition);
  void set_code(BoundFunction function);
  void set_steady(Fields values);

  std::string key_;
  const Points* points_;
  int parts_;
  std::shared_ptr<const Fields> steady_;
  std::optional<BoundFunction> function_;
};

/// What errors call a coefficient in one material.
std::string key_in(std::string_view material, std::string_view key);

enum class Sign { any, non_negative, positive };

/// Whether the number is finite and has this sign, and that rule in words.
bool obeys(double value, Sign sign);
std::string_view rule_of(Sign sign);

/// Throws InputError unless it obeys.
void require_number(const std::string& key, double value, Sign sign);

}  // namespace ahat::detail
