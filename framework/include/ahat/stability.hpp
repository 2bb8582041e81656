#pragma once

#include <complex>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ahat/method.hpp"
#include "ahat/notion.hpp"
#include "ahat/tableau.hpp"

namespace ahat {

namespace detail {
class RungeKutta;
}

/// Where a notion fails.
struct Witness {
  enum class Kind {
    modulus,      ///< |R(z)| > 1, verified in exact arithmetic
    pole,         ///< of R, left of the imaginary axis
    singularity,  ///< I − zA is not invertible
    growth,       ///< the function that must be bounded grows at infinity
  };

  Kind kind{};
  std::optional<std::complex<double>> z{};  ///< empty for growth
  std::string reason{};
  /// For AS and IS: z bᵀ(I − zA)⁻¹ can be continued across each singularity that is in the way.
  bool removable = false;
  /// If the failure lies within the rounding of decimals or doubles: the nearby method that is
  /// proved to pass.
  std::optional<std::string> within_rounding{};
};

/// R in lowest terms: exact numbers, lowest power first, both constant terms 1.
struct StabilityFunction {
  std::vector<std::string> numerator;
  std::vector<std::string> denominator;
};

/// For a Tableau of decimals or doubles these hold to within its rounding, but for exact_order.
struct Properties {
  int order = 0;
  int exact_order = 0;
  /// False if the order may be higher: beyond 12, only Butcher's simplifying assumptions are tried.
  bool order_is_sharp = true;
  int stage_order = 0;
  bool symmetric = false;
  bool symplectic = false;
};

/// The verdicts on a method, and the reasons for them. Verdicts, witnesses and bounds are worked
/// out when first asked for, and then shared by all copies of the method and by all threads.
class Stability {
 public:
  explicit Stability(const Method& method);
  explicit Stability(const Tableau& tableau);

  const std::string& name() const;
  int stages() const;

  /// Decided in exact arithmetic.
  bool holds(Notion notion) const;
  /// Empty if the notion holds. For Â and Î, that of a part that fails.
  std::optional<Witness> witness(Notion notion) const;
  /// Empty if the notion fails. The supremum of |R|, ‖z bᵀ(I − zA)⁻¹‖₂ or ‖(I − zA)⁻¹‖₂, found
  /// numerically; for Â and Î, the largest of the three.
  std::optional<double> bound(Notion notion) const;
  /// For Â or Î, a sentence for each of its parts that holds with a bound above 1e6.
  std::vector<std::string> warnings(Notion hat) const;

  StabilityFunction stability_function() const;
  /// A-stable with R(∞) = 0, exactly.
  bool l_stable() const;
  Properties properties() const;
  /// The exact form that decimals or doubles seem to stand for, such as "gauss:4".
  std::optional<std::string> looks_like() const;

  friend const detail::RungeKutta& exact_of(const Stability& stability) {
    return *stability.method_;
  }

 private:
  std::shared_ptr<const detail::RungeKutta> method_;
};

}  // namespace ahat
