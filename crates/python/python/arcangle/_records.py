"""The plain results of the functions other than ``reparam``."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, overload

import numpy as np
from numpy.typing import NDArray

from ._real import Real, real

if TYPE_CHECKING:
    from ._native import Point, Points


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
        """One row for each point: z, t, the coordinates, and any tangent, curvature and amount."""
        rows = ((x.z, x.t, *x.point, *(x.tangent or ()), x.curvature, x.amount) for x in self)
        return np.array([[float(x) for x in row if x is not None] for row in rows])


def _sample(point: "Point") -> Sample:
    tangent = point["tangent"]
    curvature = point["curvature"]
    amount = point["amount"]
    return Sample(
        z=real(point["z"]),
        t=real(point["t"]),
        point=tuple(map(real, point["coordinates"])),
        subpath=point["subpath"],
        tangent=None if tangent is None else tuple(map(real, tangent)),
        curvature=None if curvature is None else real(curvature),
        amount=None if amount is None else real(amount),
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
