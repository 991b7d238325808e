"""Arithmetic on intervals with rational ends, and the decimal that such an interval proves."""

import math
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, Inexact
from fractions import Fraction

from ._errors import UndecidedError

# An interval keeps this many digits below its width, so its ends stay short and it barely grows.
_GUARD_DIGITS = 20

_HALF = Fraction(1, 2)


class UndecidedDivisionError(UndecidedError, ZeroDivisionError):
    """A divisor could not be told from zero."""


def _power_of_ten(exponent: int) -> Fraction:
    return Fraction(10) ** exponent


def _decade_below(size: Fraction) -> int:
    """An e for which 10^e is at most this positive number, and over a thousandth of it."""
    bits = size.numerator.bit_length() - size.denominator.bit_length() - 1
    return math.floor(bits * math.log10(2)) - 1


def _text(decimal: Decimal) -> str:
    """A decimal as the native half writes it."""
    return str(decimal).lower().replace("e+", "e")


def _scaled(mantissa: int, exponent: int) -> Decimal:
    """mantissa·10^exponent, with its last place there, whatever the current context is."""
    sign, digits, _ = Decimal(mantissa).as_tuple()
    return Decimal((sign, digits, exponent))


def _radius_text(radius: Fraction) -> str:
    """A positive number, rounded up to one digit."""
    exponent = _decade_below(radius)
    while radius > 9 * _power_of_ten(exponent):
        exponent += 1
    digit = math.ceil(radius / _power_of_ten(exponent))
    return f"{digit}e{exponent}" if exponent else str(digit)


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
        unit = _power_of_ten(_decade_below(self.high - self.low) - _GUARD_DIGITS)
        return Interval(math.floor(self.low / unit) * unit, math.ceil(self.high / unit) * unit)

    def rounded(self, exponent: int) -> int | None:
        """The multiple of 10^exponent that is nearest to every point, if there is one.

        An end may be a tie. A single point that is one goes to the even neighbour.
        """
        unit = _power_of_ten(exponent)
        low = self.low / unit
        high = self.high / unit
        nearest = round((low + high) / 2)
        return nearest if nearest - _HALF <= low and high <= nearest + _HALF else None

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
            exponent = _decade_below(self.high - self.low)
        # This ends: once the unit is twice the size of both ends, every point rounds to 0.
        while (mantissa := self.rounded(exponent)) is None:
            exponent += 1
        unit = _power_of_ten(exponent)
        error = max(self.high - mantissa * unit, mantissa * unit - self.low)
        if mantissa == 0:
            # `0e2` says that not even the units are known.
            return Printed(_text(_scaled(0, max(exponent, 0))), _radius_text(error))
        return Printed(_text(_scaled(mantissa, exponent)), _radius_text(max(error, unit / 10)))
