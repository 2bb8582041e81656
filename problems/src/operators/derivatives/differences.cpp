#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "ahat/detail/parallel.hpp"

#include "domains/geometry.hpp"
#include "operators/derivatives/axis_map.hpp"

namespace ahat::detail {
namespace {

/// The points that a thread takes at a time. A fixed number keeps rounding apart from the threads.
constexpr std::size_t points_per_run = 4096;

/// The first or second derivative at 0 of Lagrange's polynomial for `node`, on the integers from
/// `first` to `last`.
double lagrange_derivative(int order, std::ptrdiff_t node, std::ptrdiff_t first,
                           std::ptrdiff_t last) {
  std::array<double, 3> taylor{1, 0, 0};
  double denominator = 1;
  for (std::ptrdiff_t other = first; other <= last; ++other) {
    if (other == node) continue;
    const auto root = static_cast<double>(other);
    taylor = {-root * taylor[0], taylor[0] - root * taylor[1], taylor[1] - root * taylor[2]};
    denominator *= static_cast<double>(node - other);
  }
  return order * taylor[order] / denominator;
}

/// All weights multiply the difference of a neighbour and the point itself, which is exact for
/// smooth functions.
class AxisDifferences final : public AxisMap {
 public:
  AxisDifferences(const Axis& axis, Scheme scheme, const AxisDerivative& derivative,
                  const AxisLines& lines)
      : lines_(lines),
        reach_(std::ssize(stencil_weights(scheme))),
        parity_(derivative.order == 1 ? -1 : 1) {
    const double scale = std::pow(spacing(axis), -derivative.order);
    for (std::ptrdiff_t d = 1; d <= reach_; ++d) {
      central_[d - 1] = scale * lagrange_derivative(derivative.order, d, -reach_, reach_);
    }
    const bool is_one_sided = derivative.beyond == Continuation::unknown;
    const std::ptrdiff_t width =
        is_one_sided ? static_cast<std::ptrdiff_t>(one_sided_width(scheme, derivative.order))
                     : 2 * reach_ + 1;
    for (std::ptrdiff_t j = 0; j < axis.points; ++j) {
      if (j >= reach_ && j + reach_ < axis.points) continue;
      const std::ptrdiff_t first = !is_one_sided ? -reach_
                                   : j < reach_  ? -j
                                                 : axis.points - width - j;
      EdgeRow& row = edges_.emplace_back(EdgeRow{static_cast<std::size_t>(j), {}});
      for (std::ptrdiff_t d = first; d < first + width; ++d) {
        if (d == 0) continue;
        Image source = image(axis, j + d, derivative.beyond);
        if (derivative.is_cut_off && source.sign < 0) source.sign = 0;
        row.neighbours.push_back(
            {source, scale * lagrange_derivative(derivative.order, d, first, first + width - 1)});
      }
    }
  }

  void apply(const Planes& in, const Planes& out) override {
    const std::size_t margin = reach_ * lines_.stride;
    const std::size_t inner = lines_.size() - std::min(lines_.size(), 2 * margin);
    const std::size_t runs = (inner + points_per_run - 1) / points_per_run;
    parallel_for(runs, lines_.threads, [&](std::size_t run, int) {
      const std::size_t first = margin + run * points_per_run;
      const auto count =
          static_cast<std::ptrdiff_t>(std::min(points_per_run, margin + inner - first));
      for (int p = 0; p < in.count; ++p) {
        dispatch([&](auto) {
          reach_ == 1 ? central<1>(in[p] + first, out[p] + first, count)
                      : central<2>(in[p] + first, out[p] + first, count);
        });
      }
    });
    parallel_for(lines_.outer, lines_.threads, [&](std::size_t block, int) {
      const std::size_t first = block * lines_.points * lines_.stride;
      for (int p = 0; p < in.count; ++p) at_edges(in[p] + first, out[p] + first);
    });
  }

 private:
  struct Neighbour {
    Image source;
    double weight;
  };

  /// The difference at a point whose central neighbours are not all on the line.
  struct EdgeRow {
    std::size_t point;
    std::vector<Neighbour> neighbours;
  };

  /// Runs on over the ends of the lines, where at_edges() then overwrites it.
  template <int reach>
  void central(const double* __restrict u, double* __restrict out, std::ptrdiff_t count) const {
    const auto stride = static_cast<std::ptrdiff_t>(lines_.stride);
    const auto weights = central_;
    const double parity = parity_;
    for (std::ptrdiff_t j = 0; j < count; ++j) {
      double sum = 0;
      for (int d = 1; d <= reach; ++d) {
        sum += weights[d - 1] * ((u[j + d * stride] - u[j]) + parity * (u[j - d * stride] - u[j]));
      }
      out[j] = sum;
    }
  }

  void at_edges(const double* u, double* out) const {
    const std::size_t stride = lines_.stride;
    for (const EdgeRow& row : edges_) {
      for (std::size_t line = 0; line < stride; ++line) {
        const double own = u[row.point * stride + line];
        double sum = 0;
        for (const auto& [source, weight] : row.neighbours) {
          sum += weight * (source.sign * u[source.index * stride + line] - own);
        }
        out[row.point * stride + line] = sum;
      }
    }
  }

  AxisLines lines_;
  std::ptrdiff_t reach_;
  double parity_;
  std::array<double, longest_reach> central_{};
  std::vector<EdgeRow> edges_;
};

}  // namespace

std::size_t one_sided_width(Scheme scheme, int order) {
  return 2 * stencil_weights(scheme).size() + order;
}

std::unique_ptr<AxisMap> axis_differences(const Axis& axis, Scheme scheme,
                                          const AxisDerivative& derivative,
                                          const AxisLines& lines) {
  return std::make_unique<AxisDifferences>(axis, scheme, derivative, lines);
}

}  // namespace ahat::detail
