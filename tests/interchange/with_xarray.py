"""xarray gets coordinates from solution.h5."""

import xarray

from runs import TIMES, RunsTest, close, exact

DIMENSIONS = {"line": "t x", "rectangle": "t x y", "box": "t x y z", "mesh": "t node"}


class Xarray(RunsTest):
    def test_each_engine(self):
        def check(folder, is_complex, space):
            for engine in ("h5netcdf", "netcdf4"):
                with xarray.open_dataset(folder / "solution.h5", engine=engine) as data:
                    self.assertEqual(" ".join(data.u.dims), DIMENSIONS[space])
                    close(data.t, TIMES)
                    values = data.u.values
                    if values.dtype.names:
                        values = values["r"] + 1j * values["i"]
                    axes = [data.u.coords[name] for name in "txyz" if name in data.u.coords]
                    close(values, exact(is_complex, *axes).transpose(*data.u.dims))

        self.for_each_run(check)
