#pragma once

#include <algorithm>
#include <barrier>
#include <numeric>
#include <span>
#include <thread>
#include <vector>

#include <gtest/gtest.h>

#include "ahat/detail/ranks.hpp"
#include "ahat/detail/threads.hpp"

namespace ahat::testing {

/// Ranks that are threads, so that many ways to divide a grid can be tried without MPI.
class ThreadRanks final : public detail::Ranks {
 public:
  /// Calls work(ranks) on each of `size` ranks, which have so many threads of their own.
  template <class Work>
  static void run(int size, const Work& work, int threads_each = 1) {
    Table table{std::barrier(size), std::vector<double>(size), std::vector<Parcels>(size)};
    std::vector<std::jthread> threads;
    threads.reserve(size);
    for (int rank = 0; rank < size; ++rank) {
      threads.emplace_back([&, rank] {
        detail::set_threads(threads_each);
        work(ThreadRanks(table, rank));
      });
    }
  }

  int rank() const override { return rank_; }
  int size() const override { return static_cast<int>(table_.terms.size()); }

  double sum(double term) const override {
    const std::vector<double> terms = gather(term);
    return std::accumulate(terms.begin(), terms.end(), 0.0);
  }
  double largest(double term) const override { return std::ranges::max(gather(term)); }

  void exchange(std::span<const detail::Message> out,
                std::span<const detail::Message> in) const override {
    table_.parcels[rank_] = out;
    table_.barrier.arrive_and_wait();
    std::vector<Parcels> unread = table_.parcels;
    for (const auto& [source, room] : in) {
      const auto sent = std::ranges::find(unread[source], rank_, &detail::Message::rank);
      if (source == rank_ || sent == unread[source].end() || sent->values.size() != room.size()) {
        ADD_FAILURE() << "rank " << rank_ << " expects a parcel that " << source << " did not send";
        break;
      }
      std::ranges::copy(sent->values, room.begin());
      unread[source] = {sent + 1, unread[source].end()};
    }
    for (const Parcels& rest : unread) {
      EXPECT_EQ(std::ranges::count(rest, rank_, &detail::Message::rank), 0);
    }
    table_.barrier.arrive_and_wait();
  }

 private:
  using Parcels = std::span<const detail::Message>;

  struct Table {
    std::barrier<> barrier;
    std::vector<double> terms;
    std::vector<Parcels> parcels;
  };

  ThreadRanks(Table& table, int rank) : table_(table), rank_(rank) {}

  std::vector<double> gather(double term) const {
    table_.terms[rank_] = term;
    table_.barrier.arrive_and_wait();
    std::vector<double> terms = table_.terms;
    table_.barrier.arrive_and_wait();
    return terms;
  }

  Table& table_;
  int rank_;
};

}  // namespace ahat::testing
