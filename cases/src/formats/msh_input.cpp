#include "formats/msh_input.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "formats/data_text.hpp"

namespace ahat::detail::cases {
namespace {

bool separates_words(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

constexpr const char* ends_early = "the file ends too early, and may have been cut short";

}  // namespace

template <class Number>
Number MshInput::raw() {
  std::array<char, sizeof(Number)> bytes;
  if (bytes_.size() - at_ < bytes.size()) reject(ends_early);
  at_ += bytes_.copy(bytes.data(), bytes.size(), at_);
  if (swaps_bytes_) std::ranges::reverse(bytes);
  return std::bit_cast<Number>(bytes);
}

void MshInput::read_as_binary(std::size_t size_bytes) {
  constexpr std::int32_t swapped_one = 1 << 24;
  size_bytes_ = size_bytes;
  const auto one = raw<std::int32_t>();
  swaps_bytes_ = one == swapped_one;
  if (one != 1 && !swaps_bytes_) reject("the binary data do not start with the number 1");
}

void MshInput::skip_space() {
  while (at_ < bytes_.size() && separates_words(bytes_[at_])) ++at_;
}

std::string_view MshInput::line() {
  skip_space();
  const std::size_t start = at_;
  const std::size_t end = std::min(bytes_.find('\n', start), bytes_.size());
  at_ = std::min(end + 1, bytes_.size());
  std::string_view text = bytes_.substr(start, end - start);
  while (!text.empty() && separates_words(text.back())) text.remove_suffix(1);
  return text;
}

void MshInput::end_section(std::string_view section, bool skips_rest) {
  const std::string end = fmt::format("$End{}", section.substr(1));
  if (skips_rest) at_ = std::min(bytes_.find(end, at_), bytes_.size());
  const std::string_view found = line();
  if (found == end) return;
  reject(found.empty() ? ends_early
                       : fmt::format("{} has more than its counts say", abridge(section)));
}

std::string_view MshInput::word() {
  skip_space();
  const std::size_t start = at_;
  while (at_ < bytes_.size() && !separates_words(bytes_[at_])) ++at_;
  if (at_ == start) reject(ends_early);
  if (bytes_[start] == '$') reject("the section has less than its counts say");
  return bytes_.substr(start, at_ - start);
}

std::int64_t MshInput::whole_number(std::string_view text) const {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc{} && end == text.data() + text.size()) return value;
  reject(is_binary() ? "a whole number is missing"
                     : fmt::format("'{}' is not a whole number", abridge(text)));
}

std::int64_t MshInput::integer() {
  const std::int64_t value = is_binary() ? raw<std::int32_t>() : whole_number(word());
  if (value == std::numeric_limits<std::int64_t>::min()) reject("a number is out of range");
  return value;
}

std::int64_t MshInput::size() {
  const std::int64_t value = size_bytes_ == sizeof(std::int64_t) ? raw<std::int64_t>() : integer();
  if (value < 0) reject(fmt::format("the number {} cannot be negative", value));
  return value;
}

double MshInput::real() {
  if (is_binary()) return raw<double>();
  const std::string_view text = word();
  if (const auto value = real_numeral(text)) return *value;
  reject(fmt::format("'{}' is not a number", abridge(text)));
}

std::int64_t MshInput::size_on_line() { return whole_number(line()); }

std::size_t MshInput::within_file(std::int64_t count) const {
  if (count >= 0 && static_cast<std::size_t>(count) <= bytes_.size() - at_) return count;
  reject(fmt::format("a count is {}, and only {} bytes follow: the file may have been cut short",
                     count, bytes_.size() - at_));
}

void MshInput::reject(const std::string& reason) const {
  if (is_binary()) throw InputError(fmt::format("{}, at byte {}: {}", name_, at_, reason));
  const std::string_view before = bytes_.substr(0, std::max<std::size_t>(at_, 1) - 1);
  throw InputError(fmt::format("{}:{}: {}", name_, 1 + std::ranges::count(before, '\n'), reason));
}

}  // namespace ahat::detail::cases
