#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

namespace ahat::detail {

/// Throws InputError, for the field "points", if `what` needs more bytes than this process may use.
void require_memory(double bytes, std::string_view what);

/// An estimate of the bytes that a run takes. `parts` is 1 if it is real and 2 if complex.
double run_memory(double points, int parts, int stages);

/// Work space that a run may never need is only reserved: it costs nothing until it is touched,
/// and a step that does need it still allocates nothing.
enum class Use { always, on_demand };

/// Doubles that start as zeros, aligned to a cache line.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size, Use use = Use::always);

  double* data() { return data_.get(); }
  const double* data() const { return data_.get(); }

 private:
  struct Release {
    std::size_t mapped_bytes;  ///< 0 for memory from the heap
    void operator()(double* data) const;
  };
  std::unique_ptr<double[], Release> data_{nullptr, Release{0}};
};

}  // namespace ahat::detail
