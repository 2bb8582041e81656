#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "ahat/detail/block_function.hpp"

#include "formula/graph.hpp"

namespace ahat::detail::formula {

/// The values of one expression at the points of a tile.
struct alignas(64) Register {
  double values[tile_points];
};

/// Where a tile lies: the arguments come first, so that an argument's bank is its position.
enum Bank : std::uint32_t {
  real_result = max_arguments,
  imaginary_result,
  register_bank,
  constant_bank,
  bank_count
};

struct Address {
  std::uint32_t bank = constant_bank;
  std::uint32_t offset = 0;  ///< in doubles
};

/// One pass over a tile. The result never shares a tile with an operand.
struct Instruction {
  Operation operation;
  const Routine* routine;
  Address result;
  std::array<Address, 3> operands;
};

/// Code for a machine whose registers are tiles. Arguments are read, and results written, in place.
struct Program {
  static constexpr std::size_t max_registers = 1024;

  std::size_t arity = 0;
  std::size_t registers = 0;
  std::vector<Register> constants;
  std::vector<Instruction> instructions;
  std::shared_ptr<const FunctionAnalysis> analysis;
  FunctionForm form;
};

/// `roots` are the real part and, if it is wanted, the imaginary part. The arguments are so many
/// inputs, and then the variables.
Program assemble(std::vector<Node> nodes, const std::vector<NodeId>& roots, std::size_t inputs,
                 const std::vector<Variable>& variables);

/// The program as the library calls it. Its registers are on the caller's stack.
BlockFunction as_block_function(Program program);

}  // namespace ahat::detail::formula
