#include "store/hdf5_file.hpp"

namespace ahat::detail::cases {

void write_rows(const std::filesystem::path& file, const std::string& dataset, const Slab& slab,
                std::span<const double> values, const Ranks& /*ranks*/) {
  Hdf5File open(file, Access::update);
  open.write(dataset, slab, std::as_bytes(values));
  open.close();
}

}  // namespace ahat::detail::cases
