#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

namespace ahat::detail {

/// Throws InputError, for the field "points", if `what` needs more bytes than there are, when
/// each of so many processes on this machine takes that much.
void require_memory(double bytes, std::string_view what, int processes = 1);

/// An estimate of the bytes that a run takes. `reals` is the number of doubles at each point.
double run_memory(double points, int reals, int stages);

/// Work space that a run may never need is only reserved: it costs nothing until it is touched,
/// and a step that does need it still allocates nothing.
enum class Use { always, on_demand };

/// Buffers share pages with those made just before them. Call this before making a group of buffers
/// that will be freed together.
void begin_buffer_group();

/// Doubles that start as zeros, aligned to a cache line.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size, Use use = Use::always);

  Buffer(Buffer&&) = default;
  Buffer& operator=(Buffer&&) = default;

  double* data() { return data_.get(); }
  const double* data() const { return data_.get(); }

 private:
  std::shared_ptr<double> data_;
};

}  // namespace ahat::detail
