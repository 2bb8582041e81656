#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/reports/method_analysis.hpp"
#include "ahat/detail/text.hpp"

#include "stability/typeset.hpp"

namespace ahat::detail::reports {
namespace {

std::string labelled(std::string_view label, std::string_view text) {
  return wrap(fmt::format("  {}{:{}}", label, "", 8 - count_characters(label)), text);
}

std::string node_list(const std::vector<double>& c) {
  if (c.size() <= 8) return fmt::format("≈ {:.6g}", fmt::join(c, ", "));
  return fmt::format("≈ {:.6g}, …, {:.6g}", fmt::join(c.begin(), c.begin() + 4, ", "), c.back());
}

std::string polynomials(const MethodAnalysis& analysis) {
  const Evidence& e = analysis.evidence;
  std::string text = labelled("c", node_list(analysis.c));
  if (analysis.is_collocation()) {
    text += labelled("π(x)", equals_polynomial(e.node_polynomial, 'x', Powers::descending));
  }
  text += labelled("χ_A(x)", (analysis.is_collocation() ? "= τ(π)/s! " : "") +
                                 equals_polynomial(e.characteristic, 'x', Powers::descending));
  text += labelled("Q(z)", "= det(I − zA) " + equals_polynomial(e.Q, 'z'));
  if (e.cancelled.size() == 1) {
    text += labelled("R(z)", "= p(z)/q(z) in lowest terms, where q = Q");
  } else {
    text += labelled("R(z)", "= p(z)/q(z) in lowest terms, after cancelling Q/q " +
                                 equals_polynomial(e.cancelled, 'z'));
    text += labelled("q(z)", equals_polynomial(e.q, 'z'));
  }
  text += labelled("p(z)", equals_polynomial(e.p, 'z'));
  return text + labelled("R(∞)", e.at_infinity ? equals_number(*e.at_infinity) : "= ∞");
}

std::string fact_on_the_axis(const MethodAnalysis& analysis) {
  const auto& E = analysis.evidence.E;
  const auto negative = [](const Number& x) { return x.decimal.starts_with('-'); };
  std::string_view consequence = "It takes negative values, and there |R| > 1.";
  if (E.empty()) {
    consequence = "So |R| = 1 on the whole axis.";
  } else if (std::ranges::none_of(E, negative)) {
    consequence = "No coefficient is negative, so |R| ≤ 1 on the axis.";
  } else if (analysis.stability.holds(Notion::i)) {
    consequence = "It never changes sign (Sturm), so |R| ≤ 1 on the axis.";
  }
  return fmt::format("E(y) = |q(iy)|² − |p(iy)|² {}. {}", equals_polynomial(E, 'y', Powers::even),
                     consequence);
}

std::string roots_of(char name, const RootCount& count, const Roots& roots) {
  if (roots.empty()) return fmt::format("{} has no roots.", name);
  std::vector<std::string> places;
  if (count.left > 0) places.push_back(fmt::format("{} left of", count.left));
  if (count.axis > 0) places.push_back(fmt::format("{} on", count.axis));
  if (count.right > 0) places.push_back(fmt::format("{} right of", count.right));
  const std::string where =
      count.right == std::ssize(roots) ? "all right of" : list_of(places, "and");
  return fmt::format("{} has {} root{}, {} the axis (Routh–Hurwitz): {}.", name, roots.size(),
                     roots.size() == 1 ? "" : "s", where, list_roots(roots));
}

std::string fact_on_roots(const Evidence& e) {
  std::string text = roots_of('Q', e.singularity_count, e.singularities);
  if (e.cancelled.size() > 1) text += " " + roots_of('q', e.pole_count, e.poles);
  return text;
}

std::string behaviour(int growth) {
  if (growth < 0) return "tends to 0";
  if (growth == 0) return "stays bounded";
  return growth == 1 ? "grows like |z|" : fmt::format("grows like |z|^{}", growth);
}

std::string fact_at_infinity(const MethodAnalysis& analysis) {
  const Evidence& e = analysis.evidence;
  const int degree = static_cast<int>(e.Q.size()) - 1;
  return fmt::format(
      "Q has degree {}, and adj(I − zA) and z bᵀadj(I − zA) have degrees {} and {}. So at infinity "
      "(I − zA)⁻¹ {} and z bᵀ(I − zA)⁻¹ {}.",
      degree, degree + e.resolvent_growth, degree + e.weight_growth, behaviour(e.resolvent_growth),
      behaviour(e.weight_growth));
}

/// The numbers of the facts that settle a notion.
std::string_view facts_behind(const Stability& stability, Notion notion) {
  if (const auto witness = stability.witness(notion)) {
    if (witness->kind == Witness::Kind::modulus) return "1";
    return witness->kind == Witness::Kind::growth ? "3" : "2";
  }
  if (notion == Notion::i) return "1";
  return notion == Notion::a ? "1, 2" : "2, 3";
}

std::string verdicts(const Stability& stability, Notion hat) {
  std::string text;
  const auto verdict = [&](Notion notion) { return stability.holds(notion) ? "holds" : "FAILS"; };
  for (const Notion part : parts(hat)) {
    text += wrap(fmt::format("  {:4} {} by {:5} ", symbol(part), verdict(part),
                             facts_behind(stability, part)),
                 justification(stability, part));
  }
  return text + fmt::format("  {}    {}\n", symbol(hat), verdict(hat));
}

std::string sufficient_test(const MethodAnalysis& analysis) {
  const Evidence& e = analysis.evidence;
  std::string text = "The sufficient test of Dujardin and Lacroix-Violet ";
  if (e.sufficient_test) return text + "passes too.";
  if (!analysis.stability.holds(Notion::i)) return text + "fails too, by 1.";
  if (e.singularity_count.left + e.singularity_count.axis > 0) return text + "fails too, by 2.";
  return text + "cannot pass it, since χ_A has the root 0.";
}

}  // namespace

std::string description(const MethodAnalysis& analysis) {
  const Properties& p = analysis.properties;
  const auto whether = [](bool yes) { return yes ? "" : "not "; };
  std::string text =
      fmt::format("{} with {} stage{}, order {}{}, stage order {}; {}symmetric, {}symplectic",
                  analysis.is_collocation() ? "collocation" : "a tableau", analysis.c.size(),
                  analysis.c.size() == 1 ? "" : "s", p.order_is_sharp ? "" : "at least ", p.order,
                  p.stage_order, whether(p.symmetric), whether(p.symplectic));
  if (!analysis.is_collocation() && analysis.evidence.rounding > 0) {
    text += " (all to within the rounding of its entries";
    text += p.exact_order < p.order
                ? fmt::format("; taken exactly, its order is {})", p.exact_order)
                : ")";
  }
  if (analysis.stability.l_stable()) return text + "; L-stable.";
  const auto& limit = analysis.evidence.at_infinity;
  const bool nearly = analysis.evidence.rounding > 0 && limit &&
                      std::abs(std::strtod(limit->decimal.c_str(), nullptr)) < 1e-6;
  return text + (nearly ? "; not L-stable as given, though |R(∞)| < 1e-6." : "; not L-stable.");
}

std::string justification(const Stability& stability, Notion notion) {
  if (const auto witness = stability.witness(notion)) {
    return witness->reason + (witness->within_rounding ? " (within rounding)" : "");
  }
  if (notion == Notion::a || notion == Notion::i) return "sup |R| = 1";
  const bool weights = notion == Notion::as || notion == Notion::is;
  return fmt::format("sup ‖{}(I − zA)⁻¹‖ = {:.5g}", weights ? "z bᵀ" : "",
                     stability.bound(notion).value_or(0));
}

std::string conclusion(const Stability& stability) {
  if (stability.holds(Notion::a_hat)) {
    return "Â- and Î-stable: fit for dissipative and for dispersive problems.";
  }
  if (stability.holds(Notion::i_hat)) {
    return "Î-stable but not Â-stable: fit for dispersive problems, and refused for heat, damping "
           "and absorption.";
  }
  return "Neither Â- nor Î-stable: refused for every problem.";
}

std::string rounding_note(const MethodAnalysis& analysis) {
  if (analysis.evidence.rounding == 0) return "";
  std::map<std::string, std::vector<std::string>> excused;
  std::vector<std::string> real;
  for (const Notion hat : {Notion::i_hat, Notion::a_hat}) {
    for (const Notion part : parts(hat)) {
      const auto witness = analysis.stability.witness(part);
      if (!witness) continue;
      (witness->within_rounding ? excused[*witness->within_rounding] : real)
          .emplace_back(symbol(part));
    }
  }

  std::vector<std::string> sentences;
  sentences.reserve(excused.size() + 3);
  for (const auto& [neighbour, notions] : excused) {
    sentences.push_back(
        fmt::format("The failure of {} lies within the rounding of the input ({:.0e}): {}.",
                    list_of(notions, "and"), analysis.evidence.rounding, neighbour));
  }
  if (const auto meant = analysis.stability.looks_like(); meant && excused.empty()) {
    sentences.push_back(
        fmt::format("The input is taken exactly as given, but these look like {}.", *meant));
  }
  std::vector<std::string> by_rounding;
  for (const Notion notion : analysis.evidence.holding_by_rounding)
    by_rounding.emplace_back(symbol(notion));
  if (!by_rounding.empty()) {
    sentences.push_back(
        fmt::format("That exact method fails {}, which the input passes only by its rounding.",
                    list_of(by_rounding, "and")));
  }
  if (!real.empty()) {
    sentences.push_back(fmt::format(
        "No method that was tried within the rounding passes {}, so that failure looks real.",
        list_of(real, "or")));
  }
  return fmt::format("{}", fmt::join(sentences, " "));
}

std::string proof(const MethodAnalysis& analysis) {
  const Stability& stability = analysis.stability;
  std::string text = abridge(stability.name(), 100) + '\n' + wrap("  ", description(analysis));
  text += '\n' + polynomials(analysis) + '\n';
  text += wrap("  1. ", fact_on_the_axis(analysis));
  text += wrap("  2. ", fact_on_roots(analysis.evidence));
  text += wrap("  3. ", fact_at_infinity(analysis));
  text += "\nOn the imaginary axis\n" + verdicts(stability, Notion::i_hat);
  text += "On the closed left half-plane\n" + verdicts(stability, Notion::a_hat);
  text += '\n' + wrap("", conclusion(stability));
  if (const std::string note = rounding_note(analysis); !note.empty()) text += wrap("", note);
  text += wrap("", sufficient_test(analysis));
  if (analysis.report) text += fmt::format("Report: {}\n", analysis.report->string());
  return text;
}

}  // namespace ahat::detail::reports
