#include "mpi_ranks.hpp"

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <utility>

namespace ahat::detail {
namespace {

/// The most values in one message, since MPI's counts are of type int.
constexpr std::size_t most_values = std::size_t{1} << 30;

/// Calls post(first, count) for pieces that MPI can count.
template <class Post>
void in_pieces(std::span<double> values, const Post& post) {
  for (std::size_t done = 0; done < values.size(); done += most_values) {
    post(values.data() + done, static_cast<int>(std::min(most_values, values.size() - done)));
  }
}

}  // namespace

MpiRanks::MpiRanks(MPI_Comm comm) {
  MPI_Comm_dup(comm, &comm_);
  int size = 0;
  MPI_Comm_size(comm_, &size);
  MPI_Comm_rank(comm_, &rank_);
  contributions_.resize(size);

  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(comm_, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &on_this_machine_);
  MPI_Comm_free(&machine);
}

MpiRanks::~MpiRanks() {
  int has_ended = 0;
  MPI_Finalized(&has_ended);
  if (has_ended == 0) MPI_Comm_free(&comm_);
}

bool MpiRanks::any_leaving(Contribution contribution) const {
  MPI_Allgather(&contribution, 2, MPI_DOUBLE, contributions_.data(), 2, MPI_DOUBLE, comm_);
  return std::ranges::any_of(contributions_,
                             [](const Contribution& any) { return any.leaving != 0; });
}

const std::vector<MpiRanks::Contribution>& MpiRanks::gather(double term) const {
  peer_left_ = peer_left_ || any_leaving({term, 0});
  if (peer_left_) throw std::runtime_error("another rank has left the run");
  return contributions_;
}

/// Each rank adds in the same order, since all must take the same branches.
double MpiRanks::sum(double term) const {
  double total = 0;
  for (const Contribution& contribution : gather(term)) total += contribution.term;
  return total;
}

double MpiRanks::largest(double term) const {
  return std::ranges::max(gather(term), {}, &Contribution::term).term;
}

void MpiRanks::keep_largest(std::span<double> terms) const {
  barrier();
  in_pieces(terms, [&](double* first, int count) {
    MPI_Allreduce(MPI_IN_PLACE, first, count, MPI_DOUBLE, MPI_MAX, comm_);
  });
}

void MpiRanks::broadcast(std::string& text) const {
  barrier();
  broadcast_from(text, 0);
}

void MpiRanks::exchange(std::span<const Message> out, std::span<const Message> in) const {
  barrier();
  requests_.clear();
  for (const Message& message : in) {
    in_pieces(message.values, [&](double* first, int count) {
      MPI_Irecv(first, count, MPI_DOUBLE, message.rank, 0, comm_, &requests_.emplace_back());
    });
  }
  for (const Message& message : out) {
    in_pieces(message.values, [&](double* first, int count) {
      MPI_Isend(first, count, MPI_DOUBLE, message.rank, 0, comm_, &requests_.emplace_back());
    });
  }
  MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
}

bool MpiRanks::leave() const {
  if (!peer_left_) any_leaving({0, 1});
  return std::exchange(peer_left_, false);
}

void MpiRanks::broadcast_from(std::string& text, int root) const {
  std::uint64_t size = text.size();
  MPI_Bcast(&size, 1, MPI_UINT64_T, root, comm_);
  text.resize(size);
  MPI_Bcast(text.data(), static_cast<int>(size), MPI_CHAR, root, comm_);
}

}  // namespace ahat::detail
