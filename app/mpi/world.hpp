#pragma once

#include <span>
#include <string>
#include <vector>

#include <mpi.h>

#include "ahat/detail/ranks.hpp"

#include "cli/command_line.hpp"

namespace ahat::app {

/// All the ranks that MPI has started, from its start to its end.
///
/// Whatever they do together begins with a roll call, which is the same operation every time. A
/// rank that has failed answers the next one from conclude(). So it is heard wherever the others
/// are, and they leave too, with no message in flight and no need to abort.
class World final : public detail::Ranks {
 public:
  World(int& argc, char**& argv);
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World() override;

  int rank() const override { return rank_; }
  int size() const override { return static_cast<int>(answers_.size()); }
  int on_this_machine() const override { return on_this_machine_; }

  double sum(double term) const override;
  double largest(double term) const override;
  void keep_largest(std::span<double> terms) const override;
  void broadcast(std::string& text) const override;
  void exchange(std::span<const detail::Parcel> out,
                std::span<const detail::Parcel> in) const override;

  /// The last call on each rank. Returns the ending of the first one that failed by itself.
  Ending conclude(Ending own) const;

 private:
  struct Answer {
    double term;
    double leaving;
  };

  /// Whether any rank is leaving.
  bool call_roll(Answer answer) const;
  const std::vector<Answer>& gather(double term) const;

  int rank_ = 0;
  int on_this_machine_ = 1;
  mutable bool deserted_ = false;  ///< whether a roll call has shown that another rank left
  mutable std::vector<Answer> answers_;
  mutable std::vector<MPI_Request> requests_;
};

}  // namespace ahat::app
