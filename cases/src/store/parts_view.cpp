#include "store/parts_view.hpp"

#include <stdexcept>

namespace ahat::detail::cases {
namespace {

constexpr std::size_t address_bytes = 8;
constexpr ByteRange first_headers{0, 1 << 13};

/// Where a dataset's header gives the address of its index of chunks. In HDF5's file format, that
/// is in the layout message: version 3, class 2, the number of sizes, the address, then the sizes
/// of a chunk and of an element, each in four bytes with the lowest first.
std::size_t find_index_address(const std::string& file, ArrayShape sizes, Element element) {
  sizes.push_back(size_of(element));
  const std::string lead{3, 2, static_cast<char>(sizes.size())};
  std::string tail;
  for (const std::uint64_t size : sizes) {
    for (int shift = 0; shift < 32; shift += 8) tail += static_cast<char>(size >> shift);
  }
  for (auto at = file.find(lead); at != std::string::npos; at = file.find(lead, at + 1)) {
    const std::size_t address = at + lead.size();
    if (file.find(tail, address + address_bytes) == address + address_bytes) return address;
  }
  throw std::runtime_error("this version of HDF5 writes a layout that ahat does not know");
}

}  // namespace

ArrayShape in_parts(ArrayShape shape) {
  shape.back() *= 2;
  return shape;
}

void add_parts_view(Hdf5File& file, const std::string& source, const std::string& view) {
  file.add_unallocated(view, Element::real, in_parts(file.shape_of(source)),
                       in_parts(file.chunk_of(source)));
}

/// The index finds a chunk by its corner, which is the same in both datasets. So they can share it.
void link_parts_view(const std::filesystem::path& path, const std::string& source) {
  const ArrayShape chunk = Hdf5File(path, Access::read).chunk_of(source);
  RawFile file(path, Access::update);
  const std::string bytes = file.read(first_headers);
  file.write(find_index_address(bytes, in_parts(chunk), Element::real),
             bytes.substr(find_index_address(bytes, chunk, Element::complex), address_bytes));
}

}  // namespace ahat::detail::cases
