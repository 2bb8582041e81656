#pragma once

#include <string>

#include "complex_matrix.hpp"

namespace ahat::detail::petsc {

/// Gives a PC the type and the settings of ahat's multigrid, as far as the options under its prefix
/// leave them open. They make a symmetric cycle.
void choose_multigrid(PC preconditioner);

/// A preconditioner for a real matrix, which serves both parts of a complex vector.
class RealPreconditioner final : public Preconditioner {
 public:
  RealPreconditioner(Mat P, const std::string& options_prefix);

  /// x ← P⁻¹x. A part that is 0 on all ranks costs nothing.
  void apply(ComplexArray x) const;

 private:
  Owned<PC> cycle_;
  Owned<Vec> in_;
  Owned<Vec> out_;
};

}  // namespace ahat::detail::petsc
