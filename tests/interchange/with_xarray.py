"""xarray gets coordinates from solution.h5."""

from pathlib import Path

import xarray

from runs import TIMES, RunsTest, close, exact

DIMENSIONS = {"line": "t x", "rectangle": "t x y", "box": "t x y z", "mesh": "t node"}
ENGINES = ("h5netcdf", "netcdf4")


class Xarray(RunsTest):
    def check_field(self, field: xarray.DataArray, is_complex: bool, space: str,
                    factor: float = 1) -> None:
        self.assertEqual(" ".join(map(str, field.dims)), DIMENSIONS[space])
        close(field.t, TIMES)
        values = field.values
        if values.dtype.names:
            values = values["r"] + 1j * values["i"]
        axes = [field.coords[name] for name in "txyz" if name in field.coords]
        close(values, factor * exact(is_complex, *axes).transpose(*field.dims))

    def test_each_engine(self) -> None:
        def check(folder: Path, is_complex: bool, space: str) -> None:
            for engine in ENGINES:
                with xarray.open_dataset(folder / "solution.h5", engine=engine) as data:
                    self.check_field(data.u, is_complex, space)

        self.for_each_run(check)

    def test_fields_and_observables(self) -> None:
        def check(folder: Path, is_complex: bool, space: str) -> None:
            path = folder / "solution.h5"
            for engine in ENGINES:
                with xarray.open_dataset(path, engine=engine) as data:
                    self.check_field(data.b, is_complex, space)
                    self.check_field(data.a, is_complex, space, 2)
                with xarray.open_dataset(path, engine=engine, group="observables") as data:
                    series = data["t%2Fs, 2"]
                    self.assertEqual((series.dims, series.long_name), (("t",), "t/s, 2"))
                    close(series, TIMES**2)

        self.for_each_run(check, named=True)
