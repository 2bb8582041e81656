#pragma once

#include <string>

#include <gmock/gmock.h>

#include "ahat/error.hpp"
#include "ahat/vector.hpp"

namespace ahat::testing {

template <class A, class B>
double relative_error(const A& computed, const B& truth) {
  return (computed - truth).norm() / truth.norm();
}

/// Matches a callable that throws an InputError for `field`, with `text` in its message.
inline auto Refuses(const std::string& field, const std::string& text) {
  using namespace ::testing;
  return Throws<InputError>(
      AllOf(Property(&InputError::field, field), Property(&InputError::what, HasSubstr(text))));
}

}  // namespace ahat::testing
