#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <random>
#include <span>
#include <string>
#include <vector>

#include "ahat/detail/reports/escape.hpp"
#include "ahat/detail/splitting_evidence.hpp"
#include "ahat/method.hpp"
#include "ahat/relaxation.hpp"

#include "case/tables.hpp"
#include "formats/tableau_file.hpp"
#include "formula/expression_graph.hpp"
#include "fuzz/targets.hpp"
#include "problems/formula/enclosure_property.hpp"
#include "store/provenance.hpp"
#include "store/solution_layout.hpp"

namespace ahat::fuzz {
namespace {

constexpr detail::Signature all_variables{"u", 3, true, true};

bool same(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }

/// The real and then the imaginary parts on two tiles that have the same arguments.
std::vector<double> evaluate(const detail::ParsedFormula& parsed, double unset) {
  constexpr std::size_t count = 2 * detail::tile_points;
  std::vector<double> argument(count);
  for (std::size_t j = 0; j < count; ++j) {
    argument[j] = static_cast<double>(j % detail::tile_points) / 8 - 4;
  }
  const std::vector<const double*> arguments(detail::max_arguments, argument.data());
  std::vector<double> values(2 * count, unset);
  detail::formula::as_block_function(parsed.graph().compile(3, 2))
      .call(count, arguments.data(), values.data(), values.data() + count);
  return values;
}

/// Building a method of many stages takes long, and is no part of reading it.
bool has_many_stages(std::string_view text) {
  const std::string count(text.substr(std::min(text.find(':'), text.size() - 1) + 1));
  const long stages =
      std::max(std::strtol(count.c_str(), nullptr, 10), std::ranges::count(text, ','));
  return stages > 5 && stages <= max_stages;
}

std::vector<std::string> overrides_in(std::string_view text) {
  std::vector<std::string> overrides;
  for (std::size_t at = 0; (at = text.find("#!", at)) != std::string_view::npos;) {
    at += 2;
    overrides.emplace_back(text.substr(at, text.find('\n', at) - at));
  }
  return overrides;
}

void check_stays_text(const std::string& text) {
  const std::string markup = detail::reports::escape_markup(text);
  check(markup.find_first_of("<>\"'") == std::string::npos, "text opens no tag");
  const std::string cell = detail::reports::escape_csv(text);
  check(cell.find_first_of("=@") != (cell.starts_with('"') ? 1 : 0), "text is no cell formula");
}

/// A TOML decimal must have been found in the source.
void check_numbers(const cases::Value& value) {
  for (const cases::Value& item : value.items) check_numbers(item);
  if (value.kind != cases::Value::Kind::number) return;
  char* end = nullptr;
  std::strtod(value.text.c_str(), &end);
  check(!value.text.empty() && *end == '\0', "a number's text is a number");
}

/// Names are safe in HDF5, and the case that a run stores has them in the same order.
void check_names(const cases::Settings& settings) {
  for (const std::string& name : settings.observables) {
    const std::string escaped = cases::escape_name(name);
    check(!escaped.empty() && escaped != "." && escaped.find('/') == std::string::npos,
          "an observable is one dataset");
  }
  std::optional<cases::Settings> stored;
  if (!accepts([&] { stored = cases::parse_settings(cases::as_toml(settings), "stored"); })) return;
  check(stored->field_names() == settings.field_names(), "the fields keep their order");
  check(stored->observables == settings.observables, "the observables keep their names");
}

void check_margin(const detail::ParsedFormula& condition, std::span<const double> values) {
  std::vector<double> margins;
  if (!accepts([&] { margins = evaluate(condition.margin(), 1); })) return;
  for (std::size_t j = 0; j < values.size(); ++j) {
    check((margins[j] > 0) == (values[j] != 0), "a margin is positive where its condition holds");
  }
}

void check_splitting(std::string_view text) {
  std::optional<SplittingMethod> method;
  if (!accepts([&] { method = splitting_method(text); })) return;
  const std::vector<double>& a = method->a();
  check(!a.empty() && method->b().size() == a.size() + 1, "the weights b enclose the weights a");
  for (const std::vector<double>& weights : {a, method->b()}) {
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    check(std::abs(sum - 1) < 1e-9, "each kind of weight sums to 1");
  }
  check(method->order() >= 1 && method->nystrom_order() >= method->order(), "the orders ascend");
  check(detail::backward_substep(*method).has_value() == (std::ranges::min(a) < 0),
        "the verdict is that of the substeps that a run takes");
  const SplittingMethod again = splitting_method(method->name());
  check(again.a() == a && again.b() == method->b(), "a name reads back as its method");
}

}  // namespace

void formula(std::string_view bytes) {
  const detail::Parameters parameters{{"a", 2}, {"w", {1, -1}}};
  std::optional<detail::ParsedFormula> parsed;
  std::vector<double> values;
  if (!accepts([&] { values = evaluate(parsed.emplace(bytes, all_variables, parameters), 1); })) {
    return;
  }
  check(std::ranges::equal(values, evaluate(*parsed, 2), same), "each result is written");
  const auto tile = [&](std::size_t k) {
    return std::span(values).subspan(k * detail::tile_points, detail::tile_points);
  };
  check(std::ranges::equal(tile(0), tile(1), same) && std::ranges::equal(tile(2), tile(3), same),
        "a tile leaves nothing behind for the next");
  check(!parsed->is_real() || std::ranges::count(tile(2), 0.0) == detail::tile_points,
        "a real formula has no imaginary part");
  if (const auto constant = parsed->constant()) {
    check(same(tile(0)[0], constant->real()) && same(tile(2)[0], constant->imag()),
          "a constant runs as itself");
  }
  if (parsed->is_real()) check_margin(*parsed, tile(0));
  std::mt19937_64 random(bytes.size());
  check(!detail::formula::find_escape(*parsed, 4, random), "an enclosure holds the values");
}

void nodes(std::string_view bytes) {
  const std::string_view text = bytes.substr(0, bytes.find('\n'));
  check_splitting(text);
  std::optional<Method> method;
  if (has_many_stages(text) || !accepts([&] { method = ahat::nodes(text); })) return;
  check(std::ranges::is_sorted(method->c()), "nodes ascend");
  check(method->order() >= method->stages() && method->order() <= 2 * method->stages(),
        "collocation has an order from s to 2s");
  const Method again = ahat::nodes(method->name());
  check(again.c() == method->c() && again.b() == method->b(), "a name reads back as its method");
  accepts([&] { Relaxation(*method, bytes.substr(text.size())).eigenvalues(); });
}

void toml(std::string_view bytes) {
  const std::filesystem::path file = as_file(bytes);
  accepts([&] {
    cases::Settings settings = cases::parse_settings(cases::read_text_file(file), file);
    for (const std::string& assignment : overrides_in(bytes)) {
      apply_override(cases::parse_override(assignment), settings);
    }
    require_valid_names(settings);
    check_names(settings);
    const cases::NumberReader numbers(settings);
    for (const auto& entry : settings.by_key) {
      const cases::Setting& setting = entry.second;
      check_numbers(setting.value);
      check_stays_text(setting.value.text);
      accepts([&] { numbers.whole(setting, 1, 1000); });
      accepts([&] { setting.choice({"heat", "schroedinger"}); });
    }
  });
  accepts([&] {
    const Tableau tableau = cases::read_tableau_file(file);
    const auto is_full = [&](const auto& row) { return std::ssize(row) == tableau.stages(); };
    check(std::ranges::all_of(tableau.A(), is_full) && is_full(tableau.b()), "a tableau is square");
  });
}

}  // namespace ahat::fuzz
