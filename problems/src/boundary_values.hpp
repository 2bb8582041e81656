#pragma once

#include <complex>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "ahat/function.hpp"

#include "coefficient.hpp"
#include "space.hpp"
#include "wall.hpp"

namespace ahat::detail {

/// Dirichlet data g(x…, t). A Space's Laplacian takes u = 0 on the wall, so the data are a source
/// at the points next to it.
class BoundaryValues {
 public:
  /// L is `coefficient` times Δ. Throws unless g is the number 0 or the space can take data.
  template <class Scalar>
  BoundaryValues(const Space& space, std::complex<double> coefficient, const Function<Scalar>& g);

  bool is_zero() const { return !values_; }
  Unsteady unsteady() const { return values_ ? values_->unsteady() : Unsteady{}; }

  /// What the data add to ∫|∇u|².
  double squared_gradient(const Fields& u, double t) const;

  /// The source at the times of a step's stages.
  class AtStages {
   public:
    AtStages(const BoundaryValues& data, int stages);

    void set_times(std::span<const double> times);
    void add_source(std::size_t tile, Tile slopes) const;

    /// g at point k of the wall.
    std::complex<double> operator()(std::size_t k, int stage) const;

   private:
    const BoundaryValues& data_;
    std::optional<Coefficient::AtStages> values_;
  };

 private:
  const Ranks& ranks_;
  std::complex<double> coefficient_;
  Wall wall_;
  std::vector<std::size_t> first_link_;  ///< of each tile, and then the number of links
  std::optional<Coefficient> values_;    ///< unless they are zero
};

}  // namespace ahat::detail
