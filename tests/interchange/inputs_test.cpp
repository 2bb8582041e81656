#include <cstring>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "app/program.hpp"
#include "formats/columns.hpp"
#include "formats/matrix_market.hpp"
#include "formats/npy.hpp"

namespace ahat::detail::cases {
namespace {

using Path = std::filesystem::path;

Eigen::VectorXcd npy_values(const Path& path) {
  NpyReader file(path);
  Eigen::VectorXcd values(file.size());
  file.read(std::span(values.data(), file.size()));
  return values;
}

class WrittenByPython : public testing::Test {
 protected:
  void write(const std::string& kind) const {
    const Exit exit =
        shell(folder, "'" AHAT_PYTHON "' \"$source/tests/interchange/write_inputs.py\" " + kind);
    ASSERT_EQ(exit.code, 0) << exit.err;
  }

  Eigen::VectorXcd truth(const std::string& name) const {
    const std::string bytes = folder.read(name + ".truth");
    Eigen::VectorXcd values(bytes.size() / sizeof(Complex));
    std::memcpy(static_cast<void*>(values.data()), bytes.data(), bytes.size());
    return values;
  }

  /// Each of `count` files must be read to the last bit.
  void expect_read(const std::string& kind, int count,
                   Eigen::VectorXcd (*read)(const Path&)) const {
    write(kind);
    for (const Path& path : std::filesystem::directory_iterator(folder.path())) {
      if (path.extension() == ".truth") continue;
      const Eigen::VectorXcd values = read(path);
      const Eigen::VectorXcd expected = truth(path.filename());
      EXPECT_TRUE(values.size() == expected.size() && values == expected) << path;
      --count;
    }
    EXPECT_EQ(count, 0);
  }

  ScratchFolder folder;
};

TEST_F(WrittenByPython, NpyOfEachTypeOrderAndVersion) {
  expect_read("npy", 13 * 2 * 2 * 3, npy_values);
}

TEST_F(WrittenByPython, MatrixMarketOfEachFormatFieldAndSymmetry) {
  expect_read("matrix_market", 2 * 3 * 4 + 1, [](const Path& path) -> Eigen::VectorXcd {
    return Eigen::MatrixXcd(read_matrix_market(path)).reshaped<Eigen::RowMajor>();
  });
}

TEST_F(WrittenByPython, ColumnsWithEachDelimiterAndHeader) {
  expect_read("columns", 2 * 2 * 4 * 3, [](const Path& path) -> Eigen::VectorXcd {
    return read_columns<Complex>(path).values.reshaped<Eigen::RowMajor>();
  });
}

TEST_F(WrittenByPython, AMeshRunsToTheMatrixExponential) {
  write("mesh");
  folder.write("a.toml", R"(
equation = { type = "heat", initial = { file = "u0.csv" } }
matrices = { stiffness = "K.mtx", mass = "M.mtx", coordinates = "nodes.txt" }
time = { end = 0.01, steps = 50 }
method = { nodes = "radau:4" })");
  const Exit exit = shell(folder, "ahat run a.toml --out out");
  ASSERT_EQ(exit.code, 0) << exit.err;
  EXPECT_LT((npy_values(folder.path() / "out/final.npy") - truth("final.npy")).norm(), 1e-12);
}

}  // namespace
}  // namespace ahat::detail::cases
