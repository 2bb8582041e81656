#include <bit>
#include <cstdint>
#include <utility>

#include "ahat/detail/dispatch.hpp"

#include "formula/program.hpp"

namespace ahat::detail::formula {
namespace {

/// The fixed length and the restricted result let compilers vectorise this loop at -O2.
template <class F>
void pass(F f, double* __restrict result, const double* a, const double* b, const double* c) {
#pragma GCC unroll 8
  for (std::size_t j = 0; j < tile_points; ++j) result[j] = f(a[j], b[j], c[j]);
}

/// A routine takes one value at a time. Its arguments often repeat from point to point, as those of
/// t alone do, and it is then called only once.
void pass_routine(const Routine& routine, double* result, const double* a, const double* b) {
  const auto repeats = [](const double* x, std::size_t j) {
    return std::bit_cast<std::uint64_t>(x[j]) == std::bit_cast<std::uint64_t>(x[j - 1]);
  };
  for (std::size_t j = 0; j < tile_points; ++j) {
    result[j] = j > 0 && repeats(a, j) && repeats(b, j) ? result[j - 1] : routine.value(a[j], b[j]);
  }
}

template <std::size_t capacity>
void execute(const Program& program, std::size_t count, const double* const* arguments, double* re,
             double* im) {
  Register registers[capacity];
  const double* banks[bank_count];
  banks[register_bank] = registers->values;
  banks[constant_bank] = program.constants.front().values;
  const auto at = [&](Address address) { return banks[address.bank] + address.offset; };

  for (std::size_t start = 0; start < count; start += tile_points) {
    for (std::size_t k = 0; k < program.arity; ++k) banks[k] = arguments[k] + start;
    banks[real_result] = re + start;
    banks[imaginary_result] = im != nullptr ? im + start : nullptr;
    for (const Instruction& instruction : program.instructions) {
      const auto& operands = instruction.operands;
      auto* result = const_cast<double*>(at(instruction.result));  // a register, re or im
      if (instruction.operation == Operation::call) {
        pass_routine(*instruction.routine, result, at(operands[0]), at(operands[1]));
        continue;
      }
      with_meaning(instruction.operation, instruction.routine, [&](auto f) {
        pass(f, result, at(operands[0]), at(operands[1]), at(operands[2]));
      });
    }
  }
}

template <std::size_t capacity>
BlockFunction with_registers(Program program) {
  const int arity = static_cast<int>(program.arity);
  auto analysis = std::move(program.analysis);
  auto form = std::move(program.form);
  return {arity,
          [program = std::move(program)](std::size_t count, const double* const* arguments,
                                         double* re, double* im) {
            dispatch([&](auto) { execute<capacity>(program, count, arguments, re, im); });
          },
          std::move(analysis), std::move(form)};
}

}  // namespace

BlockFunction as_block_function(Program program) {
  // A frame below a page is free even where the compiler probes each page of the stack.
  constexpr std::size_t few = 7;
  return program.registers <= few ? with_registers<few>(std::move(program))
                                  : with_registers<Program::max_registers>(std::move(program));
}

}  // namespace ahat::detail::formula
