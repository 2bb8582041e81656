// The stand-in for std::from_chars, against the standard library's.

#include "ahat/detail/read_double.hpp"

#include <string_view>

#include <gmock/gmock.h>

namespace ahat::detail {
namespace {

#ifdef __cpp_lib_to_chars
TEST(ReadDouble, ByStrtodAgreesWithFromChars) {
  for (const std::string_view text :
       {"",    "0",         "-0.5*x",   ".5",     "5.",     ".",      "-",
        "+1",  " 1",        "1e",       "1e+",    "1E-3e",  "1,5",    "0x10",
        "1d3", "2-1",       "1e999",    "-1e999", "1e-999", "5e-324", "9007199254740993",
        "inf", "-Infinity", "infinite", "NaN",    "e5"}) {
    const char* const last = text.data() + text.size();
    double expected = 7;
    double value = 7;
    EXPECT_TRUE(read_double_by_strtod(text.data(), last, value) ==
                std::from_chars(text.data(), last, expected))
        << text;
    EXPECT_THAT(value, ::testing::NanSensitiveDoubleNear(expected, 0)) << text;
  }
}
#endif

}  // namespace
}  // namespace ahat::detail
