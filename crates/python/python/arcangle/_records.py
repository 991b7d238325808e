"""The plain results of the functions other than ``reparam``."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, overload

import numpy as np
from numpy.typing import NDArray

from ._real import Real, optional_real, real

if TYPE_CHECKING:
    from ._native import Enclosure, Point, Points


@dataclass(frozen=True)
class Root:
    """A real root of a polynomial."""

    value: Real
    multiplicity: int


@dataclass(frozen=True, slots=True)
class Sample:
    """One point, with the number of gaps in the curve before it, and the ``columns`` asked for."""

    z: Real
    t: Real
    point: tuple[Real, ...]
    subpath: int
    tangent: tuple[Real, ...] | None = None
    curvature: Real | None = None
    amount: Real | None = None
    signed_curvature: Real | None = None
    d1: tuple[Real, ...] | None = None
    d2: tuple[Real, ...] | None = None
    kind: str | None = None
    """What a landmark is, such as ``"inflection"``."""


@dataclass(frozen=True)
class Samples(Sequence[Sample]):
    """The points of ``sample``, in order."""

    _samples: tuple[Sample, ...]
    notes: tuple[str, ...]

    def __len__(self) -> int:
        return len(self._samples)

    @overload
    def __getitem__(self, index: int) -> Sample: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Sample]: ...
    def __getitem__(self, index: int | slice) -> Sample | Sequence[Sample]:
        return self._samples[index]

    def __repr__(self) -> str:
        return f"<arcangle.Samples: {len(self)} points>"

    def to_numpy(self) -> NDArray[np.float64]:
        """One row for each point: z, t and the coordinates, and then any tangent, curvature,
        amount, signed curvature, d1 and d2, in that order."""
        return np.array([[float(x) for x in _row(sample) if x is not None] for sample in self])


def _row(x: Sample) -> tuple[Real | None, ...]:
    first = (x.z, x.t, *x.point, *(x.tangent or ()), x.curvature, x.amount)
    return (*first, x.signed_curvature, *(x.d1 or ()), *(x.d2 or ()))


def _optional_vector(coordinates: "list[Enclosure] | None") -> tuple[Real, ...] | None:
    return None if coordinates is None else tuple(map(real, coordinates))


def _sample(point: "Point") -> Sample:
    return Sample(
        z=real(point["z"]),
        t=real(point["t"]),
        point=tuple(map(real, point["coordinates"])),
        subpath=point["subpath"],
        tangent=_optional_vector(point["tangent"]),
        curvature=optional_real(point["curvature"]),
        amount=optional_real(point["amount"]),
        signed_curvature=optional_real(point["signed_curvature"]),
        d1=_optional_vector(point["d1"]),
        d2=_optional_vector(point["d2"]),
        kind=point["kind"],
    )


def samples(native: "Points") -> Samples:
    """The points that the native half returns."""
    return Samples(tuple(map(_sample, native["points"])), tuple(native["notes"]))


class Explanation(str):
    """The text of ``explain``. Jupyter shows it with its formulas typeset."""

    _markdown: str | None = None

    def __repr__(self) -> str:
        return str(self)

    def _repr_markdown_(self) -> str | None:
        return self._markdown
