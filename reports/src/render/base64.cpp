#include "render/base64.hpp"

#include <algorithm>
#include <cstddef>

namespace ahat::detail::reports {

std::string base64(std::string_view bytes) {
  constexpr std::string_view alphabet =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const auto byte = [bytes](std::size_t k) -> unsigned {
    return k < bytes.size() ? static_cast<unsigned char>(bytes[k]) : 0;
  };
  const std::size_t groups = (bytes.size() + 2) / 3;
  std::string text(4 * groups, '\0');
  char* out = text.data();
  for (std::size_t k = 0; k < bytes.size(); k += 3) {
    const unsigned bits = byte(k) << 16U | byte(k + 1) << 8U | byte(k + 2);
    *out++ = alphabet[bits >> 18U];
    *out++ = alphabet[bits >> 12U & 63U];
    *out++ = alphabet[bits >> 6U & 63U];
    *out++ = alphabet[bits & 63U];
  }
  std::fill_n(text.rbegin(), 3 * groups - bytes.size(), '=');
  return text;
}

}  // namespace ahat::detail::reports
