#include "store/xdmf_copy.hpp"

#include <algorithm>
#include <vector>

#include "store/state_file.hpp"

namespace ahat::detail::cases {
namespace {

/// Reverses the axes of real snapshots, which the ranks hold by their first axis before and after.
/// A state is seen as an array [first][middle][last], with 1 for the axes that it lacks.
class AxisReversal {
 public:
  AxisReversal(const CaseDomain& space, std::size_t snapshots)
      : ranks_(space.ranks()), shape_(space.shape()), snapshots_(snapshots) {
    shape_.insert(shape_.begin() + 1, 3 - shape_.size(), 1);
  }

  /// The range of the last axis that this rank gets.
  LocalRange layers() const { return ranks_.local_range(shape_[2]); }

  /// `values` has every `stride`-th double.
  std::vector<double> operator()(const double* values, std::size_t stride) const {
    if (ranks_.size() == 1) return block_for(0, values, stride);
    std::vector<std::vector<double>> sent(ranks_.size());
    std::vector<std::vector<double>> blocks(ranks_.size());
    std::vector<Message> out;
    std::vector<Message> in;
    for (int rank = 0; rank < ranks_.size(); ++rank) {
      (rank == ranks_.rank() ? blocks : sent)[rank] = block_for(rank, values, stride);
      if (rank == ranks_.rank()) continue;
      blocks[rank].resize(lines() * ranks_.local_range(shape_[0], rank).count);
      out.push_back({rank, sent[rank]});
      in.push_back({rank, blocks[rank]});
    }
    ranks_.exchange(out, in);
    sent.clear();

    std::vector<double> reversed(lines() * shape_[0]);
    for (int rank = 0; rank < ranks_.size(); ++rank) {
      const LocalRange rows = ranks_.local_range(shape_[0], rank);
      for (std::size_t line = 0; line < lines(); ++line) {
        std::copy_n(&blocks[rank][line * rows.count], rows.count,
                    &reversed[line * shape_[0] + rows.first]);
      }
    }
    return reversed;
  }

 private:
  /// The number of lines along the first axis that this rank gets.
  std::size_t lines() const { return snapshots_ * layers().count * shape_[1]; }

  /// This rank's rows in the layers of another, as [snapshot][last][middle][first]. The rows go a
  /// few at a time, so that the cache holds the lines of both orders.
  std::vector<double> block_for(int rank, const double* values, std::size_t stride) const {
    constexpr std::size_t band = 16;
    const LocalRange layers = ranks_.local_range(shape_[2], rank);
    const std::size_t rows = ranks_.local_range(shape_[0]).count;
    const std::size_t middle = shape_[1];
    std::vector<double> block(snapshots_ * layers.count * middle * rows);
    for (std::size_t n = 0; n < snapshots_; ++n) {
      for (std::size_t j = 0; j < middle; ++j) {
        for (std::size_t start = 0; start < rows; start += band) {
          for (std::size_t k = 0; k < layers.count; ++k) {
            for (std::size_t i = start; i < std::min(start + band, rows); ++i) {
              block[((n * layers.count + k) * middle + j) * rows + i] =
                  values[(((n * rows + i) * middle + j) * shape_[2] + layers.first + k) * stride];
            }
          }
        }
      }
    }
    return block;
  }

  const Ranks& ranks_;
  ArrayShape shape_;
  std::size_t snapshots_;
};

std::vector<double> every_nth(std::span<const double> values, std::size_t n) {
  std::vector<double> chosen;
  chosen.reserve(values.size() / n + 1);
  for (std::size_t k = 0; k < values.size(); k += n) chosen.push_back(values[k]);
  return chosen;
}

}  // namespace

void write_xdmf_copy(const std::filesystem::path& file, const SolutionLayout& layout,
                     const std::string& field, std::uint64_t first, std::uint64_t count,
                     std::span<const double> values) {
  if (!layout.has_xdmf_copy()) return;
  const CaseDomain& space = layout.space();
  const AxisReversal reverse(space, count);
  const bool has_one_axis = space.shape().size() == 1;
  Slab own = has_one_axis ? own_slab(space) : Slab::whole(layout.xdmf_shape());
  if (!has_one_axis) {
    own.start.front() = reverse.layers().first;
    own.count.front() = reverse.layers().count;
  }
  const Slab slab{with_time(first, own.start), with_time(count, own.count)};
  const std::vector<SolutionLayout::XdmfField> parts = layout.xdmf_fields(field);
  for (std::size_t part = 0; part < parts.size(); ++part) {
    write_rows(file, parts[part].dataset, slab,
               has_one_axis ? every_nth(values.subspan(part), parts.size())
                            : reverse(&values[part], parts.size()),
               space.ranks());
  }
}

}  // namespace ahat::detail::cases
