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
        if type(node).__name__ not in ("ComplexRootOf", "AlgebraicNumber"):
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

    class QuickRoot(sympy.ComplexRootOf):  # type: ignore[misc]
        """SymPy's own bisection takes minutes for the digits that it wants of a complex root."""

        def _eval_evalf(self, prec: int, **_: Any) -> Any:
            return self.eval_approx(prec // 3 + 5)

    value = value.doit()
    names = {root: sympy.Dummy() for root in value.atoms(sympy.ComplexRootOf)}
    try:
        p = sympy.minimal_polynomial(value.xreplace(names), x := sympy.Dummy())
        for root, name in names.items():
            p = sympy.resultant(p, root.poly.as_expr(name), name)
        p = sympy.Poly(p, x, domain="QQ").sqf_part()
    except (sympy.polys.polyerrors.BasePolynomialError, NotImplementedError, TypeError, ValueError):
        return None
    value = value.xreplace({root: QuickRoot._new(root.poly, root.index) for root in names})
    return next((root for root in p.real_roots(radicals=False) if p.same_root(root, value)), None)


def operands(value: Any) -> list[Any]:
    """The parts of an expression. Complex constants stay together, as only so can they be real."""
    if value.is_number or not (value.is_Add or value.is_Mul):
        return list(value.args)
    import sympy

    parts: list[Any] = []
    groups: dict[Any, list[Any]] = {}
    for part in value.args:
        constant, rest = part.as_independent(*part.free_symbols, as_Add=False)
        if part.is_number:
            constant, rest = part, sympy.S.One
        if is_plain(constant) or (value.is_Mul and rest != 1):
            parts.append(part)
        else:
            groups.setdefault(rest, []).append(constant)
    for rest, constants in groups.items():
        constant = value.func(*constants)
        parts.append(constant if rest == 1 else sympy.Mul(constant, rest, evaluate=False))
    return parts
