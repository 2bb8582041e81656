#include "ahat/detail/collectives.hpp"

#include <utility>

namespace ahat::detail {
namespace {

/// Those that are not empty, but for this rank's own.
std::vector<Message> messages_of(const Ranks& ranks, std::vector<Packet>& packets) {
  std::vector<Message> messages;
  for (int rank = 0; rank < ranks.size(); ++rank) {
    if (rank != ranks.rank() && !packets[rank].empty()) messages.push_back({rank, packets[rank]});
  }
  return messages;
}

}  // namespace

std::vector<Packet> all_to_all(const Ranks& ranks, std::vector<Packet> out) {
  std::vector<Packet> sizes;
  sizes.reserve(out.size());
  for (const Packet& packet : out) sizes.push_back({static_cast<double>(packet.size())});
  std::vector<Packet> in(ranks.size(), Packet{0.0});
  ranks.exchange(messages_of(ranks, sizes), messages_of(ranks, in));
  for (Packet& packet : in) packet.resize(static_cast<std::size_t>(packet.front()));
  ranks.exchange(messages_of(ranks, out), messages_of(ranks, in));
  in[ranks.rank()] = std::move(out[ranks.rank()]);
  return in;
}

Packet scatter_packets(const Ranks& ranks, FunctionRef<Packet(int)> pack) {
  Packet own;
  for (int rank = 1; rank < ranks.size(); ++rank) {
    Packet packet = ranks.is_first() ? pack(rank) : Packet();
    const auto size = static_cast<std::size_t>(ranks.largest(static_cast<double>(packet.size())));
    std::vector<Message> out;
    std::vector<Message> in;
    if (ranks.is_first()) out.push_back({rank, packet});
    if (ranks.rank() == rank) {
      own.resize(size);
      in.push_back({0, own});
    }
    ranks.exchange(out, in);
  }
  if (ranks.is_first()) own = pack(0);
  return own;
}

bool has_least(const Ranks& ranks, double value) {
  const bool is_least = -ranks.largest(-value) == value;
  return -ranks.largest(is_least ? -ranks.rank() : -ranks.size()) == ranks.rank();
}

}  // namespace ahat::detail
