#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "ahat/error.hpp"

#include "formula/expression_graph.hpp"

namespace ahat::detail::formula {
namespace {

using Complex = std::complex<double>;
using ::testing::HasSubstr;
using namespace std::complex_literals;

constexpr Signature of_x{.dimension = 1};
constexpr Signature of_all{"u", 1, true};
constexpr std::size_t points = 3 * detail::tile_points;

double x_at(std::size_t j) { return -2 + 4 * (static_cast<double>(j) + 0.25) / points; }

/// A formula of x on the machine, at each x_at(j).
std::vector<Complex> evaluate(const std::string& text) {
  std::vector<double> x(points), re(points, 99), im(points, 99);
  for (std::size_t j = 0; j < points; ++j) x[j] = x_at(j);
  const double* arguments[] = {x.data()};
  as_block_function(ParsedFormula(text, of_x).graph().compile(of_x.dimension, 2))
      .call(points, arguments, re.data(), im.data());
  std::vector<Complex> values(points);
  for (std::size_t j = 0; j < points; ++j) values[j] = {re[j], im[j]};
  return values;
}

using Truth = std::function<Complex(double)>;

void expect_values(const std::string& text, const Truth& truth, double tolerance = 1e-14) {
  const std::vector<Complex> values = evaluate(text);
  for (std::size_t j = 0; j < points; ++j) {
    const Complex expected = truth(x_at(j));
    ASSERT_LE(std::abs(values[j] - expected), tolerance * (1 + std::abs(expected)))
        << text << " at x = " << x_at(j) << " is " << values[j] << ", not " << expected;
  }
}

std::string fault_of(const std::string& text, const Signature& signature = of_all) {
  try {
    ParsedFormula(text, signature, {{"omega", 2}}).graph().compile(signature.dimension, 2);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::string repeated(const std::string& text, int count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

TEST(Formula, FoldsConstantsByTheUsualPrecedence) {
  const std::pair<const char*, Complex> rows[] = {{"-3^2", -9},
                                                  {"2^3^2", 512},
                                                  {"(-1)^0", 1},
                                                  {"1/2", 0.5},
                                                  {"2^-1", 0.5},
                                                  {"2**3", 8},
                                                  {"-2**-2", -0.25},
                                                  {"2*-3", -6},
                                                  {"8/4/2", 1},
                                                  {"8-4-2", 2},
                                                  {"1+2*3^2", 19},
                                                  {"--+2", 2},
                                                  {"sech(800)", 0},
                                                  {"sech(-800)", 0},
                                                  {"sech(800+i)", 0},
                                                  {"1/cosh(800)", 0},
                                                  {".5 + 5. + 1E1", 15.5},
                                                  {"10^-3", 0.001},
                                                  {"pi", std::numbers::pi},
                                                  {"log(e)", 1},
                                                  {"i^2", -1},
                                                  {"1/(1+i)", 0.5 - 0.5i},
                                                  {"1/i", -1i},
                                                  {"abs(3+4*i)", 5},
                                                  {"1+1 == 2", 1},
                                                  {"1 != 1", 0},
                                                  {"3 > 2 > 1", 1},
                                                  {"1 < 3 < 2", 0},
                                                  {"2 >= 2", 1},
                                                  {"mod(-1, 3)", 2},
                                                  {"max(0,5)", 5},
                                                  {"1 +\n\t2", 3}};
  for (const auto& [text, value] : rows)
    EXPECT_EQ(ParsedFormula(text, {}).constant(), value) << text;
}

TEST(Formula, AgreesWithTheStandardLibraryOnReals) {
  const std::pair<const char*, Truth> rows[] = {
      {"x", [](double x) { return x; }},
      {"7", [](double) { return 7; }},
      {"sin(x) + 2*cos(x) - tan(x/2)", [](double x) { return sin(x) + 2 * cos(x) - tan(x / 2); }},
      {"sinh(x) + 2*cosh(x) - tanh(x)", [](double x) { return sinh(x) + 2 * cosh(x) - tanh(x); }},
      {"asin(x/2) + 2*acos(x/3) - atan(x)",
       [](double x) { return asin(x / 2) + 2 * acos(x / 3) - atan(x); }},
      {"asinh(x) + acosh(x+3) - atanh(x/3)",
       [](double x) { return asinh(x) + acosh(x + 3) - atanh(x / 3); }},
      {"ln(x+3) + log2(x+4) - log10(x+5)",
       [](double x) { return log(x + 3) + log2(x + 4) - log10(x + 5); }},
      {"expm1(x) + log1p(x/3) + cbrt(x)",
       [](double x) { return expm1(x) + log1p(x / 3) + cbrt(x); }},
      {"erf(x) - 2*erfc(x)", [](double x) { return erf(x) - 2 * erfc(x); }},
      {"floor(x) + 2*ceil(x) + 4*sign(x)",
       [](double x) { return floor(x) + 2 * ceil(x) + (x > 0 ? 4 : -4); }},
      {"atan2(x, -1) + hypot(x, 2)", [](double x) { return atan2(x, -1) + hypot(x, 2); }},
      {"sech(x) + sech(1000*x + 3000)", [](double x) { return 1 / cosh(x); }},
      {"x^7 + x^-3 + abs(x)^1.5 + 2^x",
       [](double x) { return pow(x, 7) + pow(x, -3) + pow(fabs(x), 1.5) + exp2(x); }},
      {"min(x, 1) - max(x, -x^2)", [](double x) { return fmin(x, 1) - fmax(x, -x * x); }},
      {"(-1 < x <= 1) + 2*(x >= 0)",
       [](double x) { return (fabs(x) < 1 ? 1 : 0) + (x > 0 ? 2 : 0); }},
      {"where(x > 0, sqrt(x), -1)", [](double x) { return x > 0 ? sqrt(x) : -1; }}};
  for (const auto& [text, truth] : rows) expect_values(text, truth);
}

TEST(Formula, AgreesWithTheStandardLibraryOnComplexNumbers) {
  const std::pair<const char*, Truth> rows[] = {
      {"exp(i*x)*sech(x)", [](double x) { return std::exp(1i * x) / cosh(x); }},
      {"(1+i)*x", [](double x) { return Complex(x, x); }},
      {"(x+i)/(2-i*x) + x/(i*x)", [](double x) { return (x + 1i) / (2.0 - 1i * x) - 1i; }},
      {"(1e200*x+i)/(1e200*(x+i))", [](double x) { return x / (x + 1i); }},
      {"(x+i)^5 + (x+i)^-2", [](double x) { return std::pow(x + 1i, 5) + std::pow(x + 1i, -2); }},
      {"(x+i)^0.3 + x^i",
       [](double x) { return std::pow(x + 1i, 0.3) + std::pow(Complex(x), 1i); }},
      {"sqrt(x+i) + log(x-i)", [](double x) { return std::sqrt(x + 1i) + std::log(x - 1i); }},
      {"sech(x+i) + sin(i*x)", [](double x) { return 1.0 / std::cosh(x + 1i) + 1i * sinh(x); }},
      {"conj(x+i) + arg(x+i) + imag(i*x)", [](double x) { return 2 * x - 1i + atan2(1, x); }},
      {"where(x > 0, i, x)", [](double x) { return x > 0 ? 1i : Complex(x); }}};
  for (const auto& [text, truth] : rows) expect_values(text, truth);
}

struct RandomFormula {
  std::string text;
  Truth truth;
};

/// Few leaves and operations, so that subexpressions recur, registers are reused and signs move.
RandomFormula random_formula(std::mt19937& random, int depth) {
  const RandomFormula leaves[] = {
      {"x", [](double x) { return x; }}, {"x", [](double x) { return x; }},
      {"i", [](double) { return 1i; }},  {"0", [](double) { return 0; }},
      {"1", [](double) { return 1; }},   {"0.3", [](double) { return 0.3; }}};
  if (depth == 0 || random() % 8 == 0) return leaves[random() % std::size(leaves)];
  const RandomFormula a = random_formula(random, depth - 1);
  const RandomFormula b = random() % 6 == 0 ? a : random_formula(random, depth - 1);
  const auto join = [&](const char* pattern, auto f) -> RandomFormula {
    return {fmt::format(fmt::runtime(pattern), a.text, b.text),
            [f, a = a.truth, b = b.truth](double x) { return f(a(x), b(x)); }};
  };
  switch (random() % 6) {
    case 0:
      return join("({}+{})", std::plus{});
    case 1:
      return join("({}-{})", std::minus{});
    case 2:
      return join("({}*{})", std::multiplies{});
    case 3:
      return join("-({}*{})", [](Complex p, Complex q) { return -(p * q); });
    case 4:
      return join("(-{}/4)", [](Complex p, Complex) { return -p / 4.0; });
    default:
      return join("({}/(1+abs({})))", [](Complex p, Complex q) { return p / (1 + std::abs(q)); });
  }
}

TEST(Formula, RandomFormulasAgreeWithTheirTrees) {
  std::mt19937 random(2024);
  for (int trial = 0; trial < 500; ++trial) {
    const RandomFormula formula = random_formula(random, 1 + trial % 6);
    expect_values(formula.text, formula.truth, 1e-12);
  }
}

TEST(Formula, HoldsManyValuesAtOnce) {
  std::string sum = "0", alternating = "0";
  for (int k = 1; k <= 100; ++k) {
    sum += fmt::format("+sin({}*x)", k);
    alternating += fmt::format("{}sin({}*x)", k > 1 ? "-" : "+", k);
  }
  const std::string text = fmt::format("({}) + ({})", sum, alternating);
  EXPECT_GE(ParsedFormula(text, of_x).graph().compile(of_x.dimension, 1).registers, 100);
  expect_values(
      text, [](double x) { return 2 * sin(x); }, 1e-12);
}

TEST(Formula, KnowsWhetherItIsReal) {
  for (const char* text :
       {"abs(exp(i*x))", "real(exp(i*x))", "(i*x)^2", "i*x*i", "x + 0*i", "sqrt(x)"}) {
    EXPECT_TRUE(ParsedFormula(text, of_x).is_real()) << text;
  }
  for (const char* text : {"exp(i*x)", "1e-300*i", "sqrt(x+i)", "2^(i*x)", "where(x > 9, i, 0)"}) {
    EXPECT_FALSE(ParsedFormula(text, of_x).is_real()) << text;
  }
}

TEST(Formula, PassesNaNOn) {
  for (const char* text : {"sqrt(x)", "max(sqrt(x), 0)", "min(0, log(x))", "sign(x^0.3)"}) {
    EXPECT_TRUE(std::isnan(evaluate(text).front().real())) << text;
  }
}

TEST(Formula, TakesOnlyTheArgumentsThatItNeeds) {
  const auto arity = [](const char* text, const Signature& signature) {
    return ParsedFormula(text, signature, {{"g", 0}}).graph().compile(signature.dimension, 1).arity;
  };
  EXPECT_EQ(arity("1 - u^2", of_all), 1);
  EXPECT_EQ(arity("u + g*sin(t)", of_all), 1);
  EXPECT_EQ(arity("x", of_all), 1);
  EXPECT_EQ(arity("u*t", of_all), 3);
  EXPECT_EQ(arity("x", {"", 3, true}), 3);
  EXPECT_EQ(arity("t", {"rho", 3, true}), 4);
}

TEST(Formula, ReadsEachArgumentFromItsPlace) {
  const Signature signature{"rho", 3, true};
  std::vector<std::vector<double>> values;
  std::vector<const double*> arguments;
  for (int k = 1; k <= 5; ++k) arguments.push_back(values.emplace_back(points, k).data());
  std::vector<double> result(points);
  const ParsedFormula formula("rho + 10*x + 100*y + 1000*z + 10000*t", signature);
  as_block_function(formula.graph().compile(signature.dimension, 1))
      .call(points, arguments.data(), result.data(), nullptr);
  EXPECT_THAT(result, ::testing::Each(54321));
}

TEST(Formula, CommonTermsTakeFewPasses) {
  const std::pair<const char*, std::size_t> rows[] = {{"-u", 1},
                                                      {"20*u", 1},
                                                      {"1 - u^2", 1},
                                                      {"-u^2", 1},
                                                      {"-omega^2*u/1", 1},
                                                      {"x - u/2", 1},
                                                      {"1e4*(1 - u^2)", 2},
                                                      {"-u + 0.1*u^2", 2},
                                                      {"u/(1 + 0.5*u)", 2},
                                                      {"u^8", 3},
                                                      {"u*(1 - u)", 1},
                                                      {"u^2 + u^4 + u^6", 4}};
  for (const auto& [text, passes] : rows) {
    const Program program =
        ParsedFormula(text, of_all, {{"omega", 3}}).graph().compile(of_all.dimension, 1);
    EXPECT_EQ(program.instructions.size(), passes) << text;
  }
}

TEST(Formula, ErrorsNameTheColumnAndTheCause) {
  const std::pair<const char*, const char*> rows[] = {
      {"", "column 1, the formula is empty"},
      {"1 + ", "column 5, the formula ends"},
      {"1 + * 2", "column 5, expected a number"},
      {"2*sin(x", "column 6, this '(' is never closed"},
      {"x)", "column 2, this ')' closes nothing"},
      {"2x", "column 2, an operator is missing; to multiply, write 2*x"},
      {"x(1 - x)", "column 2, an operator is missing"},
      {"0,5*x", "column 2, this looks like a decimal comma"},
      {"sin(0,5*x)", "column 6, this looks like a decimal comma"},
      {"sin(x, t)", "column 1, sin takes 1 argument, not 2"},
      {"2*omgea", "column 3, unknown name 'omgea'; did you mean 'omega'?"},
      {"Pi", "did you mean 'pi'?"},
      {"exp(j*x)", "did you mean 'i'?"},
      {"sqr(x)", "unknown function 'sqr'; did you mean 'sqrt'?"},
      {"arctan(x)", "did you mean 'atan'?"},
      {"sin x", "sin needs brackets"},
      {"x*y", "column 3, 'y' is not available: this formula may depend on u, x and t"},
      {"1 − x", "column 3, '−' has no meaning here; write -"},
      {"x.^2", "write ^"},
      {"np.sin(x)", "column 3, '.' has no meaning here; write names without a prefix"},
      {"1.5d-3*x", "column 4, write an exponent with e"},
      {"x $", "column 3, this character has no meaning"},
      {"1e999", "beyond double precision"},
      {"x + sqrt(-1)", "column 5, 'sqrt' gives NaN"},
      {"0/0", "column 2, '/' gives NaN"},
      {"i*x > 0", "column 5, only reals can be compared"},
      {"max(x, i)", "argument 2 of max is complex"}};
  for (const auto& [text, fault] : rows) EXPECT_THAT(fault_of(text), HasSubstr(fault)) << text;
  EXPECT_THAT(fault_of("1 + * 2"), ::testing::EndsWith("\n    1 + * 2\n        ^"));
}

TEST(Formula, HintsAreRightOrAbsent) {
  const std::pair<const char*, const char*> rows[] = {
      {"exp(1j*x)", "the imaginary unit is i; write 1*i\n"},
      {"x>0.2 and x<0.5", "'and' has no meaning here; write (a)*(b)"},
      {"x<0.2 or x>0.5", "write max(a, b)"},
      {"not x>0", "write (a) == 0"},
      {"1 if x<0.5 else 0", "'if' has no meaning here; write where(condition, a, b)"},
      {"2 foo", "an operator is missing before 'foo'\n"},
      {"1 000", "an operator is missing\n"},
      {"abs(psi)^2", "the solution is called u"},
      {"exp(ix)", "to multiply, write i*x"},
      {"xi", "unknown name 'xi'; this formula may depend on"},
      {"phi", "unknown name 'phi'; this formula may depend on"},
      {"dx", "unknown name 'dx'; this formula may depend on"},
      {"T", "unknown name 'T'; this formula may depend on"},
      {"max(x,0.2,0.3)", "max takes 2 arguments, not 3"},
      {"max(x,1,2)", "max takes 2 arguments, not 3"},
      {"max(x,0,5)", "decimal comma"},
      {"\\sin(\\pi x)", "not LaTeX"},
      {"\frac{x}{2}", "not LaTeX"},
      {"Heaviside(x)", "write (x > 0)"},
      {"sec(x)", "write 1/cos(x)"},
      {"coth(x)", "write 1/tanh(x)"}};
  for (const auto& [text, fault] : rows) EXPECT_THAT(fault_of(text), HasSubstr(fault)) << text;
  EXPECT_THAT(fault_of("abs(psi)^2", {"rho", 1}), HasSubstr("u for psi, and rho for |psi|^2"));
  EXPECT_THAT(fault_of("abs(psi)^2", {"", 1}), HasSubstr("'psi'; this formula may depend on x"));
}

TEST(Formula, LengthAndNestingHaveLimits) {
  EXPECT_EQ(fault_of(repeated("(", 100) + "x" + repeated(")", 100)), "accepted");
  EXPECT_EQ(fault_of("x" + repeated("+x", 4999)), "accepted");
  EXPECT_THAT(fault_of("x" + repeated("+x", 5000)), HasSubstr("the limit is 10000"));
  for (const char* opening : {"(", "-", "x^", "sin("}) {
    EXPECT_THAT(fault_of(repeated(opening, 2000) + "x"), HasSubstr("the limit of 100")) << opening;
  }
}

}  // namespace
}  // namespace ahat::detail::formula
