#include "run/certify.hpp"

#include <utility>

#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "bindings.hpp"
#include "store/run_folder.hpp"

namespace ahat::python {
namespace {

using Numbers = std::vector<std::string>;
using Folder = std::optional<std::filesystem::path>;

/// The JSON and the proof. Throws StabilityError if the method is refused for the equation.
std::pair<std::string, std::string> verdict_on(detail::cases::Analysis analysis,
                                               const std::optional<std::string>& equation,
                                               const Folder& folder) {
  using namespace detail::cases;
  if (folder) require_no_run_in(*folder);
  complete(analysis, equation ? std::optional(read_required_class(*equation)) : std::nullopt,
           folder);
  const auto present = [](const auto& one) {
    if (one.refusal) throw StabilityError(*one.refusal);
    return std::pair(analysis_json(one), proof(one));
  };
  return std::visit(present, analysis);
}

auto certify_method(const std::string& method, const std::optional<std::string>& equation,
                    const Folder& folder) {
  return verdict_on(detail::cases::analyse_method(method), equation, folder);
}

auto certify_tableau(const std::vector<Numbers>& A, const Numbers& b, const Numbers& c,
                     const std::optional<std::string>& equation, const Folder& folder) {
  return verdict_on(detail::reports::MethodAnalysis(Tableau::parse(A, b, c)), equation, folder);
}

}  // namespace

void bind_certify(py::module_& module) {
  const py::call_guard<py::gil_scoped_release> unlocked;
  module.def("certify_method", certify_method, unlocked);
  module.def("certify_tableau", certify_tableau, unlocked);
}

}  // namespace ahat::python
