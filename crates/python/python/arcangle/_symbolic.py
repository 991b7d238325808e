"""SymPy's maps and closed forms, as the text that ``score`` and ``verify`` read."""

from typing import Any

from ._errors import ParseError
from ._kinds import is_list, is_sympy
from ._result import Map
from ._text import ListWriter, Writer

_RELATIONS = {"<", "<=", ">", ">="}


class SymbolicWriter(Writer):
    """Also writes inequalities, and any function, which the library reads or refuses by name."""

    def _expression(self, value: Any, depth: int) -> str:
        import sympy

        self.limits.check("nesting", depth, "the depth of the expression")
        if value.is_Relational and value.rel_op in _RELATIONS:
            return f" {value.rel_op} ".join(self.text(side, depth + 1) for side in value.args)
        if value.is_Piecewise:
            raise ParseError("a Piecewise cannot stand here")
        if isinstance(value, sympy.Function | sympy.Min | sympy.Max):
            arguments = ", ".join(self.text(argument, depth + 1) for argument in value.args)
            return f"{self._counted(value.func.__name__)}({arguments})"
        # Such a number is not algebraic, so there is no polynomial to look for.
        if value.has(sympy.Function, sympy.E):
            for sign, applies in {"+": value.is_Add, "*": value.is_Mul, "^": value.is_Pow}.items():
                if applies:
                    return sign.join(f"({self.text(part, depth + 1)})" for part in value.args)
            if value == sympy.E:
                return self._counted("e")
        return super()._expression(value, depth)

    def _test(self, test: Any) -> str:
        """A condition without alternatives."""
        import sympy

        if test is sympy.true:
            return "True"
        if isinstance(test, sympy.And):
            return " & ".join(f"({self._test(part)})" for part in test.args)
        if isinstance(test, sympy.Eq):
            left, right = map(self.text, test.args)
            return f"{right} <= {left} <= {right}"
        if test.is_Relational and test.rel_op in _RELATIONS:
            return self.text(test)
        raise ParseError(f"`{str(test)[:40]}` is not a range of z")

    def map(self, value: Any) -> str:
        """A map: a text, a list of the texts of its pieces, a result's ``r``, or one of SymPy."""
        if isinstance(value, Map):
            return self.text(value.formula())
        if is_list(value):
            return ";\n".join([self.text(piece) for piece in value])
        if not is_sympy(value):
            return self.text(value)
        import sympy

        if isinstance(value, sympy.Lambda):
            value = value.expr
        if not value.is_Piecewise and value.has(sympy.Piecewise):
            value = sympy.piecewise_fold(value)
        if not value.is_Piecewise:
            return self.text(value)
        cases = [
            f"({self.text(formula)}, {self._test(alternative)})"
            for formula, test in value.args
            for alternative in (test.args if isinstance(test, sympy.Or) else [test])
        ]
        return f"Piecewise({', '.join(cases)})"


class ClaimWriter(SymbolicWriter, ListWriter):
    """Writes the claims of a file, which may be as long as a result."""
