#pragma once

#include <memory>
#include <mutex>

#include "domains/medium.hpp"
#include "operators/mesh/matrix_pair.hpp"

namespace ahat::detail {

/// L = −α M⁻¹K for a Medium. The diagonal M holds the capacities, and the symmetric K is a sum of
/// squares, each times a conductivity or a transfer. So in the inner product of M, the values
/// ⟨u, Lu⟩ are sums of those coefficients times −factor and a number that is at least 0.
///
/// K has been divided by the Medium's common phase, which leaves it real. Without one it is
/// complex.
struct ConservativeForm {
  explicit ConservativeForm(const Medium& medium);

  /// A conductance as K holds it.
  Complex without_phase(Complex conductance) const {
    return phase ? (std::conj(*phase) * conductance).real() : conductance;
  }

  std::optional<Complex> phase;
  Complex alpha;
  NumericalRange range;
};

/// An operator of that form with a direct solver.
class ConservativeOperator : public LinearOperator {
 public:
  NumericalRange numerical_range() const final { return form_.range; }
  bool is_of_second_order() const final { return true; }

  // These serve points in the natural order.
  std::unique_ptr<Resolvent> resolvent(int systems) const override {
    return direct_solver(systems);
  }
  DirectCost direct_cost() const override { return DirectCost::none; }
  std::unique_ptr<DirectSolver> direct_solver(int systems) const override;

  SparseLaplacian sparse_laplacian() const override;

 protected:
  ConservativeOperator(const Layout& layout, const Medium& medium);

  const Layout& layout() const { return layout_; }
  Complex alpha() const { return form_.alpha; }
  Complex without_phase(Complex conductance) const { return form_.without_phase(conductance); }

  /// It is called at most once, when a solver first needs the matrices.
  virtual std::unique_ptr<const MatrixPair> make_matrices() const = 0;

 private:
  const MatrixPair& matrices() const;

  const Layout& layout_;
  ConservativeForm form_;
  mutable std::mutex mutex_;
  mutable std::unique_ptr<const MatrixPair> matrices_;
};

/// K from its entries above the diagonal, which add up, and its row sums.
std::unique_ptr<const MatrixPair> conservative_matrices(const Sparse& upper,
                                                        const Vector<Complex>& row_sums,
                                                        const Vector<double>& capacities);

}  // namespace ahat::detail
