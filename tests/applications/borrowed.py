"""Problems after the examples of other packages, on smaller grids, against SciPy.

A run with the tolerance 1e-8 must come within ten times that.
"""

import numpy as np

from independent import Box, assert_near, differences, ground_state, solve

TIME = '[time]\nend = {}\ntolerance = 1e-8\n[method]\nintegrator = "auto"\n'
PROMISE = 1e-7
NO_FLUX = '[grid]\nx = [0, 32]\ny = [0, 32]\npoints = [32, 32]\nboundary = "neumann"\n'
GROUND_STATE = "[ground_state]\nmass = 1\n[time]\nend = 0\n"


def start_and_end(run, case, end):
    return run.text(case + TIME.format(0)).u, run.text(case + TIME.format(end))


def brusselator(run):
    """py-pde: Turing patterns from a random start."""
    start, result = start_and_end(run, NO_FLUX + """
        [equation]
        type = "heat"
        seed = 5
        [fields]
        u = { diffusion = 1, source = "1 - 4*u + u^2*v", initial = 1 }
        v = { diffusion = 0.1, source = "3*u - u^2*v", initial = "3 + 0.1*normal()" }
        """, 10)

    def rhs(_, y):
        (u, v), (lap_u, lap_v) = y, differences(y, 1, "edge")
        return [lap_u + 1 - 4 * u + u * u * v, 0.1 * lap_v + 3 * u - u * u * v]

    assert_near(result.u, solve(rhs, start, 10)[1], PROMISE, fields=True)


def source_from_an_image(run):
    """py-pde: a source that is read from a file."""
    image = (np.random.default_rng(1).random((32, 32)) > 0.8).astype(float)
    np.save(run.folder / "image.npy", image)
    result = run.text(NO_FLUX + TIME.format(20) + """
        [equation]
        type = "heat"
        rate = -0.1
        source = { file = "image.npy" }
        initial = 0
        """)
    _, truth = solve(lambda _, u: differences(u, 1, "edge") - 0.1 * u + image, 0 * image, 20)
    assert_near(result.u, truth, PROMISE)


def epidemic(run):
    """py-pde: the SIR model, here until half have recovered.

    The rounding of a transform would infect every point, so it needs the sparse solver.
    The outbreak magnifies errors more than tenfold, which the run must say. A tighter tolerance
    then gives the accuracy of the other problems.
    """
    case = NO_FLUX + """
        [equation]
        type = "heat"
        diffusion = 0.1
        [fields]
        S = { source = "-2*S*I", initial = "1 - (x < 1)*(y < 1)" }
        I = { source = "2*S*I - 0.1*I", initial = "(x < 1)*(y < 1)" }
        R = { source = "0.1*I", initial = 0 }
        [observables]
        peak = "maximum(I)"
        """
    start = run.text(case + TIME.format(0)).u
    result = run.text(case + TIME.format(100), "time.stop_when=integral(R) > 512",
                      "method.solver=sparse", "time.tolerance=1e-9", warning="magnifies errors")

    def rhs(_, y):
        infection, recovery = 2 * y[0] * y[1], 0.1 * y[1]
        return 0.1 * differences(y, 1, "edge") + [-infection, infection - recovery, recovery]

    def half(_, y):
        return y.reshape(start.shape)[2].sum() - 512

    half.terminal = True
    time, truth = solve(rhs, start, 100, events=half, max_step=0.1)
    assert_near(result.summary["time"], time, PROMISE)
    assert_near(result.u, truth, PROMISE, fields=True)
    assert_near(result.observables["peak"], truth[1].max(), PROMISE)


def kuramoto_sivashinsky(run):
    """Chebfun."""
    box = Box((0, 32 * np.pi, 128))
    start, result = start_and_end(run, box.table() + """
        [equation]
        type = "heat"
        diffusion = 0
        symbol = "k2 - k2^2"
        source = "-dx(u^2)/2"
        initial = "cos(x/16)*(1 + sin(x/16))"
        """, 30)

    def rhs(_, u):
        return (box.filter(box.k2 - box.k2**2, u) - box.derivative(0, u * u) / 2).real

    assert_near(result.u, solve(rhs, start, 30)[1], PROMISE)


def cahn_hilliard(run):
    """Chebfun."""
    box = Box((-1, 1, 96))
    start, result = start_and_end(run, box.table() + """
        [equation]
        type = "heat"
        diffusion = 0
        symbol = "1e-2*(k2 - 1e-3*k2^2)"
        source = "1e-2*lap(u^3)"
        initial = "sin(4*pi*x)^5/5 - 0.8*sin(pi*x)"
        """, 2)

    def rhs(_, u):
        return 1e-2 * box.filter(box.k2, u - u**3 - 1e-3 * box.filter(box.k2, u)).real

    assert_near(result.u, solve(rhs, start, 2)[1], PROMISE)


def ginzburg_landau(run):
    """Chebfun."""
    box = Box((0, 40, 32), (0, 40, 32))
    start, result = start_and_end(run, box.table() + """
        [equation]
        type = "schroedinger"
        kinetic = 0
        damping = 1
        gain = 1
        absorption = "rho"
        nonlinearity = "1.5*rho"
        initial = "0.1*(normal() + i*normal())"
        """, 10)

    def rhs(_, u):
        return box.filter(1 - box.k2, u) - (1 + 1.5j) * abs(u)**2 * u

    assert_near(result.u, solve(rhs, start, 10)[1], PROMISE)


def screened_coulomb(run):
    """XMDS2: a condensate whose interaction is a convolution, here with exp(-|x|)/2."""
    box = Box((-10, 10, 96))
    start, result = start_and_end(run, box.table() + """
        [equation]
        type = "schroedinger"
        potential = "x^2/2"
        nonlinearity = "10*filter(1/(1 + k2), rho)"
        initial = "exp(-(x - 1)^2)"
        """, 3)

    def rhs(_, u):
        potential = box.x[0]**2 / 2 + 10 * box.filter(1 / (1 + box.k2), abs(u)**2).real
        return -1j * (box.filter(box.k2 / 2, u) + potential * u)

    assert_near(result.u, solve(rhs, start, 3)[1], PROMISE)


def rabi_coupling(run):
    """Trotter-Suzuki: one condensate is pumped into another."""
    box = Box((-7, 7, 32), (-7, 7, 32))
    start, result = start_and_end(run, box.table() + """
        [equation]
        type = "schroedinger"
        potential = "(x^2 + y^2)/2"
        [fields]
        a = { nonlinearity = "5*rho + 2*abs(b)^2", source = "b", initial = "exp(-(x^2 + y^2)/2)" }
        b = { nonlinearity = "4*rho + 2*abs(a)^2", source = "a", initial = 0 }
        [observables]
        pumped = "integral(abs(b)^2)/integral(rho)"
        """, 2)

    def rhs(_, u):
        mean_field = np.tensordot([[5, 2], [2, 4]], abs(u)**2, 1)
        trap = (box.x[0]**2 + box.x[1]**2) / 2
        return -1j * (box.filter(box.k2 / 2, u) + (trap + mean_field) * u + u[::-1])

    _, truth = solve(rhs, start, 2)
    assert_near(result.u, truth, PROMISE, fields=True)
    assert_near(result.observables["pumped"], (abs(truth[1])**2).sum() / (abs(truth)**2).sum(),
                PROMISE)


def advected_brusselator(run):
    """SUNDIALS: three stiff species in a flow, between walls that are held."""
    start, result = start_and_end(run, """
        grid = { x = [0, 1], points = [49] }
        equation = { type = "heat", diffusion = 0.01 }
        [fields.u]
        source = "0.6 - (w + 1)*u + u^2*v - 0.1*dx(u)"
        initial = "0.6 + 0.1*sin(pi*x)"
        boundary_value = 0.6
        [fields.v]
        source = "w*u - u^2*v - 0.1*dx(v)"
        initial = "2/0.6 + 0.1*sin(pi*x)"
        boundary_value = "2/0.6"
        [fields.w]
        source = "(2 - w)/1e-5 - w*u - 0.1*dx(w)"
        initial = "2 + 0.1*sin(pi*x)"
        boundary_value = 2
        """, 3)
    walls = np.array([[0.6], [2 / 0.6], [2]])

    def rhs(_, y):
        u, v, w = y
        whole = np.hstack([walls, y, walls])
        transport = (0.01 * 50**2 * np.diff(whole, 2) - 0.1 * 25 * (whole[:, 2:] - whole[:, :-2]))
        return transport + [0.6 - (w + 1) * u + u * u * v, w * u - u * u * v,
                            (2 - w) / 1e-5 - w * u]

    assert_near(result.u, solve(rhs, start, 3, "Radau")[1], PROMISE, fields=True)


def assert_same_ground_state(result, energy, state):
    """L-BFGS has the energy to rounding, and so the state to about the root of that."""
    assert_near(result.summary["ground_state"]["energy"], energy, 1e-10)
    assert_near(abs(result.u), abs(state), 1e-5)


def rotating_ground_state(run):
    """GPELab: a vortex in an elliptic trap."""
    box = Box((-8, 8, 48), (-8, 8, 48))
    result = run.text(box.table() + GROUND_STATE + """
        [equation]
        type = "schroedinger"
        rotation = 0.5
        potential = "(x^2 + 1.2*y^2)/2"
        nonlinearity = "100*rho"
        initial = "(x + i*y)*exp(-(x^2 + y^2)/4)"
        """)
    x, y = box.x

    def linear(u):
        lz = -1j * (x * box.derivative(1, u) - y * box.derivative(0, u))
        return box.filter(box.k2 / 2, u) + (x * x + 1.2 * y * y) / 2 * u - 0.5 * lz

    guess = (x + 1j * y) * np.exp(-(x * x + y * y) / 4)
    assert_same_ground_state(result, *ground_state(box, linear, lambda u: 100 * abs(u)**2, guess))


def josephson_ground_state(run):
    """GPELab: two components with a Josephson coupling, which share their mass."""
    box = Box((-16, 16, 128))
    result = run.text(box.table() + GROUND_STATE + """
        [equation]
        type = "schroedinger"
        potential = "x^2/2"
        initial = "exp(-x^2/30)"
        [fields]
        a = { nonlinearity = "500*(rho + 0.94*abs(b)^2)", source = "-b" }
        b = { nonlinearity = "500*(0.97*rho + 0.94*abs(a)^2)", source = "-a" }
        """)
    x, = box.x
    assert_same_ground_state(result, *ground_state(
        box, lambda u: box.filter(box.k2 / 2, u) + x * x / 2 * u - u[::-1],
        lambda u: 500 * np.tensordot([[1, 0.94], [0.94, 0.97]], abs(u)**2, 1),
        np.array([np.exp(-x * x / 30)] * 2, complex)))


def dipolar_ground_state(run):
    """GPELab: dipoles that lie in the plane of a flat condensate."""
    box = Box((-8, 8, 48), (-8, 8, 48))
    result = run.text(box.table() + GROUND_STATE + """
        [equation]
        type = "schroedinger"
        potential = "(x^2 + y^2)/2"
        nonlinearity = "50*rho + 30*filter(where(k2 == 0, 0, kx^2/sqrt(k2)), rho)"
        initial = "exp(-(x^2 + y^2)/4)"
        """)
    trap = (box.x[0]**2 + box.x[1]**2) / 2
    kernel = 50 + 30 * box.k[0]**2 / np.sqrt(np.maximum(box.k2, 1e-300))
    assert_same_ground_state(result, *ground_state(
        box, lambda u: box.filter(box.k2 / 2, u) + trap * u,
        lambda u: box.filter(kernel, abs(u)**2).real, np.exp(-trap / 2).astype(complex)))
