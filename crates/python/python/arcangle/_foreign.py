"""Curves and polynomials as other packages hold them. None of those is imported."""

import numbers
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import zip_longest
from typing import Any

import numpy as np

from ._errors import InputError

# The next polynomial of a basis is (a*x + b) times the last, less c times the one before.
_RECURRENCES: dict[str, Callable[[int], tuple[Fraction | int, ...]]] = {
    "Polynomial": lambda n: (1, 0, 0),
    "Chebyshev": lambda n: (2 if n else 1, 0, 1),
    "Legendre": lambda n: (Fraction(2 * n + 1, n + 1), 0, Fraction(n, n + 1)),
    "Laguerre": lambda n: (Fraction(-1, n + 1), Fraction(2 * n + 1, n + 1), Fraction(n, n + 1)),
    "Hermite": lambda n: (2, 0, 2 * n),
    "HermiteE": lambda n: (1, 0, n),
}


def _is_a(value: object, package: str, name: str) -> bool:
    kinds = type(value).__mro__
    return any(x.__name__ == name and str(x.__module__).split(".")[0] == package for x in kinds)


def basis(value: object) -> Iterator[list[Fraction]] | None:
    """The polynomials that a NumPy series is a sum of, constant terms first."""

    def polynomials(step: Callable[[int], tuple[Fraction | int, ...]]) -> Iterator[list[Fraction]]:
        before: list[Fraction] = []
        last = [Fraction(1)]
        while True:
            yield last
            a, b, c = step(len(last) - 1)
            terms = zip_longest([Fraction(0), *last], last, before, fillvalue=Fraction(0))
            before, last = last, [a * x + b * y - c * z for x, y, z in terms]

    steps = [step for name, step in _RECURRENCES.items() if _is_a(value, "numpy", name)]
    return polynomials(steps[0]) if steps else None


def _scipy(t: Any, c: Any, k: int) -> dict[str, Any]:
    """A list holds the coefficients by axis, as ``splprep`` does, and an array by point."""
    count = len(t) - k - 1
    if np.ndim(c) > 2:
        raise InputError("the spline's values must be numbers or vectors")
    if np.ndim(c) == 2 and isinstance(c, np.ndarray) and len(c) >= count:
        c = c.T
    if np.ndim(c) == 2 and len(c) > 1 and len(c[0]) >= count:
        return {"degree": k, "points": list(zip(*c, strict=True))[:count], "knots": t}
    return {"t": t, "c": c[0] if np.ndim(c) == 2 and len(c) == 1 else c, "k": k}


def _is_tck(value: object) -> bool:
    if not isinstance(value, tuple | list) or len(value) != 3:
        return False
    t, c, k = value
    return isinstance(k, numbers.Integral) and all(
        isinstance(x, np.ndarray | list | tuple) for x in (t, c)
    )


def _spline(degree: int, points: Any, knots: Any, weights: Any) -> dict[str, Any]:
    rows = [list(point) for point in points]
    return {
        "degree": degree,
        "points": rows,
        "knots": list(knots),
        "weights": list(weights or ()) or None,
    }


def foreign(curve: Any) -> dict[str, Any] | None:
    """The dict of a curve from SciPy, geomdl, ezdxf or pandas."""
    if _is_tck(curve):
        t, c, k = curve
        if isinstance(c, np.ndarray) and c.ndim == 2 and min(c.shape) >= len(t) - k - 1:
            raise InputError("c may hold points or axes; give a BSpline, or a list of the axes")
        return _scipy(*curve)
    if _is_a(curve, "scipy", "BSpline"):
        return _scipy(curve.t, np.asarray(curve.c), curve.k)
    if _is_a(curve, "scipy", "PPoly"):
        c = np.asarray(curve.c)
        if c.ndim > 3:
            raise InputError("the spline's values must be numbers or vectors")
        return {"breaks": curve.x, "coefficients": c.reshape(*c.shape[:2], -1).swapaxes(0, 1)}
    if _is_a(curve, "geomdl", "Curve"):
        weights = curve.weights if curve.rational else None
        return _spline(curve.degree, curve.ctrlpts, curve.knotvector, weights)
    if _is_a(curve, "ezdxf", "Spline"):
        if not len(curve.control_points) or not len(curve.knots):
            return foreign(curve.construction_tool())
        return _spline(curve.dxf.degree, curve.control_points, curve.knots, list(curve.weights))
    if _is_a(curve, "ezdxf", "BSpline"):
        return _spline(curve.degree, curve.control_points, curve.knots(), curve.weights())
    if _is_a(curve, "pandas", "DataFrame"):
        has_header = any(isinstance(x, str) and x[:1].isalpha() for x in curve.columns)
        if curve.isna().to_numpy().any():
            raise InputError("the table has a missing value")
        return {"csv": curve.to_csv(index=False, header=has_header)}
    if str(type(curve).__module__).split(".")[0] in ("scipy", "geomdl", "ezdxf"):
        raise InputError(
            f"this {type(curve).__name__} is not read; give a B-spline curve, a tck or a PPoly"
        )
    return None
