#pragma once

#include <memory>
#include <span>
#include <vector>

#include "ahat/detail/archive.hpp"
#include "ahat/detail/coefficients.hpp"
#include "ahat/detail/model.hpp"

#include "field_norms.hpp"
#include "implicit/small_matrix.hpp"
#include "implicit/stage_equations.hpp"

namespace ahat::detail {

/// The fields Γ of a linearly implicit method: a polynomial γ(t_n + τh) = Σ_k g_k τ^k that follows
/// N(u(t)). Kept as its coefficients g, it is updated without the large entries of D, which at six
/// stages would cost three digits.
class ExtrapolatedRate {
 public:
  ExtrapolatedRate(const Model& model, const Certificate& certificate,
                   const StageCoefficients& coefficients, StepTerms true_terms, Work& work);

  /// The terms with γ in the place of N.
  StepTerms frozen_terms() { return {&frozen_stages_, &frozen_start_, &gamma_, direct_.get()}; }

  /// Makes γ interpolate N at the stages u + z_i of a step from t that used the true terms.
  void start(const Fields& u, const Fields& z, double t);

  /// Γ ← DΓ + θ N(u), for a step from t.
  void advance(const Fields& u, double t);

  /// Whether the last advance, over a step of h, found the extrapolation unstable.
  bool is_unstable(const Fields& u, double h);

  /// For a step `ratio` times as long as the one that Γ was made for.
  void rescale(double ratio);

  void serialize(Archive& archive);

 private:
  /// A problem's term, with the first fields of `gamma` as its rates. Its coupling stays as it is.
  class Frozen final : public TermEvaluator {
   public:
    Frozen(TermEvaluator& term, const Fields& gamma, bool has_coupling)
        : term_(term), gamma_(gamma), has_coupling_(has_coupling) {}

    void set_times(std::span<const double> times) override { term_.set_times(times); }
    void prepare(const Fields& u, const Fields* z) override {
      if (has_coupling_) term_.prepare(u, z);
    }
    void evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override;
    void add_source(std::size_t tile, Tile g) const override { term_.add_source(tile, g); }

   private:
    TermEvaluator& term_;
    const Fields& gamma_;
    bool has_coupling_;
  };

  const Layout& layout_;
  std::vector<double> corrector_;
  int zero_node_;  ///< its place among the nodes, or −1
  SmallMatrix from_stages_;
  SmallMatrix pascal_;
  SmallMatrix to_stages_;
  Fields polynomial_;  ///< g
  Fields gamma_;       ///< γ at the nodes other than 0
  std::unique_ptr<LinearStageSolver> direct_;
  StepTerms true_terms_;
  Frozen frozen_stages_;
  Frozen frozen_start_;
  FieldNorms miss_;            ///< of γ, at the end of a step, times |u|
  FieldNorms change_;          ///< of N, over that step, times |u|
  FieldNorms sizes_;           ///< of u
  double largest_change_ = 0;  ///< so far, over ‖u‖
  Work& work_;
};

}  // namespace ahat::detail
