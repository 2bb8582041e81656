#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "ahat/detail/model.hpp"
#include "ahat/detail/parsed_formula.hpp"

#include "case/case_domain.hpp"
#include "case/setting.hpp"

namespace ahat::detail::cases {

/// A function of a host language, which stands in a case where a formula could. It takes arrays,
/// and the names of its parameters say which.
struct Callable {
  struct Parameter {
    std::string name;
    bool has_default = false;
  };

  /// What one call covers.
  enum class Extent {
    all_points,   ///< it gives a value for each of them
    some_points,  ///< the same for a few points in any order, so it must be pointwise
    reduction,    ///< it gives one number for all points
  };

  struct Use {
    std::string context;                  ///< the start of a message about it, with the key
    std::vector<std::string> parameters;  ///< those that get an argument
    Extent extent;
    bool is_complex;  ///< whether the result may be
  };

  /// The value at point j is re[j·stride] + i im[j·stride]. The stride 0 makes it a single number.
  struct Argument {
    const double* re;
    const double* im = nullptr;  ///< null if it is real
    std::size_t stride = 1;
  };

  /// Takes arrays of the shape, and writes the result. `im` is null unless that may be complex.
  /// Several threads may call it at once. Its exceptions reach the caller of the library unchanged.
  using Code = std::function<void(const ArrayShape& shape, std::span<const Argument> arguments,
                                  double* re, double* im)>;

  std::vector<Parameter> parameters;
  std::function<Code(const Use&)> bind;
};

// These two take a setting that holds a Callable, and reject it if a parameter means nothing here.

/// A coefficient. Unless it depends on the state or is a symbol, it gets all points at once, and
/// in the domain's `shape` if they are as many as that has.
BlockFunction bind_coefficient(const Setting& setting, const Signature& signature,
                               const Parameters& constants, const ArrayShape& shape,
                               bool is_complex);

/// One real number for a whole state. The model must outlive it.
Observable bind_reduction(const Setting& setting, const Signature& signature,
                          const Parameters& constants, const CaseDomain& space, const Model& model);

}  // namespace ahat::detail::cases
