#pragma once

#include <string>

#include "ahat/error.hpp"
#include "ahat/method.hpp"
#include "ahat/relaxation.hpp"

namespace ahat {

/// A dissipative problem needs an Â-stable method, and a dispersive one an Î-stable method.
enum class ProblemClass { dissipative, dispersive };

/// The one way round the gate. Every result made with it says so.
struct Uncertified {
  explicit Uncertified() = default;
};
inline constexpr Uncertified uncertified{};

/// The gate's refusal: it names the notion that fails, a witness, and a method to use instead.
class StabilityError : public Error {
 public:
  using Error::Error;
};

/// A method's passage through the gate. Only certify() makes one.
class Certificate {
 public:
  const Method& method() const;
  ProblemClass problem_class() const;
  /// False if the gate was bypassed.
  bool certified() const;
};

/// Throws StabilityError unless the method is proved stable for the class.
Certificate certify(const Method& method, ProblemClass problem_class);
Certificate certify(const Relaxation& relaxation, ProblemClass problem_class);

Certificate certify(const Method& method, ProblemClass problem_class, Uncertified);
Certificate certify(const Relaxation& relaxation, ProblemClass problem_class, Uncertified);

}  // namespace ahat
