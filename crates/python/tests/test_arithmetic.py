"""Arithmetic on a ``Real`` encloses the true result, and prints only what that proves."""

import operator
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from typing import Any

import arcangle
import mpmath
import numpy as np
import pytest
import sympy
from arcangle import Real

RESULT = arcangle.reparam("(t, t^3)")
OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv]


def unit(x: Real) -> Fraction:
    return Fraction(10) ** int(Decimal(x.mid).as_tuple().exponent)


def assert_proves(x: Real, truth: Fraction) -> None:
    low, high = x.bounds()
    radius = Fraction(x.rad)
    assert x.to_fraction() - radius <= low <= truth <= high <= x.to_fraction() + radius
    assert radius <= unit(x) / 2


def test_figures_keep_their_digits() -> None:
    finer = arcangle.reparam("(t, t^3)", digits=50)
    assert repr(1 - RESULT.u_final) == "Real(mid='0.003492217625200', rad='5e-16')"
    assert str(RESULT.mu / 128) == "0.009758170096861"
    assert_proves(RESULT.mu / 128, finer.mu.to_fraction() / 128)
    assert_proves(
        RESULT.u_final - RESULT.u_original, (finer.u_final - finer.u_original).bounds()[0]
    )
    assert operator.neg(-RESULT.mu) == abs(-RESULT.mu) == +RESULT.mu == RESULT.mu
    assert str(-RESULT.mu) == f"-{RESULT.mu}"


def test_chains_enclose_every_value_of_their_operands() -> None:
    rng = random.Random(1)

    def draw() -> tuple[Real, Fraction]:
        exponent = rng.randint(-12, 3)
        mantissa = rng.randint(-(10 ** rng.randint(0, 9)), 10 ** rng.randint(0, 9))
        x = Real(f"{mantissa}e{exponent}", f"{rng.randint(0, 5)}e{exponent - 1}")
        return x, rng.choice([*x.bounds(), x.to_fraction()])

    for _ in range(400):
        x, truth = draw()
        for _ in range(6):
            operation = rng.choice(OPERATIONS)
            pairs = [(x, truth), draw() if rng.random() < 0.9 else (x, truth)]
            rng.shuffle(pairs)
            (left, true_left), (right, true_right) = pairs
            if operation is operator.truediv and right.bounds()[0] <= 0 <= right.bounds()[1]:
                continue
            sign = rng.choice([operator.pos, operator.neg, abs])
            x = sign(operation(left, right))
            truth = sign(operation(true_left, true_right))
            assert_proves(x, truth)


def test_a_long_sum_loses_only_what_it_must() -> None:
    total = sum([RESULT.mu] * 1000)
    assert str(total) == "1249.04577239825"
    low, high = total.bounds()
    assert high - low == 2000 * Fraction(RESULT.mu.rad)
    x = RESULT.mu
    for _ in range(200):
        x = x * 7 / Fraction(7)
    assert str(x) == str(RESULT.mu)
    assert x.bounds()[0].denominator < 10**45


def test_cancellation_leaves_no_unproved_digit() -> None:
    assert repr(RESULT.u_final - 0.99650778237) == "Real(mid='4.800e-12', rad='5e-16')"
    nothing = RESULT.mu - RESULT.mu
    assert (nothing.mid, nothing.rad) == ("0", "1e-14")
    assert str(nothing * 10**16) == "0e3"
    with pytest.raises(arcangle.UndecidedError):
        _ = nothing > 0


@pytest.mark.parametrize(
    "tenth", [0.1, Fraction(1, 10), Decimal("0.1"), np.float64(0.1), Real("0.1", "0")], ids=repr
)
def test_exact_operands_stay_exact(tenth: Any) -> None:
    three = Real("3", "0")
    assert repr(three * tenth) == repr(tenth * three) == "Real(mid='0.3', rad='0')"
    assert repr(three / tenth) == "Real(mid='30', rad='0')"
    assert str(tenth / three) == "0.0333333333333333"
    assert repr(tenth / three * np.int64(30) - 1) == "Real(mid='0', rad='0')"
    assert {tenth / three} == {Fraction(1, 30)}


def test_round_is_about_the_true_value() -> None:
    assert repr(round(RESULT.u_final, 3)) == "Real(mid='0.997', rad='0')"
    assert round(RESULT.u_final, 15) == Decimal(RESULT.u_final.mid)
    assert round(RESULT.mu * 1000, -2) == 1200
    assert round(RESULT.mu) == 1
    assert isinstance(round(RESULT.mu), int)
    assert round(Real("0.125", "0"), 2) == 0.12
    # The true value is 1.249…, which the decimal 1.25 would round either way.
    for x, places in [(arcangle.reparam("(t, t^3)", digits=3).mu, 1), (RESULT.mu, 20)]:
        with pytest.raises(arcangle.UndecidedError, match="more digits"):
            round(x, places)


def test_what_has_no_enclosure_raises() -> None:
    for zero in (0, Real("0", "0"), Real("0", "1e-20"), RESULT.mu - RESULT.mu):
        with pytest.raises(ZeroDivisionError):
            RESULT.mu / zero
    with pytest.raises(arcangle.UndecidedError, match="told from zero"):
        1 / Real("0", "1e-20")
    with pytest.raises(OverflowError):
        Real("inf", "0") + 1
    with pytest.raises(ValueError, match="NaN"):
        RESULT.mu * float("nan")
    with pytest.raises(arcangle.LimitError):
        RESULT.mu + Decimal("1e999999999")
    for other in ("1", 1j, None):
        with pytest.raises(TypeError):
            RESULT.mu + other
    assert -Real("inf", "0") == Real("-inf", "0")


def test_a_computed_real_is_a_real() -> None:
    gap = 1 - RESULT.u_final
    assert pickle.loads(pickle.dumps(gap)).bounds() == gap.bounds()
    assert gap == Real(gap.mid, gap.rad)
    assert 0.003 < gap < 0.004
    assert isinstance(gap + mpmath.mpf(1), mpmath.mpf)
    assert isinstance(gap + sympy.Integer(1), sympy.Float)
    assert [str(x) for x in gap * np.array([1, 10])] == ["0.003492217625200", "0.03492217625200"]
    long = arcangle.roots("x^2 - 2", digits=6000)[1].value
    assert len(str(long * long - 1)) > 5990
