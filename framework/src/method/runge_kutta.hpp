#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ahat/stability.hpp"

#include "exact/float.hpp"
#include "method/datum.hpp"
#include "method/lazy.hpp"

namespace ahat::detail {

class Analysis;

/// A tableau in any basis, where e stands for the vector of ones: R(z) = 1 + z bᵀ(I − zA)⁻¹e.
struct Triple {
  Matrix<Surd> A;
  std::vector<Surd> b;
  std::vector<Surd> e;
};

template <class T>
struct Butcher {
  std::vector<T> c;
  Matrix<T> A;
  std::vector<T> b;
};

/// Another method that the same decimals or doubles could stand for.
struct Neighbour {
  enum class Kind {
    collocation,
    tableau,
    shifted,  ///< A + εI, which hides growth at infinity instead of removing it
  };

  Triple triple;
  /// Completes "it holds for …". For a lookalike, the text to type.
  std::string description;
  Kind kind = Kind::collocation;
};

/// What collocation methods and general tableaux have in common.
class RungeKutta {
 public:
  virtual ~RungeKutta() = default;

  int stages() const { return static_cast<int>(rounded.b.size()); }

  /// The exact tableau, in a basis in which its entries are Surds.
  virtual Triple triple() const = 0;
  /// The tableau itself, to about this many bits.
  virtual Butcher<Float> tableau(long bits) const = 0;
  virtual Properties properties() const = 0;

  /// The exact method that rounded input seems to stand for.
  virtual std::optional<Neighbour> lookalike() const = 0;
  /// Methods within the input's rounding that have the best chance of being stable. `weight_slope`
  /// is the limit of bᵀ(I − zA)⁻¹ at infinity if that is finite and not 0, and otherwise empty.
  virtual std::vector<Neighbour> neighbours(const std::vector<Surd>& weight_slope) const = 0;

  std::string name;
  Butcher<double> rounded;
  /// The numbers that were given: nodes ascending, the coefficients of π from the highest, or the
  /// rows of A and then b. Empty for a family.
  std::vector<Datum> input;
  Lazy<Analysis> analysis;
};

}  // namespace ahat::detail
