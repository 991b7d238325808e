"""SymPy's real algebraic numbers. SymPy is imported only once one of them is met."""

import math
from collections.abc import Iterator
from typing import Any

CIRCULAR = {"sin", "cos", "tan", "cot", "sec", "csc"}

_PLAIN = {*CIRCULAR, "Add", "Mul", "Pi", "GoldenRatio", "Infinity", "NegativeInfinity"}


def _nodes(value: Any) -> Iterator[Any]:
    stack = [value]
    while stack:
        yield (node := stack.pop())
        stack.extend(node.args)


def is_plain(value: Any) -> bool:
    """Whether the library reads this number as it is written: no part of it is complex."""

    def is_read(node: Any) -> bool:
        if node.is_Pow:
            return bool(node.exp.is_Integer or not node.base.is_negative)
        if type(node).__name__ == "ComplexRootOf":
            return bool(node.is_real)
        return bool(node.is_Rational or node.is_Float or type(node).__name__ in _PLAIN)

    return all(map(is_read, _nodes(value)))


def degree_bound(value: Any) -> int:
    """Roughly, the largest degree that a number built from these parts can have."""

    def degree(node: Any) -> int:
        if node.is_Pow and node.exp.is_Rational:
            return int(node.exp.q)
        if type(node).__name__ == "ComplexRootOf":
            return int(node.poly.degree())
        if node.is_Function:
            return math.lcm(*(int(x.q) for x in _nodes(node) if x.is_Rational))
        return 1

    return math.prod(map(degree, set(_nodes(value))))


def real_root(value: Any) -> Any:
    """The number as a root of its minimal polynomial, if SymPy finds it algebraic and real."""
    import sympy

    if value.is_AlgebraicNumber:
        return value.as_expr()
    if value.has(sympy.Float):
        return None
    try:
        p = sympy.minimal_polynomial(value.doit(), polys=True)
    except (sympy.polys.polyerrors.BasePolynomialError, NotImplementedError, TypeError, ValueError):
        return None
    return next((root for root in p.real_roots(radicals=False) if p.same_root(root, value)), None)
