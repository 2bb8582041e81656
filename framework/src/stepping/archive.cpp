#include "ahat/detail/archive.hpp"

#include <vector>

#include "ahat/detail/layout.hpp"

namespace ahat::detail {

void Archive::complex(const std::string& name, std::complex<double>& value) {
  double re = value.real();
  double im = value.imag();
  number(name + "_re", re);
  number(name + "_im", im);
  value = {re, im};
}

/// A state is divided among the ranks component by component, so each goes by a name of its own.
void Archive::fields(const std::string& name, const Layout& layout, Fields& values) {
  std::vector<double> natural(layout.points() * values.shape().reals());
  for (int i = 0; i < values.count(); ++i) {
    if (!loading()) {
      layout.for_each_tile(
          [&](std::size_t tile) { layout.gather(tile, values[tile].field(i), natural.data()); });
    }
    const int components = values.shape().components;
    const std::size_t size = natural.size() / components;
    for (int c = 0; c < components; ++c) {
      std::string key = name + '_' + std::to_string(i);
      if (components > 1) key += '_' + std::to_string(c);
      field(key, std::span(natural).subspan(c * size, size));
    }
    if (loading()) {
      layout.for_each_tile(
          [&](std::size_t tile) { layout.scatter(tile, natural.data(), values[tile].field(i)); });
    }
  }
}

}  // namespace ahat::detail
