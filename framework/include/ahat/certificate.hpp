#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ahat/error.hpp"
#include "ahat/method.hpp"
#include "ahat/relaxation.hpp"
#include "ahat/splitting_method.hpp"
#include "ahat/stability.hpp"

namespace ahat {

/// A dissipative problem needs an Â-stable method, and a dispersive one an Î-stable method.
enum class ProblemClass { dissipative, dispersive };

constexpr Notion required_notion(ProblemClass problem_class) {
  return problem_class == ProblemClass::dissipative ? Notion::a_hat : Notion::i_hat;
}

/// The one way round the gate. Every result made with it says so.
struct Uncertified {
  explicit Uncertified() = default;
};
inline constexpr Uncertified uncertified{};

/// The gate's refusal: it names the notion that fails, a witness, and a method to use instead.
class StabilityError : public Error {
 public:
  StabilityError(const std::string& message, Notion required, std::vector<Notion> failed,
                 std::string alternative)
      : Error(message),
        required_(required),
        failed_(std::move(failed)),
        alternative_(std::move(alternative)) {}

  /// Â or Î.
  Notion required() const { return required_; }
  /// Those of its three parts that fail; none if the fault lies with the eigenvalues of D.
  const std::vector<Notion>& failed() const { return failed_; }
  /// A method that passes, as nodes() reads it, or splitting_method() if the refused one splits. It
  /// is empty if no method passes, because the equation is not semilinear.
  const std::string& alternative() const { return alternative_; }

 private:
  Notion required_;
  std::vector<Notion> failed_;
  std::string alternative_;
};

class Certificate;

namespace detail {
class Model;

/// The certificate of a method, for one problem of its class. Throws StabilityError if the proof
/// does not cover that problem, unless the gate was bypassed.
Certificate applied_to(const Model& model, Certificate certificate);
}  // namespace detail

/// A method's passage through the gate. Only certify() makes one.
class Certificate {
 public:
  /// Throws InputError for a splitting method, which has no nodes.
  const Method& method() const;
  /// Empty for the other integrators.
  const std::optional<SplittingMethod>& splitting() const { return splitting_; }
  /// Empty unless the method is linearly implicit.
  const std::optional<Relaxation>& relaxation() const { return relaxation_; }
  ProblemClass problem_class() const { return problem_class_; }
  /// False if the gate was bypassed.
  bool certified() const { return certified_; }

  /// Which terms of its problem the proof is about. It is empty unless this is a Stepper's.
  const std::string& covers() const { return covers_; }

  /// A sentence for each bound that the class needs and that passes 1e6: such a method is stable,
  /// but may amplify errors that much. The first call computes the bounds.
  std::vector<std::string> warnings() const;

 private:
  Certificate(Method method, std::optional<Relaxation> relaxation, ProblemClass problem_class,
              bool certified);
  Certificate(SplittingMethod splitting, ProblemClass problem_class, bool certified);

  friend Certificate detail::applied_to(const detail::Model&, Certificate);
  friend Certificate certify(const Method&, ProblemClass);
  friend Certificate certify(const Relaxation&, ProblemClass);
  friend Certificate certify(const Method&, ProblemClass, Uncertified);
  friend Certificate certify(const Relaxation&, ProblemClass, Uncertified);
  friend Certificate certify(const SplittingMethod&, ProblemClass);
  friend Certificate certify(const SplittingMethod&, ProblemClass, Uncertified);

  std::optional<Method> method_;
  std::optional<SplittingMethod> splitting_;
  std::optional<Relaxation> relaxation_;
  ProblemClass problem_class_;
  bool certified_;
  std::string covers_;
};

/// Throws StabilityError unless the method is proved stable for the class.
void require(const Stability& stability, ProblemClass problem_class);

/// The gate. A Relaxation must also have the eigenvalues of D inside the unit circle, or be
/// Besse's. The verdict is kept with the method, so asking again costs next to nothing.
Certificate certify(const Method& method, ProblemClass problem_class);
Certificate certify(const Relaxation& relaxation, ProblemClass problem_class);

/// The gate for splitting. The class is that of L alone, since the pointwise terms are bounded on
/// every grid. If L is dissipative, no substep of it may go backward.
Certificate certify(const SplittingMethod& method, ProblemClass linear_class);

Certificate certify(const SplittingMethod& method, ProblemClass linear_class, Uncertified);
Certificate certify(const Method& method, ProblemClass problem_class, Uncertified);
Certificate certify(const Relaxation& relaxation, ProblemClass problem_class, Uncertified);

}  // namespace ahat
