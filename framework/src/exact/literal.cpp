#include "exact/literal.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>

#include "ahat/error.hpp"

namespace ahat::detail {

namespace {

constexpr std::string_view white_space = " \t\r\n";
constexpr std::size_t max_length = 1000;
constexpr long max_bits = 700;  // of 10^(max_digits + max_exponent)
constexpr std::int64_t max_radicand = 1'000'000'000'000;

struct Value {
  Surd re;
  Surd im{};
};

Value checked(Value x) {
  if (std::max(bit_length(x.re), bit_length(x.im)) > max_bits) {
    throw InputError(fmt::format("its exact value has more than {} digits, which is the limit",
                                 max_digits + max_exponent));
  }
  return x;
}

Value operator+(const Value& x, const Value& y) { return checked({x.re + y.re, x.im + y.im}); }
Value operator-(const Value& x) { return {-x.re, -x.im}; }
Value operator*(const Value& x, const Value& y) {
  return checked({x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re});
}
Value reciprocal(const Value& x) {
  const Surd norm = x.re * x.re + x.im * x.im;
  if (norm.is_zero()) throw InputError("it divides by zero");
  return {x.re / norm, -x.im / norm};
}

Value square_root(const Value& x) {
  if (!x.im.is_zero() || x.re.d() != 0 || x.re.sign() < 0) {
    throw InputError("sqrt takes a rational number that is not negative");
  }
  // √(m/n) = √(mn)/n, and square factors come out of mn.
  const Integer radicand = numerator(x.re.a()) * denominator(x.re.a());
  Rational factor(Integer(1), denominator(x.re.a()));
  if (const Integer root = sqrt(radicand); root * root == radicand) return {factor * root};
  if (radicand > max_radicand) {
    throw InputError("sqrt(m/n) must have m*n at most 1e12, which is the limit");
  }
  auto d = radicand.convert_to<std::int64_t>();
  for (std::int64_t k = 2; k * k <= d; ++k) {
    for (; d % (k * k) == 0; d /= k * k) factor *= k;
  }
  return {Surd(0, factor, d)};
}

/// Recursive descent:
///
///     sum     = product {("+" | "-") product}
///     product = factor {("*" | "/") factor | "i" | root}
///     factor  = ("+" | "-") factor | atom ["^" factor]
///     atom    = decimal | "i" | root | "(" sum ")"
///     root    = ("sqrt" | "√") atom
class Reader {
 public:
  explicit Reader(std::string_view text) : rest_(text) {}

  Literal literal() {
    Value value = sum();
    if (rest_.starts_with(',') || rest_.starts_with(';')) {
      throw InputError("write decimals with a point, and part numbers with commas");
    }
    if (!rest_.empty()) {
      throw InputError(
          fmt::format("{} follows the number; is a comma or an operator missing?", quote(rest_)));
    }
    common_radicand(value.re.d(), value.im.d());
    const bool decimal = atoms_ == 1 && places_ > 0;
    return {std::move(value.re), std::move(value.im), "", decimal ? digits_ : 0,
            decimal ? places_ : 0};
  }

 private:
  bool accept(std::string_view token) {
    rest_ = trim(rest_);
    const auto same = [](unsigned char a, unsigned char b) { return a == std::tolower(b); };
    if (!std::ranges::equal(token, rest_.substr(0, token.size()), same)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }
  bool accept_minus() { return accept("-") || accept("−"); }
  bool accept_root() { return accept("sqrt") || accept("√"); }

  Value sum() {
    for (Value value = product();;) {
      if (accept("+")) {
        value = value + product();
      } else if (accept_minus()) {
        value = value + -product();
      } else {
        return value;
      }
    }
  }

  Value product() {
    bool divided = false;
    for (Value value = factor();;) {
      if (accept("*")) {
        value = value * factor();
      } else if (accept("/")) {
        value = value * reciprocal(factor());
        divided = true;
      } else if (accept("i")) {
        value = value * Value{0, 1};
      } else if (accept_root()) {
        if (divided) throw InputError("a root after a division needs * or parentheses");
        value = value * square_root(atom());
      } else {
        return value;
      }
    }
  }

  Value factor() {
    if (accept("+")) return factor();
    if (accept_minus()) return -factor();
    Value base = atom();
    if (!accept("^") && !accept("**")) return base;
    const Value exponent = factor();
    const Rational& n = exponent.re.a();
    if (!exponent.im.is_zero() || exponent.re.d() != 0 || denominator(n) != 1 ||
        abs(n) > max_bits) {
      throw InputError(fmt::format("a power must be a whole number within ±{}", max_bits));
    }
    Value value{1};
    for (int k = 0; k < abs(n); ++k) value = value * base;
    return n < 0 ? reciprocal(value) : value;
  }

  Value atom() {
    ++atoms_;
    if (accept_root()) return square_root(atom());
    if (!accept("(")) return accept("i") ? Value{0, 1} : Value{decimal()};
    Value value = sum();
    if (!accept(")")) throw InputError("a closing parenthesis is missing");
    return value;
  }

  Rational decimal() {
    std::string digits(take_digits());
    const std::string_view fraction = take(".") ? take_digits() : "";
    digits += fraction;
    if (digits.empty()) {
      throw InputError(rest_.empty() ? "a number is missing"
                                     : "a number such as 1/4, 0.25 or 1/2-sqrt(3)/6 is expected");
    }
    digits.erase(0, digits.find_first_not_of('0'));
    digits_ = static_cast<int>(digits.size());
    if (digits_ > max_digits) {
      throw InputError(fmt::format("it has {} digits, and the limit is {}", digits_, max_digits));
    }
    places_ = static_cast<int>(fraction.size()) - (take("eE") ? exponent() : 0);
    if (digits.empty()) return 0;
    if (std::abs(digits_ - 1 - places_) > max_exponent) throw_exponent_too_large();
    return Integer(digits) * power(Rational(10), -places_);
  }

  int exponent() {
    const bool negative = take("-");
    if (!negative) take("+");
    const std::string_view digits = take_digits();
    if (digits.empty()) throw InputError("its exponent is missing");
    if (digits.size() > 4) throw_exponent_too_large();
    return (negative ? -1 : 1) * std::stoi(std::string(digits));
  }

  [[noreturn]] static void throw_exponent_too_large() {
    throw InputError(fmt::format("its exponent is beyond ±{}, which is the limit", max_exponent));
  }

  /// Takes one of these characters, with no white space before it.
  bool take(std::string_view characters) {
    if (rest_.empty() || characters.find(rest_.front()) == std::string_view::npos) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view take_digits() {
    const std::string_view digits = rest_.substr(0, rest_.find_first_not_of("0123456789"));
    rest_.remove_prefix(digits.size());
    return digits;
  }

  std::string_view rest_;
  int atoms_ = 0;
  int digits_ = 0;
  int places_ = 0;
};

}  // namespace

Literal read_complex(std::string_view text, std::string_view what) {
  text = trim(text);
  try {
    if (text.size() > max_length) {
      throw InputError(fmt::format("it has {} characters, and the limit is {} with {} digits",
                                   text.size(), max_length, max_digits));
    }
    Literal literal = Reader(text).literal();
    literal.text = text;
    std::erase_if(literal.text, [](char c) { return white_space.find(c) != std::string::npos; });
    return literal;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} is {}: {}", what, quote(text), error.what()));
  }
}

Literal read_real(std::string_view text, std::string_view what) {
  Literal literal = read_complex(text, what);
  if (!literal.imaginary.is_zero()) {
    throw InputError(fmt::format("{} is {}: it must be real", what, quote(literal.text)));
  }
  return literal;
}

std::vector<std::string_view> split_list(std::string_view text) {
  text = trim(text);
  if (text.starts_with('[') && text.ends_with(']')) text = trim(text.substr(1, text.size() - 2));
  std::vector<std::string_view> items;
  while (!text.empty()) {
    const std::size_t comma = std::min(text.find(','), text.size());
    items.push_back(text.substr(0, comma));
    text.remove_prefix(std::min(comma + 1, text.size()));
  }
  return items;
}

std::string quote(std::string_view text) {
  std::size_t length = 48;
  if (text.size() <= length) return fmt::format("\"{}\"", text);
  while (length > 0 && (text[length] & 0xC0) == 0x80) --length;  // not within a UTF-8 character
  return fmt::format("\"{}…\"", text.substr(0, length));
}

std::string join(const std::vector<Literal>& literals) {
  std::string text;
  for (const Literal& literal : literals) text += (text.empty() ? "" : ",") + literal.text;
  return text;
}

}  // namespace ahat::detail
