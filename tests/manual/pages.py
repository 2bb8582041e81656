"""The pages of the manual, as prose and as blocks of code."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
FENCED = re.compile(r"^ *```(\S*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)


def read(path):
    return path.read_text(encoding="utf-8")


def blocks(page):
    """The language and the text of each fenced block."""
    return FENCED.findall(read(page))


def prose(page):
    return FENCED.sub("", read(page))


def check(faults_of, files=PAGES):
    """Prints each fault of each file, and fails if there is one."""
    faults = [f"{file.relative_to(ROOT)}: {fault}" for file in files for fault in faults_of(file)]
    sys.exit("\n".join(faults) or None)
