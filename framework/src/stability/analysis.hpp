#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ahat/stability.hpp"

#include "exact/complex_roots.hpp"
#include "stability/decision.hpp"
#include "stability/resolvent.hpp"

namespace ahat::detail {

/// A neighbour of the method, with its own verdicts.
struct JudgedNeighbour {
  std::string description;
  Neighbour::Kind kind;
  Decision decision;
};

/// All that is known of one method's stability. The method owns it. The decision is made at once,
/// since certify() needs it. The rest only explains it, and is computed on demand.
class Analysis {
 public:
  explicit Analysis(const RungeKutta& method)
      : method_(method), decision_(decide(method.triple())) {}

  const Decision& decision() const { return decision_; }

  const std::vector<ComplexFloat>& singularities() const;
  const std::vector<ComplexFloat>& poles() const;
  const ResolventNorms& resolvent() const;
  const std::optional<JudgedNeighbour>& lookalike() const;

  /// The notion must fail.
  Witness witness(Notion notion) const;
  /// The notion must hold.
  double bound(Notion notion) const;

 private:
  Witness plain_witness(Notion notion) const;
  Witness resolvent_witness(Notion notion) const;
  std::optional<std::string> passing_neighbour(Notion notion, Witness::Kind kind) const;
  double supremum(const RationalNorm& norm) const;

  const RungeKutta& method_;
  Decision decision_;
  Lazy<std::vector<ComplexFloat>> singularities_;
  Lazy<std::vector<ComplexFloat>> poles_;
  Lazy<ResolventNorms> resolvent_;
  Lazy<std::vector<Float>> grid_;
  Lazy<Witness> modulus_witness_;
  Lazy<double> matrix_bound_;
  Lazy<double> weight_bound_;
  Lazy<std::optional<JudgedNeighbour>> lookalike_;
  Lazy<std::vector<JudgedNeighbour>> neighbours_;
};

inline const Analysis& analysis_of(const RungeKutta& method) {
  return method.analysis.get([&] { return Analysis(method); });
}

}  // namespace ahat::detail
