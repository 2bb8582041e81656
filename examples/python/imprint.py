"""Finds a condensate's ground state, imprints a vortex beside its centre, and lets that circle."""

import numpy as np

import ahat

trap = {
    "equation": {
        "type": "schroedinger",
        "potential": "(x^2 + y^2)/2",
        "nonlinearity": "200*rho",
        "initial": "exp(-(x^2 + y^2)/8)",
    },
    "ground_state": {"mass": 1},
    "grid": {"x": [-8, 8], "y": [-8, 8], "points": 96, "boundary": "periodic",
             "scheme": "spectral"},
    "time": {"end": 4, "tolerance": 1e-4},
    "method": {"integrator": "auto"},
}
ground = ahat.run(trap, set={"time.end": 0})

x, y = np.meshgrid(ground.x, ground.y, indexing="ij")
z = (x - 1) + 1j * y
vortex = ground.state * z / np.sqrt(abs(z) ** 2 + 0.1)
circling = ahat.run(trap, start=vortex)
released = ahat.run(trap, start=circling, set={"equation.potential": 0, "time.end": 0.7})

released.plot().savefig("imprint.png")
