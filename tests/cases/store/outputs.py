"""Reads a run's folder as its user would, for the checks in output_test.cpp."""

import csv
import json
import tomllib
import xml.etree.ElementTree as xml

import h5py
import numpy as np

solution = h5py.File("a/solution.h5")
t, u = solution["t"][:], solution["u"][:]
case = tomllib.loads(solution.attrs["case"])
certificate = json.loads(solution.attrs["certificate"])
with open("a/diagnostics.csv", newline="") as table:
    rows = list(csv.DictReader(table))
diagnostics = {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}
xdmf = xml.parse("a/solution.xdmf").getroot()
information = {item.get("Name"): item.get("Value") for item in xdmf.iter("Information")}
grids = xdmf.findall("Domain/Grid/Grid")


def close(a, b, tolerance=1e-14):
    np.testing.assert_allclose(a, b, rtol=0, atol=tolerance)


def numbers(text):
    return [int(word) for word in text.split()]


def stored(text):
    file, name = text.split(":")
    assert file == "solution.h5"
    return solution[name]


def sliced(dataset, start, stride, count):
    return dataset[tuple(slice(a, a + b * n, b) for a, b, n in zip(start, stride, count))]


def values(item):
    """A DataItem's array. A slice must be the same in the ways of XDMF 2 and of XDMF 3."""
    if item.get("Format") == "XML":
        array = np.array(item.text.split(), float)
    elif item.get("Type") == "HyperSlab":
        array = sliced(stored(item[1].text), *values(item[0]).astype(int))
        name, selection = item.text.split("|")
        assert np.array_equal(array, sliced(stored(name), *map(numbers, selection.split(":")[:3])))
    else:
        array = stored(item.text)[:]
    return array.reshape(numbers(item.get("Dimensions")))


def shown(grid):
    """The time, the points and the values that an XDMF Grid stands for."""
    parts = {item.get("Name"): values(item[0]).ravel() for item in grid.iter("Attribute")}
    points = [values(item) for item in grid.find("Geometry")]
    if grid.find("Geometry").get("GeometryType") == "VXVYVZ":
        points = [np.stack([axis.ravel("F") for axis in np.meshgrid(*points, indexing="ij")], 1)]
    field = parts["u"] if "u" in parts else parts["re"] + 1j * parts["im"]
    return float(grid.find("Time").get("Value")), points[0].T, field
