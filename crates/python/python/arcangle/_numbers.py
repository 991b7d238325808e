"""What a number means, exactly."""

import math
import numbers
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any


def exact(text: str) -> Fraction:
    """A decimal or a fraction. Unlike ``int``, ``Decimal`` reads any number of digits."""
    above, _, below = text.partition("/")
    return Fraction(Decimal(above)) / Fraction(Decimal(below or 1))


def rational(value: Any) -> tuple[int, int] | None:
    """The numerator and the denominator of an exact rational, FLINT's included."""
    if isinstance(value, numbers.Rational) or type(value).__name__ in ("fmpq", "fmpz"):
        return int(value.numerator), int(value.denominator)
    return None


def binary_size(value: Any) -> int | None:
    """The bits of an mpmath ``mpf`` or a SymPy ``Float`` as a fraction, if it is a finite one."""
    if not isinstance(value, numbers.Real) and not getattr(value, "is_Float", False):
        return None
    _, mantissa, exponent, bits = getattr(value, "_mpf_", (0, 0, 0, 0))
    return int(max(bits, bits + exponent, -exponent)) if mantissa else None


def binary_value(value: Any) -> Fraction:
    """Such a number means the shortest decimal that rounds to it at its own precision.

    An ``mpf`` does not record that. One with more bits than ``mp.prec`` is taken at its binary
    value, unless it is the rounding of a decimal with fewer digits than those bits can hold. So
    is one that ends in more than 32 zero bits, which no rounding is likely to do.
    """
    sign, mantissa, exponent, bits = map(int, value._mpf_)
    stated = getattr(value, "_prec", None) or getattr(getattr(value, "context", None), "prec", 0)
    precision = max(stated, bits)
    size = mantissa * Fraction(2) ** exponent
    half_unit = Fraction(2) ** (exponent + bits - precision - 1)
    if stated - bits > 32 and not hasattr(value, "_prec"):
        return -size if sign else size
    safe = max(1, int(precision * math.log10(2)) - 1)
    for digits in range(safe, safe + (4 if stated >= bits else 1)):
        context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
        decimal = Fraction(context.divide(Decimal(size.numerator), Decimal(size.denominator)))
        # Below a power of two the grid is twice as fine.
        if -half_unit / (2 if mantissa == 1 else 1) < decimal - size < half_unit:
            return -decimal if sign else decimal
    return -size if sign else size


def meaning(value: Any) -> Fraction | float | None:
    """A plain number as input would take it. Only an infinity or a NaN stays a float."""
    if (parts := rational(value)) is not None:
        return Fraction(*parts)
    if binary_size(value) is not None:
        return binary_value(value)
    if isinstance(value, numbers.Real | Decimal):
        decimal = Decimal(str(value))
        return Fraction(decimal) if decimal.is_finite() else float(decimal)
    return None
