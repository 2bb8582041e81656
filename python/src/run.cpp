#include <memory>
#include <utility>

#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "ahat/converge.hpp"
#include "ahat/detail/checks.hpp"

#include "bindings.hpp"
#include "case/parsed_case.hpp"
#include "monitor.hpp"
#include "store/mesh_cells.hpp"

namespace ahat::python {
namespace {

using detail::cases::CaseSource;

/// Doubles that NumPy can take over without a copy.
struct Doubles {
  std::shared_ptr<const MemorySink> owner;
  std::span<const double> values;
};

/// So many states, from `first` on.
template <class Scalar>
std::span<const double> states_from(const Eigen::Map<const Vector<Scalar>>& first,
                                    std::size_t count) {
  return {detail::doubles(first.data()), count * first.size() * sizeof(Scalar) / sizeof(double)};
}

template <class Scalar>
void add_states(const std::shared_ptr<const MemorySink>& sink, py::dict& contents) {
  const std::size_t count = sink->times().size();
  contents["state"] = Doubles{sink, states_from(sink->state<Scalar>(), 1)};
  contents["snapshots"] = Doubles{sink, count > 0 ? states_from(sink->snapshot<Scalar>(0), count)
                                                  : states_from(sink->state<Scalar>(), 0)};
}

py::dict contents_of(const std::shared_ptr<const MemorySink>& sink) {
  py::dict contents;
  sink->is_complex() ? add_states<Complex>(sink, contents) : add_states<double>(sink, contents);
  contents["is_complex"] = sink->is_complex();
  contents["shape"] = sink->shape();
  contents["fields"] = sink->fields();
  contents["times"] = sink->times();
  contents["observables"] = sink->observables();
  py::list coordinates;
  for (const Vector<double>& along : sink->coordinates()) {
    coordinates.append(Doubles{sink, {along.data(), static_cast<std::size_t>(along.size())}});
  }
  contents["coordinates"] = coordinates;
  contents["cells"] = py::none();
  if (const auto& mesh = sink->mesh()) {
    const detail::cases::VtkCells cells(*mesh);
    contents["cells"] = py::make_tuple(cells.types, cells.offsets, cells.connectivity);
  }
  return contents;
}

/// summary.json, and the advice if the run has failed.
using Ending = std::pair<std::string, std::optional<std::string>>;

Ending run_into(Sink& sink, const CaseSource& source, bool check, py::object receiver) {
  const Case input(std::make_shared<CaseSource>(source));
  Monitor monitor(std::move(receiver));
  RunOptions options = monitor.options(dynamic_cast<FolderSink*>(&sink) != nullptr);
  options.check = check;
  Ending ending;
  try {
    const py::gil_scoped_release unlocked;
    ending.first = run(input, sink, options).json;
  } catch (const RunError& error) {
    ending = {error.result().json, error.advice()};
  }
  monitor.rethrow_interruption();
  return ending;
}

py::tuple run_in_memory(const CaseSource& source, bool check, py::object receiver) {
  const auto sink = std::make_shared<MemorySink>();
  const Ending ending = run_into(*sink, source, check, std::move(receiver));
  return py::make_tuple(ending, contents_of(sink));
}

Ending run_in_folder(const CaseSource& source, bool check, py::object receiver,
                     const std::filesystem::path& folder, EarlierRun earlier) {
  FolderSink sink(folder, earlier);
  return run_into(sink, source, check, std::move(receiver));
}

/// The JSON and the text.
std::pair<std::string, std::string> study(const CaseSource& source,
                                          const std::vector<std::int64_t>& steps,
                                          py::object receiver,
                                          const std::optional<std::filesystem::path>& folder) {
  const Case input(std::make_shared<CaseSource>(source));
  Monitor monitor(std::move(receiver));
  const RunOptions options = monitor.options(false);
  const py::gil_scoped_release unlocked;
  const Convergence result = converge(input, steps, {folder, options.progress, options.warning});
  return {result.json, result.text};
}

}  // namespace

void bind_run(py::module_& module) {
  py::class_<Doubles>(module, "Doubles", py::buffer_protocol()).def_buffer([](const Doubles& own) {
    // Nothing else refers to the sink any more, so the arrays may be changed.
    return py::buffer_info(const_cast<double*>(own.values.data()), std::ssize(own.values));
  });
  py::enum_<EarlierRun>(module, "EarlierRun")
      .value("refuse", EarlierRun::refuse)
      .value("replace", EarlierRun::replace)
      .value("resume", EarlierRun::resume);
  module.def("run_in_memory", run_in_memory);
  module.def("run_in_folder", run_in_folder);
  module.def("converge", study);
}

}  // namespace ahat::python
