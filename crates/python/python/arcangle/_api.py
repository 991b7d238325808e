"""The package's functions."""

import json
import os
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

from . import _input, _native
from ._errors import InputError
from ._input import FilePath, Limits, Writer
from ._real import Real, real
from ._records import Finding, Root, Sample, Samples, Score, Verification
from ._result import Result

Method: TypeAlias = Literal["radical", "mobius"]
Continuity: TypeAlias = Literal["c0", "c1", "c1-near"]
Speed: TypeAlias = Literal["angular", "length"]
Integrator: TypeAlias = Literal["closed-form", "quadrature", "series"]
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
    strings), a sequence or
    array of Bézier control points, or a B-spline as a dict with ``degree``, ``points``, ``knots``
    and perhaps ``weights``. In its place, ``path`` takes SVG path data and ``file`` a file's name.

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
    integrator: Integrator = "closed-form",
    isolation: Isolation = "descartes",
    threads: int | None = None,
    limits: Limits = None,
) -> Samples:
    """Certified points: ``count`` (21 by default) at equal steps of z, or with ``exact`` at exactly
    equal turning. ``max_angle``, such as ``"5deg"``, gives a short polyline instead.

    For many points in doubles, call a result: ``reparam(curve)(z)``.
    """
    if max_angle is not None and count is not None:
        raise InputError("give count or max_angle, not both")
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
        integrator=integrator,
        isolation=isolation,
    )
    source = writer.source(curve, weights=weights, domain=domain, path=path, file=file)
    angle = None if max_angle is None else writer.text(max_angle)
    notes, rows = _native.sample(
        call, source, _input.count("count", 21 if count is None else count), bool(exact), angle
    )
    samples = (
        Sample(Real(*z), Real(*t), tuple(Real(*x) for x in point), subpath)
        for (z, t, *point), subpath in rows
    )
    return Samples(tuple(samples), tuple(notes))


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
        tuple(record["notes"]),
    )


def verify(
    claims: Result | Mapping[str, Any] | FilePath,
    *,
    threads: int | None = None,
    limits: Limits = None,
) -> Verification:
    """Judges the claims in a result, a dict, a JSON text or a file.

    Give printed figures as strings, since a float forgets its trailing zeros.
    """
    writer = Writer(limits, threads)
    if isinstance(claims, Result):
        data = claims.to_json().encode()
    elif isinstance(claims, Mapping):
        data = json.dumps(
            dict(claims), default=lambda x: list(x) if hasattr(x, "__len__") else writer.text(x)
        ).encode()
    elif isinstance(claims, str) and claims.lstrip().startswith("{"):
        data = claims.encode()
    else:
        data = writer.read(os.fspath(claims), "result-bytes")
    record = json.loads(_native.verify(writer.call(), data))
    findings = (
        Finding(x["figure"], x["claimed"], x["certified"], x["verdict"], x["units"])
        for x in record["findings"]
    )
    return Verification(record["ok"], tuple(findings), tuple(record["notes"]))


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
