#pragma once

#include <complex>
#include <optional>
#include <string_view>
#include <vector>

#include "formula/outline.hpp"
#include "formula/program.hpp"
#include "formula/scope.hpp"

namespace ahat::app {

/// A user's formula, parsed and with its constants folded.
class Formula {
 public:
  /// Throws InputError, pointing at the column.
  Formula(std::string_view text, const Signature& signature, const Parameters& parameters = {});

  /// Whether the imaginary part is 0 by the formula's form, whatever its arguments.
  bool is_real() const { return im_ == 0; }

  bool uses(Variable variable) const;

  /// The value, if it depends on no variable.
  std::optional<std::complex<double>> constant() const;

  /// Takes as few of the signature's groups of arguments as it can; they must include all that it
  /// uses. `parts` is 1 for a real function and 2 for a complex one.
  Program compile(Signature signature, int parts) const;

  Outline outline(int parts) const;

 private:
  std::vector<NodeId> roots(int parts) const;

  std::vector<Node> nodes_;
  NodeId re_;
  NodeId im_;
};

}  // namespace ahat::app
