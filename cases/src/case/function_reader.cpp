#include "case/function_reader.hpp"

#include <algorithm>
#include <type_traits>

#include <fmt/format.h>

#include "ahat/detail/formula_tokens.hpp"

#include "case/callable.hpp"
#include "case/group_key.hpp"
#include "case/keys.hpp"

namespace ahat::detail::cases {
namespace {

/// Why a formula cannot use an axis that the space lacks.
std::string absence_of(int axis, const CaseDomain& space) {
  if (space.grid() != nullptr) return fmt::format("grid.{} is not given", axis_name(axis));
  const int columns = space.domain().dimension();
  if (columns == 0) return "the mesh has no coordinates; give matrices.coordinates";
  return fmt::format("{} has only {}",
                     space.cells() != nullptr ? "the mesh" : "matrices.coordinates",
                     columns == 1 ? "x" : "x and y");
}

std::vector<formula::Token> tokens_of(const Setting& setting) {
  const std::string& text = setting.text();
  return setting.with_context([&] { return formula::tokenise(text); });
}

bool looks_like_file(const std::string& text) {
  return text.ends_with(".npy") || text.ends_with(".csv") || text.ends_with(".txt");
}

/// `rule` says what the setting must be.
void require_no_state(const Settings& settings, const Setting& setting, std::string_view rule) {
  for (const formula::Token& token : tokens_of(setting)) {
    const bool is_field = std::ranges::count(settings.fields, token.text, &FieldTable::name) > 0;
    if (!is_field && token.text != "u" && token.text != "rho") continue;
    setting.reject(
        fmt::format("{}, and uses {}. If it depends on the state, the equation is not "
                    "semilinear, and no method is proved stable for it",
                    rule, token.text));
  }
}

}  // namespace

void require_coordinates(const Setting& setting, const CaseDomain& space) {
  const std::vector<formula::Token> tokens = tokens_of(setting);
  for (int axis = space.domain().dimension(); axis < 3; ++axis) {
    const std::string name = axis_name(axis);
    if (std::ranges::count(tokens, name, &formula::Token::text) == 0) continue;
    setting.reject(fmt::format("uses {}, but {}", name, absence_of(axis, space)));
  }
}

double read_constant(const Settings& settings, const NumberReader& numbers,
                     const Setting& setting) {
  require_no_state(settings, setting, "must be a constant");
  return numbers.real(setting);
}

FunctionReader::FunctionReader(const Settings& settings, const NumberReader& numbers,
                               const CaseDomain& space, EquationType type, Warnings& warnings)
    : settings_(settings),
      numbers_(numbers),
      space_(space),
      warnings_(warnings),
      state_(type == EquationType::heat ? "u" : "rho"),
      names_(settings.field_names()) {}

void FunctionReader::begin_field(int field) {
  field_ = field;
  seed_ = numbers_.seed(find("seed"));
}

double FunctionReader::number(std::string_view name, double fallback) const {
  const Setting* setting = find(name);
  return setting != nullptr ? read_constant(settings_, numbers_, *setting) : fallback;
}

template <class Result>
Function<Result> FunctionReader::formula(const Setting* setting, const Signature& signature) {
  if (setting == nullptr) return {};
  if (setting->value.callable) {
    return bind_coefficient(*setting, signature, numbers_.parameters(), space_.shape(),
                            std::is_same_v<Result, Complex>);
  }
  require_coordinates(*setting, space_);
  const ParsedFormula parsed = std::is_same_v<Result, double>
                                   ? numbers_.real_formula(*setting, signature, seed_)
                                   : numbers_.formula(*setting, signature, seed_);
  if (parsed.is_random() && coefficient_of(setting->key) != "exact" && !random_key_) {
    random_key_ = setting->key;
  }
  return setting->with_context([&] { return parsed.compile<Result>(); });
}

template <class Result>
Function<Result> FunctionReader::formula_or_file(const Setting* setting,
                                                 const Signature& signature) {
  if (setting == nullptr || setting->value.callable || coefficient_of(setting->key) == "exact")
    return formula<Result>(setting, signature);
  const Value& value = setting->value;
  if (value.is_data()) {
    return read_values<Result>(settings_, *setting, field_, space_, warnings_);
  }
  if (!value.is_scalar() || looks_like_file(value.text)) {
    setting->reject(
        "must be a formula, or a file given as { file = \"values.npy\" } or as "
        "{ file = \"values.csv\", columns = \"T\" }");
  }
  if (!signature.time) require_no_state(settings_, *setting, "may vary only in space");
  return formula<Result>(setting, signature);
}

std::vector<FunctionReader::Piece> FunctionReader::pieces(std::string_view name) {
  std::vector<Piece> found;
  for (const std::string& material : groups_in(settings_, "materials")) {
    const Setting* own =
        settings_.find(GroupKey{"materials", material, {field_name(), std::string(name)}}.text());
    const Setting* of_all =
        settings_.find(GroupKey{"materials", material, {std::string(name)}}.text());
    if (own == nullptr && of_all == nullptr) continue;
    found.push_back({material, own != nullptr ? own : of_all});
    if (const Setting* outside = find(name);
        own == nullptr && outside != nullptr && field_of(outside->key)) {
      warn(*of_all, fmt::format("holds for all fields there, and so replaces {}", outside->key));
    }
  }
  return found;
}

template <class Result>
Function<Result> FunctionReader::coefficient(std::string_view name, const Signature& signature) {
  Function<Result> f = formula_or_file<Result>(find(name), signature);
  for (const auto& [material, setting] : pieces(name)) {
    if (name == "exact" && find(name) == nullptr) setting->reject("needs equation.exact too");
    f = f.in(material, formula_or_file<Result>(setting, signature));
  }
  return f;
}

std::vector<Function<double>> FunctionReader::by_axis(std::string_view name, double fallback) {
  const auto read = [&](const Setting& setting) {
    const std::vector<Setting> items = setting.items();
    if (setting.value.kind == Value::Kind::list &&
        (name == "capacity" || std::ssize(items) != dimension() || items.empty())) {
      setting.reject(
          name == "capacity"
              ? "is the same along all axes, and so cannot be a list"
              : fmt::format("a list needs an entry for each axis, and there are {}", dimension()));
    }
    std::vector<Function<double>> each;
    each.reserve(items.size());
    for (const Setting& item : items) each.push_back(formula_or_file<double>(&item, of_places()));
    return each;
  };
  const Setting* outside = find(name);
  std::vector<Function<double>> axes =
      outside != nullptr ? read(*outside) : std::vector<Function<double>>{fallback};
  for (const auto& [material, setting] : pieces(name)) {
    const std::vector<Function<double>> inside = read(*setting);
    axes.resize(std::max(axes.size(), inside.size()), Function<double>(axes.front()));
    for (std::size_t a = 0; a < axes.size(); ++a)
      axes[a] = axes[a].in(material, inside[a % inside.size()]);
  }
  return axes;
}

template Function<double> FunctionReader::formula(const Setting*, const Signature&);
template Function<Complex> FunctionReader::formula(const Setting*, const Signature&);
template Function<double> FunctionReader::coefficient(std::string_view, const Signature&);
template Function<Complex> FunctionReader::coefficient(std::string_view, const Signature&);

}  // namespace ahat::detail::cases
