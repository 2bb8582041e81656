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

void Archive::fields(const std::string& name, const Layout& layout, Fields& values) {
  std::vector<double> natural(layout.points() * values.shape().reals());
  for (int i = 0; i < values.count(); ++i) {
    if (!loading()) {
      layout.for_each_tile(
          [&](std::size_t tile) { layout.gather(tile, values[tile].field(i), natural.data()); });
    }
    field(name + '_' + std::to_string(i), natural);
    if (loading()) {
      layout.for_each_tile(
          [&](std::size_t tile) { layout.scatter(tile, natural.data(), values[tile].field(i)); });
    }
  }
}

}  // namespace ahat::detail
