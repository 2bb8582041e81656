#include "store/checkpoint.hpp"

#include "store/rows_io.hpp"
#include "store/checksum_header.hpp"
#include "store/state_file.hpp"

namespace ahat::detail::cases {
namespace {

const std::filesystem::path& checked(const std::filesystem::path& path,
                                     const Ranks& ranks) {
  verify_checksum_header(path, ranks);
  return path;
}

}  // namespace

CheckpointWriter::CheckpointWriter(const std::filesystem::path& path, const Discretisation& space)
    : space_(space), file_(path, space.ranks()) {
  if (!space_.ranks().is_first()) return;
  Hdf5File(file_.path(), Access::create, {.user_block = checksum_header_bytes}).close();
}

void CheckpointWriter::number(const std::string& name, double& value) { numbers_[name] = value; }

void CheckpointWriter::bytes(const std::string& name, std::string& value) { bytes_[name] = value; }

void CheckpointWriter::list(const std::string& name, std::vector<double>& values) {
  lists_[name] = values;
}

void CheckpointWriter::field(const std::string& name, std::span<double> values) {
  const Slab slab = own_slab(space_);
  const bool is_complex = space_.ranks().any(values.size() > size_of(slab.count));
  if (space_.ranks().is_first()) {
    Hdf5File file(file_.path(), Access::update);
    file.add(name, is_complex ? Element::complex : Element::real, space_.shape());
    file.close();
  }
  space_.ranks().meet();
  write_rows(file_.path(), name, slab, values, space_.ranks());
}

void CheckpointWriter::commit() {
  if (space_.ranks().is_first()) {
    Hdf5File file(file_.path(), Access::update);
    for (const auto& [name, value] : numbers_) file.set_number(name, value);
    for (const auto& [name, value] : bytes_) {
      file.put(name, Element::byte, std::as_bytes(std::span(value)));
    }
    for (const auto& [name, values] : lists_) {
      file.put(name, Element::real, std::as_bytes(std::span(values)));
    }
    file.close();
  }
  write_checksum_header(file_.path(), space_.ranks());
  file_.commit();
}

CheckpointReader::CheckpointReader(const std::filesystem::path& path, const Discretisation& space)
    : space_(space), file_(checked(path, space.ranks()), Access::read) {}

void CheckpointReader::number(const std::string& name, double& value) {
  value = file_.number(name).value_or(value);
}

template <class Sequence>
void CheckpointReader::read_all(const std::string& name, Sequence& values) const {
  const ArrayShape shape = file_.shape_of(name);
  values.resize(size_of(shape));
  file_.read(name, Slab::whole(shape), std::as_writable_bytes(std::span(values)));
}

void CheckpointReader::bytes(const std::string& name, std::string& value) { read_all(name, value); }

void CheckpointReader::list(const std::string& name, std::vector<double>& values) {
  read_all(name, values);
}

void CheckpointReader::field(const std::string& name, std::span<double> values) {
  file_.read(name, own_slab(space_), std::as_writable_bytes(values));
}

}  // namespace ahat::detail::cases
