// Runs a case from text, and reads its snapshots in memory.
#include <iostream>

#include "ahat/cases.hpp"

int main() {
  const auto rod = ahat::Case::from_text(R"toml(
    equation = { type = "heat", diffusion = 0.1, initial = "sin(pi*x)" }
    grid = { x = [0, 1], points = [99] }
    time = { end = 1, steps = 10 })toml");
  ahat::MemorySink sink;
  ahat::run(rod.with("output.snapshots", 2), sink);
  for (std::size_t k = 0; k < sink.times().size(); ++k)
    std::cout << "t = " << sink.times()[k] << ": " << sink.snapshot<double>(k).maxCoeff() << '\n';
}
