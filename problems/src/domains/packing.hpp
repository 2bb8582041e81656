#pragma once

#include <cstddef>
#include <string>
#include <type_traits>
#include <utility>

#include "ahat/detail/collectives.hpp"

namespace ahat::detail {

/// Writes values into a Packet or reads them back, so that one function describes both directions.
class Packing {
 public:
  /// It writes.
  Packing() = default;

  /// It reads.
  explicit Packing(Packet packet) : packet_(std::move(packet)), is_reading_(true) {}

  Packet written() && { return std::move(packet_); }

  template <class Number>
  void number(Number& value) {
    if constexpr (std::is_same_v<Number, Complex>) {
      number(doubles(&value)[0]);
      number(doubles(&value)[1]);
    } else if (is_reading_) {
      value = static_cast<Number>(packet_[next_++]);
    } else {
      packet_.push_back(static_cast<double>(value));
    }
  }

  /// Sizes a sequence, and calls each() for its items.
  template <class Sequence, class Each>
  void sequence(Sequence& items, const Each& each) {
    auto size = items.size();
    number(size);
    items.resize(size);
    for (auto& item : items) each(item);
  }

  template <class Sequence>
  void numbers(Sequence& items) {
    sequence(items, [&](auto& item) { number(item); });
  }

  void matrix(Eigen::MatrixXd& x) {
    std::pair shape(x.rows(), x.cols());
    number(shape.first);
    number(shape.second);
    x.resize(shape.first, shape.second);
    for (double& entry : x.reshaped()) number(entry);
  }

  /// Calls each() for the values of a map from names.
  template <class Map, class Each>
  void by_name(Map& map, const Each& each) {
    std::vector<std::string> names;
    names.reserve(map.size());
    for (const auto& entry : map) names.push_back(entry.first);
    sequence(names, [&](std::string& name) { numbers(name); });
    for (const std::string& name : names) each(map[name]);
  }

 private:
  Packet packet_;
  bool is_reading_ = false;
  std::size_t next_ = 0;
};

/// Gives each rank r the part_for(r) that the first one makes. serialize(Packing&, Part&) describes
/// a part.
template <class Make>
auto scatter_parts(const Ranks& ranks, const Make& part_for) {
  decltype(part_for(0)) own;
  Packet packet = scatter_packets(ranks, [&](int rank) {
    auto part = part_for(rank);
    Packing writer;
    if (rank == 0) {
      own = std::move(part);
    } else {
      serialize(writer, part);
    }
    return std::move(writer).written();
  });
  if (Packing reader(std::move(packet)); !ranks.is_first()) serialize(reader, own);
  return own;
}

}  // namespace ahat::detail
