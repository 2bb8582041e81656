#include <exception>
#include <string_view>
#include <system_error>

#include "ahat/certificate.hpp"
#include "ahat/detail/parallel.hpp"
#include "ahat/detail/threads.hpp"
#include "ahat/summary.hpp"

#include "bindings.hpp"
#include "store/hdf5_file.hpp"

namespace ahat::python {
namespace {

/// A message may quote bytes of a file that are no UTF-8.
template <class... Details>
void set_error(const char* type_name, std::string_view message, const Details&... details) {
  const py::object type = py::module_::import("ahat._errors").attr(type_name);
  const py::object text = py::bytes(message).attr("decode")("utf-8", "replace");
  PyErr_SetObject(type.ptr(), type(text, details...).ptr());
}

void translate(std::exception_ptr exception) {
  try {
    std::rethrow_exception(std::move(exception));
  } catch (const InputError& error) {
    set_error("InputError", error.what());
  } catch (const StabilityError& error) {
    set_error("StabilityError", error.what(), error.alternative());
  } catch (const IntegrationError& error) {
    set_error("IntegrationError", error.what());
  } catch (const Error& error) {
    set_error("Error", error.what());
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError, py::make_tuple(error.code().value(), error.what()).ptr());
  }
}

}  // namespace
}  // namespace ahat::python

PYBIND11_MODULE(_core, module) {
  using namespace ahat;
  pybind11::register_local_exception_translator(python::translate);
  module.attr("version") = AHAT_VERSION;
  module.def("available_threads", detail::available_threads);
  module.def("set_threads", detail::set_threads);
  module.def("hdf5_is_thread_safe", detail::cases::hdf5_is_thread_safe);
  python::bind_case(module);
  python::bind_run(module);
  python::bind_certify(module);
}
