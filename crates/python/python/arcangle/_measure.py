"""``measure``, and the object that it prepares."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, overload

from . import _native
from ._api import _curve_and_options
from ._call import Call, Source
from ._function import Arguments, Derivatives, Doubles, Number, Numbers, Reals, Side
from ._limits import FilePath, GivenLimits, Limits
from ._numbers import parse_fraction
from ._options import Integrator, Isolation, Settings, Speed
from ._real import Real, real
from ._result import Result


class Measure:
    """A curve that is prepared for questions about its turning, its length or their blend.

    The amount s is the integral of the speed from the start. Each method takes a number or an
    array, and gives doubles that are good to about 13 digits. With ``digits`` it gives ``Real``s.
    It then takes a number exactly, and a ``Real`` or an ``arb`` with its radius, which may leave
    fewer digits.

    ``nu`` is the order of a derivative, up to 2. Where that jumps, ``side`` picks the limit. An
    infinite one is ``inf``.

    Attributes:
        total: the amount of the whole curve
        speed, radius, digits: what it was prepared for; only a blend has a radius
        notes: what a user should know about the curve
    """

    def __init__(self, call: Call, curve: Source | Result) -> None:
        """Measures come from ``measure``."""
        self._call = call
        self._curve = curve
        native = (
            curve._native.measure(call)
            if isinstance(curve, Result)
            else _native.measure(call, curve)
        )
        radius = native.radius()
        self.total: Real = real(native.total())
        self.speed: str = native.speed()
        self.radius: Fraction | None = None if radius is None else parse_fraction(radius)
        self.digits: int = native.digits()
        self.notes: tuple[str, ...] = tuple(native.notes())

        def function(name: str, dimension: int | None = None) -> Derivatives:
            return Derivatives(partial(native.function, name), Limits(call.limits), dimension)

        self._amount = function("amount")
        self._parameter = function("parameter")
        self._point = function("point", native.dimension())
        self._p = function("p", native.dimension())

    def __reduce__(self) -> tuple[Callable[..., "Measure"], tuple[Any, ...]]:
        return Measure, (self._call, self._curve)

    def __repr__(self) -> str:
        return f"<arcangle.Measure: {self.speed}, total {self.total:.6}>"

    @overload
    def amount(
        self, t: Arguments, nu: int = 0, *, digits: None = None, side: Side = "left"
    ) -> Doubles: ...
    @overload
    def amount(self, t: Numbers, nu: int = 0, *, digits: int, side: Side = "left") -> Reals: ...  # type: ignore[overload-overlap]
    @overload
    def amount(self, t: Number, nu: int = 0, *, digits: int, side: Side = "left") -> Real: ...
    def amount(
        self, t: Arguments, nu: int = 0, *, digits: int | None = None, side: Side = "left"
    ) -> Any:
        """The amount from the start up to the parameter t. Its derivative is the speed."""
        return self._amount(t, nu, side, digits)

    @overload
    def parameter(
        self, s: Arguments, nu: int = 0, *, digits: None = None, side: Side = "left"
    ) -> Doubles: ...
    @overload
    def parameter(self, s: Numbers, nu: int = 0, *, digits: int, side: Side = "left") -> Reals: ...  # type: ignore[overload-overlap]
    @overload
    def parameter(self, s: Number, nu: int = 0, *, digits: int, side: Side = "left") -> Real: ...
    def parameter(
        self, s: Arguments, nu: int = 0, *, digits: int | None = None, side: Side = "left"
    ) -> Any:
        """The parameter at the amount s: the exact uniform map."""
        return self._parameter(s, nu, side, digits)

    @overload
    def point(
        self, s: Arguments, nu: int = 0, *, digits: None = None, side: Side = "left"
    ) -> Doubles: ...
    @overload
    def point(self, s: Arguments, nu: int = 0, *, digits: int, side: Side = "left") -> Reals: ...
    def point(
        self, s: Arguments, nu: int = 0, *, digits: int | None = None, side: Side = "left"
    ) -> Any:
        """The point at the amount s, with its coordinates along a new last axis.

        By length, its derivatives are the unit tangent and the curvature vector.
        """
        return self._point(s, nu, side, digits)

    @overload
    def p(
        self, t: Arguments, nu: int = 0, *, digits: None = None, side: Side = "left"
    ) -> Doubles: ...
    @overload
    def p(self, t: Arguments, nu: int = 0, *, digits: int, side: Side = "left") -> Reals: ...
    def p(
        self, t: Arguments, nu: int = 0, *, digits: int | None = None, side: Side = "left"
    ) -> Any:
        """The point of the curve at its own parameter t."""
        return self._p(t, nu, side, digits)


def measure(
    curve: Any = None,
    *,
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
) -> Measure:
    """Prepares a curve for many questions about its turning, its length or their blend.

    The curve and the keywords are those of ``reparam``. ``digits`` are those of the total; each
    question may ask for others. A result stands for its curve, and by default for its speed and
    its digits.
    """
    about_curve = {"weights": weights, "domain": domain, "path": path, "file": file}
    keywords: dict[str, Any] = {
        "speed": speed,
        "radius": radius,
        "digits": digits,
        "integrator": integrator,
        "isolation": isolation,
    }
    if not isinstance(curve, Result):
        settings = Settings(limits, threads)
        source, options = _curve_and_options(settings, curve, about_curve, keywords)
        return Measure(settings.call(**options), source)
    settings = Settings(limits or curve._limits, threads)
    own = curve._keywords()
    settings.check_against_result(about_curve, own)
    if speed not in (None, own["speed"]):
        own.pop("radius", None)
    options = {name: own.get(name) if value is None else value for name, value in keywords.items()}
    return Measure(settings.call(**options), curve)
