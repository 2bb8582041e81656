#pragma once

#include <memory>
#include <string>

#include "ahat/method.hpp"
#include "ahat/notion.hpp"

namespace ahat {

namespace detail {
class RungeKutta;
}

/// The verdicts on a method. Each is worked out once, and then shared by all copies of the method.
class Stability {
 public:
  explicit Stability(const Method& method);

  const std::string& name() const;
  int stages() const;

  /// Decided in exact arithmetic.
  bool holds(Notion notion) const;

 private:
  std::shared_ptr<const detail::RungeKutta> method_;
};

}  // namespace ahat
