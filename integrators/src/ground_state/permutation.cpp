#include "ground_state/permutation.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

#include "ahat/detail/checks.hpp"

namespace ahat::detail::ground {
namespace {

std::size_t total(const std::vector<std::size_t>& counts) {
  return std::accumulate(counts.begin(), counts.end(), std::size_t{0});
}

/// Cuts an array into a message for each rank, of counts[rank] items of `width` doubles.
std::vector<Message> messages(double* values, const std::vector<std::size_t>& counts, int width) {
  std::vector<Message> result;
  for (int rank = 0; rank < std::ssize(counts); values += width * counts[rank++]) {
    if (counts[rank] > 0) result.push_back({rank, {values, width * counts[rank]}});
  }
  return result;
}

/// Sends each rank its run of indices, and gives the runs that come back.
std::vector<std::size_t> exchange_indices(const Ranks& ranks, const std::vector<std::size_t>& out,
                                          const std::vector<std::size_t>& out_counts,
                                          const std::vector<std::size_t>& in_counts) {
  std::vector<double> sent(out.begin(), out.end());
  std::vector<double> received(total(in_counts));
  ranks.exchange(messages(sent.data(), out_counts, 1), messages(received.data(), in_counts, 1));
  return {received.begin(), received.end()};
}

/// How many indices each rank will send to this one.
std::vector<std::size_t> exchange_counts(const Ranks& ranks, std::vector<std::size_t> counts) {
  std::vector<std::size_t> one_each(ranks.size(), 1);
  one_each[ranks.rank()] = 0;
  counts.erase(counts.begin() + ranks.rank());
  counts = exchange_indices(ranks, counts, one_each, one_each);
  counts.insert(counts.begin() + ranks.rank(), 0);
  return counts;
}

}  // namespace

Permutation::Permutation(const Layout& layout, std::vector<std::size_t> images)
    : ranks_(&layout.ranks()), places_(std::move(images)), received_from_(ranks_->size()) {
  if (ranks_->size() == 1) return;
  const LocalRange own = layout.local_range();
  std::vector<std::size_t> firsts =
      exchange_counts(*ranks_, std::vector(ranks_->size(), own.first));
  firsts[ranks_->rank()] = own.first;
  const auto owner = [&](std::size_t point) {
    return std::ranges::upper_bound(firsts, point) - firsts.begin() - 1;
  };

  for (const std::size_t image : places_) {
    if (!own.holds(image)) ++received_from_[owner(image)];
  }
  std::vector<std::size_t> next(ranks_->size());
  std::exclusive_scan(received_from_.begin(), received_from_.end(), next.begin(), std::size_t{0});
  std::vector<std::size_t> wanted(total(received_from_));
  for (std::size_t& place : places_) {
    if (own.holds(place)) {
      place -= own.first;
      continue;
    }
    const auto rank = owner(place);
    wanted[next[rank]] = place - firsts[rank];
    place = own.count + next[rank]++;
  }
  sent_to_ = exchange_counts(*ranks_, received_from_);
  sent_ = exchange_indices(*ranks_, wanted, received_from_, sent_to_);
}

void Permutation::apply(const Columns& x, Columns& out) const {
  out.resize(x.rows(), x.cols());
  for (Index c = 0; c < x.cols(); ++c) apply(x.col(c).data(), out.col(c).data());
}

void Permutation::apply(const Complex* x, Complex* out) const {
  std::vector<Complex> received(total(received_from_));
  if (ranks_->size() > 1) {
    std::vector<Complex> sent(sent_.size());
    std::ranges::transform(sent_, sent.begin(), [&](std::size_t j) { return x[j]; });
    ranks_->exchange(messages(doubles(sent.data()), sent_to_, 2),
                     messages(doubles(received.data()), received_from_, 2));
  }
  const std::size_t own = places_.size();
  std::ranges::transform(places_, out, [&](std::size_t place) {
    return place < own ? x[place] : received[place - own];
  });
}

}  // namespace ahat::detail::ground
