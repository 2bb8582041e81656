#include <iostream>

#include "cli/command_line.hpp"
#include "launch/hand_over.hpp"

int main(int argc, char** argv) {
  if (const auto failure = ahat::app::hand_over_to_mpi(argv, std::cerr)) return *failure;
  return ahat::app::run_program(argc, argv, std::cout, std::cerr);
}
