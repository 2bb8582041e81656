#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace ahat {

/// The base of everything that ahat throws.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An argument breaks a rule. The message gives its name, its value and the rule.
class InputError : public Error {
 public:
  explicit InputError(const std::string& message) : Error(message) {}
  InputError(std::string field, const std::string& message)
      : Error(message), field_(std::move(field)) {}

  /// The option at fault, such as "damping"; empty when no single one is.
  const std::string& field() const { return field_; }

 private:
  std::string field_;
};

}  // namespace ahat
