"""From the keywords of ``sample`` to the places that the native half takes."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, Literal, TypeAlias

from ._call import Amount, Places
from ._errors import InputError
from ._kinds import is_list
from ._limits import Limits, as_count
from ._real import Real
from ._records import Samples
from ._text import ListWriter, Writer

Column: TypeAlias = Literal[
    "tangent", "curvature", "signed_curvature", "subpath", "amount", "d1", "d2"
]

Sampler: TypeAlias = Callable[[Places, int | None], Samples]
"""Samples one curve at some places, to so many digits or else to those of the call."""

DEFAULT_COUNT = 21

_POLYLINE_BOUNDS = ("max_angle", "max_length", "tolerance")

_BOTH_ENDS = Places(count=2, exact=True)

# The total is computed with this many digits more than a ``Real`` that is compared with it.
_GUARD_DIGITS = 10


def _one_number(text: str) -> str:
    outside_brackets = re.sub(r"\(.*\)", "", text)
    if "," in outside_brackets or ";" in outside_brackets:
        raise InputError("step, max_length and tolerance take one number")
    return text


def _check_one_rule(exact: bool, **rules: Any) -> None:
    given = [name for name, value in rules.items() if value is not None]
    bounds = [name for name in given if name in _POLYLINE_BOUNDS]
    given = [name for name in given if name not in bounds[1:]]
    if len(given) > 1:
        raise InputError(f"give {given[0]} or {given[1]}, not both")
    if exact and given != ["count"]:
        raise InputError(f"give exact or {given[0]}, not both")


def _overlap(first: Real, second: Real) -> bool:
    first_low, first_high = first.bounds()
    second_low, second_high = second.bounds()
    return first_low <= second_high and second_low <= first_high


def _positions_of_total(values: Sequence[Any], sampler: Sampler, limits: Limits) -> set[int]:
    """Where the values have a ``Real`` that encloses the curve's total turning or length."""
    enclosures = {i: x for i, x in enumerate(values) if isinstance(x, Real) and x.rad != "0"}
    if not enclosures:
        return set()
    digits = max(len(Decimal(x.mid).as_tuple().digits) for x in enclosures.values())
    ends = replace(_BOTH_ENDS, columns=["amount"])
    total = sampler(ends, min(digits + _GUARD_DIGITS, limits["digits"]))[-1].amount
    assert total is not None
    return {i for i, enclosure in enclosures.items() if _overlap(enclosure, total)}


def _amount(value: Any, writer: Writer) -> Amount:
    return Amount(writer.text(value), is_figure=isinstance(value, Real))


def _sample_at(at: Any, places: Places, sampler: Sampler, limits: Limits) -> Samples:
    """The points at some amounts. A ``Real`` that encloses the total gives the end of the curve.

    Its decimal could lie beyond the end, or well before it.
    """
    if not is_list(at) and not isinstance(at, Real):
        return sampler(replace(places, at=Writer(limits).text(at)), None)
    writer = ListWriter(limits)
    values = []
    amounts = []
    for value in at if is_list(at) else [at]:
        values.append(value)
        amounts.append(_amount(value, writer))
    totals = _positions_of_total(values, sampler, limits)
    # The start holds the place of each end.
    inside = [Amount("0") if i in totals else amount for i, amount in enumerate(amounts)]
    points = sampler(replace(places, at=inside), None)
    if not totals:
        return points
    if len(points) != len(amounts):
        raise InputError("beside a Real, each item of at must be one amount")
    end = sampler(replace(_BOTH_ENDS, columns=places.columns), None)[-1]
    return Samples(tuple(end if i in totals else x for i, x in enumerate(points)), points.notes)


def _sample_by_step(step: Any, places: Places, sampler: Sampler, limits: Limits) -> Samples:
    """A point after every step. A ``Real`` that encloses the total gives just both ends."""
    if _positions_of_total([step], sampler, limits):
        return sampler(replace(_BOTH_ENDS, columns=places.columns), None)
    amount = _amount(step, Writer(limits))
    _one_number(amount.text)
    return sampler(replace(places, step=amount), None)


def _parameters(values: Any, limits: Limits) -> list[str]:
    writer = ListWriter(limits)
    return [writer.text(value) for value in (values if is_list(values) else [values])]


def sample_by_rule(
    sampler: Sampler,
    limits: Limits,
    *,
    count: int | None,
    exact: bool,
    max_angle: str | None,
    max_length: Any,
    tolerance: Any,
    step: Any,
    at: Any,
    parameter: Any,
    landmarks: bool,
    columns: str | Sequence[Column],
) -> Samples:
    """The points that these keywords ask for. They must give at most one rule."""
    rules = {
        "max_angle": max_angle,
        "max_length": max_length,
        "step": step,
        "at": at,
        "tolerance": tolerance,
        "parameter": parameter,
        "landmarks": landmarks or None,
    }
    if count is None and all(rule is None for rule in rules.values()):
        count = DEFAULT_COUNT
    _check_one_rule(exact, count=count, **rules)
    writer = Writer(limits)
    names = columns.replace(",", " ").split() if isinstance(columns, str) else columns
    places = Places(
        count=None if count is None else as_count("count", count),
        exact=bool(exact),
        max_angle=None if max_angle is None else writer.text(max_angle),
        tolerance=None if tolerance is None else _one_number(writer.text(tolerance)),
        max_length=None if max_length is None else _one_number(writer.text(max_length)),
        parameter=None if parameter is None else _parameters(parameter, limits),
        landmarks=bool(landmarks),
        columns=[writer.text(str(name).replace("_", "-")) for name in names],
    )
    if step is not None:
        return _sample_by_step(step, places, sampler, limits)
    if at is not None:
        return _sample_at(at, places, sampler, limits)
    return sampler(places, None)
