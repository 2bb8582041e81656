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

 private:
  std::shared_ptr<const detail::ExactMethod> exact_;
};

Method gauss(int stages);
Method radau(int stages);
Method lobatto(int stages);
Method radau_left(int stages);
Method chebyshev(int stages);
Method uniform(int stages);

/// Reads a family ("gauss:3"), a list of nodes ("1/4,1/3") or a node polynomial ("poly:1,-1,1/6").
Method nodes(std::string_view text);

}  // namespace ahat
