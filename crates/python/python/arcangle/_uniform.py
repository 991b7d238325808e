"""``uniform``, and the map that it gives."""

from fractions import Fraction
from typing import Any, overload

from . import _native
from ._api import _curve_and_options
from ._errors import InputError
from ._export import Exports, Format
from ._function import Arguments, Derivatives, Doubles, Number, Numbers, Reals, Side
from ._limits import FilePath, GivenLimits, Limits, as_count
from ._numbers import parse_fraction
from ._options import Integrator, Isolation, Settings, Speed
from ._real import Real, real
from ._result import composed_in_sympy
from ._text import Writer


class UniformMap(Exports):
    """A map r from [0, 1] onto the domain, under which the speed is proved to be almost constant.

    Calling it evaluates p∘r over an array, and ``r`` evaluates the map. Both give doubles, or with
    ``digits`` ``Real``s. ``nu`` is the order of a derivative, up to 2, and at a breakpoint ``side``
    picks the limit.

    Attributes:
        mu: the mean speed, which is the total turning, the length or their blend
        speed_error: a proved bound of |speed/mu − 1|, for every z
        pieces, order: the number of pieces, and the highest degree of their polynomials
        speed, radius: what was made uniform; only a blend has a radius
        notes: what a user should know about the curve
    """

    def __init__(self, native: _native.NativeUniform, limits: GivenLimits) -> None:
        """Maps come from ``uniform`` and ``from_json``."""
        self._native = native
        self._limits = limits
        radius = native.radius()
        self.mu: Real = real(native.mu())
        self.speed_error: Real = real(native.speed_error())
        self.pieces: int = native.pieces()
        self.order: int = native.order()
        self.speed: str = native.speed()
        self.radius: Fraction | None = None if radius is None else parse_fraction(radius)
        self.notes: tuple[str, ...] = tuple(native.notes())
        self._r = Derivatives(native.r, Limits(limits))
        self._composed = Derivatives(native.composed, Limits(limits), native.dimension())

    @classmethod
    def from_json(cls, text: str, limits: GivenLimits = None) -> "UniformMap":
        """Reads a stored map. ``verify`` checks its figures."""
        settings = Settings(limits)
        return cls(_native.load_uniform(settings.call(), text), settings.limits.given)

    def to_json(self) -> str:
        """The JSON that the command line writes."""
        return self._native.to_json()

    def __reduce__(self) -> tuple[Any, ...]:
        return UniformMap.from_json, (self.to_json(), self._limits)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, UniformMap) and self.to_json() == other.to_json()

    def __hash__(self) -> int:
        return hash((self.mu, self.speed_error))

    def __repr__(self) -> str:
        pieces = f"{self.pieces} pieces of order {self.order}"
        return f"<arcangle.UniformMap: {pieces}, speed error at most {self.speed_error}>"

    @overload
    def __call__(
        self, z: Arguments, nu: int = 0, *, digits: None = None, side: Side = "left"
    ) -> Doubles: ...
    @overload
    def __call__(self, z: Arguments, nu: int = 0, *, digits: int, side: Side = "left") -> Reals: ...
    def __call__(
        self, z: Arguments, nu: int = 0, *, digits: int | None = None, side: Side = "left"
    ) -> Any:
        """The points p(r(z)), with the coordinates along a new last axis."""
        return self._composed(z, nu, side, digits)

    @overload
    def r(
        self, z: Arguments, nu: int = 0, *, digits: None = None, side: Side = "left"
    ) -> Doubles: ...
    @overload
    def r(self, z: Numbers, nu: int = 0, *, digits: int, side: Side = "left") -> Reals: ...  # type: ignore[overload-overlap]
    @overload
    def r(self, z: Number, nu: int = 0, *, digits: int, side: Side = "left") -> Real: ...
    def r(
        self, z: Arguments, nu: int = 0, *, digits: int | None = None, side: Side = "left"
    ) -> Any:
        """The map, from z to the curve's own parameter."""
        return self._r(z, nu, side, digits)

    def formula(self, format: Format = "text") -> str:
        """r as one expression in z."""
        return self._native.formula(format)

    @property
    def _exporting(self) -> _native.NativeUniform:
        return self._native

    def _map_spline(self) -> tuple[list[float], list[float], int]:
        return self._native.map_spline()

    def to_sympy(self, symbol: Any = None) -> Any:
        """p∘r as a SymPy ``Matrix`` in z or in a given symbol, as ``script("sympy")`` has it."""
        return composed_in_sympy(self.script("sympy"), symbol)


def uniform(
    curve: Any = None,
    error: Any = None,
    *,
    order: int | None = None,
    speed: Speed | None = None,
    radius: Any = None,
    digits: int | None = None,
    weights: Any = None,
    path: str | None = None,
    file: FilePath | None = None,
    domain: Any = None,
    integrator: Integrator | None = None,
    isolation: Isolation | None = None,
    threads: int | None = None,
    limits: GivenLimits = None,
) -> UniformMap:
    """Finds a map under which the speed is proved within ``error`` of its mean, relatively.

    ``order`` is the degree of its pieces, and by default suits the error. ``digits`` are those of
    ``mu``. The curve and the other keywords are those of ``reparam``.
    """
    if error is None:
        raise InputError("give the error that the speed may have, such as error=1e-6")
    settings = Settings(limits, threads)
    about_curve = {"weights": weights, "domain": domain, "path": path, "file": file}
    keywords = {
        "speed": speed,
        "radius": radius,
        "digits": digits,
        "integrator": integrator,
        "isolation": isolation,
    }
    source, options = _curve_and_options(settings, curve, about_curve, keywords)
    error_text = Writer(settings.limits).text(error)
    count = None if order is None else as_count("order", order)
    native = _native.uniform(settings.call(**options), source, error_text, count)
    return UniformMap(native, settings.limits.given)
