"""The ordinary differential equations of several fields, as a real system in their own units."""

import numpy as np
from scipy import linalg

from coupled_case import CoupledCase
from formulas import Array, Time
from system import RATES


class CoupledSystem:
    """Its unknowns are the real parts of each field, and then any imaginary parts."""

    def __init__(self, case: CoupledCase) -> None:
        self.case, self.is_complex = case, case.equation != "heat"
        self.points = len(case.space.x)
        self.coefficients = np.array([[1j * each.constants["kinetic"] if self.is_complex
                                       else each.constants["diffusion"]] for each in case.fields])
        blocks = linalg.block_diag(*(c * case.space.laplacian for c, in self.coefficients))
        self.operator = (np.block([[blocks.real, -blocks.imag], [blocks.imag, blocks.real]])
                         if self.is_complex else blocks)

    def to_fields(self, unknowns: Array) -> Array:
        rows, count = unknowns.reshape(-1, self.points), len(self.case.fields)
        return rows[:count] + 1j * rows[count:] if self.is_complex else rows

    def to_unknowns(self, fields: Array) -> Array:
        return np.ravel([fields.real, fields.imag] if self.is_complex else fields.real)

    def initial(self) -> Array:
        return self.to_unknowns(np.array([each.initial.initially(self.points)
                                          for each in self.case.fields]))

    def terms(self, time: Time, u: Array) -> Array:
        result = np.zeros_like(u)
        for each in self.case.fields:
            for key, formula in each.terms:
                factor = RATES[key] * u[each.index] if key in RATES else (-1j) ** self.is_complex
                result[each.index] += formula.at(time, u) * (factor if self.is_complex
                                                             else np.real(factor))
        return result

    def slope(self, time: Time, unknowns: Array) -> Array:
        u = self.to_fields(unknowns)
        diffusion = self.coefficients * (u @ self.case.space.laplacian.T)
        return self.to_unknowns(self.terms(time, u) + diffusion)

    def jacobian(self, time: Time, unknowns: Array) -> Array:
        """By central differences, which move one row of unknowns at all points at once."""
        matrix, rows = self.operator.copy(), np.arange(len(unknowns))
        for first in range(0, len(unknowns), self.points):
            step, own = np.zeros_like(unknowns), slice(first, first + self.points)
            step[own] = 1e-5 * abs(unknowns[own]) + 1e-8
            above, below = (self.terms(time, self.to_fields(unknowns + s)) for s in (step, -step))
            columns = first + rows % self.points
            matrix[rows, columns] += self.to_unknowns(above - below) / (2 * step[columns])
        return np.array(matrix)
