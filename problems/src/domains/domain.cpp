#include "ahat/domain.hpp"

#include <utility>

#include "domains/space.hpp"

namespace ahat {

Domain::Domain(std::shared_ptr<const detail::Space> space) : space_(std::move(space)) {}

int Domain::dimension() const { return space_->dimension(); }

Index Domain::size() const { return static_cast<Index>(space_->layout().points()); }

}  // namespace ahat
