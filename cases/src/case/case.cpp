#include "ahat/case.hpp"

#include <fmt/format.h>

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
    if (const auto fault = detail::cases::fault_of_table(table.name)) {
      throw InputError(fmt::format("{}: {}", place, *fault));
    }
    settings.tables.insert(table.name);
    for (const auto& [key, value] : table.keys) {
      const detail::cases::Setting setting{table.name + '.' + key, place, value.value_};
      if (!settings.by_key.emplace(setting.key, setting).second) setting.reject("is given twice");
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
