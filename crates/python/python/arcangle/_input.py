"""From Python's numbers, expressions and arrays to the exact text that the library reads."""

import json
import numbers
import operator
import os
import re
from collections.abc import Iterable, Mapping, Set
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from . import _native
from ._algebraic import CIRCULAR, degree_bound, is_plain, operands, real_root
from ._errors import InputError, LimitError, ParseError
from ._foreign import basis, foreign
from ._numbers import binary_size, binary_value, rational
from ._real import Real

Limits: TypeAlias = Mapping[str, int] | None
FilePath: TypeAlias = str | os.PathLike[str]

_DEFAULT_LIMITS = _native.default_limits()

_WHOLE = Context(prec=MAX_PREC, Emin=MIN_EMIN, Emax=MAX_EMAX)

# What the library reads, or refuses by name and with the way round.
_FUNCTIONS = {*CIRCULAR, "sinh", "cosh", "tanh", "exp", "log"}
_CONSTANTS = {"pi", "GoldenRatio", "E", "I", "oo", "-oo", "zoo", "nan"}


def count(name: str, value: int) -> int:
    """A whole number for the library. One too large saturates, so that its limit refuses it."""
    if operator.index(value) < 0:
        raise InputError(f"{name} must not be negative")
    return min(operator.index(value), 2**63 - 1)


def _is_sympy(value: object) -> bool:
    return any(str(base.__module__).startswith("sympy.") for base in type(value).__mro__)


def _is_polynomial(value: object) -> bool:
    """Whether this is a polynomial, which is no list even if it yields its coefficients."""
    return (
        "poly" in type(value).__name__.lower()
        and hasattr(value, "coeffs")
        or (any(base.__name__ == "ABCPolyBase" for base in type(value).__mro__))
    )


def _is_list(value: object) -> bool:
    is_whole = isinstance(value, str | bytes) or _is_polynomial(value)
    return isinstance(value, Iterable) and not is_whole


class Writer:
    """Writes one call's input as text, and refuses what is too large before writing it."""

    def __init__(self, limits: Limits, threads: int | None) -> None:
        self.limits = {name.replace("_", "-"): count(name, x) for name, x in (limits or {}).items()}
        if threads is not None and not 1 <= threads <= 1024:
            raise InputError("threads must be from 1 to 1024")
        self._threads = threads or 0
        self._written = 0

    def limit(self, name: str) -> int:
        return self.limits.get(name, _DEFAULT_LIMITS[name])

    def _check(self, name: str, amount: int, subject: str) -> None:
        if amount > self.limit(name):
            raise LimitError(
                f"{subject} is too large, past the limit `{name}` of {self.limit(name)}"
            )

    def _counted(self, text: str) -> str:
        # Each item counts as at least the quotes and the comma around it, and as some work.
        self._written += max(len(text) + 3, 16)
        self._check("input-bytes", self._written, "the input")
        return text

    def _integer(self, value: Any) -> str:
        self._check("coefficient-bits", int(value).bit_length(), "an integer")
        # str() refuses an int of more than a few thousand digits, and Decimal does not.
        return format(Decimal(int(value)), "f")

    def text(self, value: Any, depth: int = 0) -> str:
        """A number or an expression as a formula."""
        if isinstance(value, str | Real):
            return self._counted(str(value))
        if (parts := rational(value)) is not None:
            above, below = map(self._integer, parts)
            return self._counted(above if below == "1" else f"{above}/{below}")
        if (bits := binary_size(value)) is not None:
            self._check("coefficient-bits", bits, "a number")
            return self._decimal(binary_value(value))
        if _is_sympy(value):
            return self._expression(value.as_expr() if value.is_Poly else value, depth)
        if isinstance(value, numbers.Real | Decimal):
            return self._counted(str(value))
        if _is_polynomial(value):
            return self._polynomial(value)
        raise TypeError(
            f"expected a number, a string or a SymPy expression, not {type(value).__name__}"
        )

    def _decimal(self, value: Fraction) -> str:
        """A terminating fraction as a decimal, since a knot that is one may be a rounding."""
        places = value.denominator.bit_length()
        digits = Decimal(value.numerator * 10**places // value.denominator)
        return self._counted(str(digits.scaleb(-places, _WHOLE).normalize(_WHOLE)))

    def _polynomial(self, value: Any) -> str:
        """A NumPy or FLINT polynomial, as a formula in t."""
        polynomials, variable = basis(value), "t"
        if polynomials is not None:
            # Its variable maps the domain onto the window.
            a, b, c, d = (f"({self.text(x)})" for x in (*value.domain, *value.window))
            variable = "t" if (a, b) == (c, d) else f"({c}+({d}-{c})*(t-{a})/({b}-{a}))"

        def powers(coeffs: Any) -> str:
            terms = ((k, self.text(c)) for k, c in enumerate(coeffs) if c != 0)
            return "+".join(f"({c})*{self._counted(variable)}^{k}" for k, c in terms) or "0"

        if polynomials is not None:
            self._check("degree", len(np.trim_zeros(value.coef, "b")) - 1, "the degree")
            terms = zip(np.trim_zeros(value.coef, "b"), polynomials, strict=False)
            return "+".join(f"({self.text(c)})*({powers(p)})" for c, p in terms) or "0"
        if isinstance(value, np.poly1d):
            return powers(value.coeffs[::-1])
        if type(value).__name__ in ("fmpz_poly", "fmpq_poly"):
            return powers(value.coeffs())
        raise InputError(
            f"a {type(value).__name__} is not read; give a formula, a SymPy expression "
            "or a numpy.polynomial.Polynomial"
        )

    def _expression(self, value: Any, depth: int) -> str:
        self._check("nesting", depth, "the depth of the expression")
        if value.is_Symbol:
            name = str(value.name)
            return self._counted(
                name if name[0].isalpha() and name.isalnum() else "t_" + name.encode().hex()
            )
        if value.is_number and not is_plain(value):
            # Minimal polynomials take a time that grows fast with this bound.
            self._check("field-degree", degree_bound(value) // 8, "the degree of a number")
            if (root := real_root(value)) is not None:
                return self.text(root, depth + 1)
        elif type(value).__name__ == "ComplexRootOf":
            terms = (f"({self._integer(c)})*x^{k}" for (k,), c in value.poly.terms())
            return self._counted(f"CRootOf({'+'.join(terms)}, {value.index})")
        parts = operands(value)
        signs = {"+": value.is_Add, "*": value.is_Mul, "^": value.is_Pow, "=": value.is_Equality}
        for sign, applies in signs.items():
            if applies:
                return sign.join([f"({self.text(part, depth + 1)})" for part in parts])
        if value.is_Float:
            return self._counted(str(value))
        name = value.func.__name__ if value.args else str(value)
        if name not in (_FUNCTIONS if value.args else _CONSTANTS):
            raise ParseError(f"`{name[:40]}` is not a real algebraic number or rational function")
        if name in CIRCULAR:
            return f"{self._counted(name)}({self.text(parts[0], depth + 1)})"
        return self._counted(f"{name}(0)" if value.args else name)

    def formula(self, value: Any) -> str:
        """One polynomial or integrand. The library names a list of coefficients for what it is."""
        return f"[{self.items(value)}]" if _is_list(value) else self.text(value)

    def items(self, values: Any) -> str:
        """A list of numbers as one text. A string is taken to be that already."""
        return (
            self.text(values) if not _is_list(values) else ", ".join([self.text(x) for x in values])
        )

    def _tree(self, value: Any, depth: int = 0, most: int = 2) -> Any:
        self._check("nesting", most, "the depth of the dict")
        if depth == 0 and isinstance(value, bool | np.bool_):
            return bool(value)
        if isinstance(value, Mapping) and (depth == 0 or most > 3):
            # geomdl's export has dicts in a list, under `shape`.
            inner = {key: 4 if key == "shape" else most + 1 for key in value}
            items = ((key, x) for key, x in value.items() if x is not None)
            return {str(key): self._tree(x, 0, inner[key]) for key, x in items}
        if isinstance(value, Set | Mapping):
            raise InputError(f"a {type(value).__name__} has no order of coordinates; give a list")
        if depth < most and _is_list(value):
            return [self._tree(item, depth + 1, most) for item in value]
        return self.text(value)

    def plain(self, value: Any) -> Any:
        """One level of a value that JSON does not know."""
        if isinstance(value, np.bool_):
            return bool(value)
        return list(value) if _is_list(value) and hasattr(value, "__len__") else self.text(value)

    def read(self, path: FilePath, limit: str) -> bytes:
        with open(path, "rb") as file:
            return file.read(self.limit(limit) + 1)

    def source(
        self, curve: Any, *, weights: Any, domain: Any, path: str | None, file: FilePath | None
    ) -> str | tuple[bytes, str | None, str | None]:
        """A curve in the form that the native half takes."""
        if sum(given is not None for given in (curve, path, file)) != 1:
            raise InputError("give exactly one of curve, path and file")
        weights, domain = (None if x is None else self.items(x) for x in (weights, domain))
        if file is not None:
            return self.read(file, "input-bytes"), weights, domain
        record = self.record(curve) if path is None else {"path": self.text(path)}
        extras = {key: x for key, x in (("weights", weights), ("domain", domain)) if x is not None}
        if weights is not None and "weights" in record:
            raise InputError("the spline has its own weights; give them in one place")
        if "csv" in record and weights is not None:
            return record["csv"].encode(), weights, domain
        return json.dumps(record | extras, ensure_ascii=False)

    def record(self, curve: Any) -> dict[str, Any]:
        """A curve as the keys of a JSON object."""
        if _is_sympy(curve) and hasattr(curve, "functions") and hasattr(curve, "limits"):
            # A sympy.Curve carries its own range.
            return self.record(curve.functions) | {"domain": self.items(curve.limits[1:])}
        if isinstance(curve, Mapping):
            return dict(self._tree(curve))
        if (spline := foreign(curve)) is not None:
            return self.record(spline)
        if not _is_list(curve) and not hasattr(curve, "tolist"):
            return {"curve": self.text(curve)}
        rows = curve.tolist() if _is_sympy(curve) and hasattr(curve, "tolist") else curve
        rows = self._tree(np.asarray(rows) if isinstance(rows, np.matrix) else rows)
        # A SymPy vector is a matrix of one row or one column.
        if _is_sympy(curve) and 1 in getattr(curve, "shape", ()):
            rows = [item for row in rows for item in row]
        return {"bezier" if any(isinstance(row, list) for row in rows) else "curve": rows}

    def places(
        self, rules: Mapping[str, Any], tolerance: Any = None, columns: Any = ()
    ) -> tuple[str, str, str | None, list[str]]:
        """A sampling in the form that the native half takes. One rule at most is not ``None``."""
        given = [name for name, x in rules.items() if x is not None]
        if tolerance is not None and given != ["max_angle"]:
            given.append("tolerance")
        if len(given) > 1:
            raise InputError(f"give {given[0]} or {given[1]}, not both")
        rule, value = given[0], rules.get(given[0], tolerance)
        text = self.items(value) if rule in ("at", "z") else self.text(value)
        distance = None if tolerance is None else self.text(tolerance)
        for one in (text if rule == "step" else "", distance or ""):
            if {",", ";"} & set(re.sub(r"\(.*\)", "", one)):
                raise InputError("step and tolerance take one number")
        names = columns.replace(",", " ").split() if isinstance(columns, str) else columns
        return rule, text, distance, [str(name) for name in names]

    def call(self, **options: Any) -> tuple[str, dict[str, int], int]:
        """The options, the limits and the threads in the form that the native half takes."""
        record: dict[str, Any] = {}
        for key, value in options.items():
            if value is None or key in ("bounds", "across_joins"):
                record[key] = None if value is None else bool(value)
            elif key in ("digits", "pieces"):
                record[key] = count(key, value)
            else:
                record[key] = self.items(value)
        return json.dumps(record, ensure_ascii=False), self.limits, self._threads
