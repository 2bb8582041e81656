#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "formula/program.hpp"

namespace ahat::detail::formula {
namespace {

/// `outer` and the `inner` operation that gives its operand at `side` become one: `fused`.
struct Fusion {
  Operation outer;
  std::size_t side;
  Operation inner;
  Operation fused;
};

/// The first that fits is taken. The second operand of a negation is 0.
constexpr Fusion fusions[] = {
    {Operation::add, 1, Operation::multiply, Operation::multiply_add},
    {Operation::add, 0, Operation::multiply, Operation::multiply_add},
    {Operation::subtract, 1, Operation::multiply, Operation::subtract_product},
    {Operation::subtract, 0, Operation::multiply, Operation::multiply_subtract},
    {Operation::negate, 0, Operation::multiply, Operation::subtract_product},
    {Operation::multiply, 1, Operation::add, Operation::sum_times},
    {Operation::multiply, 0, Operation::add, Operation::sum_times},
    {Operation::multiply, 1, Operation::subtract, Operation::difference_times},
    {Operation::multiply, 0, Operation::subtract, Operation::difference_times},
    {Operation::multiply, 1, Operation::multiply, Operation::product_times},
    {Operation::multiply, 0, Operation::multiply, Operation::product_times}};

/// Fuses operations whose value has only one reader, which saves a pass over the tile each. Going
/// up from the leaves fuses as many pairs as possible.
void fuse(std::vector<Node>& nodes, const std::vector<int>& uses) {
  for (Node& node : nodes) {
    for (const auto& [outer, side, inner, fused] : fusions) {
      const NodeId id = node.operands[side];
      if (node.operation != outer || nodes[id].operation != inner || uses[id] != 1) continue;
      node = {fused, {nodes[id].operands[0], nodes[id].operands[1], node.operands[1 - side]}};
    }
  }
}

std::uint32_t offset_of(std::size_t tile) { return static_cast<std::uint32_t>(tile * tile_points); }

/// Emits the nodes in order, and reuses a register once its last reader has been emitted.
class Assembler {
 public:
  Assembler(const std::vector<Node>& nodes, const std::vector<NodeId>& roots)
      : nodes_(nodes), roots_(roots), uses_(count_uses(nodes, roots)), addresses_(nodes.size()) {}

  Program assemble(std::size_t inputs, const std::vector<Variable>& variables) && {
    program_.arity = inputs + variables.size();
    for (NodeId id = 0; id < nodes_.size(); ++id) {
      if (uses_[id] == 0) continue;
      const Node& node = nodes_[id];
      if (node.operation == Operation::constant) {
        addresses_[id] = add_constant(node.value);
      } else if (node.operation == Operation::variable) {
        const auto place = std::ranges::find(variables, node.variable) - variables.begin();
        const bool is_input = node.variable == Variable::state;
        addresses_[id] = {static_cast<std::uint32_t>(is_input ? node.input : inputs + place)};
      } else {
        addresses_[id] = place_for(id);
        emit(node, addresses_[id]);
      }
    }
    for (std::uint32_t part = 0; part < roots_.size(); ++part) {
      if (addresses_[roots_[part]].bank == real_result + part) continue;
      emit({Operation::copy, {roots_[part]}}, {real_result + part});
    }
    return std::move(program_);
  }

 private:
  Address add_constant(double value) {
    std::ranges::fill(program_.constants.emplace_back().values, value);
    return {constant_bank, offset_of(program_.constants.size() - 1)};
  }

  Address place_for(NodeId id) {
    if (id == roots_.front()) return {real_result};
    if (id == roots_.back()) return {imaginary_result};
    if (free_.empty()) free_.push_back({register_bank, offset_of(program_.registers++)});
    if (program_.registers > Program::max_registers) {
      throw InputError(fmt::format("the formula needs more than the limit of {} values at once",
                                   Program::max_registers));
    }
    const Address address = free_.back();
    free_.pop_back();
    return address;
  }

  void emit(const Node& node, Address result) {
    const auto [a, b, c] = node.operands;
    program_.instructions.push_back(
        {node.operation, node.routine, result, {addresses_[a], addresses_[b], addresses_[c]}});
    for (const NodeId operand : node.operands) {
      const Address address = addresses_[operand];
      if (--uses_[operand] == 0 && address.bank == register_bank) free_.push_back(address);
    }
  }

  const std::vector<Node>& nodes_;
  const std::vector<NodeId>& roots_;
  std::vector<int> uses_;
  std::vector<Address> addresses_;
  std::vector<Address> free_;
  Program program_;
};

}  // namespace

Program assemble(std::vector<Node> nodes, const std::vector<NodeId>& roots, std::size_t inputs,
                 const std::vector<Variable>& variables) {
  fuse(nodes, count_uses(nodes, roots));
  return Assembler(nodes, roots).assemble(inputs, variables);
}

}  // namespace ahat::detail::formula
