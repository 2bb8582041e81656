#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace ahat::detail::cases {

/// Walks through an MSH file, whose numbers are words of text or, after read_as_binary(), raw
/// bytes. Its errors are InputErrors that name the file and the place.
class MshInput {
 public:
  /// Messages call the bytes `name`. Both outlive this.
  MshInput(std::string_view bytes, std::string_view name) : bytes_(bytes), name_(name) {}

  /// Reads the integer 1 that tells the order of bytes. A size_t has `size_bytes`.
  void read_as_binary(std::size_t size_bytes);
  bool is_binary() const { return size_bytes_ > 0; }

  /// The next line that is not blank, trimmed. It is empty at the end.
  std::string_view line();

  /// Goes past the end of this section, which must come next unless `skips_rest`.
  void end_section(std::string_view section, bool skips_rest = false);

  // These are the format's int, size_t and double.
  std::int64_t integer();
  std::int64_t size();
  double real();

  /// A number that stands alone on a line of text, even in a binary file.
  std::int64_t size_on_line();

  /// Throws unless the rest of the file has room for so many things.
  std::size_t within_file(std::int64_t count) const;

  [[noreturn]] void reject(const std::string& reason) const;

 private:
  void skip_space();
  std::string_view word();
  std::int64_t whole_number(std::string_view text) const;

  template <class Number>
  Number raw();

  std::string_view bytes_;
  std::string_view name_;
  std::size_t at_ = 0;
  std::size_t size_bytes_ = 0;
  bool swaps_bytes_ = false;
};

}  // namespace ahat::detail::cases
