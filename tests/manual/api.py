"""The reference part names each type and free function that a public header declares."""

import re

from pages import ROOT, check, read

TEXT = "".join(map(read, sorted(ROOT.glob("docs/reference/*.md"))))
NAMED = set(re.findall(r"\w+", " ".join(re.findall(r"`+([^`]+)`+", TEXT))))

DETAIL = re.compile(r"^namespace ((?:ahat::)?detail[\w:]*) \{\n(.*\n\}|(?s:.*?)// namespace \1)$",
                    re.M)
TYPE = re.compile(r"^(?:class|struct|enum class|using|concept) (\w+)", re.M)
FUNCTION_OR_CONSTANT = re.compile(r"^\w[\w:<>, ]* (\w+)(?:\(|\{| = )", re.M)


def faults(header):
    code = DETAIL.sub("", read(header))
    for name in sorted({*TYPE.findall(code), *FUNCTION_OR_CONSTANT.findall(code)} - NAMED):
        yield f"the reference does not name {name}"


check(faults, [*ROOT.glob("*/include/ahat/*.hpp"), *ROOT.glob("adapters/*/include/ahat/*.hpp")])
