"""Lets pip build the Python package with CMake."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore[misc]
    """AHAT_PYTHON_BUILD_DIR may name a build folder that has AHAT_BUILD_PYTHON on already."""

    def run(self) -> None:
        given = os.environ.get("AHAT_PYTHON_BUILD_DIR")
        self.folder = Path(given or self.build_temp).resolve()
        if not given:
            self.configure()
        jobs = os.environ.get("AHAT_JOBS", str(os.cpu_count() or 1))
        subprocess.run(["cmake", "--build", self.folder, "--parallel", jobs, "--target",
                        "ahat_python"], check=True)
        super().run()
        package = Path(self.get_ext_fullpath("ahat._core")).parent
        for name in ("bin/ahat", "bin/ahat-mpi", "lib/libahat-petsc.so"):
            if (self.folder / name).exists():
                (package / name).parent.mkdir(exist_ok=True)
                shutil.copy(self.folder / name, package / name)

    def configure(self) -> None:
        options = ["-DAHAT_BUILD_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}"]
        if pybind11 := importlib.util.find_spec("pybind11"):
            options.append(f"-Dpybind11_ROOT={Path(pybind11.origin or '').parent}")
        if shutil.which("cmake") is None or subprocess.run(
                ["cmake", "-S", ROOT, "-B", self.folder, *options,
                 *os.environ.get("AHAT_CMAKE_OPTIONS", "").split()]).returncode != 0:
            sys.exit("ahat needs your system's equivalents of these Debian packages:\n"
                     + " ".join(packages_for("build", "python")))

    def build_extension(self, extension: Extension) -> None:
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(self.folder / "python" / "ahat" / target.name, target)


def packages_for(*purposes: str) -> list[str]:
    rows = (line.split() for line in (ROOT / "scripts/packages.txt").read_text().splitlines())
    return [row[1] for row in rows if row and row[0] in purposes]


setup(
    version=re.findall(r"project\(ahat VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    packages=["ahat"],
    package_dir={"": "python"},
    package_data={"ahat": ["py.typed", "*.pyi"]},
    ext_modules=[Extension("ahat._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": "build-pip"}},  # build/ belongs to the scripts.
)
