"""certify(), beside the command."""

import json
import pickle
from fractions import Fraction

import numpy as np
import pytest

import ahat
from support import EXAMPLES, command


@pytest.mark.parametrize("method", ["1/4,1/3", "yoshida:4", EXAMPLES / "sdirk.toml"])
def test_it_has_the_fields_and_the_text_of_the_command(method):
    certificate = pickle.loads(pickle.dumps(ahat.certify(method)))
    assert dict(certificate) == json.loads(command("certify", method, "--json").stdout)
    assert f"{certificate}\n" == command("certify", method).stdout
    assert certificate.verdicts is certificate["verdicts"] and not hasattr(certificate, "other")


def test_nodes_are_exact():
    """Two nodes in [0, 1] are Â-stable just where their sum is at least 1."""
    below = Fraction(2, 3) - Fraction(1, 10**30)
    assert ahat.certify([Fraction(1, 3), "2/3"]).verdicts["Ahat"]
    assert not ahat.certify((Fraction(1, 3), below)).verdicts["Ahat"]
    assert ahat.certify(np.array([0.3, 0.7])).symmetric


def test_tableaux_come_from_arrays_and_fractions():
    radau = ahat.certify(A=[[Fraction(5, 12), Fraction(-1, 12)], [0.75, "1/4"]], b=[0.75, 0.25])
    assert radau.order == 3 and radau.L_stable and radau.verdicts["Ahat"]
    classical = ahat.certify(A=np.diag([0.5, 0.5, 1], -1), b=np.array([1, 2, 2, 1]) / 6,
                             c=np.array([0, 0.5, 0.5, 1]))
    assert classical.order == 4 and not classical.verdicts["A"]


def test_a_requirement_is_the_gate():
    assert ahat.certify("yoshida:4", require="schroedinger").status == "ok"
    with pytest.raises(ahat.StabilityError):
        ahat.certify("yoshida:4", require="heat")


@pytest.mark.parametrize("arguments, message", [
    ({}, "either a method"),
    ({"method": "gauss:1", "b": [1]}, "either a method"),
    ({"method": [0.5, 0.5]}, "0.5"),
    ({"method": [float("nan")]}, "nan"),
    ({"method": ["0,5"]}, "is not one"),
    ({"method": np.eye(2)}, "A=..., b=..."),
    ({"method": 3}, "list or an array"),
    ({"A": [[1, 0]], "b": [1]}, "row 1"),
    ({"A": [1], "b": [1]}, "each row of A"),
    ({"method": "gauss:1", "require": "wave"}, "heat or schroedinger"),
])
def test_bad_input_names_the_cause(arguments, message):
    with pytest.raises(ahat.InputError, match=message):
        ahat.certify(**arguments)
