#pragma once

#include <span>
#include <string_view>

#include "ahat/method.hpp"

#include "exact/polynomial.hpp"

namespace ahat::detail {

/// Nodes for any number of stages, defined by their rational polynomial.
struct Family {
  std::string_view name;
  int fewest_stages;
  Polynomial (*node_polynomial)(int stages);
};

std::span<const Family> families();

/// By its name in any letter case. An unknown name throws an InputError that suggests the nearest.
const Family& find_family(std::string_view name);

Method member(const Family& family, int stages);

}  // namespace ahat::detail
