#include "ahat/detail/reference_method.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <utility>

#include "ahat/detail/model.hpp"

namespace ahat::detail {

Certificate reference_method(const Certificate& certificate, const Model& model) {
  const Method& method = certificate.method();
  const int stages = std::min(method.stages() + 2, max_stages);
  const bool waves = model.traits().oscillates;

  static std::mutex mutex;
  static std::map<std::pair<int, bool>, Method> known;
  const std::scoped_lock lock(mutex);
  const std::pair key{stages, waves};
  if (!known.contains(key)) known.emplace(key, waves ? lobatto(stages) : radau(stages));
  const Method& choice = known.at(key);
  return certify(choice.c() != method.c() ? choice : gauss(stages), certificate.problem_class());
}

}  // namespace ahat::detail
