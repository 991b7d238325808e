"""``score`` and ``verify``, with their results."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from . import _native
from ._api import _curve_and_options
from ._curves import CurveWriter
from ._errors import InputError
from ._limits import FilePath, GivenLimits, Limits
from ._options import Integrator, Isolation, Method, Settings, Speed
from ._real import Real, optional_real, real
from ._result import Result
from ._text import ListWriter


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
class Finding:
    """The verdict on one claim. ``units`` counts the last places by which it is off."""

    figure: str
    claimed: str
    certified: str
    verdict: Literal["correct", "undecided", "off", "wrong"]
    units: int


@dataclass(frozen=True)
class Verification:
    """The findings of ``verify``. It is true if no claim is wrong."""

    ok: bool
    findings: tuple[Finding, ...]
    notes: tuple[str, ...]

    def __bool__(self) -> bool:
        return self.ok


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
    digits: int | None = None,
    method: Method | None = None,
    speed: Speed | None = None,
    radius: Any = None,
    integrator: Integrator | None = None,
    isolation: Isolation | None = None,
    threads: int | None = None,
    limits: GivenLimits = None,
) -> Score:
    """Certifies the uniformity of the map with these knots, breakpoints and shape parameters.

    A decimal knot that a zero of the speed rounds to means that zero, and a note says so.
    """
    settings = Settings(limits, threads)
    about_curve = {"weights": weights, "domain": domain, "path": path, "file": file}
    keywords = {
        "digits": digits,
        "method": method,
        "speed": speed,
        "radius": radius,
        "integrator": integrator,
        "isolation": isolation,
    }
    source, options = _curve_and_options(settings, curve, about_curve, keywords)
    writer = ListWriter(settings.limits)
    text = _native.score(
        settings.call(**options), source, writer.items(knots), writer.items(z), writer.items(alpha)
    )
    record = json.loads(text)
    return Score(
        u_final=real(record["u_final"]),
        u_optimal=real(record["u_optimal"]),
        gap=real(record["gap"]),
        notes=tuple(record["notes"]),
        shortfall_final=optional_real(record.get("shortfall_final")),
        shortfall_optimal=optional_real(record.get("shortfall_optimal")),
    )


def _claims_file(claims: Result | Mapping[str, Any] | FilePath, limits: Limits) -> bytes:
    """The claims as the bytes of a JSON file."""
    if isinstance(claims, Result):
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
    return json.dumps(record, default=ListWriter(limits).json_value).encode()


def verify(
    claims: Result | Mapping[str, Any] | FilePath,
    *,
    threads: int | None = None,
    limits: GivenLimits = None,
) -> Verification:
    """Judges the claims in a result, a dict, a JSON text or a file.

    Give printed figures as strings, since a float forgets its trailing zeros. A dict's ``curve``
    may be any that ``reparam`` takes.
    """
    settings = Settings(limits, threads)
    record = json.loads(_native.verify(settings.call(), _claims_file(claims, settings.limits)))
    findings = (
        Finding(x["figure"], x["claimed"], x["certified"], x["verdict"], x["units"])
        for x in record["findings"]
    )
    return Verification(record["ok"], tuple(findings), tuple(record["notes"]))
