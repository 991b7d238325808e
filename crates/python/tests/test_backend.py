"""The other functions, against python-flint."""

import json
import random
from pathlib import Path

import arcangle
import flint
import jsonschema
import pytest
import sympy

x = sympy.Symbol("x")
ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def _precision():
    with flint.ctx.workprec(400):
        yield


@pytest.mark.parametrize("seed", range(30))
def test_roots_agree_with_flint(seed):
    rng = random.Random(seed)
    p = flint.fmpz_poly([1])
    for _ in range(3):
        p *= flint.fmpz_poly(
            [rng.randint(-50, 50) for _ in range(rng.randint(1, 5))] + [rng.randint(1, 9)]
        ) ** rng.randint(1, 3)
    theirs = sorted(
        ((z.real, m) for z, m in p.complex_roots() if z.imag == 0), key=lambda root: float(root[0])
    )
    ours = arcangle.roots(sympy.Poly([int(c) for c in reversed(p.coeffs())], x), digits=60)
    assert [root.multiplicity for root in ours] == [m for _, m in theirs]
    assert all(root.value.to_arb().overlaps(z) for root, (z, _) in zip(ours, theirs, strict=True))


@pytest.mark.parametrize("seed", range(12))
def test_integrals_agree_with_flint(seed):
    rng = random.Random(seed)
    a, b, c, d = (rng.randint(1, 20) for _ in range(4))

    def rational(t):
        return (t**3 - a) / ((7 * t - b) ** 2 + c) ** 2

    plain = flint.acb.integral(lambda t, _: rational(t), -1, 2).real
    rooted = flint.acb.integral(
        lambda t, analytic: rational(t) * (t * t + d).sqrt(analytic=analytic), -1, 2
    ).real
    assert arcangle.integrate(rational(x), (-1, 2), digits=60).to_arb().contains(plain)
    assert (
        arcangle.integrate(rational(x) * sympy.sqrt(x * x + d), (-1, 2), digits=60)
        .to_arb()
        .contains(rooted)
    )


def test_the_uniformity_of_a_space_curve_agrees_with_flint():
    def square(t):
        return (36 * t**4 + 36 * t**2 + 4) / (1 + 4 * t**2 + 9 * t**4) ** 2

    mu = flint.acb.integral(lambda t, analytic: square(t).sqrt(analytic=analytic), 0, 1).real
    eta = flint.acb.integral(lambda t, _: square(t), 0, 1).real
    assert arcangle.reparam((x, x**2, x**3), digits=80).u_original.to_arb().contains(mu * mu / eta)


def test_verify_and_score(tmp_path):
    result = arcangle.reparam("(t, t^4 - 3t^2)", digits=25)
    file = tmp_path / "result.json"
    file.write_text(result.to_json())
    assert all(
        arcangle.verify(claims)
        for claims in (
            result,
            result.to_json(),
            file,
            str(file),
            {"curve": result.curve, "T": result.T},
        )
    )
    refuted = arcangle.verify({"curve": "(t, t^3)", "u_final": "0.990"})
    assert (bool(refuted), refuted.findings[0].verdict, refuted.findings[0].units) == (
        False,
        "wrong",
        7,
    )
    score = arcangle.score(result.curve, knots=result.T, z=result.Z, alpha=result.alpha, digits=25)
    assert score.u_final == result.u_final
    assert (
        "taken to mean"
        in arcangle.score(result.curve, knots=[0.707], z=[0.9], alpha=[0.7, 0.4]).notes[0]
    )


def test_sampling_modes():
    assert [
        str(sample.point[1])
        for sample in arcangle.sample(
            "((1 - t^2)/(1 + t^2), 2t/(1 + t^2))", 4, exact=True, digits=3
        )
    ] == ["0", "0.500", "0.866", "1"]
    assert len(arcangle.sample("(t, t^3)", max_angle="10deg")) == 9


def test_results_and_the_fixtures_follow_the_published_schema():
    validator = jsonschema.Draft202012Validator(
        json.loads((ROOT / "docs/result.schema.json").read_text())
    )
    results = [
        arcangle.reparam("(t, 2t)"),
        arcangle.reparam("(t, 1e30t^3)", target=0.999, bounds=True, knots=[0.5]),
        arcangle.reparam(path="M0 0h1A1 1 0 0 1 2 1", pieces=2),
        arcangle.reparam("(t, sqrt(2) t^3)", domain="0,pi", knots=["sqrt(3)"]),
        arcangle.reparam("(1/(1+t^2), t/(2+t^2))", domain="-inf,inf", bounds=True),
        arcangle.reparam("(2cos t, sin t)", continuity="c1", across_joins=True),
    ]
    fixtures = [file.read_text() for file in (ROOT / "tests/data/schema-1").iterdir()]
    assert fixtures
    for text in [result.to_json() for result in results] + fixtures:
        validator.validate(json.loads(text))
    assert not validator.is_valid(json.loads(results[0].to_json()) | {"mu": 0})
