"""Each relative link leads to a file and to a heading in it, and the README leads to each page."""

import re

from pages import PAGES, ROOT, check, prose


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        path, _, anchor = link.partition("#")
        yield link, (page.parent / path).resolve() if path else page, anchor


def faults(page):
    for link, target, anchor in links(page):
        if not target.exists():
            yield f"{link} leads to no file"
        elif anchor and anchor not in anchors(target):
            yield f"{link} leads to no heading"
    if page in PAGES[1:] and page not in [target for _, target, _ in links(PAGES[0])]:
        yield "the README does not link to it"


check(faults, [*PAGES, ROOT / "benchmarks/README.md"])
