"""A uniform map in Python, in its JSON and in SymPy, measured without the library."""

import json
import pickle
from pathlib import Path

import arcangle
import jsonschema
import mpmath
import numpy as np
import pytest
import sympy

SCHEMA = json.loads((Path(__file__).parents[3] / "docs/result.schema.json").read_text())


def test_the_json_alone_gives_the_speed():
    quartic = arcangle.uniform("(t, t^4 - 3t^2)", 1e-9)
    record = json.loads(quartic.to_json())
    jsonschema.validate(record, SCHEMA)
    errors = []
    with mpmath.workdps(40):
        for piece in record["pieces"]:
            flip = 1 if piece["anchor"] == "left" else -1
            z0, z1 = map(mpmath.mpf, piece["z"][::flip])
            x0, x1 = map(mpmath.mpf, piece["x"][::flip])
            falling = [mpmath.mpf(c) for c in reversed(piece["coefficients"])]
            for v in mpmath.linspace(0.01, 1, 30):
                value, slope = mpmath.polyval(falling, v, derivative=True)
                t = x0 + (x1 - x0) * value
                rate = (x1 - x0) / (z1 - z0) * slope / (piece["root"] * v ** (piece["root"] - 1))
                speed = abs(12 * t**2 - 6) / (1 + (4 * t**3 - 6 * t) ** 2) * rate
                errors.append(abs(speed / quartic.mu.to_mpf() - 1))
    assert 0.8 * float(quartic.speed_error) < max(errors) <= float(quartic.speed_error) <= 1e-9


@pytest.mark.parametrize(
    "curve",
    [
        {"curve": "(t^2, t^3)", "domain": "-1/3,sqrt(2)"},
        {"curve": "(cos(t)^3, 2sin(t)^3)", "domain": "0,4"},
        {"curve": "(1/(1 + t^2), 1/(1 + t))", "domain": "0,inf"},
        {"path": "M0 0 C1 2 3 3 4 0 L5 0 L5 0"},
    ],
)
def test_the_script_is_the_map(curve):
    result = arcangle.uniform(curve, 1e-3, speed="length")
    jsonschema.validate(json.loads(result.to_json()), SCHEMA)
    names = {}
    exec(result.script("sympy"), names)
    for z in (0, sympy.Rational(1, 7), sympy.Rational(2, 3), 1):
        point = [float(x) for x in names["p_r"].xreplace({names["z"]: z})]
        assert point == pytest.approx(result(float(z)), abs=1e-12)
        assert float(names["r"].xreplace({names["z"]: z})) == pytest.approx(result.r(float(z)))
    z = np.linspace(0, 1, 2001)
    speeds = np.linalg.norm(result(z, nu=1), axis=1)
    assert np.abs(speeds / float(result.mu) - 1).max() <= float(result.speed_error)


def test_a_map_pickles_and_verifies():
    result = arcangle.uniform("(t, t^3)", "1e-30", speed="blend", radius=2)
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert copy.r("1/3", digits=40) == result.r("1/3", digits=40)
    assert (copy.radius, copy.speed, copy.order) == (2, "blend", 32)
    assert arcangle.verify(result, strict=True)
    assert result.to_sympy().shape == (2, 1)
    with pytest.raises(arcangle.InputError, match="between 0 and 1"):
        arcangle.uniform("(t, t^3)", 2)
    with pytest.raises(arcangle.InputError, match="not a uniform map"):
        arcangle.UniformMap.from_json(arcangle.reparam("(t, t^3)").to_json())
