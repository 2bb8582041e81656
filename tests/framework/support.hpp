#pragma once

#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "ahat/error.hpp"
#include "ahat/stability.hpp"

namespace ahat {

inline constexpr const char* sqrt7_nodes = "1/4,1/2-sqrt(7)/14,1/2,1/2+sqrt(7)/14,3/4";
inline constexpr const char* five_nodes = "1/4,1/3,1/2,2/3,3/4";
inline constexpr const char* all_eight = "A I AS ASI IS ISI Ahat Ihat";

/// The names of the notions that hold.
template <class RungeKutta>
std::string verdicts(const RungeKutta& method) {
  std::string names;
  for (const Notion notion : all_notions) {
    if (Stability(method).holds(notion)) (names += names.empty() ? "" : " ") += name(notion);
  }
  return names;
}

inline std::string member_name(const std::string& family, int stages) {
  return family + ':' + std::to_string(stages);
}

/// Matches a callable that throws an InputError with this text in its message.
inline auto IsBadInput(const std::string& text) {
  return ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(text));
}

/// Distinct whole numbers from first to last, in any order.
inline std::vector<int> distinct(std::mt19937& random, int count, int first, int last) {
  std::vector<int> numbers;
  while (std::ssize(numbers) < count) {
    const int number = first + static_cast<int>(random() % (last - first + 1));
    if (std::ranges::count(numbers, number) == 0) numbers.push_back(number);
  }
  return numbers;
}

inline std::string fractions(const std::vector<int>& numerators, int denominator) {
  std::string text;
  for (const int n : numerators) {
    text += (text.empty() ? "" : ",") + std::to_string(n) + '/' + std::to_string(denominator);
  }
  return text;
}

/// Numerators over 48 of nodes that are symmetric about 1/2.
inline std::vector<int> symmetric_numerators(std::mt19937& random, int stages, int first) {
  std::vector<int> numerators = distinct(random, stages / 2, first, 23);
  for (int k = 0; k < stages / 2; ++k) numerators.push_back(48 - numerators[k]);
  if (stages % 2 == 1) numerators.push_back(24);
  return numerators;
}

}  // namespace ahat
