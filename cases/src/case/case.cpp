#include "ahat/case.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "case/group_key.hpp"
#include "case/keys.hpp"
#include "case/parsed_case.hpp"
#include "formats/read_file.hpp"

namespace ahat {

using detail::cases::CaseSource;

namespace {

Case case_of(CaseSource source) { return Case(std::make_shared<CaseSource>(std::move(source))); }

Case overridden(CaseSource source, detail::cases::Setting setting) {
  apply_override(std::move(setting), source.settings);
  return case_of(std::move(source));
}

void add_table(const std::string& name, detail::cases::Settings& settings) {
  using namespace detail::cases;
  if (table_of(name) == "fields") {
    const FieldTable field{std::string(name_of(name)), settings.file.string()};
    if (std::ranges::count(settings.fields, field.name, &FieldTable::name) > 0) {
      field.reject("the name is taken by another field");
    }
    return settings.add_field(field);
  }
  if (GroupKey::of(name)) {
    settings.tables.emplace(table_of(name));
    return settings.put({name, settings.file.string(), {Value::Kind::table}});
  }
  const std::string table = name == "ground_state.mass" ? "ground_state" : name;
  if (const auto fault = fault_of_table(table)) {
    throw InputError(fmt::format("{}: {}", settings.file.string(), *fault));
  }
  settings.tables.insert(table);
}

}  // namespace

CaseValue::CaseValue(double number) : value_{Kind::number, fmt::format("{}", number)} {}

CaseValue::CaseValue(const std::vector<CaseValue>& items) : value_{Kind::list} {
  for (const CaseValue& item : items) value_.items.push_back(item.value_);
}

CaseValue CaseValue::file(const std::filesystem::path& path,
                          const std::vector<std::string>& columns) {
  CaseValue named = path.string();
  named.value_.kind = Kind::file;
  for (const std::string& name : columns) named.value_.items.push_back({Kind::text, name});
  return named;
}

Case::Case(std::shared_ptr<const CaseSource> source) : source_(std::move(source)) {}

Case Case::from_file(const std::filesystem::path& file) {
  return case_of({detail::cases::parse_settings(detail::cases::read_text_file(file), file)});
}

Case Case::from_text(std::string_view toml, const std::filesystem::path& name) {
  const std::string text = detail::cases::decode_text(std::string(toml), name.string());
  return case_of({detail::cases::parse_settings(text, name)});
}

Case Case::from_tables(const std::vector<CaseTable>& tables, const std::filesystem::path& name) {
  detail::cases::Settings settings{name.empty() ? "case" : name};
  const std::string place = settings.file.string();
  for (const CaseTable& table : tables) {
    add_table(table.name, settings);
    for (const auto& [key, value] : table.keys) {
      const detail::cases::Setting setting{table.name + '.' + key, place, value.value_};
      if (settings.find(setting.key) != nullptr) setting.reject("is given twice");
      settings.put(setting);
    }
  }
  return case_of({std::move(settings)});
}

Case Case::with(std::string key, const CaseValue& value) const {
  return overridden(*source_, {std::move(key), "", value.value_});
}

Case Case::with(std::string_view assignment) const {
  return overridden(*source_, detail::cases::parse_override(assignment));
}

Case Case::allowing_unstable() const { return case_of({source_->settings, true, source_->ranks}); }

std::string Case::name() const { return source_->settings.name(); }

Case detail::cases::divided_among(const Ranks& ranks, const Case& input) {
  return case_of({source_of(input).settings, source_of(input).allow_unstable, &ranks});
}

}  // namespace ahat
