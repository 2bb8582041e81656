// Writes the files that l-shape.toml reads, as any finite-element code could.

#include <filesystem>
#include <iostream>
#include <string>

#include <fmt/os.h>

#include "l_shape.hpp"

namespace {

void write_matrix(const std::filesystem::path& path, const Eigen::SparseMatrix<double>& matrix) {
  const Eigen::SparseMatrix<double> lower = matrix.triangularView<Eigen::Lower>();
  auto file = fmt::output_file(path.string());
  file.print("%%MatrixMarket matrix coordinate real symmetric\n");
  file.print("{} {} {}\n", lower.rows(), lower.cols(), lower.nonZeros());
  for (Eigen::Index j = 0; j < lower.cols(); ++j) {
    for (Eigen::SparseMatrix<double>::InnerIterator entry(lower, j); entry; ++entry) {
      file.print("{} {} {}\n", entry.row() + 1, j + 1, entry.value());
    }
  }
  file.close();
}

void write_coordinates(const std::filesystem::path& path, const Eigen::MatrixXd& points) {
  auto file = fmt::output_file(path.string());
  file.print("x,y\n");
  for (const auto& point : points.rowwise()) file.print("{},{}\n", point[0], point[1]);
  file.close();
}

}  // namespace

int main(int argc, char** argv) try {
  const int cells = argc == 3 ? std::atoi(argv[1]) : 0;
  if (cells < 2 || cells > 2000) {
    std::cerr << "Usage: example_l_shape CELLS FOLDER\n"
                 "CELLS, from 2 to 2000, is the number of cells along a unit of length.\n";
    return 2;
  }
  const std::filesystem::path folder = argv[2];
  std::filesystem::create_directories(folder);

  const l_shape::Elements elements = l_shape::assemble(cells);
  write_matrix(folder / "K.mtx", elements.stiffness);
  write_matrix(folder / "M.mtx", elements.lumped_mass);
  write_coordinates(folder / "xy.csv", elements.coordinates);
  std::cout << elements.stiffness.rows() << " unknowns\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
