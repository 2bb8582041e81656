"""Heat and nonlinear Schrödinger equations, with methods that are proved stable before they step.

    result = ahat.run("examples/soliton.toml", set={"time.steps": 100})
    result.t, result.x, result.u

run() solves a case, load() opens a stored run, certify() judges a method, and converge() measures
an order. Each does what the command `ahat` does, with the same gate and the same messages.
"""

from ._certify import Certificate, certify
from ._converge import Convergence, converge
from ._core import version as __version__
from ._errors import Error, InputError, IntegrationError, RunWarning, StabilityError
from ._load import load
from ._result import Cells, Result
from ._run import run

__all__ = [
    "Cells", "Certificate", "Convergence", "Error", "InputError", "IntegrationError", "Result",
    "RunWarning", "StabilityError", "__version__", "certify", "converge", "load", "run",
]

for _public in (Cells, Certificate, Convergence, Error, InputError, IntegrationError, Result,
                RunWarning, StabilityError):
    _public.__module__ = __name__  # so that tracebacks and pickles name no private module
