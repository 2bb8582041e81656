"""A ground state is the lowest state that has the exact symmetries of the guess."""

from answer import AnswerTest
from program import Run


class GroundStates(AnswerTest):
    def assert_energy(self, run: Run, right: float, last_digit: float) -> None:
        self.assertAlmostEqual(run.summary["ground_state"]["energy"], right, delta=last_digit)

    def test_attractive_condensate(self) -> None:
        run = self.solve("ground-attractive")
        self.assert_energy(run, -4.15331100, 1e-8)
        self.assertAlmostEqual(run.summary["ground_state"]["chemical_potential"], -12.53099,
                               delta=1e-5)

    def test_hydrogen_costs_no_more_on_a_fine_grid(self) -> None:
        fine = self.solve("ground-coulomb-slow")
        coarse = self.solve("ground-coulomb-slow", "grid.points=399")
        self.assert_energy(fine, -0.4999969, 1e-7)
        self.assertLessEqual(fine.summary["ground_state"]["steps"],
                             2 * coarse.summary["ground_state"]["steps"])

    def test_odd_guess(self) -> None:
        self.assert_energy(self.solve("ground-odd-guess"), 1.5, 1e-9)

    def test_vortex_guess(self) -> None:
        self.assert_energy(self.solve("ground-vortex"), 2.3611881, 1e-7)

    def test_guess_in_the_upper_well(self) -> None:
        self.assert_energy(self.solve("ground-upper-well"), 3.1854859, 1e-7)

    def test_repulsive_guess_in_the_upper_well(self) -> None:
        run = self.solve("ground-upper-well", "equation.nonlinearity=10*rho",
                         "equation.initial=exp(-4*(x-4)^2)")
        self.assert_energy(run, 6.4857722, 1e-7)
