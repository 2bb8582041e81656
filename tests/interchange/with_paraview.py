"""Both of ParaView's readers for XDMF put the right values at the right points."""

from itertools import chain
from pathlib import Path

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXdmf2 import vtkXdmfReader
from vtkmodules.vtkIOXdmf3 import vtkXdmf3Reader

from runs import TIMES, RunsTest, close, exact


def filtered(kind, data):
    step = kind()
    step.SetInputData(data)
    step.Update()
    return step.GetOutput()


def snapshots(kind, path):
    reader = kind()
    reader.SetFileName(str(path))
    reader.UpdateInformation()
    for time in reader.GetOutputInformation(0).Get(Pipeline.TIME_STEPS()):
        reader.UpdateTimeStep(time)
        data = reader.GetOutputDataObject(0)
        yield time, data.GetBlock(0) if data.IsA("vtkMultiBlockDataSet") else data


class ParaView(RunsTest):
    def check_snapshot(self, time, data, is_complex, space):
        def field(name):
            return vtk_to_numpy(data.GetPointData().GetArray(name))

        points = np.array([data.GetPoint(j) for j in range(data.GetNumberOfPoints())])
        close(field("re") + 1j * field("im") if is_complex else field("u"),
              exact(is_complex, time, *points.T))
        if space == "box":
            for cells in (data, filtered(vtkDataSetTriangleFilter, data)):
                sizes = filtered(vtkCellSizeFilter, cells).GetCellData()
                volumes = vtk_to_numpy(sizes.GetArray("Volume"))
                self.assertGreater(volumes.min(), 0)
                close(volumes.sum(), 2 * 6 * 4)

    def test_each_reader(self):
        def check(folder, is_complex, space):
            for kind in (vtkXdmfReader, vtkXdmf3Reader):
                times = []
                for time, data in snapshots(kind, folder / "solution.xdmf"):
                    self.check_snapshot(time, data, is_complex, space)
                    times.append(time)
                close(times, TIMES)

        self.for_each_run(check, ("solution.h5", "solution.xdmf"))

    def test_named_fields(self) -> None:
        def check(folder: Path, is_complex: bool, _: str) -> None:
            units = {"_re": 1, "_im": 1j} if is_complex else {"": 1}
            readers = (vtkXdmfReader, vtkXdmf3Reader)
            series = [snapshots(kind, folder / "solution.xdmf") for kind in readers]
            for time, data in chain(*series):
                points = np.array([data.GetPoint(j) for j in range(data.GetNumberOfPoints())])
                for name, factor in (("b", 1), ("a", 2)):
                    values = sum(unit * vtk_to_numpy(data.GetPointData().GetArray(name + part))
                                 for part, unit in units.items())
                    close(values, factor * exact(is_complex, time, *points.T))

        self.for_each_run(check, ("solution.h5", "solution.xdmf"), named=True)
