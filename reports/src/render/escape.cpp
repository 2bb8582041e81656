#include "ahat/detail/reports/escape.hpp"

#include <cstddef>

#include "ahat/detail/read_double.hpp"
#include "ahat/detail/text.hpp"

namespace ahat::detail::reports {
namespace {

/// The length of the character that opens the text, or 0 if XML 1.0 does not allow it.
std::size_t legal_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const bool control = lead < ' ' && lead != '\n' && lead != '\t' && lead != '\r';
  if (control || text.starts_with("\uFFFE") || text.starts_with("\uFFFF")) return 0;
  return character_length(text);
}

std::string_view entity_for(std::string_view character) {
  if (character.empty()) return "\ufffd";
  if (character == "&") return "&amp;";
  if (character == "<") return "&lt;";
  if (character == ">") return "&gt;";
  if (character == "\"") return "&quot;";
  if (character == "'") return "&#39;";
  return character;
}

bool is_number(std::string_view text) {
  double value = 0;
  const char* const end = text.data() + text.size();
  return read_double(text.data(), end, value).ptr == end;
}

}  // namespace

std::string escape_markup(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const std::size_t length = legal_length(text);
    escaped += entity_for(text.substr(0, length));
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return escaped;
}

std::string escape_csv(std::string_view text) {
  const bool formula = trim(text).find_first_of("=+-@") == 0 && !is_number(text);
  std::string cell = formula ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return text.find_first_of(",;\t\"\r\n") == std::string_view::npos ? cell : '"' + cell + '"';
}

}  // namespace ahat::detail::reports
