#pragma once

#include <pybind11/pybind11.h>

// The module ahat._core, which python/ahat/_core.pyi describes. Arrays cross over as plain buffers,
// so one build serves every version of NumPy.

namespace ahat::python {

namespace py = pybind11;

void bind_case(py::module_& module);
void bind_run(py::module_& module);
void bind_certify(py::module_& module);

}  // namespace ahat::python
