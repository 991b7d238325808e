"""What a number means, exactly."""

import math
import numbers
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from ._kinds import is_instance
from ._limits import Limits

# An mpf that ends in more zero bits than this is no rounding of a decimal, but meant as it is.
_MAX_CHANCE_ZERO_BITS = 32

# The lengths from what a precision always keeps up to what always identifies a number.
_DIGIT_COUNTS_TO_TRY = 4


DOUBLE_BITS = 53

# With an exponent below this in size, so many bits make a normal double.
_NORMAL_EXPONENT = 900


class _BinaryFloat(NamedTuple):
    """mpmath's raw number (−1)^sign·mantissa·2^exponent, whose mantissa is odd or zero."""

    sign: int
    mantissa: int
    exponent: int
    bits: int
    """The length of the mantissa."""


def parse_fraction(text: str) -> Fraction:
    """A decimal or a fraction. Unlike ``int``, ``Decimal`` reads any number of digits."""
    numerator, _, denominator = text.partition("/")
    return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator or 1))


def as_fraction(value: Any) -> Fraction | None:
    """An exact rational of any package, FLINT's included."""
    if isinstance(value, Fraction):
        return value
    if isinstance(value, numbers.Rational) or type(value).__name__ in ("fmpq", "fmpz"):
        return Fraction(int(value.numerator), int(value.denominator))
    return None


def binary_size(value: Any) -> int | None:
    """The bits of an mpmath ``mpf`` or a SymPy ``Float`` as a fraction, if finite and not 0."""
    is_real = isinstance(value, numbers.Real) or getattr(value, "is_Float", False)
    if not is_real or not hasattr(value, "_mpf_"):
        return None
    raw = _BinaryFloat(*map(int, value._mpf_))
    return max(raw.bits, raw.bits + raw.exponent, -raw.exponent) if raw.mantissa else None


def mantissa_bits(value: Any) -> int:
    """The significant bits of an ``mpf``, a ``Float`` or the midpoint of an ``arb``, and else 0."""
    if is_instance(value, "flint", "arb"):
        return int(value.bits())
    return 0 if binary_size(value) is None else int(value._mpf_[3])


def dyadic(pair: tuple[Any, Any], limits: Limits) -> Fraction:
    """mantissa·2^exponent, for a pair of integers of any package."""
    mantissa, exponent = map(int, pair)
    limits.check("coefficient-bits", abs(exponent), "the exponent of a number")
    return mantissa * Fraction(2) ** exponent


def _short_decimal(raw: _BinaryFloat, precision: int, digit_counts: int) -> Fraction | None:
    """The shortest decimal that rounds to this size, among the first so many lengths."""
    size = raw.mantissa * Fraction(2) ** raw.exponent
    half_unit = Fraction(2) ** (raw.exponent + raw.bits - precision - 1)
    # Below a power of two the grid is twice as fine.
    half_unit_below = half_unit / 2 if raw.mantissa == 1 else half_unit
    kept_digits = max(1, int(precision * math.log10(2)) - 1)
    for digits in range(kept_digits, kept_digits + digit_counts):
        context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
        decimal = Fraction(context.divide(Decimal(size.numerator), Decimal(size.denominator)))
        if -half_unit_below < decimal - size < half_unit:
            return decimal
    return None


def binary_value(value: Any) -> Fraction:
    """An ``mpf`` or a ``Float`` means the shortest decimal that rounds to it at its own precision.

    An ``mpf`` does not record its precision, so ``mp.prec`` counts. One with more bits than that is
    taken at its binary value, unless it is the rounding of a decimal with fewer digits than those
    bits can hold. One that ends in many zero bits is taken at its binary value too.
    """
    raw = _BinaryFloat(*map(int, value._mpf_))
    knows_precision = hasattr(value, "_prec")
    precision = getattr(value, "_prec", None) or getattr(getattr(value, "context", None), "prec", 0)
    if not knows_precision and precision - raw.bits > _MAX_CHANCE_ZERO_BITS:
        size = None
    elif precision == DOUBLE_BITS >= raw.bits and abs(raw.exponent) < _NORMAL_EXPONENT:
        # Python prints a double as that decimal, and much faster.
        size = Fraction(Decimal(repr(math.ldexp(raw.mantissa, raw.exponent))))
    elif precision >= raw.bits:
        size = _short_decimal(raw, precision, _DIGIT_COUNTS_TO_TRY)
    else:
        size = _short_decimal(raw, raw.bits, digit_counts=1)
    if size is None:
        size = raw.mantissa * Fraction(2) ** raw.exponent
    return -size if raw.sign else size


def plain_value(value: Any) -> Fraction | float | None:
    """A plain number as input would take it. Only an infinity or a NaN stays a float."""
    if (fraction := as_fraction(value)) is not None:
        return fraction
    if binary_size(value) is not None:
        return binary_value(value)
    if isinstance(value, numbers.Real | Decimal):
        decimal = Decimal(str(value))
        return Fraction(decimal) if decimal.is_finite() else float(decimal)
    return None
