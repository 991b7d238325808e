"""A NURBS is the curve at its new speed: it is loaded into SciPy and geomdl, and measured there."""

import pickle
from itertools import pairwise

import arcangle
import numpy as np
import pytest
from geomdl import NURBS
from scipy.interpolate import BSpline

SPLINE = {"points": [[0, 0], [1, 2], [3, 3], [4, 0], [6, -1], [7, 3]], "degree": 3}
SPACE = {"points": [[0, 0, 0], [1, 2, 1], [3, 3, -1], [4, 0, 2]], "weights": [1, 3, 0.5, 2]}
Z = np.linspace(0, 1, 1009)[1:-1] + 1e-7

CURVES = [
    {"curve": "(t, t^2)"},
    {"curve": "(t, t^3)", "domain": "-1,1", "speed": "blend"},
    {"curve": SPLINE, "speed": "length"},
    {"curve": SPACE},
    {"curve": "(t, sqrt(2) t^2)", "domain": "-1/3,pi", "speed": "length"},
    {"curve": "(1/(1+t), 1/(2+t^2))", "speed": "length"},
    {"curve": "(3t/(1+t^3), 3t^2/(1+t^3))", "domain": "0,inf"},
    {"curve": "(2cos t, sin t)", "speed": "length"},
    # A cusp inside, and a repeated control point at an end.
    {"curve": "((t - 1/3)^2, (t - 1/3)^3)"},
    {"path": "M0 0 C0 0 1 1 2 0", "speed": "blend"},
    # A corner, a gap, a point and three degrees.
    {"path": "M0 0 L1 0 L1 0 Q2 1 3 0 M5 5 C6 7 8 8 9 5", "speed": "length"},
]


def jet(nurbs, z):
    """The points and two derivatives, by SciPy."""
    rows = np.c_[nurbs.points * nurbs.weights[:, None], nurbs.weights]
    spline = BSpline(nurbs.knots, rows, nurbs.degree)
    (p, w), (dp, dw), (ddp, ddw) = (np.hsplit(spline(z, k), [-1]) for k in range(3))
    point = p / w
    first = (dp - point * dw) / w
    return point, first, (ddp - 2 * first * dw - point * ddw) / w


def speed(case, radius, first, second):
    length = np.linalg.norm(first, axis=1)
    tangent = first / length[:, None]
    across = second - tangent * (second * tangent).sum(axis=1)[:, None]
    turning = np.linalg.norm(across, axis=1) / length
    kind = case.get("speed", "angular")
    if kind == "blend":
        return np.hypot(turning, length / float(radius))
    return length if kind == "length" else turning


def by_geomdl(nurbs, z):
    curve = NURBS.Curve(precision=30)
    curve.degree = nurbs.degree
    curve.ctrlptsw = np.c_[nurbs.points * nurbs.weights[:, None], nurbs.weights].tolist()
    curve.knotvector = nurbs.knots.tolist()
    return np.array([curve.derivatives(x, 2) for x in z]).transpose(1, 0, 2)


def check_form(nurbs):
    assert list(nurbs) == ["degree", "knots", "points", "weights"]
    assert len(nurbs.knots) == len(nurbs.points) + nurbs.degree + 1
    assert (nurbs.knots[nurbs.degree], nurbs.knots[-1 - nurbs.degree]) == (0, 1)
    assert (np.diff(nurbs.knots) >= 0).all()
    assert (nurbs.weights > 0).all()
    assert float(nurbs.distance) < 1e-13


@pytest.mark.parametrize("case", CURVES, ids=str)
def test_mobius_pieces_keep_the_shape_and_the_bounds(case):
    result = arcangle.reparam(**case, target="0.999", bounds=True)
    nurbs = result.to_nurbs()
    check_form(nurbs)
    lower, upper = map(float, result.speed_bounds)
    for z, (points, *derivatives) in [(Z, jet(nurbs, Z)), (Z[::50], by_geomdl(nurbs, Z[::50]))]:
        np.testing.assert_allclose(points, result(z), atol=1e-12, rtol=0)
        speeds = speed(case, result.radius, *derivatives)
        np.testing.assert_allclose(speeds, result.speed(z), rtol=1e-7)
        assert lower <= speeds.min() <= speeds.max() <= upper


@pytest.mark.parametrize("case", [*CURVES, {"curve": "(cos t, sin t)"}], ids=str)
def test_a_uniform_nurbs_has_the_shape_and_a_constant_speed(case):
    uniform = arcangle.uniform(**case, error=1e-5)
    nurbs = uniform.to_nurbs()
    check_form(nurbs)
    assert nurbs.degree <= 25
    for z, (points, *derivatives) in [(Z, jet(nurbs, Z)), (Z[::200], by_geomdl(nurbs, Z[::200]))]:
        np.testing.assert_allclose(points, uniform(z), atol=1e-12, rtol=0)
        speeds = speed(case, uniform.radius, *derivatives)
        assert abs(speeds / float(uniform.mu) - 1).max() <= 1e-5


def test_scipy_gets_a_polynomial_curve_and_its_map():
    uniform = arcangle.uniform(SPLINE, speed="length", error=1e-8)
    curve = uniform.to_scipy()
    r = uniform.to_scipy("r")
    given = BSpline([0, 0, 0, 0, 1 / 3, 2 / 3, 1, 1, 1, 1], SPLINE["points"], 3)
    assert (r(0), r(1)) == (0, 1)
    np.testing.assert_allclose(curve(Z), given(r(Z)), atol=1e-13, rtol=0)
    for velocity in (curve(Z, 1), given(r(Z), 1) * r(Z, 1)[:, None]):
        assert abs(np.linalg.norm(velocity, axis=1) / float(uniform.mu) - 1).max() <= 1e-8

    path = arcangle.uniform(**CURVES[-1], error=1e-6)
    np.testing.assert_allclose(path.to_scipy("r")(Z), path.r(Z), atol=1e-13, rtol=0)
    polyline = arcangle.reparam(path="M0 0 L3 4 L3 9", speed="length").to_scipy()
    np.testing.assert_allclose(polyline([0.25, 0.5, 1]), [[1.5, 2], [3, 4], [3, 9]])


@pytest.mark.parametrize(
    ("export", "cause"),
    [
        (lambda: arcangle.reparam("(t, t^2)").to_scipy(), "to_nurbs"),
        (lambda: arcangle.reparam("(t, t^2)").to_scipy("r"), "uniform"),
        (lambda: arcangle.reparam("(t, t^2)").to_scipy("phi"), "p_r"),
        (lambda: arcangle.reparam("(t, t^3)").to_nurbs(), "--speed blend.*--method mobius"),
        (lambda: arcangle.uniform("(t, t^3)", error=0.1).to_nurbs(), "blend.*--method mobius"),
        (lambda: arcangle.uniform("(t, t^3)", error=0.1).to_scipy("r"), "radical"),
        (lambda: arcangle.uniform("(2cos t, sin t)", error=0.1).to_scipy("r"), "chart"),
        (lambda: arcangle.uniform("(t, t^2)", error=1e-20).to_nurbs(), "doubles"),
        (lambda: arcangle.uniform("(t, t^2)", error=1e-20).to_scipy("r"), "doubles"),
        (lambda: arcangle.reparam("(t + 1e20, t^2)").to_nurbs(), "doubles"),
        (lambda: arcangle.reparam("(1e400 t, 1e400 t^2)").to_nurbs(), "doubles"),
    ],
)
def test_what_cannot_be_handed_over_is_refused(export, cause):
    with pytest.raises(arcangle.InputError, match=cause):
        export()


def test_a_nurbs_is_a_curve_again_and_pickles():
    result = arcangle.reparam("(t, t^2)", pieces=5)
    nurbs = pickle.loads(pickle.dumps(result.to_nurbs()))
    assert nurbs.degree == 2
    assert float(nurbs.distance) < 1e-15
    again = arcangle.reparam(nurbs)
    assert float(again.u_original) == pytest.approx(float(result.u_final), rel=1e-13)


def test_weights_stay_within_doubles_along_a_long_path():
    path = "M0 0" + " c0.01 0 0.02 0 1 1" * 90
    result = arcangle.reparam(path=path, speed="length")
    nurbs = result.to_nurbs()
    assert all(1e-200 < weight < 1e200 for weight in nurbs.weights)
    assert any("weights" in note for note in nurbs.notes)
    middles = np.array([(a + b) / 2 for a, b in pairwise(np.unique(nurbs.knots))])
    np.testing.assert_allclose(jet(nurbs, middles)[0], result(middles), atol=1e-9, rtol=0)
