"""Terms that act only within a narrow range of the state, which no node of a step need meet."""

from typing import Callable

import numpy as np
from scipy import integrate, optimize

from answer import AnswerTest
from formulas import Array

WIDTH = 1e-3


def advanced(u: float, time: float, delay: Callable[[float], float]) -> float:
    """The solution of u' = G(u), where `delay` is the primitive of 1/G − 1."""
    return float(optimize.brentq(lambda v: v + delay(v) - u - delay(u) - time, u - 1, u + 2,
                                 xtol=1e-14))


class Windows(AnswerTest):
    def assert_delayed(self, source: str, delay: Callable[[float], float], *settings: str) -> None:
        run = self.solve("window", f"equation.source={source}", *settings)
        truth = [advanced(0.1 * x, 1, delay) for x in run.coordinates("x")]
        self.assert_final(run, np.array(truth), 1e-6)

    def test_window(self) -> None:
        self.assert_delayed("1 - 0.9*(0.5 < u < 0.505)", lambda u: 9 * np.clip(u - 0.5, 0, 0.005))

    def test_window_in_a_rate_of_a_linearly_implicit_method(self) -> None:
        run = self.solve("window", "equation.source=0", "equation.initial=1 + x",
                         "equation.rate=1 - 0.9*(2.5 < u < 2.51)",
                         "method.integrator=linearly_implicit")
        delay = 9 * np.log(2.51 / 2.5)
        self.assert_final(run, (1 + run.coordinates("x")) * np.exp(1 - delay), 1e-6)

    def test_window_made_of_kinks(self) -> None:
        def delay(u: float) -> float:
            s = np.clip((u - 0.5) / WIDTH, -1, 1)
            return float(50 * WIDTH * (s - s * abs(s) / 2))

        self.assert_delayed(f"1/(1 + 50*max(0, 1 - abs(u - 0.5)/{WIDTH}))", delay)

    def test_latent_heat(self) -> None:
        self.assert_delayed(f"1/(1 + 100*sech((u - 0.5)/{WIDTH})^2)",
                            lambda u: 100 * WIDTH * np.tanh((u - 0.5) / WIDTH))

    def test_window_that_moves_with_time(self) -> None:
        self.assert_delayed("1 - 0.4*(0.5 < u - t/2 + 0.2 < 0.505)",
                            lambda u: 0.02 if u > 0.8 else 0)

    def test_errors_of_many_windows_do_not_add_up(self) -> None:
        def delay(u: float) -> float:
            return 3 * (0.002 * (u // 0.1) + min(u % 0.1, 0.002))

        for nodes in ("radau:2", "radau:3", "gauss:2"):
            run = self.finish("window", "equation.source=1 - 0.75*(mod(u, 0.1) < 0.002)",
                              f"method.nodes={nodes}", "time.tolerance=1e-4")
            truth = [[advanced(0.1 * x, t, delay) for x in run.coordinates("x")]
                     for t in np.linspace(0, 1, 51)]
            self.assert_path(run, np.array(truth), 1e-4)

    def test_threshold_that_a_peak_grazes(self) -> None:
        """The density is about sin² t, and above the threshold only for a time of 0.06."""

        def rhs(t: float, u: Array) -> Array:
            inside = abs(u[0]) ** 2 > 0.999
            return np.array([np.cos(t) - 1j * inside * u[0]])

        truth = integrate.solve_ivp(rhs, (0, 3), [0j], max_step=2e-4, rtol=1e-13, atol=1e-15)
        # In some of these a switch falls in the middle of a step, where no node lies.
        for tolerance in (1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9):
            run = self.solve("grazing", f"time.tolerance={tolerance}")
            self.assert_final(run, np.full(4, truth.y[0, -1]), tolerance)

    def test_window_in_the_density(self) -> None:
        run = self.solve("grazing", "equation.source=0", "equation.initial=1",
                         "equation.absorption=0.5", "equation.nonlinearity=50*(0.5 < rho < 0.501)")
        phase = 50 * np.log(0.501 / 0.5)
        self.assert_final(run, np.full(4, np.exp(-1.5 - 1j * phase)), 1e-6)
