"""Runs a case file, and then a case that is written in Python. Run it from the top folder."""

import numpy as np

import ahat

result = ahat.run("examples/soliton.toml", set={"time.steps": 100})
print(result.t.shape, result.x.shape, result.u.shape)  # (51,) (8191,) (51, 8191)
print(result.summary["error"])
result.plot().savefig("soliton.png")

rod = {
    "equation": {
        "type": "heat",
        "diffusion": 0.1,
        "initial": lambda x: np.sin(np.pi * x),
        "source": "u*(1 - u)",
    },
    "grid": {"x": [0, 1], "points": 99},
    "time": {"end": 1, "tolerance": 1e-6},
}
print(ahat.run(rod))
print(ahat.converge(rod, steps=[2, 4, 8]))
