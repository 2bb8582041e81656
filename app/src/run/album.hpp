#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "case/space.hpp"
#include "report/figure.hpp"

namespace ahat::app {

/// Equal intervals of a run. Snapshots 0 to `intervals` fall into a bounded number of rows.
struct Snapshots {
  double end = 0;
  std::int64_t intervals = 0;

  double time_of(std::int64_t snapshot) const;
  std::int64_t row_of(std::int64_t snapshot) const;
  double time_of_row(std::int64_t row) const;
};

/// Collects pictures of a real field over a run, in memory that does not grow with the snapshots.
class Album {
 public:
  virtual ~Album() = default;

  virtual bool wants(std::int64_t snapshot) const = 0;
  virtual void add(std::int64_t snapshot, const Vector<double>& field) = 0;

  /// Ends with the last good state, and the exact one if it is known.
  virtual Figure finish(double t, const Vector<double>& field, const Vector<double>* exact) = 0;
};

/// The album that suits the space. `label` names the field.
std::unique_ptr<Album> open_album(const Space& space, const Snapshots& snapshots,
                                  const std::string& label);

/// The field over one axis and time, with profiles. The axis −1 stands for the index.
std::unique_ptr<Album> open_line_album(const Space& space, int axis, const Snapshots& snapshots,
                                       const std::string& label);

/// The field on the plane of two axes, or on the three mid-planes of three, at three times.
std::unique_ptr<Album> open_plane_album(const Space& space, const std::vector<int>& axes,
                                        const Snapshots& snapshots, const std::string& label);

/// The consecutive points that one pixel stands for.
struct Strip {
  Index first;
  Index last;
};

std::vector<Strip> strips_of(Index points, Index most);
std::vector<double> centres_of(const std::vector<Strip>& strips, const Vector<double>& x);

/// Where values merge, their extreme stands for them, so that no peak is lost.
inline double extreme(double a, double b) { return std::abs(b) > std::abs(a) ? b : a; }

}  // namespace ahat::app
