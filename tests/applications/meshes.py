"""Meshes that Gmsh and meshio wrote, from the file to ParaView."""

import re

import h5py
import meshio
import numpy as np
from scipy import io, sparse
from scipy.sparse.linalg import spsolve
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXdmf2 import vtkXdmfReader
from vtkmodules.vtkIOXdmf3 import vtkXdmf3Reader

from independent import assert_closes, assert_near, assert_second_order

CASE = """
equation = { type = "heat", initial = 0 }
time = { end = 0.1, tolerance = 1e-8 }
"""
SHAPES = {"segment": 1, "triangle": 2, "quadrilateral": 2, "tetrahedron": 3, "hexahedron": 3}


def block(shape, cells):
    """The unit interval, square or cube, in two halves that meet at x = 0.5.

    Its walls are left and right. The cells grow along x within each half.
    """
    dimension = SHAPES[shape]
    recombine = "Recombine;" if shape in ("quadrilateral", "hexahedron") else ""
    text = f"""
        Point(1) = {{0, 0, 0}}; Point(2) = {{0.5, 0, 0}}; Point(3) = {{1, 0, 0}};
        Line(1) = {{1, 2}}; Line(2) = {{2, 3}};
        Transfinite Curve{{1, 2}} = {cells // 2 + 1} Using Progression {2**(2 / cells)};"""
    kinds = ["Point", "Curve", "Surface", "Volume"]
    for axis in range(1, dimension):
        along = "0, 1, 0" if axis == 1 else "0, 0, 1"
        text += f"Extrude {{{along}}} {{{kinds[axis]}{{:}}; Layers{{{cells}}}; {recombine}}}\n"

    def within(kind, lower, upper):
        return f"{kind} In BoundingBox{{{lower - 1e-6}, -1, -1, {upper + 1e-6}, 2, 2}}"

    solid, face = kinds[dimension], kinds[dimension - 1]
    text += f"""
        Physical {solid}("near") = {within(solid, 0, 0.5)};
        Physical {solid}("far") = {within(solid, 0.5, 1)};
        Physical {face}("left") = {within(face, 0, 0)};
        Physical {face}("right") = {within(face, 1, 1)};"""
    return text + "\n"


def order_in_space(run):
    """(2 + x) u_t = ∇·((1 + x) ∇u) + source, with each kind of wall on each element."""
    for shape, dimension in SHAPES.items():
        across = "".join(f"*cos(pi*{axis})" for axis in "yz"[:dimension - 1])
        wave = "exp(-t)*sin(2*x + 1)"
        u, slope = f"(2 + {wave}*(1 + 1{across})/2)", f"exp(-t)*cos(2*x + 1)*(1 + 1{across})"
        source = (f"({u} - 2)*(2 + 3*x) - {slope}"
                  f" + {dimension - 1}*pi^2*(1 + x)*{wave}{across}/2")
        common = [f"equation.initial={u}", f"equation.exact={u}", f"equation.source={source}",
                  "equation.diffusion=1 + x", "equation.capacity=2 + x", "time.tolerance=1e-6"]
        sizes = (8, 16) if dimension == 3 else (32, 64)
        meshes = [run.gmsh(block(shape, n), name=f"{n}.msh") for n in sizes]
        for walls in ([f"walls.left.value={u}", f"walls.right.flux=2*{slope}"],
                      ["walls.left.transfer=3", f"walls.left.ambient={u} - {slope}/3",
                       f"walls.right.flux=2*{slope} + {u}^4 - u^4"]):
            print(shape, walls[0][:20])
            results = [run.text(CASE, mesh, *common, *walls) for mesh in meshes]
            assert_second_order([result.summary["error"] for result in results])
            assert_closes(results[0].balance, 1e-6)


def materials(run):
    for shape in SHAPES:
        mesh = run.gmsh(block(shape, 4))
        result = run.text(CASE, mesh, "materials.far.diffusion=1e6", "walls.left.value=0",
                          "walls.right.value=1", "time.end=20", "time.tolerance=1e-7")
        truth = np.interp(result.x[0], [0, 0.5, 1], [0, 1 / (1 + 1e-6), 1])
        assert np.abs(result.u - truth).max() < 1e-7
        assert_closes(result.balance, 1e-6)
        result = run.text(CASE, mesh, "materials.near={ capacity = 3, initial = 8 }",
                          "materials.far.source=where(t < 1, 4, 0)", "time.end=50")
        assert np.abs(result.u - (1.5 * 8 + 2) / 2).max() < 1e-6


def held_values_serve_other_fields(run):
    """The field b only collects a, so it is the integral of the wall's value there."""
    result = run.text(CASE, run.gmsh(block("triangle", 4)), "time.end=1", "fields.a.diffusion=1",
                      'fields.b={ diffusion = 0, source = "a" }', "fields.a.source=3 - a",
                      "walls.left.a.value=1 + y*cos(t)", "walls.right.transfer=2")
    x, y = result.x
    assert_near(result.u[0][x == 0], 1 + y[x == 0] * np.cos(1), 1e-14)
    assert_near(result.u[1][x == 0], 1 + y[x == 0] * np.sin(1), 1e-7)
    for balance in result.balance.values():
        assert_closes(balance, 1e-8)


def drum(run):
    """The lowest energy in the unit disc is half the square of the first zero of J₀."""
    mesh = run.gmsh("""SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1};
        Physical Surface("skin") = {1}; Physical Curve("rim") = {1}; Mesh.MeshSizeMax = 0.04;\n""")
    result = run.text(CASE, mesh, "equation.type=schroedinger", "equation.initial=1",
                      "walls.rim.value=0", "ground_state.mass=1", "materials.skin.potential=1")
    assert_near(result.summary["ground_state"]["energy"], 1 + 2.404826**2 / 2, 1e-3)
    assert result.summary["required"] == "Ihat"
    assert_near(result.summary["mass"]["final"], 1, 1e-8)


def wall_values_for_matrices(run):
    """The manual's recipe: three nodes of a rod, whose ends are held at 0 and 4."""
    K = sparse.diags([-4, 8, -4], [-1, 0, 1], (5, 5)).tocsr()
    M = sparse.diags([1 / 24, 4 / 24, 1 / 24], [-1, 0, 1], (3, 3)).tocsc()
    io.mmwrite(run.folder / "K.mtx", K[1:4, 1:4])
    io.mmwrite(run.folder / "M.mtx", M)
    np.save(run.folder / "s.npy", -2 * spsolve(M, K[1:4][:, [0, 4]] @ [0, 4]))
    result = run.text(CASE, 'matrices={ stiffness = "K.mtx", mass = "M.mtx" }', "time.end=5",
                      "equation.diffusion=2", "equation.source.file=s.npy")
    assert_near(result.u, [1, 2, 3], 1e-7)


def cell_sizes(folder):
    """The total size and the sum of u at the end, as each of ParaView's readers finds them."""
    for kind in (vtkXdmfReader, vtkXdmf3Reader):
        reader, sizes = kind(), vtkCellSizeFilter()
        reader.SetFileName(str(folder / "solution.xdmf"))
        reader.UpdateTimeStep(1e9)
        data = reader.GetOutputDataObject(0)
        data = data.GetBlock(0) if data.IsA("vtkMultiBlockDataSet") else data
        sizes.SetInputData(data)
        sizes.Update()
        cells = sizes.GetOutput().GetCellData()
        each = sum(vtk_to_numpy(cells.GetArray(name)) for name in ("Length", "Area", "Volume"))
        assert each.min() > 0
        yield each.sum(), vtk_to_numpy(data.GetPointData().GetArray("u"))


def paraview_has_the_shape(run):
    result = run.example("plate/plate", run.gmsh(run.examples / "plate/plate.geo"))
    for area, u in cell_sizes(result.folder):
        assert abs(area - 1.804) < 2e-3 and np.array_equal(u, result.u)
    for shape in SHAPES:
        mesh = run.gmsh(block(shape, 2))
        mirrored = meshio.read(run.folder / "mesh.msh")
        mirrored.points[:, 0] *= -1
        meshio.write(run.folder / "mirrored.msh", mirrored, "gmsh22")
        for setting in (mesh, "mesh.file=mirrored.msh"):
            result = run.text(CASE, setting, "walls.left.value=1")
            assert all(abs(size - 1) < 1e-9 for size, _ in cell_sizes(result.folder))
            with h5py.File(result.folder / "solution.h5") as file:
                assert file["mesh/offsets"][-1] == len(file["mesh/connectivity"])
                assert set(file["mesh/connectivity"]) == set(file["node"])


HOT, STEEL = "côté chaud", "acier 1.4301"
NAMED = f"""
SetFactory("OpenCASCADE");
Rectangle(1) = {{0, 0, 0, 1, 1}}; Rectangle(2) = {{1, 0, 0, 1, 1}}; Coherence;
Point(100) = {{5, 5, 0}};
Physical Surface("all") = {{1, 2}}; Physical Surface("{STEEL}") = {{2}};
Physical Curve("{HOT}") = Curve In BoundingBox{{-0.1, -1, -1, 0.1, 2, 1}};
Physical Curve(77) = {{-Curve In BoundingBox{{1.9, -1, -1, 2.1, 2, 1}}}};
Mesh.MeshSizeMax = 0.2;
"""
NAMED_CASE = CASE + f"""
materials."{STEEL}" = {{ diffusion = 5, capacity = 2 }}
walls."{HOT}".value = "1 + y"
walls.77 = {{ transfer = 4, ambient = -1 }}
"""


def in_order(result):
    return result.u[np.lexsort(np.round(result.x, 9))]


def saved_in_other_ways(run):
    truth = in_order(run.text(NAMED_CASE, run.gmsh(NAMED, "-format", "msh22", name="old.msh")))

    def check(setting):
        assert_near(in_order(run.text(NAMED_CASE, setting)), truth, 1e-9)

    for version in ("msh22", "msh41"):
        for binary in ([], ["-bin"]):
            for options in ([], ["-save_parametric"], ["-part", "3"],
                            ["-part", "2", "-part_ghosts"]):
                check(run.gmsh(NAMED, "-format", version, *binary, *options))
    check(run.gmsh(NAMED, "-save_all", name="all.msh"))
    for binary in (False, True):
        meshio.write(run.folder / "copy.msh", meshio.read(run.folder / "old.msh"), "gmsh22",
                     binary=binary)
        check("mesh.file=copy.msh")
    run.gmsh(block("tetrahedron", 4))
    solid = [CASE, "mesh.file=mesh.msh", "walls.left.value=1 + y", "materials.far.capacity=3"]
    first = in_order(run.text(*solid))
    for binary in (False, True):
        run.gmsh(block("tetrahedron", 4))
        meshio.write(run.folder / "mesh.msh", meshio.read(run.folder / "mesh.msh"), "gmsh",
                     binary=binary)
        assert_near(in_order(run.text(*solid)), first, 1e-9)

    text = (run.folder / "old.msh").read_text()
    head, nodes, elements = re.split(r"(?<=\$Nodes\n)|(?<=\$Elements\n)", text)
    nodes = re.sub(r"(?m)^(\d+) ", r"\g<1>000000000007 ", nodes)
    elements = re.sub(r"(?m)^((?:\d+ ){5})(.*)$", lambda found: found[1] + " ".join(
        tag + "000000000007" for tag in reversed(found[2].split())), elements)
    for changed in ((head + nodes + elements).encode(), text.encode("utf-8-sig"),
                    text.replace("\n", "\r\n").encode("latin-1"), text.encode("utf-16"),
                    ("$Comments\nby hand\n$EndComments\n" + text.replace("\n", " \n\n")).encode()):
        (run.folder / "copy.msh").write_bytes(changed)
        check("mesh.file=copy.msh")


def resumed(run):
    settings = (run.gmsh(NAMED), "time.step=0.015625", "output.snapshots=0", "time.end=0.125")
    case = NAMED_CASE.replace('"1 + y"', '"y*t^3"').replace("ambient = -1", "ambient = 0")
    whole = run.text(case, *settings)
    run.text(case, *settings, "time.end=0.0625")
    again = run.text(case, *settings, option="--resume")
    assert np.array_equal(again.u, whole.u) and again.balance == whole.balance
    with h5py.File(whole.folder / "solution.h5") as file:
        stored = file.attrs["case"]
    run.gmsh(NAMED, "-clscale", "0.8")
    run.refuses(["mesh.file was"], case, *settings, option="--resume")
    run.gmsh(NAMED)
    assert np.array_equal(run.text(stored).u, whole.u)


def bad_input(run):
    plate = run.examples / "plate/plate.geo"
    mesh = run.gmsh(NAMED)
    run.refuses(["walls.cold.value", f'"{HOT}"', '"77"'], CASE, mesh, "walls.cold.value=1")
    for key in ("diffusion", "source", "initial"):
        run.refuses([f"materials.iron.{key}", STEEL], CASE, mesh, f"materials.iron.{key}=1")
    run.refuses(["materials.all.capacity", "more than 0"], CASE, mesh, "materials.all.capacity=-1")
    run.refuses(["overlap"], NAMED_CASE, mesh, "materials.all.diffusion=2")
    run.refuses(["not both"], CASE, mesh, "grid.x=[0, 1]")
    run.refuses(["mesh it with gmsh"], CASE, f"mesh.file={plate}")
    run.refuses(["order 1"], CASE, run.gmsh(plate, "-order", "2"))
    run.refuses(["2.2 or 4.1"], CASE, run.gmsh(plate, "-format", "msh40"))
    run.refuses(["prisms"], CASE, run.gmsh(
        'SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1};\n'
        "Extrude {0, 0, 1} {Surface{1}; Layers{1}; Recombine;}\n"))
    run.refuses(["physical group too"], CASE, "walls.hot.value=1",
                run.gmsh(plate.read_text().replace("Physical Surface", "//")))
    run.text(CASE, run.gmsh(NAMED.replace("Coherence;", "")), warning="share no node")

    run.gmsh(plate, "-bin")
    whole = (run.folder / "mesh.msh").read_bytes()
    start = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n"
    triangle = (start + "3\n1 0 0 0\n2 1 1 0\n3 2 2 0\n$EndNodes\n"
                "$Elements\n1\n8 2 0 1 2 3\n$EndElements")
    for causes, content in ((["cut short"], whole[:len(whole) // 2]),
                            (["number 8", "degenerate"], triangle.encode()),
                            (["node 4"], triangle.replace("1 2 3", "1 2 4").encode()),
                            (["B of memory"], (start + "2000000000\n").encode())):
        (run.folder / "mesh.msh").write_bytes(content)
        run.refuses(causes, CASE, mesh)
