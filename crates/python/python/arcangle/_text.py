"""From Python's numbers, polynomials and expressions to the exact text that the library reads."""

import numbers
from collections.abc import Iterable, Iterator
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._algebraic import CIRCULAR, degree_bound, is_plain, is_root_of, operands, real_root
from ._errors import InputError, ParseError
from ._kinds import is_list, is_polynomial, is_sympy
from ._limits import Limits
from ._numbers import as_fraction, binary_size, binary_value
from ._real import Real
from ._series import basis

_UNROUNDED = Context(prec=MAX_PREC, Emin=MIN_EMIN, Emax=MAX_EMAX)

# What the library reads, or refuses by name and with the way round.
_FUNCTIONS = {*CIRCULAR, "sinh", "cosh", "tanh", "exp", "log"}
_CONSTANTS = {"pi", "GoldenRatio", "E", "I", "oo", "-oo", "zoo", "nan"}

# The quotes and the comma around an item of JSON.
_PUNCTUATION_BYTES = 3

# No setting of Python keeps str() from writing an int of this many bits.
_STR_BITS = 2000

# A number's degree may be this many times below the bound that its parts give.
_DEGREE_BOUND_SLACK = 8


class Writer:
    """Writes the text of one curve or formula, and refuses what is too large before writing it.

    Every piece of text counts against a limit, so an endless iterator ends in a ``LimitError``.
    Recursion into an expression ends at the limit ``nesting``.
    """

    _SIZE_LIMIT = "input-bytes"
    _SUBJECT = "the input"
    # Even the shortest item takes some work.
    _LEAST_ITEM_BYTES = 16

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._bytes = 0

    def _counted(self, text: str) -> str:
        self._bytes += max(len(text) + _PUNCTUATION_BYTES, self._LEAST_ITEM_BYTES)
        self.limits.check(self._SIZE_LIMIT, self._bytes, self._SUBJECT)
        return text

    def text(self, value: Any, depth: int = 0) -> str:
        """A number or an expression as a formula."""
        if isinstance(value, str | Real):
            return self._counted(str(value))
        if (fraction := as_fraction(value)) is not None:
            return self._fraction(fraction)
        if (bits := binary_size(value)) is not None:
            self.limits.check("coefficient-bits", bits, "a number")
            return self._decimal(binary_value(value))
        if is_sympy(value):
            return self._expression(value.as_expr() if value.is_Poly else value, depth)
        if isinstance(value, numbers.Real | Decimal):
            return self._counted(str(value))
        if is_polynomial(value):
            return self._polynomial(value)
        raise TypeError(
            f"expected a number, a string or a SymPy expression, not {type(value).__name__}"
        )

    def items(self, values: Any) -> str:
        """A list of numbers as one text. A string is taken to be that already."""
        if not is_list(values):
            return self.text(values)
        return ", ".join([self.text(value) for value in values])

    def formula(self, value: Any) -> str:
        """One polynomial or integrand. The library names a list of coefficients for what it is."""
        return f"[{self.items(value)}]" if is_list(value) else self.text(value)

    def json_value(self, value: Any) -> Any:
        """One level of a value that JSON does not know."""
        if isinstance(value, np.bool_):
            return bool(value)
        return list(value) if is_list(value) and hasattr(value, "__len__") else self.text(value)

    def _integer(self, value: int) -> str:
        self.limits.check("coefficient-bits", value.bit_length(), "an integer")
        # str() refuses an int of more than a few thousand digits, and Decimal does not.
        is_short = value.bit_length() <= _STR_BITS
        return str(value) if is_short else format(Decimal(value), "f")

    def _fraction(self, value: Fraction) -> str:
        text = self._integer(value.numerator)
        if value.denominator != 1:
            text += f"/{self._integer(value.denominator)}"
        return self._counted(text)

    def _decimal(self, value: Fraction) -> str:
        """A terminating fraction as a decimal, since a knot that is one may be a rounding."""
        places = value.denominator.bit_length()
        digits = Decimal(value.numerator * 10**places // value.denominator)
        return self._counted(str(digits.scaleb(-places, _UNROUNDED).normalize(_UNROUNDED)))

    def _sum_of_powers(self, coefficients: Iterable[Any], variable: str = "t") -> str:
        """The polynomial with these coefficients, of which the constant term comes first."""
        terms = [
            f"({self.text(coefficient)})*{self._counted(variable)}^{power}"
            for power, coefficient in enumerate(coefficients)
            if coefficient != 0
        ]
        return "+".join(terms) or "0"

    def _series(self, series: Any, polynomials: Iterator[list[Fraction]]) -> str:
        """A NumPy series, whose variable maps its domain onto its window."""
        start, end = (f"({self.text(x)})" for x in series.domain)
        low, high = (f"({self.text(x)})" for x in series.window)
        is_identity = start == low and end == high
        variable = "t" if is_identity else f"({low}+({high}-{low})*(t-{start})/({end}-{start}))"
        coefficients = np.trim_zeros(series.coef, "b")
        self.limits.check("degree", len(coefficients) - 1, "the degree")
        terms = [
            f"({self.text(coefficient)})*({self._sum_of_powers(polynomial, variable)})"
            for coefficient, polynomial in zip(coefficients, polynomials, strict=False)
        ]
        return "+".join(terms) or "0"

    def _polynomial(self, value: Any) -> str:
        """A NumPy or FLINT polynomial, as a formula in t."""
        if (polynomials := basis(value)) is not None:
            return self._series(value, polynomials)
        if isinstance(value, np.poly1d):
            return self._sum_of_powers(value.coeffs[::-1])
        if type(value).__name__ in ("fmpz_poly", "fmpq_poly"):
            return self._sum_of_powers(value.coeffs())
        raise InputError(
            f"a {type(value).__name__} is not read; give a formula, a SymPy expression "
            "or a numpy.polynomial.Polynomial"
        )

    def _symbol(self, name: str) -> str:
        """A SymPy symbol, under a name that the library takes for one word."""
        is_word = name[0].isalpha() and name.isalnum()
        return self._counted(name if is_word else "t_" + name.encode().hex())

    def _root_of(self, root: Any) -> str:
        """A real ``CRootOf`` of SymPy."""
        terms = (f"({self._integer(int(c))})*x^{power}" for (power,), c in root.poly.terms())
        return self._counted(f"CRootOf({'+'.join(terms)}, {root.index})")

    def _expression(self, value: Any, depth: int) -> str:
        """A SymPy expression that is no rational number."""
        self.limits.check("nesting", depth, "the depth of the expression")
        if value.is_Symbol:
            return self._symbol(str(value.name))
        if value.is_number and not is_plain(value):
            # Minimal polynomials take a time that grows fast with this bound.
            least_degree = degree_bound(value) // _DEGREE_BOUND_SLACK
            self.limits.check("field-degree", least_degree, "the degree of a number")
            if (root := real_root(value)) is not None:
                return self.text(root, depth + 1)
        elif is_root_of(value):
            return self._root_of(value)
        signs = {"+": value.is_Add, "*": value.is_Mul, "^": value.is_Pow, "=": value.is_Equality}
        for sign, applies in signs.items():
            if applies:
                return sign.join([f"({self.text(part, depth + 1)})" for part in operands(value)])
        if value.is_Float:
            return self._counted(str(value))
        return self._function_or_constant(value, depth)

    def _function_or_constant(self, value: Any, depth: int) -> str:
        name = value.func.__name__ if value.args else str(value)
        if name not in (_FUNCTIONS if value.args else _CONSTANTS):
            raise ParseError(f"`{name[:40]}` is not a real algebraic number or rational function")
        if name in CIRCULAR:
            return f"{self._counted(name)}({self.text(value.args[0], depth + 1)})"
        # The library refuses any other function by its name alone.
        return self._counted(f"{name}(0)" if value.args else name)


class ListWriter(Writer):
    """Writes a list that is no part of a curve, such as knots or the places of points.

    Each item leads to at least one entry of the result, so the limit on a result's size applies.
    """

    _SIZE_LIMIT = "result-bytes"
    _SUBJECT = "the list"
    # The least that the four numbers of a point in the plane count for in a result.
    _LEAST_ITEM_BYTES = 44
