"""Each block of code stands in an example, but for its spaces. A blank line may skip code."""

import re

from pages import ROOT, blocks, check, read

SOURCES = {"cpp": "*.cpp", "cmake": "CMakeLists.txt", "toml": "*.toml", "python": "*.py"}
NOT_CODE = {"sh", "console", "text", ""}


def squeezed(text):
    return "".join(text.split())


def faults(page):
    for language, code in blocks(page):
        if language in SOURCES:
            pattern = ".*".join(re.escape(squeezed(part)) for part in code.split("\n\n"))
            examples = (ROOT / "examples").rglob(SOURCES[language])
            if not any(re.search(pattern, squeezed(read(file))) for file in examples):
                yield f"no example has this code:\n{code}"
        elif language not in NOT_CODE:
            yield f"a block in {language} cannot be checked"


check(faults)
