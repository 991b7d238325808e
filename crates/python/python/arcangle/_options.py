"""The keywords that are options. Each is honoured or refused, and ``None`` means not given."""

import json
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

from . import _native
from ._call import Call
from ._errors import InputError
from ._limits import GivenLimits, Limits, as_count
from ._text import ListWriter

Method: TypeAlias = Literal["radical", "mobius"]
Continuity: TypeAlias = Literal["c0", "c1", "c1-near"]
Speed: TypeAlias = Literal["angular", "length", "blend"]
Integrator: TypeAlias = Literal["closed-form", "quadrature", "series"]
Isolation: TypeAlias = Literal["descartes", "sturm"]

_FLAGS = ("bounds", "across_joins")
_COUNTS = ("digits", "pieces")
_NUMBERS = (*_COUNTS, "target", "knots", "radius")

_MAX_THREADS = 1024
_ALL_CORES = 0


class Settings:
    """The limits and the threads of one call."""

    def __init__(self, limits: GivenLimits, threads: int | None = None) -> None:
        self.limits = Limits(limits)
        if threads is not None and not 1 <= threads <= _MAX_THREADS:
            raise InputError(f"threads must be from 1 to {_MAX_THREADS}")
        self._threads = threads or _ALL_CORES

    def written(self, options: Mapping[str, Any]) -> dict[str, bool | int | str]:
        """The options that are given, as values of JSON. Writing them again changes nothing."""
        values: dict[str, bool | int | str] = {}
        for name, value in options.items():
            if value is None:
                continue
            if name in _FLAGS:
                values[name] = bool(value)
            elif name in _COUNTS:
                values[name] = as_count(name, value)
            else:
                values[name] = ListWriter(self.limits).items(value)
        return values

    def call(self, **options: Any) -> Call:
        """These settings and some options, for the native half."""
        text = json.dumps(self.written(options), ensure_ascii=False)
        return Call(text, self.limits.given, self._threads)

    def _agrees(self, name: str, given: bool | int | str, own: Any) -> bool:
        """Whether a written option has the value that a JSON record holds for it."""
        if own is None:
            return False
        own_text = ListWriter(self.limits).items(own)
        if name in _NUMBERS:
            return _native.same_numbers(self.call(), str(given), own_text)
        if name == "domain":
            return _native.same_range(self.call(), str(given), own_text)
        return bool(given == own)

    def check_against_result(self, keywords: Mapping[str, Any], own: Mapping[str, Any]) -> None:
        """Refuses any keyword that differs from what a result was computed with."""
        for name, value in keywords.items():
            if value is None:
                continue
            if name not in own or not self._agrees(
                name, self.written({name: value})[name], own[name]
            ):
                raise InputError(f"a result has its own {name}; pass that to reparam")

    def check_against_dict(self, written: Mapping[str, Any], record: Mapping[str, Any]) -> None:
        """Refuses any written keyword that an option in a curve's dict would override."""
        own = dict(record)
        if "points" in own or "control_points" in own:
            # These are the spline's knots, and not the map's.
            own.pop("knots", None)
        if isinstance(nested := own.get("options"), Mapping):
            own.update(nested)
        for name, value in written.items():
            # A target and a number of pieces replace each other.
            rivals = ("target", "pieces") if name in ("target", "pieces") else (name,)
            key = next((key for key in rivals if key in own), None)
            if key is not None and not self._agrees(name, value, own.get(name)):
                raise InputError(
                    f"the keyword {name} disagrees with the key `{key}` of the dict; give only one"
                )
