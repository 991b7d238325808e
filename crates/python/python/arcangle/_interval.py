"""Arithmetic on intervals with rational ends, and the decimal that such an interval proves."""

import math
from dataclasses import dataclass
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal, Inexact
from fractions import Fraction

from ._errors import UndecidedError

# An interval keeps this many digits below its width, so its ends stay short and it barely grows.
_GUARD_DIGITS = 20


_UNROUNDED = Context(prec=MAX_PREC, Emin=MIN_EMIN, Emax=MAX_EMAX)


class UndecidedDivisionError(UndecidedError, ZeroDivisionError):
    """A divisor could not be told from zero."""


def _power_of_ten(exponent: int) -> Fraction:
    return Fraction(10) ** exponent


def _decade_below(numerator: int, denominator: int) -> int:
    """An e for which 10^e is at most this positive fraction, and over a thousandth of it."""
    bits = numerator.bit_length() - denominator.bit_length() - 1
    return math.floor(bits * math.log10(2)) - 1


def _text(decimal: Decimal) -> str:
    """A decimal as the native half writes it."""
    return str(decimal).lower().replace("e+", "e")


def _scaled(mantissa: int, exponent: int) -> Decimal:
    """mantissa·10^exponent, with its last place there, whatever the current context is."""
    return Decimal(mantissa).scaleb(exponent, _UNROUNDED)


def _radius_text(numerator: int, denominator: int, exponent: int) -> str:
    """A positive fraction of 10^exponent, rounded up to one digit."""
    places = _decade_below(numerator, denominator)
    numerator *= 10 ** max(-places, 0)
    denominator *= 10 ** max(places, 0)
    while numerator > 9 * denominator:
        denominator *= 10
        places += 1
    digit = -(-numerator // denominator)
    return f"{digit}e{exponent + places}" if exponent + places else str(digit)


def _nearest(low: int, high: int, denominator: int) -> int | None:
    """The integer that is nearest to every point between two fractions, if there is one.

    An end may be a tie. A single point that is one goes to the even neighbour.
    """
    nearest, rest = divmod(low + high + denominator, 2 * denominator)
    if rest == 0:
        nearest -= nearest % 2
    reach = max(high - nearest * denominator, nearest * denominator - low)
    return nearest if 2 * reach <= denominator else None


@dataclass(frozen=True, slots=True)
class Printed:
    """A decimal and its radius, as text."""

    mid: str
    rad: str


@dataclass(frozen=True, slots=True)
class Interval:
    """The numbers from ``low`` to ``high``. A result holds the results for all of its operands'."""

    low: Fraction
    high: Fraction

    def is_point(self) -> bool:
        return self.low == self.high

    def __neg__(self) -> "Interval":
        return Interval(-self.high, -self.low)

    def __abs__(self) -> "Interval":
        return Interval(max(self.low, -self.high, Fraction(0)), max(-self.low, self.high))

    def __add__(self, other: "Interval") -> "Interval":
        return Interval(self.low + other.low, self.high + other.high)

    def __sub__(self, other: "Interval") -> "Interval":
        return self + -other

    def __mul__(self, other: "Interval") -> "Interval":
        corners = [x * y for x in (self.low, self.high) for y in (other.low, other.high)]
        return Interval(min(corners), max(corners))

    def __truediv__(self, other: "Interval") -> "Interval":
        if other.low == other.high == 0:
            raise ZeroDivisionError("division of a Real by zero")
        if other.low <= 0 <= other.high:
            raise UndecidedDivisionError(
                "the divisor cannot be told from zero; ask for more digits"
            )
        return self * Interval(1 / other.high, 1 / other.low)

    def shortened(self) -> "Interval":
        """The interval with its ends rounded outward, by a negligible share of its width."""
        if self.is_point():
            return self
        unit = _power_of_ten(self._decade_below_width() - _GUARD_DIGITS)
        return Interval(math.floor(self.low / unit) * unit, math.ceil(self.high / unit) * unit)

    def _in_units(self, exponent: int) -> tuple[int, int, int]:
        """Its ends over 10^exponent, as two numerators and one denominator. Integers are much
        faster than ``Fraction``s, which reduce every result."""
        low, low_denominator = self.low.as_integer_ratio()
        high, high_denominator = self.high.as_integer_ratio()
        scale: int = 10 ** max(-exponent, 0)
        denominator = low_denominator * high_denominator * 10 ** max(exponent, 0)
        return low * high_denominator * scale, high * low_denominator * scale, denominator

    def _decade_below_width(self) -> int:
        low, high, denominator = self._in_units(0)
        return _decade_below(high - low, denominator)

    def rounded(self, exponent: int) -> int | None:
        """The multiple of 10^exponent that is nearest to every point, if there is one."""
        return _nearest(*self._in_units(exponent))

    def printed(self, digits: int) -> Printed:
        """The longest decimal that is correctly rounded for every point, with its radius.

        A single point is printed exactly if it is a decimal, and else to so many digits.
        """
        if self.is_point():
            numerator, denominator = self.low.as_integer_ratio()
            # A fraction that is a decimal has fewer digits than its two parts have bits.
            enough = numerator.bit_length() + denominator.bit_length()
            context = Context(prec=enough, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[], flags=[])
            quotient = context.divide(Decimal(numerator), Decimal(denominator))
            if not context.flags[Inexact]:
                return Printed(_text(quotient), "0")
            exponent = quotient.adjusted() + 1 - digits
        else:
            exponent = self._decade_below_width()
        low, high, denominator = self._in_units(exponent)
        # This ends: once the unit is twice the size of both ends, every point rounds to 0.
        while high - low > denominator or (mantissa := _nearest(low, high, denominator)) is None:
            exponent += 1
            denominator *= 10
        error = max(high - mantissa * denominator, mantissa * denominator - low)
        if mantissa == 0:
            # `0e2` says that not even the units are known.
            zero = _scaled(0, max(exponent, 0))
            return Printed(_text(zero), _radius_text(error, denominator, exponent))
        radius = _radius_text(max(10 * error, denominator), 10 * denominator, exponent)
        return Printed(_text(_scaled(mantissa, exponent)), radius)
