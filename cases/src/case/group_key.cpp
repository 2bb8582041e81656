#include "case/group_key.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "case/keys.hpp"

namespace ahat::detail::cases {

std::optional<GroupKey> GroupKey::of(std::string_view key) {
  const std::string_view table = table_of(key);
  if (table != "walls" && table != "materials") return std::nullopt;
  std::string_view rest = name_of(key);
  const std::size_t quote = rest.starts_with('"') ? rest.rfind('"') : 0;
  const std::size_t end = std::min(rest.find('.', quote), rest.size());
  const bool is_quoted = quote > 0 && quote + 1 == end;
  GroupKey parts{std::string(table),
                 std::string(is_quoted ? rest.substr(1, end - 2) : rest.substr(0, end))};
  for (rest.remove_prefix(end); !rest.empty(); rest.remove_prefix(parts.rest.back().size() + 1)) {
    parts.rest.emplace_back(rest.substr(1, rest.find('.', 1) - 1));
  }
  return parts;
}

std::string GroupKey::text() const {
  const char* quote = group.find_first_of(".\"") != std::string::npos ? "\"" : "";
  std::string key = fmt::format("{0}.{1}{2}{1}", table, quote, group);
  for (const std::string& part : rest) key += '.' + part;
  return key;
}

std::string_view GroupKey::name(const Setting& setting) const {
  return rest.empty() || setting.is_empty_table() ? std::string_view() : rest.back();
}

std::string_view GroupKey::field(const Setting& setting) const {
  return rest.size() > (setting.is_empty_table() ? 0 : 1) ? rest.front() : std::string_view();
}

std::vector<std::string> groups_in(const Settings& settings, std::string_view table) {
  std::vector<std::string> groups;
  for (const auto& [key, setting] : settings.by_key) {
    const auto parts = GroupKey::of(key);
    if (!parts || parts->table != table || std::ranges::count(groups, parts->group) > 0) continue;
    groups.push_back(parts->group);
  }
  return groups;
}

std::vector<const Setting*> settings_of(const Settings& settings, std::string_view table,
                                        std::string_view group, std::string_view field) {
  std::vector<const Setting*> found;
  const std::string start = GroupKey{std::string(table), std::string(group)}.text();
  for (auto entry = settings.by_key.lower_bound(start);
       entry != settings.by_key.end() && entry->first.starts_with(start); ++entry) {
    const GroupKey parts = GroupKey::of(entry->first).value();
    if (parts.group == group && parts.field(entry->second) == field)
      found.push_back(&entry->second);
  }
  return found;
}

/// The library quotes no group, and always names the field. The setting that has most of the key
/// wins.
const Setting* find_in_groups(const Settings& settings, std::string_view key) {
  const Setting* best = nullptr;
  int most = 0;
  for (const auto& [own, setting] : settings.by_key) {
    const auto parts = GroupKey::of(own);
    const std::string wanted = fmt::format("{}.", key);
    const std::string start = parts ? fmt::format("{}.{}.", parts->table, parts->group) : "";
    if (!parts || !wanted.starts_with(start)) continue;
    const std::string_view field = parts->field(setting);
    const bool has_field = !field.empty() && wanted.starts_with(fmt::format("{}{}.", start, field));
    const bool has_name = wanted.ends_with(fmt::format(".{}.", parts->name(setting)));
    const int score = 1 + (has_field ? 2 : 0) + (has_name && (has_field || field.empty()) ? 1 : 0);
    if (score > most) best = &setting;
    most = std::max(most, score);
  }
  return best;
}

}  // namespace ahat::detail::cases
