#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

namespace ahat::detail {

/// The consecutive items, of `total`, that one rank holds.
struct LocalRange {
  std::size_t first = 0;
  std::size_t count = 0;
  std::size_t total = 0;

  std::size_t end() const { return first + count; }
  bool holds(std::size_t item) const { return item >= first && item < end(); }
  bool is_all() const { return count == total; }

  /// The same range, when each item consists of `size` smaller ones.
  LocalRange times(std::size_t size) const { return {first * size, count * size, total * size}; }
};

/// Values on their way to another rank, or the room for those that come from it.
struct Message {
  int rank;
  std::span<double> values;
};

/// The processes among which a state is divided. This class itself stands for a single process.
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

  /// The number of ranks that use this machine's memory.
  virtual int on_this_machine() const { return 1; }

  /// MPI's handle of their communicator, as MPI_Comm_c2f gives it. Empty if they do not use MPI.
  virtual std::optional<int> communicator() const { return std::nullopt; }

  /// The local ranges follow the order of the ranks, and differ in size by at most one item.
  LocalRange local_range(std::size_t total) const { return local_range(total, rank()); }
  LocalRange local_range(std::size_t total, int rank) const {
    const std::size_t first = total * rank / size();
    return {first, total * (rank + 1) / size() - first, total};
  }

  /// The rank whose local range holds an item.
  int owner(std::size_t item, std::size_t total) const {
    return static_cast<int>(((item + 1) * size() - 1) / total);
  }

  // All ranks call the rest together, in the same order, and get the same bits. If a rank has
  // failed instead, the call throws on the others, so that none waits for ever.

  virtual double sum(double term) const { return term; }
  virtual double largest(double term) const { return term; }
  virtual void keep_largest(std::span<double> /*terms*/) const {}
  bool any(bool holds) const { return largest(holds ? 1 : 0) > 0; }

  /// Returns once all ranks have come here.
  void barrier() const { sum(0); }

  /// Gives every rank the first one's text.
  virtual void broadcast(std::string& /*text*/) const {}

  /// Messages between two ranks arrive in their order. A rank must not send one to itself.
  virtual void exchange(std::span<const Message> /*out*/, std::span<const Message> /*in*/) const {}
};

}  // namespace ahat::detail
