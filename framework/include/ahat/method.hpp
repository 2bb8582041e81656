#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace ahat {

namespace detail {
struct ExactMethod;
}

inline constexpr int max_stages = 32;

/// A collocation Runge–Kutta method, held exactly. Immutable and cheap to copy.
class Method {
 public:
  explicit Method(std::shared_ptr<const detail::ExactMethod> exact);

  /// Text that nodes() reads back as this method.
  const std::string& name() const;
  int stages() const;
  int order() const;

  /// The Butcher tableau, nodes ascending, each entry correctly rounded.
  const std::vector<double>& c() const;
  const std::vector<std::vector<double>>& A() const;
  const std::vector<double>& b() const;

  friend const std::shared_ptr<const detail::ExactMethod>& exact_of(const Method& method) {
    return method.exact_;
  }

 private:
  std::shared_ptr<const detail::ExactMethod> exact_;
};

// The families, for up to max_stages stages. Any other count throws InputError.

Method gauss(int stages);       ///< order 2s
Method radau(int stages);       ///< Radau IIA: the last node is 1, order 2s − 1
Method lobatto(int stages);     ///< Lobatto IIIA: nodes at 0 and 1, order 2s − 2, s ≥ 2
Method radau_left(int stages);  ///< the first node is 0, order 2s − 1; never passes the gate
Method chebyshev(int stages);   ///< the roots of T_s(2x − 1)
Method uniform(int stages);     ///< k/(s − 1), s ≥ 2

/// Reads a family ("gauss:3"), a list of nodes ("1/4,1/3") or a node polynomial ("poly:1,-1,1/6").
/// Numbers are exact: rationals, decimals as typed, and a + b*sqrt(d) with one d. Throws
/// InputError.
Method nodes(std::string_view text);

}  // namespace ahat
