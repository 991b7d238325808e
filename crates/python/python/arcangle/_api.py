"""The package's functions."""

import inspect
from collections.abc import Mapping, Sequence
from typing import Any

from . import _native
from ._call import Places, Source
from ._curves import without_digits, write_curve
from ._limits import FilePath, GivenLimits
from ._options import Continuity, Integrator, Isolation, Method, Settings, Speed
from ._real import Real, real
from ._records import Explanation, Root, Samples, samples
from ._result import Notation, Result
from ._sampling import Column, Sampler, sample_by_rule
from ._text import Writer


def _curve_and_options(
    settings: Settings, curve: Any, about_curve: Mapping[str, Any], options: Mapping[str, Any]
) -> tuple[Source, dict[str, Any]]:
    """Writes a curve and the options that are given, which a curve's dict must not contradict."""
    written = settings.written(options)
    source, record = write_curve(settings.limits, curve, **about_curve)
    settings.check_against_dict(written, record)
    return source, written


def reparam(
    curve: Any = None,
    *,
    weights: Any = None,
    path: str | None = None,
    file: FilePath | None = None,
    domain: Any = None,
    digits: int | None = None,
    target: Any = None,
    pieces: int | None = None,
    knots: Any = None,
    method: Method | None = None,
    continuity: Continuity | None = None,
    across_joins: bool | None = None,
    speed: Speed | None = None,
    radius: Any = None,
    bounds: bool | None = None,
    integrator: Integrator | None = None,
    isolation: Isolation | None = None,
    threads: int | None = None,
    limits: GivenLimits = None,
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

    An option that is ``None`` is taken from the curve's dict, if that has it. Otherwise the
    defaults are ``digits=15``, ``method="radical"``, ``continuity="c0"``, ``speed="angular"``,
    ``integrator="closed-form"`` and ``isolation="descartes"``, with ``across_joins`` and ``bounds``
    off. ``speed="blend"`` takes a ``radius``, by default the length over the turning to two digits.
    A keyword that disagrees with the dict is refused.
    """
    settings = Settings(limits, threads)
    about_curve = {"weights": weights, "domain": domain, "path": path, "file": file}
    keywords = {
        "digits": digits,
        "target": target,
        "pieces": pieces,
        "knots": knots,
        "method": method,
        "continuity": continuity,
        "across_joins": across_joins,
        "speed": speed,
        "radius": radius,
        "bounds": bounds,
        "integrator": integrator,
        "isolation": isolation,
    }
    source, options = _curve_and_options(settings, curve, about_curve, keywords)
    return Result(_native.reparam(settings.call(**options), source), settings.limits.given)


def _result_sampler(result: Result, settings: Settings, digits: int | None) -> Sampler:
    usual_digits = result.digits if digits is None else digits

    def sampler(places: Places, other_digits: int | None) -> Samples:
        call = settings.call(digits=other_digits or usual_digits)
        return samples(result._native.sample(call, places))

    return sampler


def _curve_sampler(source: Source, settings: Settings, options: Mapping[str, Any]) -> Sampler:
    def sampler(places: Places, other_digits: int | None) -> Samples:
        if other_digits is None:
            return samples(_native.sample(settings.call(**options), source, places))
        call = settings.call(**{**options, "digits": other_digits})
        return samples(_native.sample(call, without_digits(source), places))

    return sampler


def sample(
    curve: Any = None,
    count: int | None = None,
    *,
    exact: bool = False,
    max_angle: str | None = None,
    max_length: Any = None,
    tolerance: Any = None,
    step: Any = None,
    at: Any = None,
    parameter: Any = None,
    landmarks: bool = False,
    columns: str | Sequence[Column] = (),
    weights: Any = None,
    path: str | None = None,
    file: FilePath | None = None,
    domain: Any = None,
    digits: int | None = None,
    target: Any = None,
    pieces: int | None = None,
    knots: Any = None,
    method: Method | None = None,
    continuity: Continuity | None = None,
    across_joins: bool | None = None,
    speed: Speed | None = None,
    radius: Any = None,
    integrator: Integrator | None = None,
    isolation: Isolation | None = None,
    threads: int | None = None,
    limits: GivenLimits = None,
) -> Samples:
    """Certified points along a curve or a result, to 15 digits or to the result's.

    ``count`` (21 by default) gives equal steps of z, or with ``exact`` exactly equal turning or
    length. ``max_angle``, such as ``"5deg"``, ``max_length`` and ``tolerance`` give a short
    polyline, alone or together. ``step`` and ``at`` give marks at angles such as ``"15deg"``, or
    with ``speed="length"`` at lengths. A ``Real`` among those counts radians or length, and means
    the end if it encloses the total. ``parameter`` gives the points at values of t. ``landmarks``
    gives the ends, inflections, cusps and extremes of curvature, each with its ``kind``.

    ``columns`` adds the ``tangent``, the ``curvature``, the ``signed_curvature``, the ``amount`` so
    far, or p′ and p″ as ``d1`` and ``d2``.

    The other keywords are those of ``reparam``. A result keeps its own options, and refuses a
    keyword that differs from them; only ``digits``, ``threads`` and ``limits`` may be new.

    For many points in doubles, call a result: ``reparam(curve)(z)``.
    """
    about_curve = {"weights": weights, "domain": domain, "path": path, "file": file}
    keywords = {
        "target": target,
        "pieces": pieces,
        "knots": knots,
        "method": method,
        "continuity": continuity,
        "across_joins": across_joins,
        "speed": speed,
        "radius": radius,
        "integrator": integrator,
        "isolation": isolation,
    }
    if isinstance(curve, Result):
        settings = Settings(limits or curve._limits, threads)
        settings.check_against_result(keywords | about_curve, curve._keywords())
        sampler = _result_sampler(curve, settings, digits)
    else:
        settings = Settings(limits, threads)
        keywords["digits"] = digits
        source, options = _curve_and_options(settings, curve, about_curve, keywords)
        sampler = _curve_sampler(source, settings, options)
    return sample_by_rule(
        sampler,
        settings.limits,
        count=count,
        exact=exact,
        max_angle=max_angle,
        max_length=max_length,
        tolerance=tolerance,
        step=step,
        at=at,
        parameter=parameter,
        landmarks=landmarks,
        columns=columns,
    )


def _as_result(curve: Any, keywords: Mapping[str, Any]) -> Result:
    """The result of ``reparam``, or the given result if the keywords agree with it."""
    if not isinstance(curve, Result):
        return reparam(curve, **keywords)
    # This raises TypeError for a keyword that reparam does not have.
    inspect.signature(reparam).bind(curve, **keywords)
    Settings(curve._limits).check_against_result(keywords, curve._keywords())
    return curve


def explain(curve: Any = None, format: Notation = "text", **options: Any) -> Explanation:
    """The paper's worked example for a result, or for a curve with the options of ``reparam``.

    Each figure comes in closed form. The formats ``sympy`` and ``gp`` are scripts that define them.
    """
    return _as_result(curve, options).explain(format)


def prove(curve: Any = None, **options: Any) -> str:
    """A Rocq (Coq) file that proves the map of a result, or of a curve with such options."""
    return _as_result(curve, options).prove()


def roots(
    polynomial: Any,
    domain: Any = None,
    *,
    digits: int = 15,
    isolation: Isolation = "descartes",
    threads: int | None = None,
    limits: GivenLimits = None,
) -> list[Root]:
    """The real roots of a string or a SymPy polynomial, rising: all, or those in ``domain``.

    Without a domain, an equation in sines and cosines gives the roots of one period, from 0.
    """
    settings = Settings(limits, threads)
    call = settings.call(digits=digits, isolation=isolation)
    writer = Writer(settings.limits)
    domain_text = None if domain is None else writer.items(domain)
    found = _native.roots(call, writer.formula(polynomial), domain_text)
    return [Root(real(value), multiplicity) for value, multiplicity in found]


def integrate(
    formula: Any,
    domain: Any = (0, 1),
    *,
    digits: int = 15,
    integrator: Integrator = "closed-form",
    isolation: Isolation = "descartes",
    threads: int | None = None,
    limits: GivenLimits = None,
) -> Real:
    """The integral of a rational function, or of one times the square root of another."""
    settings = Settings(limits, threads)
    call = settings.call(digits=digits, integrator=integrator, isolation=isolation)
    writer = Writer(settings.limits)
    return real(_native.integrate(call, writer.formula(formula), writer.items(domain)))
