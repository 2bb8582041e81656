#include <algorithm>
#include <span>
#include <vector>

#include "operators/derivatives/axis_map.hpp"

namespace ahat::detail {
namespace {

class TransposedMap final : public AxisMap {
 public:
  TransposedMap(const Ranks& ranks, const AxisLines& lines,
                const std::function<std::unique_ptr<AxisMap>(const AxisLines&)>& make)
      : ranks_(ranks),
        layers_(ranks.local_range(lines.points)),
        hosted_(ranks.local_range(lines.stride)),
        map_(make({1, layers_.total, hosted_.count, lines.threads})),
        parcels_(layers_.count * hosted_.total),
        lines_(layers_.total * hosted_.count),
        images_(layers_.total * hosted_.count) {
    lent_.reserve(ranks.size());
    borrowed_.reserve(ranks.size());
  }

  void apply(const Planes& in, const Planes& out) override {
    const Planes lines = lines_.planes(in.count);
    const Planes images = images_.planes(in.count);
    for (int p = 0; p < in.count; ++p) {
      pair_runs(in[p], lines[p],
                [](std::span<double> own, double* parcel) { std::ranges::copy(own, parcel); });
      address(lines[p]);
      ranks_.exchange(lent_, borrowed_);
    }
    map_->apply(lines, images);
    for (int p = 0; p < in.count; ++p) {
      address(images[p]);
      ranks_.exchange(borrowed_, lent_);
      pair_runs(out[p], images[p], [](std::span<double> own, const double* parcel) {
        std::copy_n(parcel, own.size(), own.begin());
      });
    }
  }

 private:
  /// This rank's layers of the lines that a rank hosts. Its own lie among the hosted lines.
  std::span<double> parcel_for(int rank, double* hosted) {
    const LocalRange part = ranks_.local_range(hosted_.total, rank).times(layers_.count);
    return {rank == ranks_.rank() ? hosted + layers_.first * hosted_.count
                                  : parcels_.data() + part.first,
            part.count};
  }

  /// Calls move(run of a layer, its place in a parcel) for all of a plane.
  template <class Move>
  void pair_runs(double* plane, double* hosted, const Move& move) {
    for (int rank = 0; rank < ranks_.size(); ++rank) {
      const LocalRange theirs = ranks_.local_range(hosted_.total, rank);
      double* const parcel = parcel_for(rank, hosted).data();
      for (std::size_t layer = 0; layer < layers_.count; ++layer) {
        move(std::span(plane + layer * theirs.total + theirs.first, theirs.count),
             parcel + layer * theirs.count);
      }
    }
  }

  void address(double* hosted) {
    lent_.clear();
    borrowed_.clear();
    for (int rank = 0; rank < ranks_.size(); ++rank) {
      if (rank == ranks_.rank()) continue;
      const LocalRange part = ranks_.local_range(layers_.total, rank).times(hosted_.count);
      lent_.push_back({rank, parcel_for(rank, hosted)});
      borrowed_.push_back({rank, {hosted + part.first, part.count}});
    }
  }

  const Ranks& ranks_;
  LocalRange layers_;
  LocalRange hosted_;  ///< the lines that this rank gets whole
  std::unique_ptr<AxisMap> map_;
  Buffer parcels_;
  PlaneBuffer lines_;
  PlaneBuffer images_;
  std::vector<Message> lent_;
  std::vector<Message> borrowed_;
};

}  // namespace

std::unique_ptr<AxisMap> across_ranks(
    const Ranks& ranks, const AxisLines& lines,
    const std::function<std::unique_ptr<AxisMap>(const AxisLines&)>& make) {
  return std::make_unique<TransposedMap>(ranks, lines, make);
}

}  // namespace ahat::detail
