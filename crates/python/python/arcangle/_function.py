"""A function of one variable and its derivatives: in doubles, or proved."""

import operator
import warnings
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, SupportsFloat, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import InputError, UndecidedError
from ._interval import Interval
from ._kinds import is_instance
from ._limits import Limits, as_count
from ._numbers import DOUBLE_BITS, dyadic, mantissa_bits
from ._real import Real, between
from ._text import ListWriter

Doubles: TypeAlias = NDArray[np.float64]
Reals: TypeAlias = NDArray[np.object_]
"""An array of ``Real``s."""

Number: TypeAlias = int | float | str | Fraction | Decimal | Real | SupportsFloat
"""One number, which may also be an ``mpf``, an ``arb`` or a SymPy number."""

Numbers: TypeAlias = list[Any] | tuple[Any, ...] | range | NDArray[Any]
Arguments: TypeAlias = Number | Numbers | ArrayLike
Side: TypeAlias = Literal["left", "right"]


# One of these is its own text.
_SHORT_TYPES = (float, str)

# These need no look for a radius.
_EXACT_TYPES = (int, float, str, Fraction)

# From here to the user's call lie this function, `Derivatives.__call__` and a public method.
_USERS_FRAME = 4


def over_array(function: Callable[[bytes], bytearray], values: Any, *last_axis: int) -> Doubles:
    """Applies a native function to doubles. A scalar gives a scalar, unless an axis is added."""
    given = np.asarray(values)
    if given.dtype == object and any(mantissa_bits(x) > DOUBLE_BITS for x in given.flat):
        message = (
            "a number with more digits than a double is rounded to one; pass digits= to keep them"
        )
        warnings.warn(message, RuntimeWarning, stacklevel=_USERS_FRAME)
    inputs = np.asarray(values, dtype=np.float64)
    return np.frombuffer(function(inputs.tobytes())).reshape(inputs.shape + last_axis)[()]


def _center_and_radius(value: Any, limits: Limits) -> tuple[Fraction, Fraction] | None:
    """Those of an ``arb``, an interval of mpmath, or a ``Real`` that arithmetic has given."""
    if isinstance(value, Real):
        low, high = value.bounds()
    elif is_instance(value, "flint", "arb"):
        if not value.is_finite():
            raise InputError("the ball of the argument is not finite")
        center, radius = (dyadic(x.man_exp(), limits) for x in (value.mid(), value.rad()))
        return center, radius
    elif hasattr(value, "_mpi_"):
        if any(not mantissa and exponent for _, mantissa, exponent, _ in value._mpi_):
            raise InputError("the interval of the argument is not finite")
        low, high = (dyadic(((-1) ** end[0] * end[1], end[2]), limits) for end in value._mpi_)
    else:
        return None
    radius = (high - low) / 2
    return low + radius, radius


def _argument(value: Any, writer: ListWriter) -> str | tuple[str, str]:
    """The text of an exact number, or those of a ball's centre and radius."""
    if type(value) in _EXACT_TYPES:
        return writer.text(value)
    if type(value) is Real:
        return writer.text(value) if value.rad == "0" else (writer.text(value), value.rad)
    ball = _center_and_radius(value, writer.limits)
    if ball is None:
        return writer.text(value)
    center, radius = ball
    return (writer.text(center), writer.text(radius)) if radius else writer.text(center)


def _binary_fraction(text: str) -> Fraction:
    numerator, _, denominator = text.partition("/")
    return Fraction(int(numerator, 16), int(denominator or "1", 16))


def _real(coordinate: "_native.Coordinate") -> Real:
    """A decimal with its radius, or what is known of a number between two bounds."""
    if isinstance(coordinate, tuple):
        return Real(*coordinate)
    if coordinate is None:
        raise UndecidedError(
            "the value has no bound within the radius of its argument; "
            "give an exact argument, or one with more digits"
        )
    return between(Interval(*map(_binary_fraction, coordinate)))


class Derivatives:
    """A native function and its derivatives, each of which is made when it is first asked for."""

    def __init__(
        self,
        make: Callable[[], _native.NativeFunction],
        limits: Limits,
        dimension: int | None = None,
        *,
        doubles: Callable[[bytes], bytearray] | None = None,
        takes_decimals: bool = False,
    ) -> None:
        """Values with a ``dimension`` get a last axis. ``doubles`` is another way to the values
        themselves. With ``takes_decimals``, those take a ``Real`` for its decimal."""
        self._make = make
        self._limits = limits
        self._last_axis = () if dimension is None else (dimension,)
        self._doubles = doubles
        self._takes_decimals = takes_decimals
        self._natives: dict[tuple[int, Side], _native.NativeFunction] = {}

    def _native(self, nu: int, side: Side) -> _native.NativeFunction:
        native = self._natives.get((nu, side))
        if native is not None:
            return native
        if side not in ("left", "right"):
            raise InputError('side must be "left" or "right"')
        if not 0 <= operator.index(nu) <= 2:
            raise InputError("nu is the order of a derivative, and must be 0, 1 or 2")
        if (nu, side) == (0, "left"):
            native = self._make()
        else:
            native = self._native(0, "left").derivative(nu, side == "right")
        return self._natives.setdefault((nu, side), native)

    def __call__(self, arguments: Any, nu: int, side: Side, digits: int | None) -> Any:
        """Doubles, or with ``digits`` ``Real``s, in the shape of the arguments."""
        if digits is None:
            if self._doubles is not None and (nu, side) == (0, "left"):
                return over_array(self._doubles, arguments, *self._last_axis)
            return over_array(self._native(nu, side).doubles, arguments, *self._last_axis)
        shape: tuple[int, ...] = ()
        if type(arguments) in _SHORT_TYPES:
            written: list[str | tuple[str, str]] = [str(arguments)]
        elif isinstance(arguments, Real):
            written = self._written([arguments], nu)
        else:
            items = np.asarray(arguments, dtype=object)
            shape = items.shape
            written = self._written(items.flat, nu)
        coordinates = self._native(nu, side).proved(written, as_count("digits", digits))
        if not shape and not self._last_axis:
            return _real(coordinates[0])
        reals = np.empty(len(coordinates), dtype=object)
        for i, coordinate in enumerate(coordinates):
            reals[i] = _real(coordinate)
        return reals.reshape(shape + self._last_axis) if shape else reals

    def _written(self, items: Iterable[Any], nu: int) -> list[str | tuple[str, str]]:
        writer = ListWriter(self._limits)
        as_decimal = self._takes_decimals and nu == 0
        return [
            writer.text(x) if as_decimal and isinstance(x, Real) else _argument(x, writer)
            for x in items
        ]
