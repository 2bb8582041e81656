#include "ahat/detail/text.hpp"

#include <algorithm>
#include <cctype>

namespace ahat::detail {
namespace {

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

/// The word without case, spaces, hyphens or underscores, and with "oe" for "ö".
std::string plain_spelling(std::string_view word) {
  std::string plain;
  for (std::size_t k = 0; k < word.size(); ++k) {
    const std::string_view pair = word.substr(k, 2);
    if (pair == "ö" || pair == "Ö" || pair == "\u0308") {  // the last follows a plain o
      plain += pair == "\u0308" ? "e" : "oe";
      ++k;
    } else if (std::string_view(" \t-_").find(word[k]) == std::string_view::npos) {
      plain += static_cast<char>(std::tolower(static_cast<unsigned char>(word[k])));
    }
  }
  return plain;
}

/// Whether two words so far apart are probably one. A third of the letters or more make another
/// word, as with psi and pi, unless they have only changed places.
bool is_slip(std::string_view a, std::string_view b, std::size_t distance) {
  if (3 * distance < std::max(a.size(), b.size())) return true;
  return a.size() > 2 && std::ranges::is_permutation(a, b);
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return 0;
  char32_t code = lead & (0x7fU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (starts_character(byte)) return 0;
    code = code << 6U | (byte & 0x3fU);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  const bool surrogate = code >= 0xd800 && code < 0xe000;
  return overlong || surrogate || code > 0x10ffff ? 0 : length;
}

std::size_t count_characters(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_character));
}

std::string_view skip_characters(std::string_view text, std::size_t count) {
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (starts_character(text[k]) && count-- == 0) return text.substr(k);
  }
  return {};
}

std::string abridge(std::string_view text, std::size_t characters) {
  const std::size_t left_out = skip_characters(text, characters).size();
  std::string result(text.substr(0, text.size() - left_out));
  std::ranges::replace_if(
      result, [](unsigned char c) { return std::iscntrl(c) != 0; }, ' ');
  return left_out > 0 ? result + "..." : result;
}

std::string point_at(std::string_view line, std::size_t column) {
  constexpr std::size_t context = 60;
  const std::size_t before = std::max<std::size_t>(column, 1) - 1;
  const std::size_t skipped = before > context ? before - context : 0;
  const std::string lead = skipped > 0 ? "    ..." : "    ";
  return lead + abridge(skip_characters(line, skipped), context + 25) + '\n' +
         std::string(lead.size() + before - skipped, ' ') + '^';
}

std::optional<std::string> match_choice(std::string_view word,
                                        const std::vector<std::string>& choices) {
  const std::string typed = plain_spelling(word);
  for (const std::string& choice : choices) {
    std::string plain = plain_spelling(choice);
    if (typed == plain) return choice;
    const std::size_t umlaut = plain.find("oe");
    if (umlaut != std::string::npos && typed == plain.erase(umlaut + 1, 1)) return choice;
  }
  return std::nullopt;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector d(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      d[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      const std::size_t replace = d[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      d[i][j] = std::min({replace, d[i - 1][j] + 1, d[i][j - 1] + 1});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d.back().back();
}

std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& names) {
  const std::string plain = plain_spelling(word.substr(0, 100));
  std::optional<std::string> best;
  std::size_t best_distance = (plain.size() + 1) / 3 + 1;
  for (const std::string& name : names) {
    const std::string other = plain_spelling(name.substr(0, 100));
    const std::size_t distance = edit_distance(plain, other);
    if (distance >= best_distance || !is_slip(plain, other, distance)) continue;
    best = name;
    best_distance = distance;
  }
  return best;
}

std::string list_of(const std::vector<std::string>& names, std::string_view conjunction) {
  std::string list;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (k > 0) list += k + 1 < names.size() ? ", " : ' ' + std::string(conjunction) + ' ';
    list += names[k];
  }
  return list;
}

}  // namespace ahat::detail
