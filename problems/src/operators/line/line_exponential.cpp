#include "operators/line/line_exponential.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "operators/factors.hpp"

namespace ahat::detail {
namespace {

/// A step repeats a few times τ, whose factors cost a fifth of a substep. So the tables of the last
/// so many are kept, unless they are too long to be read faster than they are made.
constexpr std::size_t kept_tables = 32;
constexpr std::size_t longest_kept_table = 8192;

class LineExponential final : public Exponential {
 public:
  LineExponential(const Layout& layout, const std::shared_ptr<const LineModes>& modes,
                  std::complex<double> c)
      : coefficient_(c), line_(layout, modes, 1), part_(RowFourier::most_factors) {
    const std::size_t places = modes->eigenvalues.size();
    if (places > longest_kept_table) return;
    for (std::size_t k = 0; k < kept_tables; ++k) kept_.push_back({NAN, FactorTable(places)});
  }

  double spectral_radius() const override {
    return -std::abs(coefficient_) * std::ranges::min(line_.modes().eigenvalues);
  }

  void start(TileVisitor fill, double tau) override { advance(fill, tau); }

  void advance(TileVisitor change, double tau) override {
    line_.update(change);
    if (kept_.empty()) {
      return line_.filter(0, [&](std::size_t first, std::size_t count) {
        return tabulate(tau, first, count, part_);
      });
    }
    const ModeFactors factors = kept_factors(tau);
    line_.filter(0, [&](std::size_t first, std::size_t) { return factors.from(first); });
  }

  void finish(TileVisitor take) override { line_.update(take); }

 private:
  struct Kept {
    double tau;
    FactorTable table;
  };

  ModeFactors tabulate(double tau, std::size_t first, std::size_t count, FactorTable& table) const {
    const LineModes& modes = line_.modes();
    return table.exponentials(tau * coefficient_, &modes.eigenvalues[first], count,
                              modes.normalisation());
  }

  ModeFactors kept_factors(double tau) {
    const auto found = std::ranges::find(kept_, tau, &Kept::tau);
    if (found != kept_.end()) return found->table.factors();
    Kept& oldest = kept_[made_++ % kept_tables];
    oldest.tau = tau;
    return tabulate(tau, 0, line_.modes().eigenvalues.size(), oldest.table);
  }

  std::complex<double> coefficient_;
  LineFilter line_;
  FactorTable part_;  ///< for the factors that a filter asks for at once, if none are kept
  std::vector<Kept> kept_;
  std::size_t made_ = 0;
};

}  // namespace

std::unique_ptr<Exponential> line_exponential(const Layout& layout,
                                              const std::shared_ptr<const LineModes>& modes,
                                              std::complex<double> c) {
  return std::make_unique<LineExponential>(layout, modes, c);
}

}  // namespace ahat::detail
