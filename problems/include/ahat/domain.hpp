#pragma once

#include <memory>

#include "ahat/vector.hpp"

namespace ahat {

namespace detail {
class Space;
}

/// Points with a Laplacian on them, such as a Grid. Immutable and cheap to copy.
class Domain {
 public:
  /// The number of coordinates of a point.
  int dimension() const;

  /// The number of points.
  Index size() const;

  friend const std::shared_ptr<const detail::Space>& space_of(const Domain& domain) {
    return domain.space_;
  }

 protected:
  explicit Domain(std::shared_ptr<const detail::Space> space);

 private:
  std::shared_ptr<const detail::Space> space_;
};

}  // namespace ahat
