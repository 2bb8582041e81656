"""Runs cases with the program $AHAT, and reads their reports."""

import html
import json
import os
import re
import subprocess
import tempfile
from pathlib import Path


class Run:
    """A case in a folder of its own, beside the input `files`."""

    def __init__(self, case, *options, code=0, files=None):
        self._folder = tempfile.TemporaryDirectory()
        self.folder = Path(self._folder.name)
        for name, text in {"case.toml": case, **(files or {})}.items():
            (self.folder / name).write_text(text, encoding="utf-8")
        self.again(*options, code=code)

    def __del__(self):
        self._folder.cleanup()

    def again(self, *options, code=0):
        done = subprocess.run(
            [os.environ["AHAT"], "run", "case.toml", "--out", "out", "--json", *options],
            cwd=self.folder, capture_output=True, encoding="utf-8")
        assert done.returncode == code, done.stderr
        self.summary = json.loads(done.stdout)
        self.page = (self.folder / "out/report.html").read_text(encoding="utf-8")

    def section(self, heading):
        """The markup under a heading, or None."""
        found = re.search(f"<h2>{heading}</h2>(.*?)<h2>", self.page, re.DOTALL)
        return found and found[1]

    def rows(self, heading):
        """The cells of the tables under a heading."""
        return [[html.unescape(cell) for cell in re.findall("<td.*?>(.*?)</td>", row)]
                for row in re.findall("<tr><td.*?</tr>", self.section(heading))]

    def equations(self):
        return [html.unescape(text) for text in re.findall('"equation">(.*?)</p>', self.page)]

    def animation(self):
        return json.loads(re.search('"application/json">(.*?)</script>', self.page)[1])


def square_with_hole():
    """A Gmsh file of 3 × 3 squares on (0, 6) × (0, 3), without the middle one. The bottom row is
    the material "steel", and the left edge of the first square is the wall "hot"."""
    nodes = [f"{4 * j + i + 1} {2 * i} {j} 0" for j in range(4) for i in range(4)]
    corners = [4 * j + i + 1 for j in range(3) for i in range(3) if (i, j) != (1, 1)]
    cells = ["1 2 3 3 1 5"] + [
        f"3 2 {1 if k < 4 else 2} {1 if k < 4 else 2} {k} {k + 1} {k + 5} {k + 4}" for k in corners]
    return "\n".join([
        "$MeshFormat", "2.2 0 8", "$EndMeshFormat",
        "$PhysicalNames", "3", '2 1 "steel"', '2 2 "wood"', '1 3 "hot"', "$EndPhysicalNames",
        "$Nodes", "16", *nodes, "$EndNodes", "$Elements", str(len(cells)),
        *(f"{k + 1} {cell}" for k, cell in enumerate(cells)), "$EndElements", ""])
