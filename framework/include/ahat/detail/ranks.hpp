#pragma once

#include <cstddef>
#include <string>

namespace ahat::detail {

/// The processes among which a state is divided. This class itself stands for a single process.
///
/// All ranks call the members below size() together, in the same order, and get the same result.
/// If a rank has failed instead, the call throws on the others, so that none waits for ever.
class Ranks {
 public:
  virtual ~Ranks() = default;

  static const Ranks& alone() {
    static const Ranks one;
    return one;
  }

  bool is_first() const { return rank() == 0; }
  virtual int rank() const { return 0; }
  virtual int size() const { return 1; }

  virtual double sum(double term) const { return term; }
  virtual double largest(double term) const { return term; }
  bool any(bool holds) const { return largest(holds ? 1 : 0) > 0; }

  /// Returns once all ranks have come here.
  void meet() const { sum(0); }

  /// Gives every rank the first one's text.
  virtual void broadcast(std::string& /*text*/) const {}
};

/// The consecutive items, of `total`, that this rank holds.
struct Share {
  std::size_t first = 0;
  std::size_t count = 0;
  std::size_t total = 0;
};

}  // namespace ahat::detail
