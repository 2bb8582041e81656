# Reads the snapshots of a run: python3 read_solution.py out/NAME/solution.h5

import sys
import tomllib

import h5py

with h5py.File(sys.argv[1]) as file:
    t, x, u = file["t"][:], file["x"][:], file["u"][:]  # u[k] is the state at t[k]
    case = tomllib.loads(file.attrs["case"])

print(f"{len(t)} snapshots on {len(x)} points, from {case['equation']['initial']}")
print(f"at t = {t[-1]:g} the peak is {abs(u[-1]).max():.6g}")
