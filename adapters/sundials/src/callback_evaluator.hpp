#pragma once

#include <span>
#include <utility>
#include <vector>

#include "ahat/detail/layout.hpp"
#include "ahat/detail/term.hpp"

#include "remainder.hpp"

namespace ahat::sundials {

/// Evaluates a Remainder for the integrators. Whole stages are evaluated when an iteration is
/// prepared, and handed out by tiles. The layout has the natural order and one thread.
///
/// Collocation sees g as the term G. A linearly implicit step sees g(t, y) = N y + g(t, 0).
class CallbackEvaluator final : public detail::TermEvaluator {
 public:
  CallbackEvaluator(Remainder remainder, const detail::Layout& layout, int stages);

  void set_times(std::span<const double> times) override;
  void prepare_rate(const detail::Fields& u, const detail::Fields* z) override;
  void prepare(const detail::Fields& u, const detail::Fields* z) override;

  void rate(std::size_t tile, detail::ConstTile u, detail::ConstTile z,
            detail::Tile n) const override;
  void evaluate(std::size_t tile, detail::ConstTile u, detail::ConstTile z,
                detail::Tile g) const override;
  void add_source(std::size_t tile, detail::Tile g) const override;

 private:
  /// A column for each stage, worked out when it is first needed.
  struct Cached {
    Eigen::MatrixXd values;
    bool known = false;
  };

  void gather_stages(const detail::Fields& u, const detail::Fields* z);
  void evaluate(const Eigen::MatrixXd& stages, Eigen::MatrixXd& g) const;
  const Eigen::MatrixXd& source() const;
  const Eigen::MatrixXd& derivative() const;
  void add_to_tile(const Eigen::MatrixXd& values, std::size_t tile, detail::Tile out) const;

  Remainder g_;
  const detail::Layout& layout_;
  std::vector<double> times_;
  Eigen::MatrixXd stages_;
  Eigen::MatrixXd values_;  ///< g or N at the stages
  bool holds_g_ = false;    ///< whether values_ is g, which includes the source
  mutable Cached source_;
  mutable Cached derivative_;
};

}  // namespace ahat::sundials
