#include "work_precision/process.hpp"

#include <system_error>

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/read_file.hpp"
#include "layers.hpp"

namespace ahat::benchmarks {

Exit run_process(std::vector<std::string> command, const std::filesystem::path& scratch) {
  const std::filesystem::path output = scratch / "stdout";
  const std::filesystem::path errors = scratch / "stderr";
  std::vector<char*> arguments(command.size() + 1);
  for (std::size_t k = 0; k < command.size(); ++k) arguments[k] = command[k].data();

  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  constexpr int anew = O_WRONLY | O_CREAT | O_TRUNC;
  posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, output.c_str(), anew, 0644);
  posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, errors.c_str(), anew, 0644);
  pid_t child = 0;
  const int fault = posix_spawn(&child, arguments[0], &streams, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  if (fault != 0) throw std::system_error(fault, std::generic_category(), command[0]);

  int status = 0;
  rusage usage{};
  const bool success = wait4(child, &status, 0, &usage) == child && status == 0;
  return {success, cases::read_file(output, cases::max_text_bytes),
          cases::read_file(errors, cases::max_text_bytes),
          1024 * static_cast<double>(usage.ru_maxrss)};
}

}  // namespace ahat::benchmarks
