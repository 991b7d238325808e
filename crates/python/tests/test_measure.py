"""The measure, and the derivatives of a result, against mpmath and SymPy."""

import pickle
import warnings
from fractions import Fraction

import arcangle
import flint
import mpmath
import numpy as np
import pytest
import sympy

ELLIPSE = "(2cos t, sin t)"


def ellipse_length(t):
    return mpmath.ellipe(t, -3)


@pytest.fixture(scope="module")
def length():
    return arcangle.measure(ELLIPSE, speed="length", digits=60)


def test_proved_queries_take_each_kind_of_exact_number(length):
    with mpmath.workdps(70):
        assert abs(length.total.to_mpf() - ellipse_length(2 * mpmath.pi)) < 1e-58
        for t in (Fraction(5, 4), "5/4", 1.25, mpmath.mpf(1.25), flint.arb(1.25)):
            assert abs(length.amount(t, digits=60).to_mpf() - ellipse_length(1.25)) < 1e-59
        s = ellipse_length(mpmath.mpf(4))
        assert abs(length.parameter(s, digits=60).to_mpf() - 4) < 1e-58
        x, y = length.point(s, 1, digits=60)
        assert abs(y.to_mpf() / x.to_mpf() + mpmath.cot(4) / 2) < 1e-58
        assert length.amount(2 * mpmath.pi, digits=60) == length.total
    assert length.point([[1, 2, 3]], digits=9).shape == (1, 3, 2)
    assert length.amount([], digits=9).shape == (0,)


def test_a_radius_is_honoured(length):
    wide = [flint.arb(1, 1e-6), mpmath.iv.mpf([1 - 1e-6, 1 + 1e-6]), arcangle.Real("1", "1e-6")]
    inner = [length.parameter(s, digits=30) for s in ("0.9999991", "1.0000009")]
    for s in wide:
        low, high = length.parameter(s, digits=30).bounds()
        assert low < inner[0] < inner[1] < high < low + Fraction(2, 10**6)
    # A quarter of the length is at the top.
    x, y = length.point(length.total / 4, digits=60)
    assert abs(x) < Fraction(1, 10**57)
    assert abs(y - 1) < Fraction(1, 10**57)

    turning = arcangle.measure("(t, t^3)")
    with pytest.raises(arcangle.UndecidedError, match="no bound"):
        turning.parameter(flint.arb(0, 1e-9), 1, digits=9)
    with pytest.raises(arcangle.InputError, match="not finite"):
        turning.parameter(flint.arb(0, "inf"), digits=9)


def test_doubles_have_thirteen_digits_through_an_inflection():
    turning = arcangle.measure("(t, t^3)")
    s = np.concatenate([np.geomspace(1e-30, 1, 300), np.linspace(0.5, float(turning.total), 300)])
    t = np.sqrt(np.tan(s) / 3)
    slope = (1 + 9 * t**4) / (6 * t)
    assert np.allclose(turning.parameter(s), t, rtol=1e-13, atol=0)
    assert np.allclose(turning.amount(t[:-1]), s[:-1], rtol=1e-13, atol=0)
    assert np.allclose(turning.point(s), np.column_stack([t, t**3]), rtol=1e-13, atol=0)
    assert np.allclose(turning.point(s, nu=1)[:, 1], 3 * t**2 * slope, rtol=1e-13, atol=0)
    assert turning.point(0, nu=1).tolist() == [np.inf, 0]
    assert turning.parameter(s)[-1] == 1
    assert np.isnan(turning.amount(np.nan))
    assert np.array_equal(turning.parameter(s[::-1])[::-1], turning.parameter(s))


def test_what_makes_no_sense_is_refused(length):
    for call, words in [
        (lambda: length.parameter([1, 10]), "not on the curve"),
        (lambda: length.parameter(-1, digits=5), "not on the curve"),
        (lambda: length.amount(7), "outside the domain"),
        (lambda: length.point(1, 3), "0, 1 or 2"),
        (lambda: length.point(1, side="up"), "left"),
        (lambda: length.point(1, digits=0), "at least 1 digit"),
        (lambda: arcangle.measure(ELLIPSE, speed="blend", radius=0), "positive"),
        (lambda: arcangle.sample("(t, t^2, t^3)", columns="signed_curvature"), "plane"),
        (lambda: arcangle.sample(ELLIPSE, landmarks=True, max_length=1), "not both"),
    ]:
        with pytest.raises(arcangle.InputError, match=words):
            call()
    with pytest.raises(arcangle.LimitError):
        length.point(1, digits=10**9)


def test_a_measure_pickles_and_comes_from_a_result(length):
    assert pickle.loads(pickle.dumps(length)).parameter(1.0) == length.parameter(1.0)
    result = arcangle.reparam("(t, t^3)", speed="blend", radius="1/3", digits=9)
    blend = pickle.loads(pickle.dumps(arcangle.measure(result)))
    assert (blend.total, blend.radius, blend.speed) == (result.mu, Fraction(1, 3), "blend")
    assert arcangle.measure(result, speed="length").radius is None


def test_derivatives_of_a_result_are_those_of_its_formula():
    result = arcangle.reparam("(t, t^3)", digits=6).refine(40)
    z = sympy.Symbol("z")
    r = result.r.to_sympy(z)
    for place in (sympy.Rational(1, 7), sympy.Rational(4, 5)):
        t = result.r(place, digits=40)
        for nu in (1, 2):
            expected = [sympy.diff(f, z, nu).subs(z, place).evalf(45) for f in (r, r**3)]
            found = result(place, nu=nu, digits=30)
            assert all(
                abs(a.to_sympy() / b - 1) < 1e-28 for a, b in zip(found, expected, strict=True)
            )
            assert result.r(float(place), nu=nu) == pytest.approx(float(expected[0]), rel=1e-13)
        product = result.r.inverse(t, 1, digits=30) * result.r(place, nu=1, digits=30)
        assert abs(product - 1) < Fraction(1, 10**27)
        assert abs(result.r.inverse(t, digits=30) - Fraction(str(place))) < Fraction(1, 10**29)
        s = result.mobius(place, digits=40)
        assert abs(result.phi(s, digits=30) - t) < Fraction(1, 10**29)
        assert float(result.speed(place, digits=20)) == pytest.approx(result.speed(float(place)))
    assert str(result.r(0, nu=1, digits=5)) == "inf"
    assert result.p(0.5, 2) == pytest.approx([0, 3], rel=1e-14)
    knot = float(result.Z[1])
    assert result.r(knot, nu=1) == pytest.approx(result.r(knot - 1e-12, nu=1))
    assert result.r(knot, nu=1, side="right") == pytest.approx(result.r(knot + 1e-12, nu=1))


def test_a_long_mpf_without_digits_warns():
    result = arcangle.reparam("(t, t^3)")
    with mpmath.workdps(50):
        with pytest.warns(RuntimeWarning, match="digits=") as caught:
            value = result.r(mpmath.mpf(1) / 3)
        assert value == result.r(1 / 3)
        assert caught[0].filename == __file__
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            result([mpmath.mpf(0.25), Fraction(1, 3)])


def test_sample_takes_the_new_places_and_columns():
    marks = arcangle.sample("(t, t^3)", domain=(-1, 1), landmarks=True, columns="signed_curvature")
    assert [x.kind for x in marks][1:4] == ["max-curvature", "inflection", "max-curvature"]
    assert marks[1].signed_curvature < 0 < marks[3].signed_curvature
    given = arcangle.sample("(t, t^3)", parameter=[Fraction(1, 2), "1"], columns=["d1", "d2"])
    assert given.to_numpy()[:, 1:].tolist() == [
        [0.5, 0.5, 0.125, 1, 0.75, 0, 3],
        [1, 1, 1, 1, 3, 0, 6],
    ]
    steps = arcangle.sample(ELLIPSE, max_length=0.3, max_angle="10deg", tolerance=0.01).to_numpy()
    assert 0.29 < np.hypot(*np.diff(steps[:, 2:], axis=0).T).max() < 0.3
