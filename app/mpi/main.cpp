#include <cstdlib>
#include <iostream>
#include <ostream>
#include <streambuf>

#include "ahat/detail/threads.hpp"

#include "store/hdf5_file.hpp"
#include "world.hpp"

namespace {

class Silence final : public std::streambuf {
  int_type overflow(int_type c) override { return traits_type::not_eof(c); }
};

}  // namespace

/// The command on several ranks. The first speaks for all.
int main(int argc, char** argv) {
  ahat::app::start_hdf5();  // after MPI, it would try to close even broken files when MPI ends
  const ahat::app::World world(argc, argv);
  // OpenMP would give each rank a thread for every core that it may run on.
  if (std::getenv("OMP_NUM_THREADS") == nullptr) ahat::detail::set_threads(1);

  Silence silence;
  std::ostream unheard(&silence);
  std::ostream& out = world.is_first() ? std::cout : unheard;
  std::ostream& err = world.is_first() ? std::cerr : unheard;
  const auto [code, message] =
      world.conclude(ahat::app::attempt_program(argc, argv, out, err, world));
  err << message;
  return code;
}
