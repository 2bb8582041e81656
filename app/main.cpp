#include <cstdlib>
#include <iostream>

#include "command_line.hpp"
#include "hand_over.hpp"

int main(int argc, char** argv) {
  if (const auto failure = ahat::app::hand_over_to_mpi(argv, std::cerr)) return *failure;
  unsetenv("HDF5_USE_FILE_LOCKING");  // with a lock, any reader of solution.h5 could stop a run
  return ahat::app::run_program(argc, argv, std::cout, std::cerr);
}
