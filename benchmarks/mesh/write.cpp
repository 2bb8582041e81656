// Writes the mesh of the workload lshape into a folder, for `ahat run`.

#include <exception>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <stdexcept>

#include <unsupported/Eigen/SparseExtra>

#include "refined_l_shape.hpp"

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("the one argument is a folder");
  const std::filesystem::path folder = argv[1];
  std::filesystem::create_directories(folder);

  const l_shape::Elements mesh = ahat::benchmarks::refined_l_shape();
  std::ofstream points(folder / "xy.csv");
  points << mesh.coordinates.format({17, Eigen::DontAlignCols, ","}) << '\n';
  if (!points.flush() || !saveMarket(mesh.stiffness, folder / "K.mtx") ||
      !saveMarket(mesh.lumped_mass, folder / "M.mtx")) {
    throw std::runtime_error("cannot write into " + folder.string());
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
