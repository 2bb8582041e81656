#pragma once

#include <memory>
#include <string>
#include <vector>

namespace ahat {

namespace detail {
struct ExactTableau;
}

/// Any Runge–Kutta method of up to 32 stages, held exactly. Stability judges it, and no stepper
/// takes it. Immutable and cheap to copy.
///
/// A must be square, and c, if given, must be its row sums: exactly, or to within the rounding of
/// decimals and doubles. Otherwise an InputError names the row, and its field() is a path that
/// counts from 0, such as "A[1]" or "c[2]".
class Tableau {
 public:
  /// Entries as nodes() reads numbers: "1/4", "0.25", "1-1/sqrt(2)".
  static Tableau parse(const std::vector<std::vector<std::string>>& A,
                       const std::vector<std::string>& b, const std::vector<std::string>& c = {},
                       std::string name = "the tableau");

  /// Each double stands for its exact binary value.
  static Tableau from_doubles(const std::vector<std::vector<double>>& A,
                              const std::vector<double>& b, const std::vector<double>& c = {},
                              std::string name = "the tableau");

  const std::string& name() const;
  int stages() const;

  /// Each entry correctly rounded; c holds the row sums of A.
  const std::vector<double>& c() const;
  const std::vector<std::vector<double>>& A() const;
  const std::vector<double>& b() const;

  friend const std::shared_ptr<const detail::ExactTableau>& exact_of(const Tableau& tableau) {
    return tableau.exact_;
  }

 private:
  explicit Tableau(std::shared_ptr<const detail::ExactTableau> exact);

  std::shared_ptr<const detail::ExactTableau> exact_;
};

}  // namespace ahat
