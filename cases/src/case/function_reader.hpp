#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/function.hpp"

#include "case/tables.hpp"

namespace ahat::detail::cases {

/// Reads the settings of one field after another as functions.
class FunctionReader {
 public:
  FunctionReader(const Settings& settings, const NumberReader& numbers, const CaseDomain& space,
                 EquationType type, Warnings& warnings);

  const Settings& settings() const { return settings_; }
  const CaseDomain& space() const { return space_; }
  void warn(const Setting& setting, std::string_view remark) {
    warnings_.push_back(setting.about(remark));
  }

  void begin_field(int field);

  /// It is empty without [fields].
  std::string field_name() const { return names_.empty() ? "" : names_[field_]; }

  /// What a key such as "rate" is for this field, outside all materials. Null if it is not given.
  const Setting* find(std::string_view name) const { return settings_.find(field_, name); }

  // The arguments of the kinds of formula.
  Signature of_waves() const { return {.dimension = dimension(), .is_symbol = true}; }
  Signature of_places() const { return {{}, dimension(), false, true, names_}; }
  Signature of_space() const { return {{}, dimension(), true, true, names_}; }
  Signature of_fields() const { return {state_, dimension(), true, true, names_, field_}; }

  double number(std::string_view name, double fallback) const;

  /// Zero without a setting.
  template <class Result>
  Function<Result> formula(const Setting* setting, const Signature& signature);

  /// A key that may also come from a file, and differ by material. It is zero unless given.
  template <class Result>
  Function<Result> coefficient(std::string_view name, const Signature& signature);

  /// A coefficient of the medium: one for all axes, or one for each if some setting is a list.
  std::vector<Function<double>> by_axis(std::string_view name, double fallback);

  /// That of a formula that draws random numbers, if there was one.
  const std::optional<std::string>& random_key() const { return random_key_; }

 private:
  struct Piece {
    std::string material;
    const Setting* setting;
  };

  int dimension() const { return space_.domain().dimension(); }
  std::vector<Piece> pieces(std::string_view name);

  template <class Result>
  Function<Result> formula_or_file(const Setting* setting, const Signature& signature);

  const Settings& settings_;
  const NumberReader& numbers_;
  const CaseDomain& space_;
  Warnings& warnings_;
  std::string_view state_;
  std::vector<std::string> names_;
  int field_ = 0;
  std::uint64_t seed_ = 0;  ///< of that field
  std::optional<std::string> random_key_;
};

}  // namespace ahat::detail::cases
