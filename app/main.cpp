#include <iostream>

#include "cli/command_line.hpp"

int main(int argc, char** argv) { return ahat::app::run_program(argc, argv, std::cout, std::cerr); }
