"""``compare``, with its result."""

import inspect
from dataclasses import dataclass
from typing import Any

from . import _native
from ._api import _curve_and_options, reparam
from ._options import Settings
from ._result import Result


@dataclass(frozen=True)
class Comparison:
    """One curve with Möbius pieces only, by the paper's method, and with each continuous speed."""

    mobius_only: Result
    radical: Result
    c1: Result
    c1_near: Result

    def summary(self) -> dict[str, Any]:
        """The uniformities and the pieces as plain values: a row for ``pandas.DataFrame``."""
        return {
            "curve": self.radical.summary()["curve"],
            "u_original": float(self.radical.u_original),
            "u_mobius_only": float(self.mobius_only.u_final),
            "u_final": float(self.radical.u_final),
            "u_c1": float(self.c1.u_final),
            "u_c1_near": float(self.c1_near.u_final),
            "pieces_mobius_only": self.mobius_only.pieces,
            "pieces": self.radical.pieces,
            "pieces_c1": self.c1.pieces,
            "pieces_c1_near": self.c1_near.pieces,
        }


def compare(curve: Any = None, **options: Any) -> Comparison:
    """The results of ``reparam`` under each kind of map.

    It takes the keywords of ``reparam``, but for ``method``, ``continuity`` and ``bounds``.
    """
    # This raises TypeError for a keyword that reparam does not have.
    inspect.signature(reparam).bind(curve, **options)
    settings = Settings(options.pop("limits", None), options.pop("threads", None))
    about_curve = {key: options.pop(key, None) for key in ("weights", "domain", "path", "file")}
    source, written = _curve_and_options(settings, curve, about_curve, options)
    results = _native.compare(settings.call(**written), source)
    return Comparison(*(Result(native, settings.limits.given) for native in results))
