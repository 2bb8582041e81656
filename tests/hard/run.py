"""Runs ahat on generated hard cases, and judges every snapshot against a reference."""

import argparse
import multiprocessing
import os
import sys
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path
from typing import NamedTuple

import integrators
import program
from truth import case_with_truth
from verdict import Verdict, judge

# The share of the cases. Splitting is no match for stiff terms, and only has to say so.
LEAST_RIGHT = {"drawn": 0.97, "auto": 0.97, "splitting": 0.6}


class Outcome(NamedTuple):
    verdict: Verdict
    labels: list[str]
    steps: int
    line: str


def case_numbers(text: str) -> list[int]:
    """Reads a list such as 7,100-199."""
    bounds = [part.split("-") for part in text.split(",")]
    return [number for ends in bounds for number in range(int(ends[0]), int(ends[-1]) + 1)]


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("cases", type=case_numbers, help="their numbers, such as 0-1999 or 7,31")
    add("--program", type=Path, default=Path("build/bin/ahat"), help="default: %(default)s")
    add("--seed", type=int, default=1, help="default: %(default)s")
    add("--integrator", choices=integrators.CHOICES, default="drawn", help="default: %(default)s")
    add("--coupled", action="store_true", help="the family of cases with several fields")
    add("--jobs", type=int, default=1, help="cases at a time; default: %(default)s")
    add("--cache", type=Path, help="a folder that keeps the references")
    add("--timeout", type=float, default=60, help="seconds for a run; default: %(default)s")
    add("--keep", type=Path, help="a folder that keeps each case's files, under its number")
    add("--all", action="store_true", help="print a line for the right cases too")
    add("--show", action="store_true", help="print the case files, and do not run them")
    return parser.parse_args()


def show(options: argparse.Namespace, number: int) -> str:
    case, _ = case_with_truth(options.seed, number, options.cache, options.integrator,
                              options.coupled)
    return f"# Case {number} of seed {options.seed}: {' '.join(case.labels())}\n{case.text()}"


def try_case(options: argparse.Namespace, number: int) -> Outcome:
    case, truth = case_with_truth(options.seed, number, options.cache, options.integrator,
                                  options.coupled)
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)) / str(number)
        run = program.run(options.program, case.write(folder), folder / "out", options.timeout,
                          ["--force"])
        verdict, error = judge(case, truth, run)
    steps = run.summary.get("steps", 0)
    line = (f"{number} {verdict.value}: {' '.join(case.labels())}; tolerance {case.tolerance:.0e}, "
            f"error/tolerance {error:.3g}, exit {run.exit_code}, {steps} steps, "
            f"{run.seconds:.1f} s. {run.said}")
    return Outcome(verdict, case.labels(), steps, line)


def print_totals(outcomes: list[Outcome]) -> None:
    labels = sorted({label for outcome in outcomes for label in outcome.labels})
    groups = {label: [o for o in outcomes if label in o.labels] for label in labels}
    headings = ["cases", *(verdict.value for verdict in Verdict), "median steps", "most steps"]
    print(f"\n{'':20}" + "  ".join(headings))
    for label, group in {**groups, "all": outcomes}.items():
        counts, steps = Counter(o.verdict for o in group), sorted(o.steps for o in group)
        row = [len(group), *(counts[v] for v in Verdict), steps[len(steps) // 2], steps[-1]]
        print(f"{label:20}" + "  ".join(f"{n:{len(h)}}" for n, h in zip(row, headings)))


def passes(outcomes: list[Outcome], least_right: float) -> bool:
    counts = Counter(outcome.verdict for outcome in outcomes)
    right = (counts[Verdict.RIGHT] + counts[Verdict.WARNED]) / len(outcomes)
    print(f"\n{right:.1%} right, {counts[Verdict.SILENT]} wrong in silence, "
          f"{counts[Verdict.BROKEN]} broken")
    return right >= least_right and not counts[Verdict.SILENT] and not counts[Verdict.BROKEN]


def main() -> int:
    options = parse_options()
    # The matrices are too small for threads. A worker that is spawned loads BLAS with this setting.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    outcomes = []
    with multiprocessing.get_context("spawn").Pool(options.jobs) as pool:
        if options.show:
            for text in pool.imap(partial(show, options), options.cases):
                print(text, flush=True)
            return 0
        for outcome in pool.imap(partial(try_case, options), options.cases):
            outcomes.append(outcome)
            if options.all or outcome.verdict != Verdict.RIGHT:
                print(outcome.line, flush=True)
    print_totals(outcomes)
    return 0 if passes(outcomes, LEAST_RIGHT[options.integrator]) else 1


if __name__ == "__main__":
    sys.exit(main())
