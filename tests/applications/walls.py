"""Walls, materials and geometries on grids, against exact and published solutions."""

import h5py
import numpy as np
from scipy import optimize

from independent import assert_closes, assert_near, assert_second_order

ROD = """
equation = { type = "heat", initial = 1 }
grid = { x = [0, 1], points = [400] }
time = { end = 0.5, tolerance = 1e-8 }
"""
COOLED = ("walls.x_lower={}", "walls.x_upper={ transfer = 1 }")
ENDS = ("observables.left=at(u, 0)", "observables.right=at(u, 1)")


def cooled_rod(run):
    for integrator in ("collocation", "linearly-implicit", "auto"):
        result = run.text(ROD, *COOLED, *ENDS, f"method.integrator={integrator}")
        assert abs(result.observables["left"] - 0.7725264) < 2e-6
        assert abs(result.observables["right"] - 0.5045219) < 2e-6
        assert_closes(result.balance, 1e-8)


def radiating_bar(run):
    """NAFEMS T2. The steady profile is a straight line, which even four cells have exactly."""
    result = run.text(ROD, "equation.diffusion=55.6", "equation.capacity=3.6e6", "grid.x=[0, 0.1]",
                      "grid.points=[4]", "equation.initial=300", "walls.x_lower.value=1000",
                      "walls.x_upper.flux=0.98*5.67e-8*(300^4 - u^4)", "time.end=2e4")
    assert abs(np.polyval(np.polyfit(result.x[0], result.u, 1), 0.1) - 927.008) < 1e-3
    assert_closes(result.balance, 1e-8)


def convecting_plate(run):
    """NAFEMS T4."""
    result = run.text(ROD, "equation.diffusion=52", "grid.x=[0, 0.6]", "grid.y=[0, 1]",
                      "grid.points=[60, 100]", "walls.y_lower.value=100", "walls.x_lower={}",
                      "walls.x_upper.transfer=750", "walls.y_upper.transfer=750",
                      "observables.E=at(u, 0.6, 0.2)", "time.tolerance=1e-6")
    assert abs(result.observables["E"] - 18.3) < 0.06
    assert_closes(result.balance, 1e-6)


def two_layers(run):
    """Steady layers are exact at any contrast, on a line and through each solver for boxes."""
    boxes = [["grid.points=[8]"], ["grid.points=[8, 3]", "grid.y=[0, 1]"],
             ["grid.points=[8, 3, 4]", "grid.y=[0, 1]", "grid.z=[0, 1]"]]
    for contrast in (10, 1e6):
        for box in boxes:
            result = run.text(ROD, f"equation.diffusion=where(x < 0.5, 1, {contrast})", *box,
                              "grid.boundary=neumann", "walls.x_lower.value=0",
                              "walls.x_upper.value=1", "time.end=20")
            truth = np.interp(result.x[0], [0, 0.5, 1], [0, contrast / (1 + contrast), 1])
            assert np.abs(result.u.T - truth).max() < 1e-7
            assert_closes(result.balance, 1e-7)


def errors_of(run, sizes, *settings):
    return [run.text(ROD, f"grid.points={size}", "time.end=0.1", *settings).summary["error"]
            for size in sizes]


def solution(formula):
    return f"equation.initial={formula}", f"equation.exact={formula}"


def sphere(run):
    settings = ("grid.geometry=spherical", *solution("exp(-pi^2*t)*sin(pi*x)/x"))
    errors = errors_of(run, ([50], [100], [200]), *settings)
    assert_second_order(errors)
    checked = run.text(ROD, "grid.points=[50]", "time.end=0.1", *settings, option="--force --check")
    assert_near(checked.summary["check"]["space_error"], errors[0], 0.01)


def cylindrical_ground_state(run):
    result = run.text(ROD, "equation.type=schroedinger", "equation.potential=x^2/2",
                      "equation.nonlinearity=100*rho", "equation.initial=exp(-x^2/4)",
                      "grid.geometry=cylindrical", "grid.x=[0, 8]", "grid.points=[2000]",
                      "ground_state.mass=1", "time.end=0")
    assert abs(result.summary["ground_state"]["energy"] - 3.94594) < 1e-5


# The solution u of the tests of order, the conductivity k and the flow k u_x.
U = "(2 + exp(-t)*sin(2*x + y))"
K = "(1 + x^2)"
FLOW = f"({K}*2*exp(-t)*cos(2*x + y))"
SIGNS = {"x_lower": "-", "x_upper": ""}


def conditions(kind, wall, flow=FLOW):
    outward = SIGNS.get(wall, "") + flow
    keys = {"value": {"value": U}, "flux": {"flux": outward},
            "transfer": {"transfer": "3 + y", "ambient": f"{U} + {outward}/(3 + y)"},
            "radiation": {"flux": f"{outward} + {U}^4 - u^4"},
            "both": {"flux": f"{outward} + {U}^4 - u^4", "transfer": 2, "ambient": U}}[kind]
    return [f"walls.{wall}.{key}={value}" for key, value in keys.items()]


def order_in_space(run):
    """(2 + x) u_t = x^−m (x^m k u_x)_x + 3 u_yy + source, with each wall in each geometry."""
    for m, geometry in enumerate(("cartesian", "cylindrical", "spherical")):
        for kind in ("value", "flux", "transfer", "radiation", "both", "vertices"):
            for axes in (1, 2) if m < 2 else (1,):
                source = (f"({U} - 2)*(4*{K} - 2 - x + {3 * (axes - 1)})"
                          f" - {FLOW}*(2*x/{K} + {m}/x)")
                settings = [*solution(U), f"equation.source={source}", "equation.capacity=2 + x",
                            f"grid.geometry={geometry}", "grid.x=[0.5, 1.5]"]
                if kind != "vertices":
                    settings += conditions(kind, "x_lower") + conditions(kind, "x_upper")
                if kind == "vertices" or axes == 2:
                    settings.append(f"grid.boundary_value={U}")
                if axes == 2:
                    settings += ["grid.y=[0, 1]", f'equation.diffusion=["{K}", 3]']
                else:
                    settings = [f"equation.diffusion={K}"] + [
                        text.replace(" + y", "") for text in settings]
                print(geometry, kind, axes)
                sizes = [[n - (kind == "vertices"), n - 1][:axes] for n in (16, 32)]
                assert_second_order(errors_of(run, sizes, *settings))
                assert_closes(run.text(ROD, f"grid.points={sizes[0]}", *settings).balance, 1e-8)


def constants_by_axis(run):
    for scheme, limit in (("spectral", 1e-8), ("fd2", 1e-3)):
        for integrator in ("collocation", "splitting"):
            assert errors_of(run, [[63, 63]], "grid.y=[0, 1]", "equation.diffusion=[2, 0.5]",
                             "equation.capacity=4", f"grid.scheme={scheme}",
                             f"method.integrator={integrator}",
                             *solution("exp(-pi^2*t)*sin(pi*x)*sin(2*pi*y)"))[0] < limit


def waves(run):
    """A Robin wall and a varying kinetic term keep the mass, and damping works with both."""
    z = optimize.brentq(lambda z: z * np.tan(z) - 2, 0.1, 1.5)
    assert_second_order(errors_of(run, ([32], [64]), "equation.type=schroedinger", *COOLED,
                                  *solution(f"exp(-i*{z * z / 2}*t)*cos({z}*x)")))
    for damping in (0, 0.3):
        wave, k = "exp(i*(2*x - t))", f"(1 + x - {damping}*i)"
        for wall in ("transfer=2", "flux=0"):
            extra = f"+ (1 - rho)*u + 2*({wave} - u)" if wall == "flux=0" else ""
            settings = [*solution(wave), "equation.type=schroedinger", "equation.kinetic=1 + x",
                        f"equation.damping={damping}", f"equation.source=(1 + 2*i - 4*{k})*{wave}",
                        f"walls.x_lower.value={wave}", f"walls.x_upper.{wall}",
                        f"walls.x_upper.flux=2*i*{k}*{wave} {extra}"]
            settings += [] if extra else [f"walls.x_upper.ambient={wave}"]
            assert_second_order(errors_of(run, ([16], [32]), *settings))
    result = run.text(ROD, "equation.type=schroedinger", "equation.kinetic=1 + x", *COOLED,
                      "equation.initial=cos(x)", "grid.points=[16]", "equation.nonlinearity=rho")
    assert result.summary["required"] == "Ihat"
    assert_near(*[result.summary["energy"][end] for end in ("initial", "final")], 1e-6)


def stiff_fluxes(run):
    """Each has a steady line whose wall value follows from one equation."""
    def wall_value(*settings):
        result = run.text(ROD, "grid.points=[5]", "walls.x_lower.value=1", "time.end=30",
                          "time.tolerance=1e-6", *settings)
        return np.polyval(np.polyfit(result.x[0], result.u.T, 1), 1)

    uptake = optimize.brentq(lambda w: 1 - w - 500 * w / (0.01 + w), 0, 1)
    assert abs(wall_value("walls.x_upper.flux=-500*u/(0.01 + u)") - uptake) < 1e-6
    glow = optimize.brentq(lambda w: 1 - w + 1e4 * (81 - w**4), 0, 4)
    assert abs(wall_value("walls.x_upper.flux=1e4*(81 - u^4)") - glow) < 1e-5
    assert abs(wall_value("walls.x_upper.flux=where(u > 0.6, -5, 0)") - 0.6) < 1e-5
    exchange = ("fields.a.diffusion=1", "fields.b.diffusion=3", "walls.x_lower.b.value=0",
                "walls.x_upper.a.flux=1e6*(b - a)", "walls.x_upper.b.flux=1e6*(a - b)")
    assert np.abs(wall_value(*exchange) - 0.25).max() < 1e-5


def resumed(run):
    settings = ("walls.x_lower.flux=sin(9*t) - u^3", "walls.x_upper.value=2", "time.step=0.0625",
                "equation.capacity=1 + x", "equation.rate=-u", "grid.points=[20]",
                "equation.initial=2", "output.snapshots=0")
    whole = run.text(ROD, *settings)
    run.text(ROD, *settings, "time.end=0.25")
    for _ in range(2):
        again = run.text(ROD, *settings, option="--resume")
        assert np.array_equal(again.u, whole.u) and again.balance == whole.balance
    run.refuses(["walls.x_upper.value was 2"], ROD, *settings, "walls.x_upper.value=3",
                option="--resume")
    run.text(ROD, *settings)
    with h5py.File(whole.folder / "solution.h5") as file:
        stored = file.attrs["case"]
    assert np.array_equal(run.text(stored).u, whole.u)


def ranks_agree(run):
    flat = ["grid.points=[12, 9]", 'grid.boundary=["dirichlet", "periodic"]']
    for grid in (flat, [*flat, "grid.geometry=cylindrical"],
                 ["grid.points=[12, 9, 10]", "grid.z=[0, 1]"]):
        settings = (*grid, "grid.x=[0.5, 1]", "grid.y=[0, 1]", "time.end=0.05",
                    "equation.diffusion=where(x + y < 1.2, 1, 1000)", "equation.capacity=1 + x",
                    "walls.x_lower.flux=20*cos(y + t) - u^4", "walls.x_upper.transfer=2 + y",
                    "walls.x_upper.ambient=t", "time.steps=2", "output.snapshots=0")
        alone = run.text(ROD, *settings)
        for ranks in (2, 3):
            together = run.text(ROD, *settings, ranks=ranks)
            assert_near(together.u, alone.u, 1e-8)
            assert_closes(together.balance, 1e-8)
            assert_near(*[each.balance["walls"]["x_lower"] for each in (together, alone)], 1e-7)


def bad_input(run):
    for causes, *settings in (
            (["x_lower and x_upper", "walls.left.value"], "walls.left.value=1"),
            (["periodic", "walls.x_lower.flux"], "grid.boundary=periodic", "walls.x_lower.flux=1"),
            (["equation.diffusion", "at least 0", "x = "], "equation.diffusion=x - 0.5"),
            (["equation.capacity", "more than 0"], "equation.capacity=0"),
            (["walls.x_upper.transfer", "at least 0"], "walls.x_upper.transfer=-1"),
            (["walls.x_upper.transfer", "'t'"], "walls.x_upper.transfer=1 + t"),
            (["needs a transfer"], "walls.x_upper.ambient=1"),
            (["takes no flux"], "walls.x_upper={ value = 1, flux = 2 }"),
            (["did you mean 'transfer'"], "walls.x_upper.tranfser=1"),
            (["'a' is no field"], "walls.x_upper.a.value=1"),
            (["not semilinear"], "equation.diffusion=1 + u"),
            (["each axis"], "equation.diffusion=[1, 2]"),
            (["fd2"], "equation.diffusion=1 + x", "grid.scheme=spectral"),
            (["fd2"], "walls.x_lower.value=1", "grid.scheme=fd4"),
            (["centre"], "grid.geometry=spherical", "walls.x_lower.value=1"),
            (["radius"], "grid.geometry=cylindrical", "grid.x=[-1, 1]"),
            (["only a mesh"], "materials.steel.diffusion=2"),
            (["symbol"], "equation.symbol=-kx^4", "walls.x_lower.flux=1"),
            (["collocation"], "walls.x_lower.flux=-u^4", "method.integrator=linearly-implicit"),
            (["collocation"], "walls.x_lower.flux=1", "method.integrator=splitting"),
            (["sign"], "equation.type=schroedinger", "equation.kinetic=x - 0.5")):
        run.refuses(causes, ROD, *settings)
