#include "stability/analysis.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "ahat/detail/evidence.hpp"

#include "stability/axis.hpp"
#include "stability/modulus_witness.hpp"

namespace ahat::detail {

namespace {

bool is_hat(Notion notion) { return notion == Notion::a_hat || notion == Notion::i_hat; }

JudgedNeighbour judge(const Neighbour& neighbour) {
  return {neighbour.description, neighbour.kind, decide(neighbour.triple)};
}

/// The leftmost root, or the leftmost on the axis, in the upper half-plane.
std::complex<double> offender(const std::vector<ComplexFloat>& roots, bool on_axis) {
  const auto root =
      std::ranges::find_if(roots, [&](const auto& z) { return !on_axis || z.re.sign() == 0; });
  return {root->re.to_double(), abs(root->im).to_double()};
}

}  // namespace

const std::vector<ComplexFloat>& Analysis::singularities() const {
  return singularities_.get([&] { return complex_roots(decision_.Q); });
}

const std::vector<ComplexFloat>& Analysis::poles() const {
  if (decision_.q == decision_.Q) return singularities();
  return poles_.get([&] { return complex_roots(decision_.q); });
}

const ResolventNorms& Analysis::resolvent() const {
  return resolvent_.get(
      [&] { return make_resolvent(method_, decision_, precision_of(singularities())); });
}

const std::optional<JudgedNeighbour>& Analysis::lookalike() const {
  return lookalike_.get([&] {
    const auto neighbour = method_.lookalike();
    return neighbour ? std::optional(judge(*neighbour)) : std::nullopt;
  });
}

Witness Analysis::witness(Notion notion) const {
  if (!is_hat(notion)) {
    Witness found = plain_witness(notion);
    found.within_rounding = passing_neighbour(notion, found.kind);
    return found;
  }
  // A part that clearly fails is reported before one that fails only within the input's rounding.
  std::vector<Witness> failures;
  for (const Notion part : parts(notion)) {
    if (decision_.holds(part)) continue;
    Witness& found = failures.emplace_back(witness(part));
    found.reason = fmt::format("{} fails: {}", symbol(part), found.reason);
  }
  return std::ranges::min(failures, {},
                          [](const auto& w) { return w.within_rounding.has_value(); });
}

Witness Analysis::plain_witness(Notion notion) const {
  if (notion != Notion::a && notion != Notion::i) return resolvent_witness(notion);
  // Where both are wrong, the pole is the stronger reason.
  if (notion == Notion::i || decision_.poles.left == 0) {
    return modulus_witness_.get([&] { return modulus_witness(decision_, poles()); });
  }
  const std::complex<double> z = offender(poles(), false);
  return {.kind = Witness::Kind::pole,
          .z = z,
          .reason = fmt::format("R has a pole at z = {}, left of the axis", to_string(z))};
}

Witness Analysis::resolvent_witness(Notion notion) const {
  const bool half_plane = notion == Notion::as || notion == Notion::asi;
  const bool weights = notion == Notion::as || notion == Notion::is;
  const auto in_the_way = [&](const RootCount& n) { return n.axis + (half_plane ? n.left : 0); };
  if (in_the_way(decision_.singularities) == 0) {
    const int growth = weights ? decision_.weight_growth : decision_.resolvent_growth;
    return {
        .kind = Witness::Kind::growth,
        .reason = fmt::format("{}(I − zA)⁻¹ grows like |z|{} at infinity", weights ? "z bᵀ" : "",
                              growth == 1 ? "" : fmt::format("^{}", growth))};
  }
  const std::complex<double> z = offender(singularities(), !half_plane);
  const bool removable = weights && in_the_way(decision_.weight_poles) == 0;
  return {.kind = Witness::Kind::singularity,
          .z = z,
          .reason = fmt::format("I − zA is singular at z = {}{}", to_string(z),
                                removable ? "; the singularity of z bᵀ(I − zA)⁻¹ is removable, but "
                                            "the definition asks for invertibility"
                                          : ""),
          .removable = removable};
}

std::optional<std::string> Analysis::passing_neighbour(Notion notion, Witness::Kind kind) const {
  // If the input looks like a rounded exact method, only that method's verdict counts.
  if (const auto& meant = lookalike()) {
    if (!meant->decision.holds(notion)) return std::nullopt;
    return fmt::format("these look like {}, for which it holds", meant->description);
  }
  const auto& neighbours = neighbours_.get([&] {
    std::vector<JudgedNeighbour> judged;
    for (const Neighbour& n : method_.neighbours(decision_.weight_slope))
      judged.push_back(judge(n));
    return judged;
  });
  for (const JudgedNeighbour& neighbour : neighbours) {
    if (neighbour.kind == Neighbour::Kind::shifted && kind == Witness::Kind::growth) continue;
    if (neighbour.decision.holds(notion)) return "it holds for " + neighbour.description;
  }
  return std::nullopt;
}

double Analysis::supremum(const RationalNorm& norm) const {
  const auto& grid =
      grid_.get([&] { return axis_grid(singularities(), precision_of(singularities())); });
  return highest(sample_with_peaks(std::cref(norm), grid, 0.9)).value.to_double();
}

double Analysis::bound(Notion notion) const {
  // By the maximum principle, the supremum over the half-plane is that over the axis.
  using enum Notion;
  if (notion == a || notion == i) return 1;  // R(0)
  if (notion == as || notion == is) {
    return weight_bound_.get([&] { return supremum(resolvent().weights); });
  }
  if (notion == asi || notion == isi) {
    return matrix_bound_.get([&] { return supremum(resolvent().matrix); });
  }
  return std::max({bound(i), bound(is), bound(isi)});
}

}  // namespace ahat::detail
