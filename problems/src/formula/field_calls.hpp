#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "formula/field_operation.hpp"
#include "formula/scope.hpp"

namespace ahat::detail::formula {

/// An operation on whole fields that formulas may call.
struct NamedOperation {
  std::string_view name;
  FieldOperation::Kind kind;
  int axis = 0;
};

/// Null if there is none of that name.
const NamedOperation* find_operation(std::string_view name);
std::vector<std::string> operation_names();

/// Turns a formula's calls of such operations into inputs. A call that is repeated is one input.
class FieldCalls {
 public:
  FieldCalls(Inputs& inputs, std::uint64_t seed) : inputs_(inputs), seed_(seed) {}

  /// The first argument of a filter is a symbol. Throws InputError unless the arguments fit.
  Expression operator()(const NamedOperation& named, std::span<const Expression> arguments,
                        const Signature& signature);

 private:
  using Place = std::array<double, 3>;

  FieldOperation operation_on(Expression operand, const NamedOperation& named, int dimension) const;
  Expression result_of(FieldOperation operation, Expression operand, Expression symbol);
  Expression filter(const NamedOperation& named, Expression symbol, Expression operand,
                    int dimension);
  Real value_at(const NamedOperation& named, Real f, const Place& place, int dimension);

  Inputs& inputs_;
  std::uint64_t seed_;
  int draws_ = 0;

  /// By name, draw, place, and the nodes of the operand and the symbol.
  std::map<std::tuple<std::string, int, Place, std::array<NodeId, 4>>, Expression> known_;
};

}  // namespace ahat::detail::formula
