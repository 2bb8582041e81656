#include "ahat/detail/read_double.hpp"

#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <string>
#include <string_view>

#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

namespace ahat::detail {

std::from_chars_result read_double(const char* first, const char* last, double& value) {
#ifdef __cpp_lib_to_chars
  return std::from_chars(first, last, value);
#else
  return read_double_by_strtod(first, last, value);
#endif
}

std::from_chars_result read_double_by_strtod(const char* first, const char* last, double& value) {
  static const auto c_locale = newlocale(LC_ALL_MASK, "C", nullptr);
  // strtod would also take leading spaces, a plus sign and hexadecimal numerals.
  const std::string_view text(first, last);
  const std::string numeral(text.substr(0, text.find_first_not_of("0123456789+-.eEinfatyINFATY")));
  char* end = nullptr;
  errno = 0;
  const double number = strtod_l(numeral.c_str(), &end, c_locale);
  const char* const rest = first + (end - numeral.c_str());
  if (rest == first || numeral.starts_with('+')) return {first, std::errc::invalid_argument};
  if (errno == ERANGE && (number == 0 || std::isinf(number))) {
    return {rest, std::errc::result_out_of_range};
  }
  value = number;
  return {rest, std::errc{}};
}

}  // namespace ahat::detail
