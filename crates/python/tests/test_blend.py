"""The blended speed takes its radius as a keyword or a key, and a result keeps it."""

import pickle
from fractions import Fraction

import arcangle
import pytest

CURVE = "(t, t^3)"


def test_the_radius_is_given_or_chosen() -> None:
    given = arcangle.reparam(CURVE, speed="blend", radius=0.5, digits=6)
    assert (given.radius, str(given.mu)) == (Fraction(1, 2), "3.42188")
    assert arcangle.reparam({"curve": CURVE, "speed": "blend"}, radius="1/2", digits=6) == given
    assert arcangle.reparam(CURVE, speed="blend").radius == Fraction(6, 5)
    assert arcangle.reparam(CURVE).radius is None
    score = arcangle.score(CURVE, alpha=[0.5], speed="blend", radius=0.5, digits=6)
    assert str(score.u_final) == str(given.u_original)


def test_a_result_keeps_its_radius() -> None:
    result = arcangle.reparam(path="M0 0L4 0Q5 0 5 1", speed="blend", digits=6)
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert copy.segments[0].radius == result.radius
    assert arcangle.verify(copy).ok
    marks = arcangle.sample(copy, at=[0, 0.5, "30deg", result.mu], radius=result.radius)
    assert result.radius is not None
    assert float(marks[1].point[0]) == pytest.approx(float(result.radius) / 2)
    assert marks[3].point == (5, 1)
    with pytest.raises(arcangle.InputError, match="its own radius"):
        arcangle.sample(result, radius=100)


def test_a_wrong_radius_is_refused() -> None:
    with pytest.raises(arcangle.InputError, match="must be positive"):
        arcangle.reparam(CURVE, speed="blend", radius=0)
    with pytest.raises(arcangle.InputError, match="only with the speed `blend`"):
        arcangle.sample({"curve": CURVE, "speed": "length"}, exact=True, radius=1)
    with pytest.raises(arcangle.InputError, match="disagrees with the key"):
        arcangle.reparam({"curve": CURVE, "speed": "blend", "radius": 2}, radius=1)
