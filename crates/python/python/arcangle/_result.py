"""The result of ``reparam``, and its maps."""

import json
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _input, _native
from ._errors import InputError, with_keywords
from ._input import Limits, Writer
from ._numbers import exact
from ._real import Real, real
from ._records import Explanation, Samples, samples

Notation: TypeAlias = Literal["text", "latex", "markdown", "sympy", "gp"]
Format: TypeAlias = Literal["text", "latex", "sympy", "maple", "mathematica", "c"]
Doubles: TypeAlias = NDArray[np.float64]
Parameter: TypeAlias = Fraction | float | str

_SUMMARY = ("mu", "u_original", "u_radical", "u_final")


def _parameter(text: str) -> Parameter:
    if text in ("inf", "-inf"):
        return float(text)
    return exact(text) if text.lstrip("-").replace("/", "", 1).isdecimal() else text


class _Figures:
    """A list of certified numbers that a result has under the attribute's own name."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._key = name

    @overload
    def __get__(self, result: None, owner: type) -> "_Figures": ...
    @overload
    def __get__(self, result: "Result", owner: type) -> tuple[Real, ...]: ...
    def __get__(self, result: "Result | None", owner: type) -> "_Figures | tuple[Real, ...]":
        if result is None:
            return self
        figures = result.__dict__[self._key] = tuple(map(real, result._field(self._key)))
        return figures


class Result:
    """A reparameterization r = φ∘m, with its certified figures under the paper's names.

    Calling it evaluates p∘r over an array. For a curve of several segments, ``Z`` and ``share``
    tell how they share z, ``r`` runs over them all, and the other lists and maps belong to each of
    ``segments``. The charts of a formula are its segments.

    Attributes:
        mu: the total turning in radians, or the length
        u_original, u_radical, u_final: the uniformity of p, p∘φ and p∘r
        T, S, Z: the knots, and the points that φ and r map to them
        alpha: the shape parameter of each piece
        L, A, B, C, M: the paper's integrals over each piece
        pieces, digits: the number of pieces of all segments, and the digits of each figure
        notes, note_kinds: what a user should know, and a name for the kind of each
    """

    T = _Figures()
    S = _Figures()
    Z = _Figures()
    alpha = _Figures()
    L = _Figures()
    A = _Figures()
    B = _Figures()
    C = _Figures()
    M = _Figures()

    def __init__(self, native: _native.NativeResult, limits: Limits) -> None:
        """Results come from ``reparam`` and ``from_json``."""
        self._native, self._limits = native, limits
        self._record: dict[str, Any] = json.loads(native.to_json())
        self.mu = real(self._record["mu"])
        self.u_original = real(self._record["u_original"])
        self.u_radical = real(self._record["u_radical"])
        self.u_final = real(self._record["u_final"])
        self.notes: tuple[str, ...] = tuple(map(with_keywords, self._record["notes"]))
        self.note_kinds: tuple[str, ...] = tuple(self._record["note_kinds"])
        parts = self._record.get("segments", [self._record])
        self.pieces: int = sum(len(x["alpha"]) for x in parts)
        self.digits: int = parts[0]["options"]["digits"]

    @classmethod
    def from_json(cls, text: str, limits: Limits = None) -> "Result":
        """Reads a result of this or an earlier release. ``verify`` checks its figures."""
        writer = Writer(limits, None)
        return cls(_native.load(writer.call(), text), writer.limits)

    def to_json(self) -> str:
        """The JSON that the command line writes."""
        return self._native.to_json()

    def __reduce__(self) -> tuple[Any, ...]:
        return Result.from_json, (self.to_json(), self._limits)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self._record == other._record

    def __hash__(self) -> int:
        return hash((self.mu, self.u_final))

    def __repr__(self) -> str:
        change = f"{self.u_original:.6} -> {self.u_final:.6}"
        return f"<arcangle.Result: {self.pieces} pieces, uniformity {change}>"

    def _field(self, key: str) -> Any:
        if key not in self._record:
            raise AttributeError("this curve has several segments or charts; ask each of .segments")
        return self._record[key]

    @property
    def curve(self) -> str:
        """The formula, as it was understood."""
        return str(self._field("curve"))

    @property
    def domain(self) -> tuple[Parameter, Parameter]:
        """The parameter's range. An end is a ``Fraction``, an infinite float, or an exact text."""
        a, b = self._field("domain")
        return _parameter(a), _parameter(b)

    @property
    def chart(self) -> str | None:
        """The parameter as a formula in the chart's variable, if this segment lies on a chart."""
        self._field("T")
        return self._record.get("chart")

    @property
    def multiplicity(self) -> tuple[int, ...]:
        """The multiplicity of each knot as a zero of the speed."""
        return tuple(self._field("multiplicity"))

    @property
    def exact_knots(self) -> tuple[Parameter | tuple[str, Fraction, Fraction], ...]:
        """Each knot as an end of ``domain`` is given, or as a polynomial and the ends of an
        isolating interval. On a ``chart``, those are in its variable."""
        return tuple(
            _parameter(x)
            if isinstance(x, str)
            else (x["polynomial"], exact(x["interval"][0]), exact(x["interval"][1]))
            for x in self._field("exact_knots")
        )

    @property
    def speed_bounds(self) -> tuple[Real, Real] | None:
        """Proved bounds of the new speed, if ``bounds=True`` asked for them."""
        bounds = self._record.get("speed_bounds")
        return None if bounds is None else (real(bounds["lower"]), real(bounds["upper"]))

    @cached_property
    def segments(self) -> tuple["Result", ...]:
        """The result for each segment."""
        if "segments" not in self._record:
            return (self,)
        return tuple(Result(self._native.segment(i), self._limits) for i in range(len(self.share)))

    @cached_property
    def share(self) -> tuple[Real, ...]:
        """Each segment's share of z."""
        return (
            tuple(map(real, self._record["share"]))
            if "share" in self._record
            else (Real("1", "0"),)
        )

    @property
    def r(self) -> "Map":
        """The reparameterization, from z to the curve's own parameter."""
        return Map(self, "r")

    @property
    def phi(self) -> "Map":
        """The piecewise radical map, from s to t."""
        return Map(self, "phi")

    @property
    def mobius(self) -> "Map":
        """The piecewise Möbius map, from z to s."""
        return Map(self, "mobius")

    def _apply(self, function: str, values: ArrayLike, name: str = "r") -> Doubles:
        inputs = np.asarray(values, dtype=np.float64)
        outputs = np.frombuffer(self._native.evaluate(name, function, inputs.tobytes()))
        axis = (self._native.dimension(),) if function == "points" else ()
        return outputs.reshape(inputs.shape + axis).copy()[()]

    def _certified(self, z: Any, digits: int) -> Samples:
        writer, values = Writer(self._limits, None), np.asarray(z, dtype=object).flat
        places = writer.places({"z": [f"({writer.text(x)})" for x in values]})
        return samples(
            self._native.sample(
                writer.call(digits=digits), (places[0], f"[{places[1]}]", *places[2:])
            )
        )

    @overload
    def __call__(self, z: ArrayLike, digits: None = None) -> Doubles: ...
    @overload
    def __call__(self, z: Any, digits: int) -> Any: ...
    def __call__(self, z: Any, digits: int | None = None) -> Any:
        """The points p(r(z)), with the coordinates along a new last axis.

        They are doubles, or with ``digits`` an array of ``Real``s, for exact z from 0 to 1.
        """
        if digits is None:
            return self._apply("points", z)
        points = np.array([x.point for x in self._certified(z, digits)], dtype=object)
        return points.reshape(*np.shape(z), self._native.dimension())

    def summary(self) -> dict[str, Any]:
        """The main figures as plain values: a row for ``pandas.DataFrame``."""
        figures = {key: float(getattr(self, key)) for key in _SUMMARY}
        counts = {"segments": len(self.share), "pieces": self.pieces, "digits": self.digits}
        kinds = ", ".join(dict.fromkeys(self.note_kinds))
        return {"curve": self._record.get("curve"), **counts, **figures, "note_kinds": kinds}

    def to_sympy(self, symbol: Any = None) -> Any:
        """p∘r as a SymPy ``Matrix`` in z or in a given symbol, as ``script("sympy")`` has it."""
        names: dict[str, Any] = {}
        # The text is the library's own.
        exec(self.script("sympy"), names)
        return names["p_r"] if symbol is None else names["p_r"].xreplace({names["z"]: symbol})

    def explain(self, format: Notation = "text") -> Explanation:
        """The paper's worked example for this curve, with each figure in closed form."""
        explanation = Explanation(self._native.explain(format))
        if format in ("text", "latex", "markdown"):
            explanation._markdown = self._native.explain("markdown")
        return explanation

    def prove(self) -> str:
        """A Rocq (Coq) file that proves the figures."""
        return self._native.prove()

    def speed(self, z: ArrayLike) -> Doubles:
        """The speed of p∘r in doubles. It carries no stated bound."""
        return self._apply("speed", z)

    def error_bound(self, z: ArrayLike) -> Doubles:
        """A bound of each coordinate's error in ``self(z)``, against the exact point at a z′ within
        2⁻⁵⁰ of z."""
        return self._apply("error", z)

    def script(self, format: Format) -> str:
        """Source text that defines r and p∘r."""
        return self._native.script(format)

    def plot(self, count: int = 21) -> str:
        """The sampling before and after, and both speeds, as SVG."""
        return self._native.plot(_input.count("count", count))

    def _repr_svg_(self) -> str:
        return self.plot()


class Map:
    """One of the maps φ, m and r. Calling it evaluates it over an array, clamped to [0, 1]."""

    def __init__(self, result: Result, name: str) -> None:
        """Maps come from a result's ``r``, ``phi`` and ``mobius``."""
        result._field("mu" if name == "r" else "T")
        self._result, self._name = result, name

    @overload
    def __call__(self, z: ArrayLike, digits: None = None) -> Doubles: ...
    @overload
    def __call__(self, z: Any, digits: int) -> Any: ...
    def __call__(self, z: Any, digits: int | None = None) -> Any:
        """The values in doubles. With ``digits``, r gives ``Real``s, for exact z from 0 to 1."""
        if digits is None:
            return self._result._apply("value", z, self._name)
        if self._name != "r":
            raise InputError("only r takes digits; use to_sympy() for this map")
        values = np.array([x.t for x in self._result._certified(z, digits)], dtype=object)
        return values.reshape(np.shape(z))[()]

    def inverse(self, t: ArrayLike) -> Doubles:
        """The inverse map in doubles."""
        return self._result._apply("inverse", t, self._name)

    def formula(self, format: Format = "text") -> str:
        """The map as one expression in z, or in s for φ."""
        return self._result._native.formula(self._name, format)

    def to_sympy(self, symbol: Any = None) -> Any:
        """A SymPy ``Piecewise`` with the numbers of ``formula("sympy")``, as exact rationals.

        A map of one piece may give that piece. The variable is z, or s for φ, unless one is given.
        """
        import sympy

        def rational(above: str | int, below: int = 1) -> Any:
            value = exact(above) if isinstance(above, str) else Fraction(above, below)
            return sympy.Rational(*value.as_integer_ratio())

        name = "s" if self._name == "phi" else "z"
        known = ["Piecewise", "Mul", "sqrt", "CRootOf", "Symbol", "atan", "cos", "tan", "pi", "oo"]
        names = {"Rational": rational} | {key: getattr(sympy, key) for key in known}
        variable = sympy.Symbol(name) if symbol is None else symbol
        # The text is the library's own, made of numbers and these names.
        return eval(self.formula("sympy"), {"__builtins__": {}, name: variable, **names})

    def __repr__(self) -> str:
        return self.formula()

    def _repr_svg_(self) -> str:
        return self._result.plot()
