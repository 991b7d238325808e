"""``score`` and ``verify``, with their results."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, overload

from . import _native
from ._api import _curve_and_options
from ._curves import CurveWriter
from ._errors import InputError
from ._limits import FilePath, GivenLimits, Limits
from ._options import Integrator, Isolation, Method, Settings, Speed
from ._real import Real, optional_real, real
from ._result import Result
from ._symbolic import ClaimWriter, SymbolicWriter
from ._text import ListWriter
from ._uniform import UniformMap


@dataclass(frozen=True)
class Score:
    """The uniformity of a given map, the best one on its knots, and their difference.

    A shortfall is 1 − u, for a uniformity that rounds to 1 and is not known to be 1.
    """

    u_final: Real
    u_optimal: Real
    gap: Real
    notes: tuple[str, ...]
    shortfall_final: Real | None = None
    shortfall_optimal: Real | None = None


@dataclass(frozen=True)
class Flaw:
    """A place where a map is not a rising, continuous bijection onto the domain.

    Between ``z_from`` and ``z_to``, which differ only for a fall or a pause, t goes from ``t_from``
    to ``t_to``. For a missed end, one of those two is the domain's end. ``size`` is their distance.
    """

    kind: Literal["missed-end", "jump", "fall", "pause"]
    z_from: Real
    z_to: Real
    t_from: Real
    t_to: Real
    size: Real


@dataclass(frozen=True)
class MapScore:
    """The uniformity of a map that is given by its formula, and its flaws.

    ``speed_bounds`` is there if it was asked for. ``shortfall_final`` is 1 − u, if u rounds to 1.
    """

    u_final: Real
    flaws: tuple[Flaw, ...]
    notes: tuple[str, ...]
    speed_bounds: tuple[Real, Real] | None
    shortfall_final: Real | None
    _json: str = field(repr=False)

    def to_json(self) -> str:
        """The score with its curve and its map, which ``verify`` can check."""
        return self._json


@dataclass(frozen=True)
class Finding:
    """The verdict on one claim. ``units`` counts the last places by which it is off.

    Of a claim that is off or wrong, ``truncated`` tells whether it is the true value cut off, and
    ``overstates`` whether it puts a uniformity too high. An undecided exact value has the number of
    its ``agreeing_digits``.
    """

    figure: str
    claimed: str
    certified: str
    verdict: Literal["correct", "undecided", "off", "wrong"]
    units: int
    truncated: bool = False
    overstates: bool = False
    agreeing_digits: int | None = None


@dataclass(frozen=True)
class Verification:
    """The findings of ``verify``. It is true if no claim is wrong; if strict, all must hold."""

    ok: bool
    findings: tuple[Finding, ...]
    notes: tuple[str, ...]
    summary: str = ""

    def __bool__(self) -> bool:
        return self.ok


def _map_score(text: str) -> MapScore:
    record = json.loads(text)
    flaws = (
        Flaw(flaw.pop("kind"), **{key: real(value) for key, value in flaw.items()})
        for flaw in record["flaws"]
    )
    bounds = record.get("speed_bounds")
    return MapScore(
        u_final=real(record["u_final"]),
        flaws=tuple(flaws),
        notes=tuple(record["notes"]),
        speed_bounds=bounds and (real(bounds["lower"]), real(bounds["upper"])),
        shortfall_final=optional_real(record.get("shortfall_final")),
        _json=text,
    )


def _knot_score(text: str) -> Score:
    record = json.loads(text)
    return Score(
        u_final=real(record["u_final"]),
        u_optimal=real(record["u_optimal"]),
        gap=real(record["gap"]),
        notes=tuple(record["notes"]),
        shortfall_final=optional_real(record.get("shortfall_final")),
        shortfall_optimal=optional_real(record.get("shortfall_optimal")),
    )


@overload
def score(curve: Any = None, *, alpha: Any, map: None = None, **options: Any) -> Score: ...
@overload
def score(
    curve: Any = None, *, alpha: None = None, map: Any = None, **options: Any
) -> MapScore: ...
def score(  # type: ignore[misc]
    curve: Any = None,
    *,
    map: Any = None,
    map_file: FilePath | None = None,
    bounds: bool | None = None,
    alpha: Any = None,
    knots: Any = None,
    z: Any = None,
    weights: Any = None,
    path: str | None = None,
    file: FilePath | None = None,
    domain: Any = None,
    digits: int | None = None,
    method: Method | None = None,
    speed: Speed | None = None,
    radius: Any = None,
    integrator: Integrator | None = None,
    isolation: Isolation | None = None,
    threads: int | None = None,
    limits: GivenLimits = None,
) -> Score | MapScore:
    """Certifies the uniformity of a map, given by its formula or by its knots.

    ``map`` is a text, a SymPy expression or ``Piecewise``, or a result's ``r``; ``map_file`` names
    a file with such a text. Each piece is a rational function of z, or of one root of a Möbius
    function of z. That gives a ``MapScore``, with the extremes of the speed if ``bounds`` is set.

    In its place, ``knots``, the breakpoints ``z`` and the shapes ``alpha`` give a ``Score``.

    A decimal knot or anchor that a zero of the speed rounds to means that zero, and a note says so.
    """
    maps = [map, map_file, alpha]
    if isinstance(curve, Mapping) and "map" in curve:
        curve = dict(curve)
        map = curve.pop("map")
        maps.append(map)
    if sum(given is not None for given in maps) != 1:
        raise InputError("give exactly one of map, map_file and alpha")
    unfit = (
        {"knots": knots, "z": z, "method": method} if alpha is None else {"bounds": bounds or None}
    )
    if name := next((name for name, value in unfit.items() if value is not None), None):
        raise InputError(f"{name} goes with {'alpha' if alpha is None else 'map'} only")
    settings = Settings(limits, threads)
    about_curve = {"weights": weights, "domain": domain, "path": path, "file": file}
    keywords = {
        "digits": digits,
        "bounds": bounds,
        "method": method,
        "speed": speed,
        "radius": radius,
        "integrator": integrator,
        "isolation": isolation,
    }
    source, options = _curve_and_options(settings, curve, about_curve, keywords)
    call = settings.call(**options)
    if map_file is not None:
        text = settings.limits.read(map_file, "input-bytes")
    elif map is not None:
        text = SymbolicWriter(settings.limits).map(map).encode()
    else:
        writer = ListWriter(settings.limits)
        lists = ["" if values is None else writer.items(values) for values in (knots, z, alpha)]
        return _knot_score(_native.score(call, source, *lists))
    return _map_score(_native.score_map(call, source, text))


def _claims_file(
    claims: Result | UniformMap | MapScore | Mapping[str, Any] | FilePath, limits: Limits
) -> bytes:
    """The claims as the bytes of a JSON file."""
    if isinstance(claims, Result | UniformMap | MapScore):
        return claims.to_json().encode()
    if isinstance(claims, str) and claims.lstrip().startswith("{"):
        return claims.encode()
    if not isinstance(claims, Mapping):
        return limits.read(os.fspath(claims), "result-bytes")
    record = dict(claims)
    if not isinstance(record.get("curve"), str | None):
        curve = CurveWriter(limits).record(record.pop("curve"))
        # A domain beside the curve trims it.
        if repeated := (curve.keys() & record.keys()) - {"domain"}:
            raise InputError(f"the key `{min(repeated)}` stands both in the curve and beside it")
        record = curve | record
    if not isinstance(record.get("map"), Mapping | None):
        record["map"] = SymbolicWriter(limits).map(record["map"])
    return json.dumps(record, default=ClaimWriter(limits).json_value).encode()


def verify(
    claims: Result | UniformMap | MapScore | Mapping[str, Any] | FilePath,
    *,
    strict: bool = False,
    threads: int | None = None,
    limits: GivenLimits = None,
) -> Verification:
    """Judges the claims in a result, the score of a map, a dict, a JSON text or a file.

    Give printed figures as strings, since a float forgets its trailing zeros. A dict's ``curve``
    may be any that ``reparam`` takes, and its ``map`` any that ``score`` takes. An exact value, an
    inequality or ``omega`` may be SymPy's. With ``strict``, a claim that is off or undecided
    fails too.
    """
    settings = Settings(limits, threads)
    text = _native.verify(settings.call(), _claims_file(claims, settings.limits), bool(strict))
    record = json.loads(text)
    findings = tuple(Finding(**finding) for finding in record["findings"])
    return Verification(record["ok"], findings, tuple(record["notes"]), record["summary"])
