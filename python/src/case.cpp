#include <memory>
#include <utility>

#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "ahat/detail/checks.hpp"

#include "bindings.hpp"
#include "case/array.hpp"
#include "case/callable.hpp"
#include "case/parsed_case.hpp"

namespace ahat::python {
namespace {

using namespace detail::cases;
using ValueKind = Value::Kind;

/// The library may drop the last copy while it does not hold the interpreter's lock.
template <class Object>
std::shared_ptr<const Object> share(Object object) {
  return {new Object(std::move(object)), [](const Object* held) {
            const py::gil_scoped_acquire lock;
            delete held;
          }};
}

/// The buffer must be contiguous.
template <class Number>
std::span<const Number> span_of(const py::buffer_info& buffer) {
  return {static_cast<const Number*>(buffer.ptr),
          static_cast<std::size_t>(buffer.size * buffer.itemsize) / sizeof(Number)};
}

bool holds_complex(const py::buffer_info& buffer) { return buffer.itemsize == sizeof(Complex); }

/// `buffers` has the numbers, and then for a sparse matrix their rows and their columns.
Value array_value(std::string description, ArrayShape shape,
                  const std::vector<py::buffer>& buffers) {
  std::vector<py::buffer_info> views;
  views.reserve(buffers.size());
  for (const py::buffer& buffer : buffers) views.push_back(buffer.request());
  Array array{std::move(shape), holds_complex(views.at(0)), span_of<double>(views[0])};
  if (views.size() == 3) {
    array.pattern = {span_of<std::int64_t>(views[1]), span_of<std::int64_t>(views[2])};
  }
  array.owner = share(std::move(views));
  return {.kind = ValueKind::array,
          .text = std::move(description),
          .array = std::make_shared<Array>(std::move(array))};
}

/// A number, or a copy of the values, which the callable may keep or change.
py::object to_python(const Callable::Argument& argument, std::size_t count) {
  const auto [re, im, stride] = argument;
  if (stride == 0 && im == nullptr) return py::float_(*re);
  if (stride == 0) return py::reinterpret_steal<py::object>(PyComplex_FromDoubles(*re, *im));
  const std::size_t parts = im != nullptr ? 2 : 1;
  py::bytearray copy(nullptr, count * parts * sizeof(double));
  auto* values = reinterpret_cast<double*>(PyByteArray_AsString(copy.ptr()));
  for (std::size_t j = 0; j < count; ++j) {
    values[parts * j] = re[j * stride];
    if (im != nullptr) values[parts * j + 1] = im[j * stride];
  }
  return copy;
}

/// The evaluator is an ahat._callable.Evaluator, which has checked the size and type of its result.
Callable::Code code_of(py::object evaluator) {
  return [evaluate = share(std::move(evaluator))](const ArrayShape& shape,
                                                  std::span<const Callable::Argument> arguments,
                                                  double* re, double* im) {
    const py::gil_scoped_acquire lock;
    const std::size_t count = size_of(shape);
    py::list values;
    for (const Callable::Argument& argument : arguments) values.append(to_python(argument, count));
    const py::buffer_info result = py::buffer((*evaluate)(shape, values)).request();
    const std::span<const double> parts = span_of<double>(result);
    if (im == nullptr) std::ranges::copy(parts, re);
    for (std::size_t j = 0; j < count && im != nullptr; ++j) {
      re[j] = parts[2 * j];
      im[j] = parts[2 * j + 1];
    }
  };
}

Value callable_value(std::string description,
                     const std::vector<std::pair<std::string, bool>>& parameters, py::object bind) {
  Callable callable;
  for (const auto& [name, has_default] : parameters) {
    callable.parameters.push_back({name, has_default});
  }
  callable.bind = [bind = share(std::move(bind))](const Callable::Use& use) {
    const py::gil_scoped_acquire lock;
    return code_of((*bind)(use.context, use.parameters, use.extent, use.is_complex));
  };
  return {.kind = ValueKind::callable,
          .text = std::move(description),
          .callable = std::make_shared<Callable>(std::move(callable))};
}

void bind_values(py::module_& module) {
  py::enum_<Callable::Extent>(module, "Extent")
      .value("all_points", Callable::Extent::all_points)
      .value("some_points", Callable::Extent::some_points)
      .value("reduction", Callable::Extent::reduction);
  const auto of_kind = [](ValueKind kind) {
    return [kind](std::string text) { return Value{kind, std::move(text)}; };
  };
  const auto table = [](std::vector<std::string> keys, std::vector<Value> items) {
    return Value{ValueKind::table, "", std::move(items), std::move(keys)};
  };
  py::class_<Value>(module, "Value")
      .def_static("number", of_kind(ValueKind::number))
      .def_static("text", of_kind(ValueKind::text))
      .def_static("file", of_kind(ValueKind::file))
      .def_static("other", of_kind(ValueKind::other))
      .def_static("sequence",
                  [](std::vector<Value> items) {
                    return Value{ValueKind::list, "", std::move(items)};
                  })
      .def_static("table", table)
      .def_static("array", array_value)
      .def_static("callable", callable_value)
      .def("as_file_if_named", as_file_if_named);
}

/// The parameters of each callable, by its key.
std::map<std::string, std::vector<std::string>> callables_in(const CaseSource& source) {
  std::map<std::string, std::vector<std::string>> found;
  for (const auto& [key, setting] : source.settings.by_key) {
    for (const Setting& item : setting.items()) {
      if (!item.value.callable) continue;
      std::vector<std::string>& names = found[key];
      for (const auto& parameter : item.value.callable->parameters) names.push_back(parameter.name);
    }
  }
  return found;
}

std::vector<std::string> keys_in(const CaseSource& source) {
  std::vector<std::string> keys;
  keys.reserve(source.settings.by_key.size());
  for (const auto& entry : source.settings.by_key) keys.push_back(entry.first);
  return keys;
}

}  // namespace

void bind_case(py::module_& module) {
  bind_values(module);
  py::class_<CaseSource>(module, "Case")
      .def_static("from_file",
                  [](const std::filesystem::path& file) {
                    const Case input = Case::from_file(file);
                    return source_of(input);
                  })
      .def_static("from_tables",
                  [](const Value& tables) { return CaseSource{settings_from(tables, "case")}; })
      .def_readwrite("allow_unstable", &CaseSource::allow_unstable)
      .def("set",
           [](CaseSource& source, std::string key, Value value) {
             apply_override({std::move(key), "", std::move(value)}, source.settings);
           })
      .def("remove",
           [](CaseSource& source, const std::string& key) { remove_setting(key, source.settings); })
      .def("keys", keys_in)
      .def("fields", [](const CaseSource& source) { return source.settings.field_names(); })
      .def("callables", callables_in);
}

}  // namespace ahat::python
