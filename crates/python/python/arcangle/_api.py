"""The package's functions."""

import json
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias

from . import _input, _native
from ._errors import InputError, with_keywords
from ._input import FilePath, Limits, Writer
from ._real import Real, real
from ._records import Explanation, Finding, Root, Samples, Score, Verification, samples
from ._result import Notation, Result

Method: TypeAlias = Literal["radical", "mobius"]
Continuity: TypeAlias = Literal["c0", "c1", "c1-near"]
Speed: TypeAlias = Literal["angular", "length"]
Integrator: TypeAlias = Literal["closed-form", "quadrature", "series"]
Column: TypeAlias = Literal["tangent", "curvature", "subpath", "amount"]
Isolation: TypeAlias = Literal["descartes", "sturm"]


def reparam(
    curve: Any = None,
    *,
    weights: Any = None,
    path: str | None = None,
    file: FilePath | None = None,
    domain: Any = None,
    digits: int = 15,
    target: Any = None,
    pieces: int | None = None,
    knots: Any = None,
    method: Method = "radical",
    continuity: Continuity = "c0",
    across_joins: bool = False,
    speed: Speed = "angular",
    bounds: bool = False,
    integrator: Integrator = "closed-form",
    isolation: Isolation = "descartes",
    threads: int | None = None,
    limits: Limits = None,
) -> Result:
    """Finds the reparameterization of a curve. The options are those of the command line.

    ``curve`` is a formula, a sequence of coordinates (SymPy expressions, NumPy polynomials or
    strings), Bézier control points as a sequence, an array or a DataFrame, or a spline. That is a
    dict with ``degree``, ``points``, ``knots`` and perhaps ``weights``; SciPy's ``tck``,
    ``BSpline`` or ``PPoly``; or a curve of geomdl or ezdxf. In its place, ``path`` takes SVG path
    data and ``file`` a file's name.

    A number is an int, a ``Fraction``, a ``Decimal``, a string or a float. A float means the
    shortest decimal that prints as it, so ``0.1`` is 1/10. So does an ``mpf`` or a SymPy ``Float``,
    at its own precision. Any real algebraic SymPy number is taken exactly. An end of ``domain`` may
    also be infinite, or hold a multiple of ``sympy.pi``. ``knots`` are those of the map; a
    spline's own go into its dict.
    """
    writer = Writer(limits, threads)
    call = writer.call(
        digits=digits,
        target=target,
        pieces=pieces,
        knots=knots,
        method=method,
        continuity=continuity,
        across_joins=across_joins,
        speed=speed,
        bounds=bounds,
        integrator=integrator,
        isolation=isolation,
    )
    source = writer.source(curve, weights=weights, domain=domain, path=path, file=file)
    return Result(_native.reparam(call, source), writer.limits)


def sample(
    curve: Any = None,
    count: int | None = None,
    *,
    exact: bool = False,
    max_angle: str | None = None,
    tolerance: Any = None,
    step: Any = None,
    at: Any = None,
    columns: str | Sequence[Column] = (),
    weights: Any = None,
    path: str | None = None,
    file: FilePath | None = None,
    domain: Any = None,
    digits: int | None = None,
    target: Any = None,
    pieces: int | None = None,
    knots: Any = None,
    method: Method = "radical",
    continuity: Continuity = "c0",
    across_joins: bool = False,
    speed: Speed = "angular",
    integrator: Integrator = "closed-form",
    isolation: Isolation = "descartes",
    threads: int | None = None,
    limits: Limits = None,
) -> Samples:
    """Certified points along a curve or a result, to 15 digits or to the result's.

    ``count`` (21 by default) gives equal steps of z, or with ``exact`` exactly equal turning or
    length. ``max_angle``, such as ``"5deg"``, and ``tolerance`` give a short polyline. ``step`` and
    ``at`` give marks at angles such as ``"15deg"``, or with ``speed="length"`` at lengths.
    ``columns`` adds the ``tangent``, the ``curvature`` or the ``amount`` so far.

    For many points in doubles, call a result: ``reparam(curve)(z)``.
    """
    if count is None and all(x is None for x in (max_angle, tolerance, step, at)):
        count = 21
    number = None if count is None else _input.count("count", count)
    writer = Writer(limits or (curve._limits if isinstance(curve, Result) else None), threads)
    rules = {"count": number, "max_angle": max_angle, "step": step, "at": at}
    rule, *rest = writer.places(rules, tolerance, columns)
    if exact and rule != "count":
        raise InputError(f"give exact or {rule}, not both")
    places: Any = ("exact" if exact else rule, *rest)
    options = {
        "target": target,
        "pieces": pieces,
        "knots": knots,
        "method": method,
        "continuity": continuity,
        "across_joins": across_joins,
        "speed": speed,
        "integrator": integrator,
        "isolation": isolation,
    }
    if isinstance(curve, Result):
        given = {"weights": weights, "path": path, "file": file, "domain": domain}
        _refuse_options(options | given)
        call = writer.call(digits=curve.digits if digits is None else digits)
        return samples(curve._native.sample(call, places))
    call = writer.call(digits=digits, **options)
    source = writer.source(curve, weights=weights, domain=domain, path=path, file=file)
    return samples(_native.sample(call, source, places))


def _refuse_options(options: Mapping[str, Any]) -> None:
    defaults = reparam.__kwdefaults__ or {}
    for name, value in options.items():
        if value is not defaults.get(name) and not (
            isinstance(value, str) and value == defaults.get(name)
        ):
            raise InputError(f"a result has its own {name}; pass that to reparam")


def _result(curve: Any, options: dict[str, Any]) -> Result:
    if not isinstance(curve, Result):
        return reparam(curve, **options)
    _refuse_options(options)
    return curve


def explain(curve: Any = None, format: Notation = "text", **options: Any) -> Explanation:
    """The paper's worked example for a result, or for a curve with the options of ``reparam``.

    Each figure comes in closed form. The formats ``sympy`` and ``gp`` are scripts that define them.
    """
    return _result(curve, options).explain(format)


def prove(curve: Any = None, **options: Any) -> str:
    """A Rocq (Coq) file that proves the figures of a result, or of a curve with such options."""
    return _result(curve, options).prove()


def score(
    curve: Any = None,
    *,
    alpha: Any,
    knots: Any = (),
    z: Any = (),
    weights: Any = None,
    path: str | None = None,
    file: FilePath | None = None,
    domain: Any = None,
    digits: int = 15,
    method: Method = "radical",
    speed: Speed = "angular",
    integrator: Integrator = "closed-form",
    isolation: Isolation = "descartes",
    threads: int | None = None,
    limits: Limits = None,
) -> Score:
    """Certifies the uniformity of the map with these knots, breakpoints and shape parameters.

    A decimal knot that a zero of the speed rounds to means that zero, and a note says so.
    """
    writer = Writer(limits, threads)
    call = writer.call(
        digits=digits, method=method, speed=speed, integrator=integrator, isolation=isolation
    )
    source = writer.source(curve, weights=weights, domain=domain, path=path, file=file)
    text = _native.score(call, source, writer.items(knots), writer.items(z), writer.items(alpha))
    record = json.loads(text)
    return Score(
        real(record["u_final"]),
        real(record["u_optimal"]),
        real(record["gap"]),
        tuple(map(with_keywords, record["notes"])),
    )


def verify(
    claims: Result | Mapping[str, Any] | FilePath,
    *,
    threads: int | None = None,
    limits: Limits = None,
) -> Verification:
    """Judges the claims in a result, a dict, a JSON text or a file.

    Give printed figures as strings, since a float forgets its trailing zeros. A dict's ``curve``
    may be any that ``reparam`` takes.
    """
    writer = Writer(limits, threads)
    if isinstance(claims, Result):
        data = claims.to_json().encode()
    elif isinstance(claims, Mapping):
        record = dict(claims)
        if not isinstance(record.get("curve", ""), str | None):
            curve = writer.record(record.pop("curve"))
            if twice := curve.keys() & record.keys() - {"domain"}:
                raise InputError(f"the key `{min(twice)}` stands both in the curve and beside it")
            record = curve | record
        data = json.dumps(record, default=writer.plain).encode()
    elif isinstance(claims, str) and claims.lstrip().startswith("{"):
        data = claims.encode()
    else:
        data = writer.read(os.fspath(claims), "result-bytes")
    record = json.loads(_native.verify(writer.call(), data))
    findings = (
        Finding(x["figure"], x["claimed"], x["certified"], x["verdict"], x["units"])
        for x in record["findings"]
    )
    return Verification(record["ok"], tuple(findings), tuple(map(with_keywords, record["notes"])))


def roots(
    polynomial: Any,
    domain: Any = None,
    *,
    digits: int = 15,
    isolation: Isolation = "descartes",
    threads: int | None = None,
    limits: Limits = None,
) -> list[Root]:
    """The real roots of a string or a SymPy polynomial, rising: all, or those in ``domain``.

    Without a domain, an equation in sines and cosines gives the roots of one period, from 0.
    """
    writer = Writer(limits, threads)
    call = writer.call(digits=digits, isolation=isolation)
    found = _native.roots(
        call, writer.formula(polynomial), None if domain is None else writer.items(domain)
    )
    return [Root(Real(*value), multiplicity) for value, multiplicity in found]


def integrate(
    formula: Any,
    domain: Any = (0, 1),
    *,
    digits: int = 15,
    integrator: Integrator = "closed-form",
    isolation: Isolation = "descartes",
    threads: int | None = None,
    limits: Limits = None,
) -> Real:
    """The integral of a rational function, or of one times the square root of another."""
    writer = Writer(limits, threads)
    call = writer.call(digits=digits, integrator=integrator, isolation=isolation)
    return Real(*_native.integrate(call, writer.formula(formula), writer.items(domain)))
