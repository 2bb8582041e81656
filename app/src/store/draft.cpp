#include "store/draft.hpp"

#include <utility>

#include "store/raw_file.hpp"

namespace ahat::app {

Draft::Draft(std::filesystem::path target, const detail::Ranks& ranks)
    : target_(std::move(target)), path_(target_.string() + ".part"), ranks_(ranks) {}

Draft::~Draft() {
  std::error_code ignored;
  if (ranks_.is_first()) std::filesystem::remove(path_, ignored);
}

void Draft::commit() {
  ranks_.meet();
  if (ranks_.is_first()) {
    RawFile(path_, Access::update).sync();
    std::filesystem::rename(path_, target_);
    RawFile(target_.parent_path(), Access::read).sync();
  }
  ranks_.meet();
}

}  // namespace ahat::app
