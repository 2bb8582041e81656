#include "world.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>

namespace ahat::app {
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

void broadcast_from(std::string& text, int root) {
  std::uint64_t size = text.size();
  MPI_Bcast(&size, 1, MPI_UINT64_T, root, MPI_COMM_WORLD);
  text.resize(size);
  MPI_Bcast(text.data(), static_cast<int>(size), MPI_CHAR, root, MPI_COMM_WORLD);
}

}  // namespace

World::World(int& argc, char**& argv) {
  // Open MPI's own I/O takes a semaphore that is named after the file, and a kill could leave it
  // taken for all later runs on the machine. So prefer ROMIO, and else another kind of lock.
  setenv("OMPI_MCA_io_ompio_priority", "1", 0);
  setenv("OMPI_MCA_sharedfp", "^sm", 0);
  int granted = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &granted);
  int size = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  contributions_.resize(size);

  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &on_this_machine_);
  MPI_Comm_free(&machine);
}

World::~World() { MPI_Finalize(); }

bool World::any_leaving(Contribution contribution) const {
  MPI_Allgather(&contribution, 2, MPI_DOUBLE, contributions_.data(), 2, MPI_DOUBLE, MPI_COMM_WORLD);
  return std::ranges::any_of(contributions_,
                             [](const Contribution& any) { return any.leaving != 0; });
}

const std::vector<World::Contribution>& World::gather(double term) const {
  peer_left_ = peer_left_ || any_leaving({term, 0});
  if (peer_left_) throw std::runtime_error("another rank has left the run");
  return contributions_;
}

/// Each rank adds in the same order, since all must take the same branches.
double World::sum(double term) const {
  double total = 0;
  for (const Contribution& contribution : gather(term)) total += contribution.term;
  return total;
}

double World::largest(double term) const {
  return std::ranges::max(gather(term), {}, &Contribution::term).term;
}

void World::keep_largest(std::span<double> terms) const {
  barrier();
  in_pieces(terms, [](double* first, int count) {
    MPI_Allreduce(MPI_IN_PLACE, first, count, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  });
}

void World::broadcast(std::string& text) const {
  barrier();
  broadcast_from(text, 0);
}

void World::exchange(std::span<const detail::Message> out,
                     std::span<const detail::Message> in) const {
  barrier();
  requests_.clear();
  for (const detail::Message& message : in) {
    in_pieces(message.values, [&](double* first, int count) {
      MPI_Irecv(first, count, MPI_DOUBLE, message.rank, 0, MPI_COMM_WORLD,
                &requests_.emplace_back());
    });
  }
  for (const detail::Message& message : out) {
    in_pieces(message.values, [&](double* first, int count) {
      MPI_Isend(first, count, MPI_DOUBLE, message.rank, 0, MPI_COMM_WORLD,
                &requests_.emplace_back());
    });
  }
  MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
}

ExitStatus World::finish(ExitStatus own) const {
  if (!peer_left_) any_leaving({0, 1});
  enum Cause : int { none, peer_left, failed };
  const Cause cause = peer_left_ ? peer_left : own.code != exit_done ? failed : none;
  struct {
    int cause;
    int rank;
  } reporter{cause, rank_};
  MPI_Allreduce(MPI_IN_PLACE, &reporter, 1, MPI_2INT, MPI_MAXLOC, MPI_COMM_WORLD);
  MPI_Bcast(&own.code, 1, MPI_INT, reporter.rank, MPI_COMM_WORLD);
  broadcast_from(own.message, reporter.rank);
  return own;
}

}  // namespace ahat::app
