"""Times a measure's queries from Python, and prints the rows of a table.

A proved query stands beside one point of ``sample(exact=True)``, and an array of doubles beside
SciPy's evaluation of a cubic spline with as many coordinates. All run on one thread.
"""

import time
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import arcangle
import mpmath
import numpy as np
from scipy.interpolate import CubicSpline

CUBIC = [[0, 0], [1, 2], [3, 3], [4, 0]]
ROUNDS = 7
QUERIES = 500
DOUBLES = 1_000_000
SPLINE_POINTS = 51


def race(*jobs: Callable[[], object], rounds: int = ROUNDS) -> list[float]:
    """The best seconds of each job. The jobs take turns, so that a busy machine slows all alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for i, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[i] = min(best[i], time.perf_counter() - start)
    return best


def one_by_one(measure: arcangle.Measure, amounts: Sequence[Any], digits: int) -> None:
    for s in amounts:
        measure.point(s, digits=digits)


def proved(digits: int) -> None:
    options: dict[str, Any] = {"speed": "length", "digits": digits, "threads": 1}
    measure = arcangle.measure(CUBIC, **options)
    shares = [Fraction(k, QUERIES + 1) for k in range(1, QUERIES + 1)]
    with mpmath.workdps(digits):
        kinds = {
            "a `Fraction`": [measure.total.to_fraction() * share for share in shares],
            "an `mpf`": [measure.total.to_mpf() * k / QUERIES for k in range(QUERIES)],
            "a `Real`": [measure.total * share for share in shares],
        }
        sampling = partial(arcangle.sample, CUBIC, 4 * QUERIES, exact=True, **options)
        for kind, amounts in kinds.items():
            ours, theirs = race(partial(one_by_one, measure, amounts, digits), sampling)
            query = 1e6 * ours / QUERIES
            point = 1e6 * theirs / (4 * QUERIES)
            work = f"one point at {kind}, {digits} digits"
            print(f"| {work} | {query:.0f} µs | `sample` | {point:.0f} µs | {query / point:.1f} |")


def doubles(name: str, curve: Any, speed: Any) -> None:
    measure = arcangle.measure(curve, speed=speed, threads=1)
    amounts = np.linspace(0, float(measure.total), DOUBLES)
    knots = np.linspace(0, amounts[-1], SPLINE_POINTS)
    for query in ("parameter", "point"):
        function = getattr(measure, query)
        (first,) = race(partial(function, amounts), rounds=1)
        spline = CubicSpline(knots, function(knots))
        ours, theirs = race(partial(function, amounts), partial(spline, amounts))
        times = f"{1e3 * ours:.0f} ms, at first {1e3 * first:.0f} | SciPy | {1e3 * theirs:.0f} ms"
        print(f"| a million {query}s, {name} | {times} | {ours / theirs:.1f} |")


def main() -> None:
    proved(15)
    proved(200)
    doubles("length of a cubic", CUBIC, "length")
    doubles("turning of (t, t³)", "(t, t^3)", "angular")
    points = np.random.default_rng(1).integers(0, 1000, (SPLINE_POINTS, 2))
    doubles("length of 50 spans", CubicSpline(np.arange(SPLINE_POINTS), points), "length")


if __name__ == "__main__":
    main()
