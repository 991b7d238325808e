"""Certified piecewise radical reparameterization of rational curves.

>>> import arcangle
>>> print(arcangle.reparam("(t, t^3)").u_final)
0.996507782374800

Input is exact. A float means the shortest decimal that prints as it, so ``0.1`` is 1/10; pass
``Fraction(0.1)`` for the double's binary value.
"""

from ._api import explain, integrate, prove, reparam, roots, sample
from ._compare import Comparison, compare
from ._errors import ArcangleError, InputError, LimitError, ParseError, PoleError, UndecidedError
from ._export import Nurbs
from ._judging import Finding, Flaw, MapScore, Score, Verification, score, verify
from ._measure import Measure, measure
from ._native import VERSION as _VERSION
from ._real import Real
from ._records import Explanation, Root, Sample, Samples
from ._result import Map, Result
from ._uniform import UniformMap, uniform

__version__: str = _VERSION

__all__ = [
    "ArcangleError",
    "Comparison",
    "Explanation",
    "Finding",
    "Flaw",
    "InputError",
    "LimitError",
    "Map",
    "MapScore",
    "Measure",
    "Nurbs",
    "ParseError",
    "PoleError",
    "Real",
    "Result",
    "Root",
    "Sample",
    "Samples",
    "Score",
    "UndecidedError",
    "UniformMap",
    "Verification",
    "compare",
    "explain",
    "integrate",
    "measure",
    "prove",
    "reparam",
    "roots",
    "sample",
    "score",
    "uniform",
    "verify",
]

# Pickles and tracebacks then name the public place, which stays put.
for _name in __all__:
    globals()[_name].__module__ = __name__
