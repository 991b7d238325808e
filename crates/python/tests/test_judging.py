"""Maps and claims as SymPy holds them."""

from pathlib import Path
from typing import Any

import arcangle
import mpmath
import pytest
import sympy

CURVE = "(t, t^3)"
z, t = sympy.symbols("z t")
QUARTER = sympy.Rational(1, 4)


def test_a_piecewise_is_scored_as_an_object_and_as_text(tmp_path: Path) -> None:
    r = sympy.Piecewise((sympy.sqrt(z) / 2, z <= QUARTER), ((1 + 2 * z) / 3, True))
    score = arcangle.score(CURVE, map=r, bounds=True)

    def speed(x: Any) -> Any:
        value, slope = (x**0.5 / 2, x**-0.5 / 4) if x < 0.25 else ((1 + 2 * x) / 3, 2 / 3)
        return 6 * value / (1 + 9 * value**4) * slope

    amount, energy = (mpmath.quad(lambda x, n=n: speed(x) ** n, [0, 0.25, 1]) for n in (1, 2))
    assert float(score.u_final) == pytest.approx(float(amount**2 / energy), abs=1e-12)
    assert [(x.kind, x.z_from, x.size) for x in score.flaws] == [("jump", 0.25, 0.25)]
    assert score.speed_bounds is not None
    assert float(score.speed_bounds[0]) == pytest.approx(0.4, abs=1e-6)
    assert arcangle.verify(score, strict=True)

    (tmp_path / "r.txt").write_text(str(r))
    others = [
        arcangle.score(CURVE, map=sympy.latex(r)),
        arcangle.score(CURVE, map=sympy.Mul(2, r, evaluate=False) / 2),
        arcangle.score(CURVE, map_file=tmp_path / "r.txt"),
        arcangle.score({"curve": CURVE, "map": sympy.Lambda(z, r)}),
    ]
    assert {str(other.u_final) for other in others} == {str(score.u_final)}


@pytest.mark.parametrize(
    ("curve", "options"),
    [
        ("(t, t^4 - 3t^2)", {"domain": (-1, sympy.pi)}),
        ("(t, (t^2 - 2)^4)", {"domain": (1, 2)}),
        ("(cos(t) + cos(2t)/3, sin(t) + sin(2t)/3)", {"domain": (1, 5)}),
        ("(1/(1 + t^2), t/(1 + t^4))", {"domain": (0, sympy.oo)}),
        ("(t^2, t^3)", {"domain": (-1, 1), "speed": "length"}),
    ],
)
def test_a_result_s_map_reads_back(curve: str, options: dict[str, Any]) -> None:
    result = arcangle.reparam(curve, **options)
    positive = sympy.Symbol("z", positive=True)
    for r in (result.r, result.r.to_sympy(), str(result.r.to_sympy()), result.r.to_sympy(positive)):
        score = arcangle.score(curve, map=r, **options)
        assert float(score.u_final) == pytest.approx(float(result.u_final), abs=1e-13)
        assert score.flaws == ()


def test_other_maps_and_stray_keywords_are_refused_by_name() -> None:
    for r, name in ((sympy.sin(z), "sin"), (sympy.erf(z), "erf"), (sympy.Max(z, QUARTER), "Max")):
        with pytest.raises(arcangle.InputError, match=name):
            arcangle.score(CURVE, map=r)
    for keywords in (
        {},
        {"map": z, "alpha": 0.5},
        {"map": z, "z": 0.5},
        {"alpha": 0.5, "bounds": True},
    ):
        with pytest.raises(arcangle.InputError):
            arcangle.score(CURVE, **keywords)


def test_claims_may_be_sympy_s() -> None:
    claims = {
        "curve": CURVE,
        "map": sympy.sqrt(z),
        "u_final": sympy.Symbol("u") > sympy.Rational(2, 3),
        "omega": 6 * sympy.Abs(t) / (9 * t**4 + 1),
        "mu": sympy.pi / 2 - sympy.atan(sympy.Rational(1, 3)),
    }
    verification = arcangle.verify(claims)
    assert [x.verdict for x in verification.findings] == ["correct", "correct", "undecided"]
    assert verification.findings[2].agreeing_digits
    assert verification
    assert not arcangle.verify(claims, strict=True)


def test_an_off_claim_has_its_remarks() -> None:
    claims = {"curve": "(t, t^3/(10t + 1))", "u_original": "0.981", "u_final": "0.99"}
    verification = arcangle.verify(claims)
    remarks = [(x.truncated, x.overstates) for x in verification.findings]
    assert remarks == [(True, False), (False, True)]
    assert "overstates" in verification.summary
