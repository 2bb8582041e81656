#pragma once

#include <span>
#include <string>
#include <vector>

#include <mpi.h>

#include "ahat/detail/ranks.hpp"

#include "command_line.hpp"

namespace ahat::app {

/// The ranks of MPI_COMM_WORLD. This object initialises MPI and finalises it.
///
/// Every collective operation begins with the same barrier. A rank that has failed enters the next
/// barrier from finish(), and marks itself as leaving. The others see that mark wherever they are,
/// and throw. So no message is left in flight, and there is no need to abort.
class World final : public detail::Ranks {
 public:
  World(int& argc, char**& argv);
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World() override;

  int rank() const override { return rank_; }
  int size() const override { return static_cast<int>(contributions_.size()); }
  int on_this_machine() const override { return on_this_machine_; }

  double sum(double term) const override;
  double largest(double term) const override;
  void keep_largest(std::span<double> terms) const override;
  void broadcast(std::string& text) const override;
  void exchange(std::span<const detail::Message> out,
                std::span<const detail::Message> in) const override;

  /// The last call on each rank. Returns the status of the first rank that failed for a reason of
  /// its own.
  ExitStatus finish(ExitStatus own) const;

 private:
  struct Contribution {
    double term;
    double leaving;
  };

  /// Gathers a contribution from each rank, and returns whether any rank is leaving.
  bool any_leaving(Contribution contribution) const;
  const std::vector<Contribution>& gather(double term) const;

  int rank_ = 0;
  int on_this_machine_ = 1;
  mutable bool peer_left_ = false;  ///< whether a barrier has shown that another rank has left
  mutable std::vector<Contribution> contributions_;
  mutable std::vector<MPI_Request> requests_;
};

}  // namespace ahat::app
