"""Usage: commands.py AHAT IGNITION. Runs each page's commands in their order, in an empty folder.
The tutorial goes on in the folder that the README has left, as its reader does.

In an `sh` block, each call of ahat must succeed, or be refused if its comment says so. In a
`console` block, each `$ command` must print what follows it, where … stands for any text. One that
fails must be followed by `$ echo $?`.
"""

import os
import re
import subprocess
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

from pages import ROOT, blocks, check

AHAT, IGNITION = map(Path, sys.argv[1:])
PATH = os.pathsep.join([str(AHAT.parent), str(Path(sys.executable).parent), os.environ["PATH"]])

# Figures that the clock or rounding sets.
VARYING = re.compile(
    r"(?<=in )\S+ m?s\b|\d+(?= stage iterations)|(?<=drift of )\S+|(?<=in step )\d+|\S+e\+\d+(?=,)")
FRACTION = r"(-?\d+\.\d+(?:e[-+]\d+)?)"


def plain(text):
    return " ".join(VARYING.sub("#", text).split())


def agrees(quoted, output):
    """But for the line breaks, and for one unit in a fraction's last place."""
    parts = re.split(FRACTION, plain(quoted))
    words = [".*".join(map(re.escape, re.split(" ?… ?", part))) for part in parts[::2]]
    match = re.fullmatch(FRACTION.join(words), plain(output))
    return match and all(
        abs(a - b) <= Decimal(1).scaleb(a.as_tuple().exponent)
        for a, b in zip(map(Decimal, parts[1::2]), map(Decimal, match.groups())))


def run(command, folder):
    return subprocess.run(["sh", "-c", command], cwd=folder, env={**os.environ, "PATH": PATH},
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")


def script_faults(script, folder):
    for line in script.replace("\\\n", "").splitlines():
        if line.startswith("ahat "):
            done = run(line, folder)
            if done.returncode != (3 if "# refused" in line else 0):
                yield f"{line}\nexits with {done.returncode}:\n{done.stdout}"


def session_faults(session, folder):
    calls = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)(?:\$ echo \$\?\n(\d+)\n)?", session, re.M)
    if not calls:
        yield f"no command in:\n{session}"
    for command, quoted, code in calls:
        done = run(command, folder)
        if done.returncode != int(code or 0) or not agrees(quoted, done.stdout):
            yield f"{command}\nexits with {done.returncode} and prints:\n{done.stdout}"


def checkout_for(page, root):
    """A folder with the examples, and with what the page's reader has run before."""
    reader = ROOT / "README.md" if page == ROOT / "docs/guide/tutorial.md" else page
    folder = root / reader.relative_to(ROOT)
    if not folder.exists():
        # As the tutorial builds it; tests/package/installed.sh does build it so.
        (folder / "out/programs").mkdir(parents=True)
        (folder / "out/programs/ignition").symlink_to(IGNITION)
        (folder / "examples").symlink_to(ROOT / "examples")
    return folder


def faults(page, folder):
    for language, text in blocks(page):
        text = text.replace("scripts/run ", "ahat run ")  # the program is built already
        if language == "sh":
            yield from script_faults(text, folder)
        elif language == "console":
            yield from session_faults(text, folder)


with tempfile.TemporaryDirectory() as name:
    check(lambda page: faults(page, checkout_for(page, Path(name))))
