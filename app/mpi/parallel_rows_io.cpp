#include <hdf5.h>
#include <mpi.h>

#include "store/hdf5_file.hpp"

namespace ahat::detail::cases {

/// A rank's rows lie together in the file, so it writes them by itself. If that fails, it still
/// closes the file with the others.
void write_rows(const std::filesystem::path& file, const std::string& dataset, const Slab& slab,
                std::span<const double> values, const Ranks& ranks) {
  const auto in_parallel = [](Hdf5Id how) {
    return H5Pset_fapl_mpio(how, MPI_COMM_WORLD, MPI_INFO_NULL);
  };
  // MPI's error would not say that the disk is full.
  const ByteRange place = Hdf5File(file, Access::read).place_of(dataset, slab);
  RawFile(file, Access::update).reserve(place);
  ranks.barrier();
  Hdf5File open(file, Access::update, {.set_access = in_parallel});
  open.write(dataset, slab, std::as_bytes(values));
  open.close();
  // The values must leave this machine's cache before a checkpoint refers to them.
  if (ranks.on_this_machine() < ranks.size()) RawFile(file, Access::update).sync();
  ranks.barrier();
}

}  // namespace ahat::detail::cases
