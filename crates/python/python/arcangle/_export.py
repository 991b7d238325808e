"""A map as source text, as a NURBS and for SciPy."""

import json
from typing import Any, Literal, Protocol, TypeAlias

import numpy as np

from ._errors import InputError
from ._function import Doubles
from ._real import Real

Format: TypeAlias = Literal["text", "latex", "sympy", "maple", "mathematica", "c"]


class Nurbs(dict[str, Any]):
    """p∘r as a clamped NURBS in doubles, for z in [0, 1].

    It is a dictionary of ``degree``, ``knots``, ``points`` and ``weights``, which are attributes
    too, and it can be passed wherever a curve is taken.
    """

    distance: Real
    """A proved bound of its distance from the curve that was given."""
    notes: tuple[str, ...]
    """What another program may not take."""

    @property
    def degree(self) -> int:
        return int(self["degree"])

    @property
    def knots(self) -> Doubles:
        """The knots, each as often as it occurs."""
        return np.asarray(self["knots"])

    @property
    def points(self) -> Doubles:
        """One row for each control point, not multiplied by its weight."""
        return np.asarray(self["points"])

    @property
    def weights(self) -> Doubles:
        """One for each control point. All are positive."""
        return np.asarray(self["weights"])


class _Exporting(Protocol):
    def script(self, syntax: str) -> str: ...
    def c_script(self, prefix: str | None, map_only: bool) -> str: ...
    def nurbs(self) -> dict[str, Any]: ...


class Exports:
    """What a ``Result`` and a uniform map both hand to other programs."""

    @property
    def _exporting(self) -> _Exporting:
        raise NotImplementedError

    def _map_spline(self) -> tuple[list[float], list[float], int]:
        """The knots, the control values and the degree of r."""
        raise InputError(
            "Möbius pieces are no polynomials; only a map from uniform() has r as a BSpline"
        )

    def script(self, format: Format, *, prefix: str | None = None, map_only: bool = False) -> str:
        """Source text that defines r and p∘r.

        In C, ``prefix`` starts every name, and ``map_only`` leaves p∘r out.
        """
        if prefix is None and not map_only:
            return self._exporting.script(format)
        if format != "c":
            raise InputError('prefix and map_only go with the format "c"')
        if not isinstance(prefix, str | None):
            raise InputError("the prefix must be a string")
        return self._exporting.c_script(prefix, bool(map_only))

    def to_nurbs(self) -> Nurbs:
        """p∘r as plain arrays. What the map promises of its speed is proved for these doubles.

        Raises ``InputError`` if r has a radical, or if doubles are too coarse.
        """
        record = self._exporting.nurbs()
        numbers = json.loads(record["json"], parse_int=float)
        arrays = {key: np.array(numbers[key]) for key in ("knots", "points", "weights")}
        nurbs = Nurbs(degree=int(numbers["degree"]), **arrays)
        nurbs.distance = Real(record["distance"], "0")
        nurbs.notes = tuple(record["notes"])
        return nurbs

    def to_scipy(self, of: Literal["p_r", "r"] = "p_r") -> Any:
        """A ``scipy.interpolate.BSpline`` of p∘r, or with ``"r"`` of the map itself.

        It must be a polynomial on each piece. For a rational p∘r, call ``to_nurbs``.
        """
        from scipy.interpolate import BSpline

        if of == "r":
            return BSpline(*self._map_spline())
        if of != "p_r":
            raise InputError(f'to_scipy gives "p_r" or "r", not {of!r}')
        nurbs = self.to_nurbs()
        if (nurbs.weights != 1).any():
            raise InputError(
                "p∘r is rational, and a BSpline has no weights; to_nurbs() gives its arrays"
            )
        return BSpline(nurbs.knots, nurbs.points, nurbs.degree)
