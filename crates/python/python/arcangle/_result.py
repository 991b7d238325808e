"""The result of ``reparam``, and its maps."""

import json
from fractions import Fraction
from functools import partial
from typing import Any, Literal, TypeAlias, overload

from numpy.typing import ArrayLike

from . import _native
from ._cached import cached
from ._export import Exports, Format
from ._function import Arguments, Derivatives, Doubles, Number, Numbers, Reals, Side, over_array
from ._limits import GivenLimits, Limits, as_count
from ._numbers import parse_fraction
from ._options import Settings
from ._real import Real, optional_real, real
from ._records import Explanation
from ._sampling import DEFAULT_COUNT

Notation: TypeAlias = Literal["text", "latex", "markdown", "sympy", "gp"]
MapName: TypeAlias = Literal["r", "phi", "mobius"]
Parameter: TypeAlias = Fraction | float | str
ExactKnot: TypeAlias = Parameter | tuple[str, Fraction, Fraction]

_MAIN_FIGURES = ("mu", "u_original", "u_radical", "u_final")
_SHORTFALLS = ("shortfall_original", "shortfall_radical", "shortfall_final")

# What the formula of a map may call, beside `Rational`.
_SYMPY_NAMES = ("Piecewise", "Mul", "sqrt", "CRootOf", "Symbol", "atan", "cos", "tan", "pi", "oo")


def _parameter(text: str) -> Parameter:
    """An infinity as a float, a rational as a ``Fraction``, and any other value as its text."""
    if text in ("inf", "-inf"):
        return float(text)
    is_rational = text.lstrip("-").replace("/", "", 1).isdecimal()
    return parse_fraction(text) if is_rational else text


def _exact_knot(record: str | dict[str, Any]) -> ExactKnot:
    if isinstance(record, str):
        return _parameter(record)
    low, high = record["interval"]
    return record["polynomial"], parse_fraction(low), parse_fraction(high)


def _abridged(u: Real, shortfall: Real | None) -> str:
    """A uniformity to six digits, or with what tells it from 1."""
    short = f"{u:.6}"
    if shortfall is None:
        return u.mid if short.startswith("1") and not u.mid.startswith("1") else short
    distance = f"< {shortfall.rad}" if shortfall.mid == "0" else f"= {shortfall:.2g}"
    return f"{short} (1 - u {distance})"


def _figures(key: str, meaning: str) -> cached[tuple[Real, ...]]:
    """The attribute for a list of certified numbers of one segment."""

    def read(result: "Result") -> tuple[Real, ...]:
        return tuple(map(real, result._field(key)))

    read.__doc__ = meaning
    return cached(read)


def composed_in_sympy(script: str, symbol: Any) -> Any:
    """The ``p_r`` that one of the library's own SymPy scripts defines, in z or in a symbol."""
    names: dict[str, Any] = {}
    exec(script, names)
    return names["p_r"] if symbol is None else names["p_r"].xreplace({names["z"]: symbol})


class Result(Exports):
    """A reparameterization r = φ∘m, with its certified figures under the paper's names.

    Calling it evaluates p∘r over an array. For a curve of several segments, ``Z`` and ``share``
    tell how they share z, ``r`` runs over them all, and the other lists and maps belong to each of
    ``segments``. The charts of a formula are its segments.

    Attributes:
        mu: the total turning in radians, or the integral of another speed
        u_original, u_radical, u_final: the uniformity of p, p∘φ and p∘r
        shortfall_original, shortfall_radical, shortfall_final: 1 − u for each of those, if it
            rounds to 1 and is not known to be 1, and otherwise ``None``
        pieces, digits: the number of pieces of all segments, and the digits of each figure
        notes, note_kinds: what a user should know, and a name for the kind of each
    """

    T = _figures("T", "The knots, in the curve's parameter.")
    S = _figures("S", "The points that φ maps to the knots.")
    Z = _figures("Z", "The points that r maps to the knots, or to the ends of several segments.")
    alpha = _figures("alpha", "The shape parameter of each piece of m.")
    L = _figures("L", "The paper's integral L over each piece.")
    A = _figures("A", "The paper's integral A over each piece.")
    B = _figures("B", "The paper's integral B over each piece.")
    C = _figures("C", "The paper's integral C over each piece.")
    M = _figures("M", "The paper's M of each piece, which is made of its A, B and C.")

    def __init__(self, native: _native.NativeResult, limits: GivenLimits) -> None:
        """Results come from ``reparam`` and ``from_json``."""
        self._native = native
        self._limits = limits
        self._record: dict[str, Any] = json.loads(native.to_json())
        self.mu = real(self._record["mu"])
        self.u_original = real(self._record["u_original"])
        self.u_radical = real(self._record["u_radical"])
        self.u_final = real(self._record["u_final"])
        self.shortfall_original = optional_real(self._record.get("shortfall_original"))
        self.shortfall_radical = optional_real(self._record.get("shortfall_radical"))
        self.shortfall_final = optional_real(self._record.get("shortfall_final"))
        self.notes: tuple[str, ...] = tuple(self._record["notes"])
        self.note_kinds: tuple[str, ...] = tuple(self._record["note_kinds"])
        self._segment_records: list[dict[str, Any]] = self._record.get("segments", [self._record])
        self.pieces: int = sum(len(segment["alpha"]) for segment in self._segment_records)
        self.digits: int = self._segment_records[0]["options"]["digits"]

    @classmethod
    def from_json(cls, text: str, limits: GivenLimits = None) -> "Result":
        """Reads a result of this or an earlier release. ``verify`` checks its figures."""
        settings = Settings(limits)
        return cls(_native.load(settings.call(), text), settings.limits.given)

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
        before = _abridged(self.u_original, self.shortfall_original)
        after = _abridged(self.u_final, self.shortfall_final)
        return f"<arcangle.Result: {self.pieces} pieces, uniformity {before} -> {after}>"

    def _field(self, key: str) -> Any:
        """A value of the JSON record that a result of several segments may lack."""
        if key not in self._record:
            raise AttributeError("this curve has several segments or charts; ask each of .segments")
        return self._record[key]

    def _require_one_segment(self) -> None:
        self._field("T")

    def _keywords(self) -> dict[str, Any]:
        """The keywords of ``reparam`` that give this result, as far as its record holds them."""
        options = [segment["options"] for segment in self._segment_records]
        # Each segment lists only its own knots.
        lists = [each["knots"] for each in options if each.get("knots") is not None]
        knots = [knot for own in lists for knot in own] if lists else None
        unlisted = {"across_joins": False, "bounds": False}
        return {**unlisted, **options[0], "knots": knots, "domain": self._record.get("domain")}

    @property
    def curve(self) -> str:
        """The formula, as it was understood."""
        return str(self._field("curve"))

    @property
    def domain(self) -> tuple[Parameter, Parameter]:
        """The parameter's range. An end is a ``Fraction``, an infinite float, or an exact text."""
        start, end = self._field("domain")
        return _parameter(start), _parameter(end)

    @property
    def radius(self) -> Fraction | None:
        """The radius of a blended speed, as it was given or chosen."""
        radius = self._segment_records[0]["options"].get("radius")
        return None if radius is None else parse_fraction(radius)

    @property
    def chart(self) -> str | None:
        """The parameter as a formula in the chart's variable, if this segment lies on a chart."""
        self._require_one_segment()
        return self._record.get("chart")

    @property
    def multiplicity(self) -> tuple[int, ...]:
        """The multiplicity of each knot as a zero of the speed."""
        return tuple(self._field("multiplicity"))

    @property
    def exact_knots(self) -> tuple[ExactKnot, ...]:
        """Each knot exactly: as a ``Fraction``, an infinite float or a text, or as a polynomial
        with the ends of an interval that holds just this root of it.

        If the segment lies on a ``chart``, the polynomial is in the chart's variable.
        """
        return tuple(map(_exact_knot, self._field("exact_knots")))

    @property
    def speed_bounds(self) -> tuple[Real, Real] | None:
        """Proved bounds of the new speed, if ``bounds=True`` asked for them."""
        bounds = self._record.get("speed_bounds")
        return None if bounds is None else (real(bounds["lower"]), real(bounds["upper"]))

    @cached
    def segments(self) -> tuple["Result", ...]:
        """The result for each segment."""
        if "segments" not in self._record:
            return (self,)
        indices = range(len(self._segment_records))
        return tuple(Result(self._native.segment(i), self._limits) for i in indices)

    @cached
    def share(self) -> tuple[Real, ...]:
        """Each segment's share of z."""
        if "share" not in self._record:
            return (Real("1", "0"),)
        return tuple(map(real, self._record["share"]))

    @cached
    def r(self) -> "Map":
        """The reparameterization, from z to the curve's own parameter."""
        return Map(self, "r")

    @cached
    def phi(self) -> "Map":
        """The piecewise radical map, from s to t."""
        return Map(self, "phi")

    @cached
    def mobius(self) -> "Map":
        """The piecewise Möbius map, from z to s."""
        return Map(self, "mobius")

    def _function(self, name: str, dimension: int | None = None, **more: Any) -> Derivatives:
        call = Settings(self._limits).call()
        make = partial(self._native.function, call, name)
        return Derivatives(make, Limits(self._limits), dimension, **more)

    @cached
    def _composed(self) -> Derivatives:
        dimension = self._native.dimension()
        return self._function(
            "composed", dimension, doubles=self._native.points, takes_decimals=True
        )

    @cached
    def _p(self) -> Derivatives:
        return self._function("p", self._native.dimension())

    @cached
    def _speed(self) -> Derivatives:
        return self._function("speed", doubles=self._native.speeds)

    @overload
    def __call__(
        self, z: Arguments, digits: None = None, *, nu: int = 0, side: Side = "left"
    ) -> Doubles: ...
    @overload
    def __call__(self, z: Arguments, digits: int, *, nu: int = 0, side: Side = "left") -> Reals: ...
    def __call__(
        self, z: Arguments, digits: int | None = None, *, nu: int = 0, side: Side = "left"
    ) -> Any:
        """The points p(r(z)), with the coordinates along a new last axis.

        They are doubles, or with ``digits`` an array of ``Real``s, for exact z from 0 to 1. ``nu``
        is the order of a derivative by z, up to 2. At a knot, ``side`` picks the limit, which may
        be ``inf``.
        """
        return self._composed(z, nu, side, digits)

    @overload
    def p(
        self, t: Arguments, nu: int = 0, *, digits: None = None, side: Side = "left"
    ) -> Doubles: ...
    @overload
    def p(self, t: Arguments, nu: int = 0, *, digits: int, side: Side = "left") -> Reals: ...
    def p(
        self, t: Arguments, nu: int = 0, *, digits: int | None = None, side: Side = "left"
    ) -> Any:
        """The point of the curve at its own parameter t, or a derivative by that."""
        return self._p(t, nu, side, digits)

    def refine(self, digits: int) -> "Result":
        """The same map, with its figures to this many digits. No search runs again."""
        call = Settings(self._limits).call(digits=digits)
        return Result(self._native.refine(call), self._limits)

    def summary(self) -> dict[str, Any]:
        """The main figures as plain values: a row for ``pandas.DataFrame``."""
        keys = [key for key in _MAIN_FIGURES + _SHORTFALLS if key in self._record]
        figures = {key: float(getattr(self, key)) for key in keys}
        counts = {"segments": len(self.share), "pieces": self.pieces, "digits": self.digits}
        kinds = ", ".join(dict.fromkeys(self.note_kinds))
        return {"curve": self._record.get("curve"), **counts, **figures, "note_kinds": kinds}

    def to_sympy(self, symbol: Any = None) -> Any:
        """p∘r as a SymPy ``Matrix`` in z or in a given symbol, as ``script("sympy")`` has it."""
        return composed_in_sympy(self.script("sympy"), symbol)

    def explain(self, format: Notation = "text") -> Explanation:
        """The paper's worked example for this curve, with each figure in closed form."""
        explanation = Explanation(self._native.explain(format))
        if format in ("text", "latex", "markdown"):
            explanation._markdown = self._native.explain("markdown")
        return explanation

    def prove(self) -> str:
        """A Rocq (Coq) file that proves the map and its figures."""
        return self._native.prove()

    @overload
    def speed(self, z: Arguments, *, digits: None = None, side: Side = "left") -> Doubles: ...
    @overload
    def speed(self, z: Numbers, *, digits: int, side: Side = "left") -> Reals: ...  # type: ignore[overload-overlap]
    @overload
    def speed(self, z: Number, *, digits: int, side: Side = "left") -> Real: ...
    def speed(self, z: Arguments, *, digits: int | None = None, side: Side = "left") -> Any:
        """The speed of p∘r: in doubles, which carry no stated bound, or proved to ``digits``."""
        return self._speed(z, 0, side, digits)

    def error_bound(self, z: ArrayLike) -> Doubles:
        """A bound of each coordinate's error in ``self(z)``, against the exact point at a z′ within
        2⁻⁵⁰ of z."""
        return over_array(self._native.error_bounds, z)

    @property
    def _exporting(self) -> _native.NativeResult:
        return self._native

    def plot(self, count: int = DEFAULT_COUNT) -> str:
        """The sampling before and after, and both speeds, as SVG."""
        return self._native.plot(as_count("count", count))

    def _repr_svg_(self) -> str:
        return self.plot()


class Map:
    """One of the maps φ, m and r. Calling it evaluates it over an array, clamped to [0, 1]."""

    def __init__(self, result: Result, name: MapName) -> None:
        """Maps come from a result's ``r``, ``phi`` and ``mobius``."""
        if name != "r":
            result._require_one_segment()
        self._result = result
        self._name = name
        values = partial(result._native.map_values, name)
        inverses = partial(result._native.map_inverses, name)
        self._forward = result._function(name, doubles=values, takes_decimals=name == "r")
        self._inverse = result._function(f"{name}-inverse", doubles=inverses)

    def __reduce__(self) -> tuple[Any, ...]:
        return Map, (self._result, self._name)

    @overload
    def __call__(
        self, z: Arguments, digits: None = None, *, nu: int = 0, side: Side = "left"
    ) -> Doubles: ...
    @overload
    def __call__(self, z: Numbers, digits: int, *, nu: int = 0, side: Side = "left") -> Reals: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, z: Number, digits: int, *, nu: int = 0, side: Side = "left") -> Real: ...
    def __call__(
        self, z: Arguments, digits: int | None = None, *, nu: int = 0, side: Side = "left"
    ) -> Any:
        """The values in doubles, or with ``digits`` as ``Real``s, for exact z from 0 to 1.

        ``nu`` is the order of a derivative, up to 2. At a knot, ``side`` picks the limit, which
        may be ``inf``.
        """
        return self._forward(z, nu, side, digits)

    @overload
    def inverse(
        self, t: Arguments, nu: int = 0, *, digits: None = None, side: Side = "left"
    ) -> Doubles: ...
    @overload
    def inverse(self, t: Numbers, nu: int = 0, *, digits: int, side: Side = "left") -> Reals: ...  # type: ignore[overload-overlap]
    @overload
    def inverse(self, t: Number, nu: int = 0, *, digits: int, side: Side = "left") -> Real: ...
    def inverse(
        self, t: Arguments, nu: int = 0, *, digits: int | None = None, side: Side = "left"
    ) -> Any:
        """The inverse map or its derivative: in doubles, or with ``digits`` as ``Real``s."""
        return self._inverse(t, nu, side, digits)

    def formula(self, format: Format = "text") -> str:
        """The map as one expression in z, or in s for φ."""
        return self._result._native.map_formula(self._name, format)

    def to_sympy(self, symbol: Any = None) -> Any:
        """A SymPy ``Piecewise`` with the numbers of ``formula("sympy")``, as exact rationals.

        A map of one piece may give that piece. The variable is z, or s for φ, unless one is given.
        """
        import sympy

        def rational(numerator: str | int, denominator: int = 1) -> Any:
            value = parse_fraction(numerator) if isinstance(numerator, str) else Fraction(numerator)
            return sympy.Rational(*(value / denominator).as_integer_ratio())

        variable = "s" if self._name == "phi" else "z"
        names = {name: getattr(sympy, name) for name in _SYMPY_NAMES}
        names["Rational"] = rational
        names[variable] = sympy.Symbol(variable) if symbol is None else symbol
        # The text is the library's own, made of numbers and these names.
        return eval(self.formula("sympy"), {"__builtins__": {}, **names})

    def __repr__(self) -> str:
        return self.formula()

    def _repr_svg_(self) -> str:
        return self._result.plot()
