"""The arguments of the native half, which reads their fields by name."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from . import _native


@dataclass(frozen=True)
class Call:
    """The settings of one call."""

    options: str
    """A JSON object."""
    limits: dict[str, int]
    threads: int
    """0 asks for all cores."""


@dataclass(frozen=True)
class FileSource:
    """A file's bytes, with the texts of the weights and the domain that go with it."""

    content: bytes
    weights: str | None
    domain: str | None


Source: TypeAlias = str | FileSource
"""A curve, as a JSON object or as a file."""


@dataclass(frozen=True, slots=True)
class Amount:
    """One angle or length."""

    text: str
    is_figure: bool = False
    """Whether it is one of our own figures, which count radians without naming that unit."""


@dataclass(frozen=True)
class Places:
    """Where to put points. One rule is given, though the three bounds of a polyline combine."""

    count: int | None = None
    exact: bool = False
    max_angle: str | None = None
    max_length: str | None = None
    tolerance: str | None = None
    step: Amount | None = None
    at: str | Sequence[Amount] | None = None
    parameter: Sequence[str] | None = None
    landmarks: bool = False
    columns: Sequence[str] = ()


# This makes the first real call safe against a fork in another thread.
_native.warm_up(
    Call("", {"": 0}, 0), FileSource(b"", "", ""), Places(at=[Amount("")], parameter=[""])
)
