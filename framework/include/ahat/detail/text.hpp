#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ahat::detail {

std::string_view trim(std::string_view text);

/// The bytes of the character that opens the text, which is not empty; 0 if they are no UTF-8.
std::size_t character_length(std::string_view text);

/// The number of characters in UTF-8 text.
std::size_t count_characters(std::string_view text);

/// The text after its first `count` characters.
std::string_view skip_characters(std::string_view text, std::size_t count);

/// The text for a message: control characters become spaces, and a long end is left out.
std::string abridge(std::string_view text, std::size_t characters = 60);

/// Two indented lines: the text around a column, which counts characters from 1, and a caret.
std::string point_at(std::string_view line, std::size_t column);

/// The choice that the word spells, whatever its case, spaces, hyphens and underscores, and with
/// "ö" or "o" for "oe".
std::optional<std::string> match_choice(std::string_view word,
                                        const std::vector<std::string>& choices);

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b.
std::size_t edit_distance(std::string_view a, std::string_view b);

/// The name that was probably meant, if any is close.
std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& names);

/// "a, b or c", with `conjunction` in place of "or".
std::string list_of(const std::vector<std::string>& names, std::string_view conjunction);

}  // namespace ahat::detail
