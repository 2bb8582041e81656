"""How much of a soliton passes a barrier, as a function of its speed."""

from concurrent.futures import ThreadPoolExecutor

import matplotlib.pyplot as plt
import numpy as np

import ahat

barrier = {
    "equation": {
        "type": "schroedinger",
        "potential": "exp(-4*x^2)",
        "nonlinearity": "-rho",
        "initial": "sech(x + 15)*exp(i*v*x)",
    },
    "observables": {"passed": "integral((x > 0)*rho)/integral(rho)"},
    "grid": {"x": [-60, 60], "points": 1024, "boundary": "periodic", "scheme": "spectral"},
    "time": {"end": "30/v", "tolerance": 1e-5},
    "method": {"integrator": "auto"},
}


def transmission(speed: float) -> float:
    result = ahat.run(barrier, set={"parameters.v": speed})
    return result.observables["passed"][-1]


speeds = np.linspace(0.5, 3, 11)
with ThreadPoolExecutor() as pool:
    passed = list(pool.map(transmission, speeds))

plt.plot(speeds, passed, "o-")
plt.xlabel("speed")
plt.ylabel("part of the mass that passes")
plt.savefig("sweep.png")
