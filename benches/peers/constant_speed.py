"""`arcangle uniform` beside OpenCascade and `numpy.interp`, on a random cubic spline of 50 spans.

Arguments: the path of the command, and a folder for files. Each side's speed error and distance
from the input are measured here, with SciPy. The peers get the best of all the settings tried.
"""

import ctypes
import json
import random
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline

Doubles = NDArray[np.float64]

SPANS = 50
ERROR = 1e-6
# OpenCascade takes any higher degree as 14, and is slower at 8.
DEGREES = (11, 14)
CONTINUITIES = ("C0", "C1", "C2")
TOLERANCES = [10 ** (-k / 2) for k in range(15, 21)]
POINTS = 1_000_000

LOOP = """
void all(const double *z, double *t, long n) { for (long i = 0; i < n; ++i) t[i] = r(z[i]); }
"""


def given_spline() -> BSpline:
    rng = random.Random(SPANS)
    points = [[rng.randint(0, 1000) for _ in range(2)] for _ in range(SPANS + 3)]
    return BSpline(np.clip(np.arange(-3, SPANS + 4), 0, SPANS), np.array(points, float), 3)


class Lengths:
    """The share of the input's length up to t, and its inverse, to about 1e-15."""

    def __init__(self, curve: BSpline) -> None:
        self.slope = curve.derivative()
        self.grid = np.linspace(0, SPANS, 2000 * SPANS + 1)
        steps = self.between(self.grid[:-1], self.grid[1:]).astype(np.longdouble)
        self.total = float(steps.sum())
        self.shares = (np.r_[0, steps.cumsum()] / steps.sum()).astype(float)

    def speed(self, t: Doubles) -> Doubles:
        return np.linalg.norm(self.slope(t), axis=-1)

    def between(self, a: Doubles, b: Doubles) -> Doubles:
        nodes, weights = np.polynomial.legendre.leggauss(8)
        return self.speed(a[:, None] + np.outer(b - a, nodes + 1) / 2) @ weights * (b - a) / 2

    def share(self, t: Doubles) -> Doubles:
        i = np.clip(np.searchsorted(self.grid, t) - 1, 0, None)
        return self.shares[i] + self.between(self.grid[i], t) / self.total

    def parameter(self, z: Doubles) -> Doubles:
        t = np.interp(z, self.shares, self.grid)
        for _ in range(3):
            t = np.clip(t - (self.share(t) - z) * self.total / self.speed(t), 0, SPANS)
        return t


def inside(knots: Doubles, count: int) -> Doubles:
    """Points on each span, up to just short of its ends."""
    breaks = np.unique(knots)
    shares = (1 - np.cos(np.linspace(1e-4, np.pi - 1e-4, count))) / 2
    return (breaks[:-1, None] + np.outer(np.diff(breaks), shares)).ravel()


@dataclass
class Outcome:
    """A reparameterized curve on [0, 1], and what it took."""

    setting: str
    seconds: float
    curve: BSpline

    def spans(self) -> int:
        return len(np.unique(self.curve.t)) - 1

    def speed_error(self, lengths: Lengths) -> float:
        speeds = np.linalg.norm(self.curve(inside(self.curve.t, 101), 1), axis=1)
        return float(abs(speeds / lengths.total - 1).max())

    def distance(self, given: BSpline, lengths: Lengths) -> float:
        """From each point to its foot on the input, by Newton's method."""
        z = inside(self.curve.t, 41)
        points = self.curve(z)[:, :2]
        t = lengths.parameter(z)
        for _ in range(6):
            slope = given(t, 1)
            t = t - ((given(t) - points) * slope).sum(axis=1) / (slope * slope).sum(axis=1)
        slope = given(t, 1)
        way = given(t) - points
        across = way[:, 0] * slope[:, 1] - way[:, 1] * slope[:, 0]
        return float(abs(across / lengths.speed(t)).max())


def opencascade(given: BSpline, tolerance: float, continuity: str, degree: int) -> Outcome | None:
    """Only the approximation is timed: neither Python's start nor loading the library."""
    from OCP.Approx import Approx_CurvilinearParameter
    from OCP.collections import Array1_double, Array1_gp_Pnt, Array1_int
    from OCP.Geom import Geom_BSplineCurve
    from OCP.GeomAbs import GeomAbs_Shape
    from OCP.GeomAdaptor import GeomAdaptor_Curve
    from OCP.gp import gp_Pnt

    poles = Array1_gp_Pnt(1, len(given.c))
    for i, (x, y) in enumerate(given.c, 1):
        poles.SetValue(i, gp_Pnt(x, y, 0))
    knots = Array1_double(1, SPANS + 1)
    counts = Array1_int(1, SPANS + 1)
    for i in range(SPANS + 1):
        knots.SetValue(i + 1, i)
        counts.SetValue(i + 1, 4 if i in (0, SPANS) else 1)
    curve = GeomAdaptor_Curve(Geom_BSplineCurve(poles, knots, counts, 3))
    shape = getattr(GeomAbs_Shape, f"GeomAbs_{continuity}")
    start = time.perf_counter()
    approximation = Approx_CurvilinearParameter(curve, tolerance, shape, degree, 3000)
    seconds = time.perf_counter() - start
    if not approximation.HasResult():
        return None
    result = approximation.Curve3d()
    points = [result.Pole(i + 1).Coord() for i in range(result.NbPoles())]
    breaks = range(1, result.NbKnots() + 1)
    flat = np.repeat([result.Knot(i) for i in breaks], [result.Multiplicity(i) for i in breaks])
    setting = f"tolerance {tolerance:.1g}, {continuity}, degree {degree}"
    return Outcome(setting, seconds, BSpline(flat / flat[-1], np.array(points), result.Degree()))


def opencascade_outcomes(given: BSpline, lengths: Lengths) -> list[Outcome]:
    """The settings that reach the error, or else that come within twice the least error of any."""
    settings = product(TOLERANCES, CONTINUITIES, DEGREES)
    outcomes = {setting: opencascade(given, *setting) for setting in settings}
    errors = {setting: x.speed_error(lengths) for setting, x in outcomes.items() if x}
    least = min(errors.values())
    allowed = ERROR if least <= ERROR else 2 * least
    good = [setting for setting, error in errors.items() if error <= allowed]
    again = [opencascade(given, *setting) for setting in good for _ in range(2)]
    return list(filter(None, [*map(outcomes.get, good), *again]))


def run(command: list[str]) -> tuple[float, str]:
    """The best time of a whole new process, and what it writes."""
    times = []
    for _ in range(9):
        start = time.perf_counter()
        output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        times.append(time.perf_counter() - start)
    return min(times), output


def nanoseconds(work: Callable[[Doubles], Doubles], z: Doubles) -> float:
    times = []
    for _ in range(9):
        start = time.perf_counter()
        work(z)
        times.append(time.perf_counter() - start)
    return min(times) / len(z) * 1e9


def report_curves(uniform: list[str], given: BSpline, lengths: Lengths) -> None:
    seconds, text = run([*uniform, "--format", "nurbs"])
    nurbs = json.loads(text)
    ours = Outcome("", seconds, BSpline(nurbs["knots"], nurbs["points"], nurbs["degree"]))
    theirs = opencascade_outcomes(given, lengths)
    fastest = min(theirs, key=lambda x: x.seconds)
    shortest = min(theirs, key=Outcome.spans)
    print("\n## Constant speed on 50 spans, cold\n")
    print("| Program | time | spans | degree | speed error | distance from the input |")
    print("|" + " --- |" * 6)
    for name, x in [
        (f"`uniform --error {ERROR:g} --format nurbs`", ours),
        (f"OpenCascade at its fastest: {fastest.setting}", fastest),
        (f"OpenCascade at its fewest spans: {shortest.setting}", shortest),
    ]:
        errors = f"{x.speed_error(lengths):.1e} | {x.distance(given, lengths):.0e}"
        print(f"| {name} | {x.seconds * 1e3:.0f} ms | {x.spans()} | {x.curve.k} | {errors} |")
    print(f"\nOpenCascade takes {fastest.seconds / ours.seconds:.1f} times as long.", end=" ")
    print(f"We take {ours.spans() / shortest.spans():.2f} times its fewest spans.")


def table_for(error: float, lengths: Lengths) -> tuple[Doubles, Doubles]:
    """The table of z and t on which linear interpolation errs by this share of the length.

    A step h in t errs by |z″|·h²/8, so the steps are spread to make that the same on each.
    """
    bend = abs(np.gradient(lengths.speed(lengths.grid), lengths.grid)) / lengths.total
    density = np.sqrt(np.maximum(bend, 1e-2 * bend.mean()) / (8 * error))
    counts = np.r_[0, np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(lengths.grid))]
    t = np.interp(np.linspace(0, counts[-1], int(counts[-1]) + 1), counts, lengths.grid)
    return lengths.share(t), t


def report_maps(uniform: list[str], folder: Path, lengths: Lengths) -> None:
    source = run([*uniform, "--format", "c", "--map-only"])[1]
    (folder / "r.c").write_text(source.replace("double r(", "static double r(") + LOOP)
    for flags in (["-c", "-o", "r.o"], ["-shared", "-o", "r.so", "-lm"]):
        subprocess.run(["cc", "-O2", "-fPIC", "r.c", *flags], cwd=folder, check=True)
    library = ctypes.CDLL(str(folder / "r.so"))

    def ours(z: Doubles) -> Doubles:
        t = np.empty_like(z)
        library.all(*(ctypes.c_void_p(x.ctypes.data) for x in (z, t)), ctypes.c_long(len(z)))
        return t

    scattered = np.random.default_rng(0).random(POINTS)
    rising = np.sort(scattered)
    table = table_for(float(abs(lengths.share(ours(rising)) - rising).max()), lengths)
    print("\n## r(z) at a million points\n")
    print("| Program | random z | rising z | bytes | error in z | speed error |")
    print("|" + " --- |" * 6)
    for name, r, size in [
        ("`uniform --format c --map-only`, `cc -O2`", ours, (folder / "r.o").stat().st_size),
        ("`numpy.interp`", lambda z: np.interp(z, *table), sum(x.nbytes for x in table)),
    ]:
        times = " | ".join(f"{nanoseconds(r, z):.1f} ns" for z in (scattered, rising))
        error = abs(lengths.share(r(rising)) - rising).max()
        z = rising[(rising > 1e-6) & (rising < 1 - 1e-6)][::10]
        speeds = lengths.between(r(z - 1e-7), r(z + 1e-7)) / 2e-7 / lengths.total
        print(f"| {name} | {times} | {size:,} | {error:.1e} | {abs(speeds - 1).max():.1e} |")


def main(command: str, folder: Path) -> None:
    given = given_spline()
    lengths = Lengths(given)
    file = folder / "spline.json"
    file.write_text(
        json.dumps({"degree": 3, "knots": given.t.tolist(), "points": given.c.tolist()})
    )
    uniform = [command, "--threads", "1", "uniform", "--file", str(file), "--speed", "length"]
    uniform += ["--error", str(ERROR)]
    report_curves(uniform, given, lengths)
    report_maps(uniform, folder, lengths)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
