#pragma once

#include <memory>
#include <mutex>

namespace ahat::detail {

/// A value that is made when it is first asked for, by one thread. T may be incomplete here.
template <class T>
class Lazy {
 public:
  template <class Make>
  const T& get(Make make) const {
    const std::scoped_lock lock(mutex_);
    if (!value_) value_.reset(new T(make()));
    return *value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const T> value_;
};

}  // namespace ahat::detail
