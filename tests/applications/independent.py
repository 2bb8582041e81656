"""Solvers that share nothing with ahat, from NumPy and SciPy."""

import numpy as np
from scipy import integrate, optimize


class Box:
    """A periodic spectral grid. Each axis is (lower, upper, points)."""

    def __init__(self, *axes):
        self.axes = axes
        self.x = np.meshgrid(*(np.linspace(a, b, n, endpoint=False) for a, b, n in axes),
                             indexing="ij")
        self.k = np.meshgrid(*(2 * np.pi * np.fft.fftfreq(n, (b - a) / n) for a, b, n in axes),
                             indexing="ij")
        self.k2 = sum(k**2 for k in self.k)
        self.cell = np.prod([(b - a) / n for a, b, n in axes])

    def table(self):
        """The same grid for a case file."""
        ends = "".join(f"{name} = [{a!r}, {b!r}]\n" for name, (a, b, _) in zip("xyz", self.axes))
        points = [n for _, _, n in self.axes]
        return f'[grid]\n{ends}points = {points}\nboundary = "periodic"\nscheme = "spectral"\n'

    def filter(self, symbol, u):
        axes = range(-len(self.axes), 0)
        return np.fft.ifftn(symbol * np.fft.fftn(u, axes=axes), axes=axes)

    def derivative(self, axis, u):
        k = self.k[axis]
        return self.filter(1j * np.where(k < -k.max(), 0, k), u)


def differences(u, h, mode):
    """The five-point Laplacian over the last two axes, with the ghost cells of np.pad."""
    v = np.pad(u, [(0, 0)] * (u.ndim - 2) + [(1, 1)] * 2, mode=mode)
    return (v[..., 2:, 1:-1] + v[..., :-2, 1:-1] + v[..., 1:-1, 2:] + v[..., 1:-1, :-2]
            - 4 * u) / h**2


def solve(rhs, start, end, method="DOP853", **options):
    """The time and the state at which u' = rhs(t, u) ends."""
    result = integrate.solve_ivp(lambda t, y: np.ravel(rhs(t, y.reshape(start.shape))), (0, end),
                                 start.ravel(), method=method, rtol=1e-11, atol=1e-13, **options)
    assert result.success, result.message
    return result.t[-1], result.y[:, -1].reshape(start.shape)


def ground_state(box, linear, nonlinearity, guess):
    """The energy and the state of mass 1 that L-BFGS finds for H(u) = linear + nonlinearity(u).

    The nonlinearity is quadratic in u. The unknowns are scaled so that the kinetic energy is mild.
    """
    weights = 1 / np.sqrt(5 + box.k2 / 2)

    def state(z):
        v = box.filter(weights, np.ascontiguousarray(z).view(complex).reshape(guess.shape))
        norm = np.sqrt(box.cell * np.vdot(v, v).real)
        return v / norm, norm

    def energy_and_gradient(z):
        u, norm = state(z)
        first, second = linear(u), nonlinearity(u) * u
        image = first + second
        residual = image - box.cell * np.vdot(u, image).real * u
        gradient = 2 * box.cell / norm * box.filter(weights, residual)
        return box.cell * np.vdot(u, first + second / 2).real, gradient.ravel().view(float)

    result = optimize.minimize(energy_and_gradient,
                               box.filter(1 / weights, guess).ravel().view(float), jac=True,
                               method="L-BFGS-B", options={"ftol": 1e-15, "gtol": 1e-10})
    return result.fun, state(result.x)[0]


def assert_near(computed, truth, tolerance, fields=False):
    """Compares relative to the size of the truth, and with `fields` row by row."""
    for own, other in zip(computed, truth) if fields else [(computed, truth)]:
        error = np.linalg.norm(np.ravel(own - other)) / np.linalg.norm(np.ravel(other))
        print(f"relative error {error:.1e}")
        assert error < tolerance


def assert_second_order(errors):
    """Each error is on a grid or a mesh of half the last one's spacing."""
    orders = np.log2(np.divide(errors[:-1], errors[1:]))
    print("errors", errors, "orders", orders)
    assert 1.85 < orders[-1] < 2.2


def assert_closes(balance, tolerance):
    flows = [balance["sources"], *balance["walls"].values()]
    rest = balance["stored"] - sum(flows)
    size = np.abs([balance["stored"], *flows]).max()
    print(f"relative imbalance {abs(rest) / size:.1e}")
    assert abs(rest) <= tolerance * size and abs(rest - balance["imbalance"]) <= 1e-14 * size
