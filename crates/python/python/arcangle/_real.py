"""Certified numbers, and their conversions."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._errors import UndecidedError
from ._numbers import exact, meaning


@dataclass(frozen=True, slots=True, eq=False)
class Real:
    """A decimal ``mid`` with the true value within ``rad`` of it.

    ``rad`` is below one unit in the last place, and is ``"0"`` for an exact value. At an infinite
    end of a domain, a parameter has the ``mid`` ``"inf"`` or ``"-inf"``.

    A comparison with a plain number is about the true value, and is proved. It raises
    ``UndecidedError`` if the number lies within ``rad``. Two ``Real``s are ordered by their
    decimals and then their radii, so that sorting always works; ``==`` means the same enclosure.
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
        return self.mid.endswith("inf")

    def _pair(self) -> tuple[Fraction | float, Fraction]:
        return float(self.mid) if self._is_infinite() else exact(self.mid), exact(self.rad)

    def _compare(self, other: object, holds: Callable[[Any, Any], bool]) -> Any:
        mid, rad = self._pair()
        if isinstance(other, Real):
            return holds((mid, rad), other._pair())
        number = meaning(other)
        if number is None:
            return NotImplemented
        # A relation that holds at both ends and at the number itself holds in between.
        low, high = mid - rad, mid + rad
        verdicts = {holds(x, number) for x in (low, high, number) if low <= x <= high}
        if len(verdicts) > 1:
            raise UndecidedError(
                f"{self} ± {self.rad} cannot be told from the number that it is compared with; "
                "ask for more digits, or compare its decimal with to_fraction()"
            )
        return verdicts.pop()

    def __eq__(self, other: object) -> Any:
        return self._compare(other, operator.eq)

    def __lt__(self, other: object) -> Any:
        return self._compare(other, operator.lt)

    def __le__(self, other: object) -> Any:
        return self._compare(other, operator.le)

    def __gt__(self, other: object) -> Any:
        return self._compare(other, operator.gt)

    def __ge__(self, other: object) -> Any:
        return self._compare(other, operator.ge)

    def __hash__(self) -> int:
        mid, rad = self._pair()
        return hash((mid, rad) if rad else mid)

    def to_fraction(self) -> Fraction:
        """The decimal, exactly. An infinity raises ``OverflowError``, as it does in ``bounds``."""
        return exact(self.mid)

    def bounds(self) -> tuple[Fraction, Fraction]:
        """A lower and an upper bound of the true value."""
        mid, rad = exact(self.mid), exact(self.rad)
        return mid - rad, mid + rad

    def _bits(self) -> int:
        return 4 * len(self.mid) + 64

    def _mpf(self, radii: int, rounding: str) -> Any:
        import mpmath

        if self._is_infinite():
            return mpmath.mpf(self.mid)
        value = exact(self.mid) + radii * exact(self.rad)
        raw = mpmath.libmp.from_rational(value.numerator, value.denominator, self._bits(), rounding)
        return mpmath.mp.make_mpf(raw)

    def to_mpf(self) -> Any:
        """An ``mpmath.mpf`` with all the digits, whatever ``mp.dps`` is."""
        return self._mpf(0, "n")

    def mpf_bounds(self) -> tuple[Any, Any]:
        """The bounds as two ``mpmath.mpf``, rounded outward."""
        return self._mpf(-1, "f"), self._mpf(1, "c")

    def _mpmath_(self, _precision: int, _rounding: str) -> Any:
        return self.to_mpf()

    @property
    def _mpf_(self) -> Any:
        return self.to_mpf()._mpf_

    def to_sympy(self) -> Any:
        """A SymPy ``Rational`` for an exact value, or else a ``Float`` with all the digits."""
        import sympy

        if self._is_infinite():
            return sympy.oo * float(self.mid)
        value = sympy.Rational(*self.to_fraction().as_integer_ratio())
        digits = len(Decimal(self.mid).as_tuple().digits)
        return value.evalf(max(digits, 15)) if exact(self.rad) else value

    _sympy_ = to_sympy

    def to_arb(self) -> Any:
        """A ``flint.arb`` around the true value, to all the digits, whatever ``ctx.prec`` is."""
        import flint

        if self._is_infinite():
            return flint.arb(float(self.mid))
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
