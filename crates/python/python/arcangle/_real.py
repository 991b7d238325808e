"""Certified numbers, and their conversions."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias, overload

from ._errors import LimitError, UndecidedError
from ._interval import Interval
from ._kinds import is_sympy, package_of
from ._numbers import parse_fraction, plain_value

_Operation: TypeAlias = Callable[[Any, Any], Any]

# A conversion to binary takes this many bits for each character of the decimal, and some to spare.
_BITS_PER_DIGIT = 4
_GUARD_BITS = 64

# A SymPy Float has at least the digits of a double, and so does an exact quotient.
_DOUBLE_DIGITS = 15

# Arithmetic refuses a power of ten beyond this, which a short argument could ask for.
_MOST_EXPONENT = 10**6

_FLINT_BALL_TYPES = (
    "arb",
    "acb",
    "arb_mat",
    "acb_mat",
    "arb_poly",
    "acb_poly",
    "arb_series",
    "acb_series",
)


def _is_flint_ball(value: object) -> bool:
    return package_of(type(value)) == "flint" and type(value).__name__ in _FLINT_BALL_TYPES


def _with_flint(operation: _Operation, *, reflected: bool = False) -> _Operation:
    """An operator that works only beside one of FLINT's balls, and keeps the enclosure."""

    def method(self: "Real", other: object) -> Any:
        if not _is_flint_ball(other):
            return NotImplemented
        return operation(other, self.to_arb()) if reflected else operation(self.to_arb(), other)

    return method


def _check_exponent(exponent: int) -> None:
    if abs(exponent) > _MOST_EXPONENT:
        raise LimitError(f"a Real takes no power of ten beyond ±{_MOST_EXPONENT}")


def _operand(value: object) -> Interval | None:
    """What a ``Real`` or a plain number stands for. mpmath and SymPy do their own arithmetic."""
    if isinstance(value, Real):
        return Interval(*value.bounds())
    if is_sympy(value) or package_of(type(value)) == "mpmath":
        return None
    if isinstance(value, Decimal):
        _check_exponent(value.adjusted())
    number = plain_value(value)
    # `Fraction` raises the usual errors for an infinity and for a NaN.
    return None if number is None else Interval(Fraction(number), Fraction(number))


def _computed(interval: Interval, *operands: object) -> "Real":
    """The ``Real`` for an interval that was computed from these operands."""
    lengths = [len(Decimal(x.mid).as_tuple().digits) for x in operands if isinstance(x, Real)]
    return between(interval.shortened(), max(_DOUBLE_DIGITS, *lengths))


def between(interval: Interval, digits: int = _DOUBLE_DIGITS) -> "Real":
    """The ``Real`` for a number in an interval. A point that is no decimal gets so many digits."""
    printed = interval.printed(digits)
    if printed.rad == "0":
        return Real(printed.mid, printed.rad)
    return _ComputedReal(printed.mid, printed.rad, interval)


def _arithmetic(operation: _Operation, *, reflected: bool = False) -> _Operation:
    """An operator that gives a ``Real``, or beside one of FLINT's balls such a ball."""
    with_flint = _with_flint(operation, reflected=reflected)

    def method(self: "Real", other: object) -> Any:
        theirs = _operand(other)
        if theirs is None:
            return with_flint(self, other)
        ours = Interval(*self.bounds())
        interval = operation(theirs, ours) if reflected else operation(ours, theirs)
        return _computed(interval, self, other)

    return method


@dataclass(frozen=True, slots=True, eq=False)
class Real:
    """A decimal ``mid`` with the true value within ``rad`` of it.

    ``rad`` is below one unit in the last place, and is ``"0"`` for an exact value. At an infinite
    end of a domain, a parameter has the ``mid`` ``"inf"`` or ``"-inf"``.

    A comparison with a plain number is about the true value, and is proved. It raises
    ``UndecidedError`` if the number lies within ``rad``. Two ``Real``s are ordered by their
    decimals and then their radii, so that sorting always works; ``==`` means the same enclosure.

    ``+``, ``-``, ``*``, ``/`` and ``abs`` of ``Real``s and plain numbers give a ``Real`` around the
    true result, with only the digits that are still proved. ``round`` rounds the true value.

    Arithmetic with FLINT's balls and with mpmath's intervals encloses the true value too. Plain
    mpmath and SymPy take the decimal.
    """

    mid: str
    rad: str

    def __str__(self) -> str:
        return self.mid

    def __float__(self) -> float:
        return float(self.mid)

    def __format__(self, spec: str) -> str:
        return format(Decimal(self.mid), spec) if spec else self.mid

    def _is_infinite(self) -> bool:
        return self.mid in ("inf", "-inf")

    def _midpoint_and_radius(self) -> tuple[Fraction | float, Fraction]:
        midpoint = float(self.mid) if self._is_infinite() else parse_fraction(self.mid)
        return midpoint, parse_fraction(self.rad)

    def _compare(self, other: object, holds: _Operation) -> Any:
        if isinstance(other, Real):
            return holds(self._midpoint_and_radius(), other._midpoint_and_radius())
        if _is_flint_ball(other):
            return holds(self.to_arb(), other)
        # An interval of mpmath does the comparing itself.
        number = None if hasattr(other, "_mpi_") else plain_value(other)
        if number is None:
            return NotImplemented
        low, high = (float(self), float(self)) if self._is_infinite() else self.bounds()
        # A relation that holds at both ends and at the number itself holds in between.
        verdicts = {holds(x, number) for x in (low, high, number) if low <= x <= high}
        if len(verdicts) > 1:
            raise UndecidedError(
                f"{self} ± {self.rad} cannot be told from the number that it is compared with; "
                "ask for more digits, or compare its decimal with to_fraction()"
            )
        return verdicts.pop()

    def __eq__(self, other: object) -> Any:
        return self._compare(other, operator.eq)

    def __ne__(self, other: object) -> Any:
        # For FLINT's balls, `!=` is proved too, and so is not the opposite of `==`.
        return self._compare(other, operator.ne)

    def __lt__(self, other: object) -> Any:
        return self._compare(other, operator.lt)

    def __le__(self, other: object) -> Any:
        return self._compare(other, operator.le)

    def __gt__(self, other: object) -> Any:
        return self._compare(other, operator.gt)

    def __ge__(self, other: object) -> Any:
        return self._compare(other, operator.ge)

    def __hash__(self) -> int:
        midpoint, radius = self._midpoint_and_radius()
        return hash((midpoint, radius) if radius else midpoint)

    __add__ = _arithmetic(operator.add)
    __sub__ = _arithmetic(operator.sub)
    __mul__ = _arithmetic(operator.mul)
    __truediv__ = _arithmetic(operator.truediv)
    __pow__ = _with_flint(operator.pow)
    __radd__ = _arithmetic(operator.add, reflected=True)
    __rsub__ = _arithmetic(operator.sub, reflected=True)
    __rmul__ = _arithmetic(operator.mul, reflected=True)
    __rtruediv__ = _arithmetic(operator.truediv, reflected=True)
    __rpow__ = _with_flint(operator.pow, reflected=True)

    def __pos__(self) -> "Real":
        return self

    def __neg__(self) -> "Real":
        if self.mid.startswith("-"):
            return Real(self.mid[1:], self.rad)
        return self if Decimal(self.mid).is_zero() else Real("-" + self.mid, self.rad)

    def __abs__(self) -> "Real":
        # The decimal is 0 unless its sign is that of the true value.
        return -self if self.mid.startswith("-") else self

    @overload
    def __round__(self, places: None = None) -> int: ...
    @overload
    def __round__(self, places: int) -> "Real": ...
    def __round__(self, places: int | None = None) -> "int | Real":
        """The true value, correctly rounded: to an int, or with places to an exact ``Real``."""
        exponent = 0 if places is None else -operator.index(places)
        _check_exponent(exponent)
        mantissa = Interval(*self.bounds()).rounded(exponent)
        if mantissa is None:
            raise UndecidedError(
                f"{self} ± {self.rad} does not tell how the true value rounds to {-exponent} "
                "places; ask for more digits"
            )
        if places is None:
            return mantissa
        value = mantissa * Fraction(10) ** exponent
        return _computed(Interval(value, value), self)

    def to_fraction(self) -> Fraction:
        """The decimal, exactly. An infinity raises ``OverflowError``, as it does in ``bounds``."""
        return parse_fraction(self.mid)

    def bounds(self) -> tuple[Fraction, Fraction]:
        """A lower and an upper bound of the true value."""
        midpoint = parse_fraction(self.mid)
        radius = parse_fraction(self.rad)
        return midpoint - radius, midpoint + radius

    def _precision(self) -> int:
        """Enough bits to hold all the digits."""
        return _BITS_PER_DIGIT * len(self.mid) + _GUARD_BITS

    def _rounded_mpf(self, radii: int, rounding: str) -> Any:
        """The decimal plus so many radii, rounded in one of mpmath's directions."""
        import mpmath

        if self._is_infinite():
            return mpmath.mpf(self.mid)
        value = parse_fraction(self.mid) + radii * parse_fraction(self.rad)
        raw = mpmath.libmp.from_rational(*value.as_integer_ratio(), self._precision(), rounding)
        return mpmath.mp.make_mpf(raw)

    def to_mpf(self) -> Any:
        """An ``mpmath.mpf`` with all the digits, whatever ``mp.dps`` is."""
        return self._rounded_mpf(0, rounding="n")

    def mpf_bounds(self) -> tuple[Any, Any]:
        """The bounds as two ``mpmath.mpf``, rounded outward."""
        return self._rounded_mpf(-1, rounding="f"), self._rounded_mpf(1, rounding="c")

    def _mpmath_(self, _precision: int, _rounding: str) -> Any:
        """How mpmath makes a float of this."""
        return self.to_mpf()

    @property
    def _mpi_(self) -> tuple[Any, Any]:
        """How mpmath makes an interval of this."""
        low, high = self.mpf_bounds()
        return low._mpf_, high._mpf_

    @property
    def _mpf_(self) -> Any:
        """FLINT takes this for the exact value, so only a number that it is exact for has it."""
        low, high = self._mpi_
        if low != high:
            raise AttributeError("a Real with a radius is no exact binary number; use to_arb()")
        return low

    def to_sympy(self) -> Any:
        """A SymPy ``Rational`` for an exact value, or else a ``Float`` with all the digits."""
        import sympy

        if self._is_infinite():
            return sympy.oo * float(self.mid)
        value = sympy.Rational(*self.to_fraction().as_integer_ratio())
        if parse_fraction(self.rad) == 0:
            return value
        digits = len(Decimal(self.mid).as_tuple().digits)
        return value.evalf(max(digits, _DOUBLE_DIGITS))

    _sympy_ = to_sympy

    def to_arb(self) -> Any:
        """A ``flint.arb`` around the true value, to all the digits, whatever ``ctx.prec`` is."""
        import flint

        if self._is_infinite():
            return flint.arb(float(self.mid))
        users_precision = flint.ctx.prec
        flint.ctx.prec = self._precision()
        try:
            midpoint = flint.arb(flint.fmpq(*parse_fraction(self.mid).as_integer_ratio()))
            radius = flint.arb(flint.fmpq(*parse_fraction(self.rad).as_integer_ratio()))
            return midpoint + flint.arb(0, radius.upper())
        finally:
            flint.ctx.prec = users_precision


@dataclass(frozen=True, slots=True, eq=False)
class _ComputedReal(Real):
    """A result of arithmetic. It keeps its interval, which lies within ``rad`` of ``mid``.

    Going on from the decimal instead would lose a digit at every step.
    """

    _interval: Interval

    def __repr__(self) -> str:
        return repr(Real(self.mid, self.rad))

    def __neg__(self) -> Real:
        return _computed(-self._interval, self)

    def __abs__(self) -> Real:
        return _computed(abs(self._interval), self)

    def _midpoint_and_radius(self) -> tuple[Fraction | float, Fraction]:
        # A fraction that is known exactly must hash as the number that it equals.
        if self._interval.is_point():
            return self._interval.low, Fraction(0)
        return Real._midpoint_and_radius(self)

    def bounds(self) -> tuple[Fraction, Fraction]:
        return self._interval.low, self._interval.high


def real(record: Mapping[str, Any]) -> Real:
    """The number in a JSON record."""
    return Real(record["mid"], record["rad"])


def optional_real(record: Mapping[str, Any] | None) -> Real | None:
    """A figure that a JSON record may lack."""
    return None if record is None else real(record)
