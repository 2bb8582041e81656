#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace ahat {

/// The eight notions of stability, with R(z) = 1 + z bᵀ(I − zA)⁻¹𝟙. Those that start with "a" speak
/// of the closed left half-plane, and those that start with "i" of the imaginary axis.
enum class Notion {
  a,      ///< |R| ≤ 1
  i,      ///< the same on the axis
  as,     ///< I − zA is invertible and z bᵀ(I − zA)⁻¹ is bounded
  asi,    ///< I − zA is invertible and its inverse is bounded
  is,     ///< AS on the axis
  isi,    ///< ASI on the axis
  a_hat,  ///< A, AS and ASI
  i_hat,  ///< I, IS and ISI
};

inline constexpr std::array<Notion, 8> all_notions{Notion::a,     Notion::i,    Notion::as,
                                                   Notion::asi,   Notion::is,   Notion::isi,
                                                   Notion::a_hat, Notion::i_hat};

/// In ASCII, for files: "A", "ASI", "Ahat".
constexpr std::string_view name(Notion notion) {
  constexpr std::array names{"A", "I", "AS", "ASI", "IS", "ISI", "Ahat", "Ihat"};
  return names.at(static_cast<std::size_t>(notion));
}

/// For people: "A", "ASI", "Â".
constexpr std::string_view symbol(Notion notion) {
  if (notion == Notion::a_hat) return "Â";
  return notion == Notion::i_hat ? "Î" : name(notion);
}

/// The three notions that make up Â, or Î.
constexpr std::array<Notion, 3> parts(Notion hat) {
  if (hat == Notion::a_hat) return {Notion::a, Notion::as, Notion::asi};
  return {Notion::i, Notion::is, Notion::isi};
}

}  // namespace ahat
