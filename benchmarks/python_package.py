"""What the Python package costs beside the stepping: a small case, a sweep, and callables."""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Callable

import ahat

Case = dict[str, dict[str, Any]]


def soliton(points: int, time_table: dict[str, float]) -> Case:
    return {"equation": {"type": "schroedinger", "nonlinearity": "-rho", "initial": "2*sech(x)"},
            "grid": {"x": [-20, 20], "points": points}, "time": {"end": 1, **time_table}}


def seconds_for(work: Callable[[], object], repeats: int) -> float:
    """The median."""
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return statistics.median(once() for _ in range(repeats))


def overhead_of(case: Case) -> float:
    start = time.perf_counter()
    stepping = ahat.run(case).summary["seconds"]
    return time.perf_counter() - start - stepping


def sweep(case: Case, runs: int, threads: int) -> None:
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(lambda _: ahat.run(case), range(runs)))


def main() -> None:
    for label, case in [("100 steps", soliton(255, {"steps": 100})),
                        ("the tolerance 1e-4", soliton(255, {"tolerance": 1e-4})),
                        ("the tolerance 1e-9", soliton(255, {"tolerance": 1e-9}))]:
        overhead = statistics.median(overhead_of(case) for _ in range(21))
        print(f"255 points and {label}: {1e3 * overhead:.1f} ms beside the stepping")

    for points, runs in [(255, 200), (8191, 12)]:
        case = soliton(points, {"steps": 100})
        one, two = (seconds_for(lambda: sweep(case, runs, threads), 5) for threads in (1, 2))
        print(f"{runs} runs on {points} points: two threads are {one / two:.2f} times as fast")

    case = soliton(8191, {"steps": 100})
    for key, formula, function in [("potential", "x*t/9", lambda x, t: x * t / 9),
                                   ("nonlinearity", "-rho", lambda rho: -rho),
                                   ("nonlinearity", "-rho*t", lambda rho, t: -rho * t)]:
        text, code = (seconds_for(lambda: ahat.run(case, set={f"equation.{key}": value}), 3)
                      for value in (formula, function))
        print(f"{key} = {formula}: a callable takes {code / text:.1f} times as long")


if __name__ == "__main__":
    main()
