#pragma once

#include <span>
#include <string>
#include <vector>

#include <mpi.h>

#include "ahat/detail/ranks.hpp"

namespace ahat::detail {

/// The ranks of a communicator, of which it makes a copy for its own messages.
///
/// Every collective operation begins with the same barrier. A rank that has failed enters the next
/// barrier from leave(), and marks itself as leaving. The others see that mark wherever they are,
/// and throw. So no message is left in flight, and there is no need to abort.
class MpiRanks : public Ranks {
 public:
  explicit MpiRanks(MPI_Comm comm);
  MpiRanks(const MpiRanks&) = delete;
  MpiRanks& operator=(const MpiRanks&) = delete;
  ~MpiRanks() override;

  int rank() const override { return rank_; }
  int size() const override { return static_cast<int>(contributions_.size()); }
  int on_this_machine() const override { return on_this_machine_; }
  std::optional<int> communicator() const override { return MPI_Comm_c2f(comm_); }

  double sum(double term) const override;
  double largest(double term) const override;
  void keep_largest(std::span<double> terms) const override;
  void broadcast(std::string& text) const override;
  void exchange(std::span<const Message> out, std::span<const Message> in) const override;

  /// Each rank calls this once it has failed or finished, after which all are in step again.
  /// Returns whether this one failed only because another had left.
  bool leave() const;

 protected:
  MPI_Comm comm() const { return comm_; }
  void broadcast_from(std::string& text, int root) const;

 private:
  struct Contribution {
    double term;
    double leaving;
  };

  /// Gathers a contribution from each rank, and returns whether any rank is leaving.
  bool any_leaving(Contribution contribution) const;
  const std::vector<Contribution>& gather(double term) const;

  MPI_Comm comm_ = MPI_COMM_NULL;
  int rank_ = 0;
  int on_this_machine_ = 1;
  mutable bool peer_left_ = false;  ///< whether a barrier has shown that another rank has left
  mutable std::vector<Contribution> contributions_;
  mutable std::vector<MPI_Request> requests_;
};

}  // namespace ahat::detail
