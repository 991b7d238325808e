"""Certified numbers, and their conversions."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any


def exact(text: str) -> Fraction:
    """A decimal or a fraction. Unlike ``int``, ``Decimal`` reads any number of digits."""
    above, _, below = text.partition("/")
    return Fraction(Decimal(above)) / Fraction(Decimal(below or 1))


@dataclass(frozen=True, slots=True)
class Real:
    """A decimal ``mid`` with the true value within ``rad`` of it.

    ``rad`` is below one unit in the last place, and is ``"0"`` for an exact value.
    """

    mid: str
    rad: str

    def __str__(self) -> str:
        return self.mid

    def __float__(self) -> float:
        return float(self.mid)

    def __format__(self, spec: str) -> str:
        return format(Decimal(self.mid), spec) if spec else self.mid

    def to_fraction(self) -> Fraction:
        """The decimal, exactly."""
        return exact(self.mid)

    def bounds(self) -> tuple[Fraction, Fraction]:
        """A lower and an upper bound of the true value."""
        mid, rad = exact(self.mid), exact(self.rad)
        return mid - rad, mid + rad

    def _bits(self) -> int:
        return 4 * len(self.mid) + 64

    def _mpf(self, value: Fraction, rounding: str) -> Any:
        import mpmath

        raw = mpmath.libmp.from_rational(value.numerator, value.denominator, self._bits(), rounding)
        return mpmath.mp.make_mpf(raw)

    def to_mpf(self) -> Any:
        """An ``mpmath.mpf`` with all the digits, whatever ``mp.dps`` is."""
        return self._mpf(self.to_fraction(), "n")

    def mpf_bounds(self) -> tuple[Any, Any]:
        """The bounds as two ``mpmath.mpf``, rounded outward."""
        low, high = self.bounds()
        return self._mpf(low, "f"), self._mpf(high, "c")

    def _mpmath_(self, _precision: int, _rounding: str) -> Any:
        return self.to_mpf()

    def to_arb(self) -> Any:
        """A ``flint.arb`` around the true value, to all the digits, whatever ``ctx.prec`` is."""
        import flint

        before, flint.ctx.prec = flint.ctx.prec, self._bits()
        try:
            mid, rad = (
                flint.arb(flint.fmpq(*exact(x).as_integer_ratio())) for x in (self.mid, self.rad)
            )
            return mid + flint.arb(0, rad.upper())
        finally:
            flint.ctx.prec = before


def real(record: Mapping[str, str]) -> Real:
    """The number in a JSON record."""
    return Real(record["mid"], record["rad"])
