#include "formats/matrix_market.hpp"

#include <random>
#include <string>

#include <fmt/format.h>

#include "app/scratch_folder.hpp"
#include "support/errors.hpp"

namespace ahat::detail::cases {
namespace {

using Dense = Eigen::MatrixXcd;
using namespace std::complex_literals;

Dense market(const std::string& kind, const std::string& body) {
  return parse_matrix_market("%%MatrixMarket matrix " + kind + "\n" + body, "K.mtx");
}

TEST(MatrixMarket, MirrorsATriangleWithoutDoublingTheDiagonal) {
  const Dense expected{{2, -1}, {-1, 2}};
  EXPECT_EQ(market("coordinate real symmetric", "2 2 3\n1 1 2\n2 1 -1\n2 2 2\n"), expected);
  EXPECT_EQ(market("coordinate integer symmetric", "2 2 3\n1 1 2\n1 2 -1\n2 2 2"), expected);
  EXPECT_EQ(market("array real symmetric", "2 2\n2\n-1\n2\n"), expected);
}

TEST(MatrixMarket, MirrorsAComplexEntryAsItsSymmetrySays) {
  const std::string body = "2 2 1\n2 1 1 2\n";
  EXPECT_EQ(market("coordinate complex hermitian", body), Dense({{0, 1. - 2i}, {1. + 2i, 0}}));
  EXPECT_EQ(market("coordinate complex symmetric", body), Dense({{0, 1. + 2i}, {1. + 2i, 0}}));
  EXPECT_EQ(market("coordinate complex skew-symmetric", body)(0, 1), -1. - 2i);
  EXPECT_EQ(market("coordinate complex general", body), Dense({{0, 0}, {1. + 2i, 0}}));
}

TEST(MatrixMarket, ReadsAnArrayByColumns) {
  EXPECT_EQ(market("array real general", "2 3\n1\n4\n2\n5\n3\n6\n"), Dense({{1, 2, 3}, {4, 5, 6}}));
  EXPECT_EQ(market("array real skew-symmetric", "3 3\n1\n2\n3\n"),
            Dense({{0, -1, -2}, {1, 0, -3}, {2, 3, 0}}));
}

TEST(MatrixMarket, TakesFilesAsProgramsAndPeopleWriteThem) {
  const std::string text =
      "Mat Object: K\n\n% exported\n%%matrixmarket MATRIX Coordinate REAL General\n%\n% 3 3 3\n\n"
      "  2\t2   6\n1 1 0.15D+01\n\n1 1 +5d-1 % repeated\n2.000e+00 1.000e+00 0.25-100\n"
      "% between\n1 2 −3.\n2 2 1e-999\n2 2 .5\n\n% end\n";
  EXPECT_EQ(Dense(parse_matrix_market(text, "K.mtx")), Dense({{2, -3}, {0.25e-100, 0.5}}));
}

TEST(MatrixMarket, ReadsAFileThatWindowsSaved) {
  std::string bytes = "\xFF\xFE";
  for (const char c : std::string("%%MatrixMarket matrix array real general\r\n1 1\r\n7\r\n")) {
    bytes += {c, '\0'};
  }
  const ScratchFolder folder;
  EXPECT_EQ(read_matrix_market(folder.write("K.mtx", bytes)).coeff(0, 0), 7.0);
}

TEST(MatrixMarket, NamesTheLineAndTheCauseOfAFault) {
  const std::string general = "coordinate real general";
  const std::string symmetric = "coordinate real symmetric";
  const std::array<std::string, 3> faults[] = {
      {"coordinate pattern general", "1 1 1\n1 1\n", "K.mtx:1: a pattern file says where"},
      {"coordinate real symetric", "", ":1: the symmetry is \"symetric\": it must be general, s"},
      {"coordinate real", "", ":1: a Matrix Market file starts with"},
      {general, "", "expected the numbers of rows, columns and entries"},
      {general, "0 0 0\n", ":2: the matrix is 0 × 0"},
      {general, "2 -2 1\n1 1 1\n", ":2: \"-2\" must be a whole number"},
      {symmetric, "2 3 1\n1 1 1\n", ":2: the matrix is 2 × 3: it must be square"},
      {general, "2 2 2000000000\n1 1 1\n", ":2: this line promises 2000000000 entries"},
      {"array real general", "2000000000 2000000000\n1\n", ":2: this line promises"},
      {general, "2000000000 2000000000 1\n1 1 1\n", "only 6 bytes follow to fill it"},
      {general, "2 2 2\n1 1 1.0000000000\n", ":3: the file ends after 1 of the 2 entries"},
      {general, "2 2 1\n1 1 1\n2 2 1\n", ":4: there are more than the 1 entries that line 2"},
      {general, "2 2 1\n0 1 1\n", ":3: entry (0, 1) lies outside the 2 × 2 matrix: indices count"},
      {general, "2 2 1\n1 3 1\n", ":3: entry (1, 3) lies outside"},
      {general, "2 2 1\n1.5 1 1\n", ":3: \"1.5\" must be a whole number"},
      {general, "2 2 1\n1 1 1 2\n", ":3: expected a row, a column and one real value"},
      {general, "2 2 1\n1 1 2,5\n", ":3: \"2,5\" has a decimal comma"},
      {general, "2 2 1\n1 1 2.5x\n", ":3: \"2.5x\" is not a number"},
      {general, "2 2 1\n1 1 NaN\n", ":3: \"NaN\" is not finite"},
      {general, "2 2 1\n1 1 1e999\n", ":3: \"1e999\" is not finite"},
      {general, "1 1 2\n1 1 1e308\n1 1 1e308\n", "repeated entries add up to infinity"},
      {symmetric, "2 2 2\n2 1 1\n1 2 1\n", ":4: this entry and that of line 3 lie on both sides"},
      {"coordinate real skew-symmetric", "2 2 1\n1 1 1\n", ":3: the diagonal of a skew"}};
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { market(fault[0], fault[1]); }, testing::Refuses("", fault[2]));
  }
  EXPECT_THAT([] { parse_matrix_market("1 1 2.0\n", "K.mtx"); }, testing::Refuses("", "starts"));
}

/// A random matrix of some kind, and its file.
struct Sample {
  explicit Sample(std::mt19937& random) {
    const bool coordinate = random() % 2 == 0;
    const bool complex = random() % 2 == 0;
    const std::size_t symmetry = random() % 4;
    const auto n = static_cast<Index>(1 + random() % 6);
    const auto number = [&] {
      const int exponent = static_cast<int>(random() % 2000) - 1050;
      return std::ldexp(std::normal_distribution()(random), exponent);
    };
    matrix = Dense::Zero(n, symmetry == 0 ? static_cast<Index>(1 + random() % 6) : n);
    std::string body;
    for (Index j = 0; j < matrix.cols(); ++j) {
      for (Index i = symmetry == 0 ? 0 : j + (symmetry == 2 ? 1 : 0); i < n; ++i) {
        if (coordinate && random() % 3 == 0) continue;
        const Complex z{number(), complex ? number() : 0};
        if (symmetry > 0) matrix(j, i) = std::array{z, -z, std::conj(z)}[symmetry - 1];
        matrix(i, j) = z;
        body += coordinate ? fmt::format("{} {} ", i + 1, j + 1) : "";
        body +=
            fmt::format("{:.16E}", z.real()) + (complex ? fmt::format(" {}\n", z.imag()) : "\n");
      }
    }
    text = fmt::format("%%MatrixMarket matrix {} {} {}\n{} {} {}\n{}",
                       coordinate ? "coordinate" : "array", complex ? "complex" : "real",
                       std::array{"general", "symmetric", "skew-symmetric", "hermitian"}[symmetry],
                       n, matrix.cols(),
                       coordinate ? std::to_string(std::ranges::count(body, '\n')) : "", body);
  }

  Dense matrix;
  std::string text;
};

TEST(MatrixMarket, ReadsBackEveryBitOfRandomMatrices) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 500; ++trial) {
    const Sample sample(random);
    ASSERT_EQ(Dense(parse_matrix_market(sample.text, "K.mtx")), sample.matrix) << sample.text;
  }
}

TEST(MatrixMarket, RefusesEveryFileThatHasLostALine) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 500; ++trial) {
    std::string text = Sample(random).text;
    text.erase(text.rfind('\n', text.size() - 2) + 1);
    EXPECT_THROW(parse_matrix_market(text, "K.mtx"), InputError) << text;
  }
}

}  // namespace
}  // namespace ahat::detail::cases
