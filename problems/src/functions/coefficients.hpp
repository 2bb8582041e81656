#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/detail/term.hpp"

#include "functions/coefficient.hpp"
#include "functions/field_set.hpp"

namespace ahat::detail {

/// The coefficients of one name, one for each field.
class Coefficients {
 public:
  /// function_of(c) gives the Function of field c, of which this takes the piece in one material.
  template <class FunctionOf>
  Coefficients(const FieldSet& fields, std::string_view name, StateUse use,
               const std::string& material, const FunctionOf& function_of)
      : name_(name) {
    for (int c = 0; c < fields.size(); ++c) {
      const auto f = function_of(c);
      const std::string key = fields.key(c, name);
      const bool has_piece = std::ranges::count(materials_of(f), material) > 0;
      each_.emplace_back(fields, c, has_piece ? key_in(material, key) : key, piece_of(f, material),
                         use);
    }
  }

  /// Zeros.
  Coefficients(const FieldSet& fields, std::string_view name)
      : Coefficients(fields, name, StateUse::none, "", [](int) { return Function<double>(); }) {}

  const std::string& name() const { return name_; }
  const Coefficient& operator[](int c) const { return each_[c]; }
  int size() const { return static_cast<int>(each_.size()); }
  auto begin() const { return each_.begin(); }
  auto end() const { return each_.end(); }

  bool is_zero() const { return std::ranges::all_of(each_, &Coefficient::is_zero); }
  bool is_steady() const { return std::ranges::all_of(each_, &Coefficient::is_steady); }
  bool uses_state() const { return std::ranges::any_of(each_, &Coefficient::uses_state); }

  // As for a BoundFunction, taken over all fields.
  bool is_pointwise() const { return first_nonlocal() == nullptr; }
  bool ignores_phases() const;
  bool may_be_sharp() const;
  bool may_have_poles() const;
  double degree() const;
  TimeData time_data() const;

  /// Null if all are pointwise.
  const Coefficient* first_nonlocal() const;

  /// Throws InputError if a value is negative at t = 0, where the densities are 0 or 1.
  void require_non_negative(const FieldSet& fields) const;

  /// The members are those of a TermEvaluator.
  class Evaluator {
   public:
    Evaluator(const Coefficients& coefficients, int stages);

    const Coefficient::Evaluator& operator[](int c) const { return each_[c]; }

    void set_times(std::span<const double> times);
    void prepare(const Fields& u, const Fields* z);
    double resolving_step(std::size_t tile, const StepPath& path) const;

    /// Of each coefficient, or of its product with its own field.
    bool find_poles(std::size_t tile, bool times_field, ConstTile u, ConstTile z, Tile found) const;

   private:
    std::vector<Coefficient::Evaluator> each_;
  };

 private:
  /// The first that is not steady, and whose function passes the test. Null if there is none.
  template <class Test>
  const Coefficient* first_that(const Test& test) const;

  std::string name_;
  std::vector<Coefficient> each_;
};

/// Throws InputError unless splitting can follow them point by point.
void require_pointwise(const Coefficients& coefficients);

}  // namespace ahat::detail
