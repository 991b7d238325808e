"""A program written against the first release. It is never edited, and must keep passing."""

import pickle
from fractions import Fraction

import arcangle
import numpy as np
import pytest
import sympy


def test_a_curve():
    t = sympy.Symbol("t")
    result = arcangle.reparam((t, t**3), domain=(0, 1), digits=20, bounds=True)
    assert result.u_final == arcangle.Real("0.99650778237480040617", "2e-21")
    assert (result.curve, result.domain, result.multiplicity) == ("(t, t^3)", (0, 1), (1, 0, 0))
    assert result.exact_knots[1][0] == "27*t^4 - 1"
    assert result.mu.bounds()[0] < Fraction("1.24904577239825442582991708") < result.mu.bounds()[1]
    assert float(result.speed_bounds[0]) < result.speed(0.5) < float(result.speed_bounds[1])
    z = np.linspace(0, 1, 5)
    assert abs(result(z)[:, 0] - result.phi(result.mobius(z))).max() < 1e-14
    assert float(result.r.to_sympy(t).subs(t, 0.5)) == pytest.approx(result.r(0.5))
    names = {}
    exec(result.script("sympy"), names)
    assert names["p_r"][1] == names["r"] ** 3
    assert arcangle.verify(pickle.loads(pickle.dumps(result)))


def test_splines_and_the_other_jobs():
    spline = {"degree": 2, "points": [[0, 0], [1, 2], [3, 2], [4, 0]], "name": "arch"}
    result = arcangle.reparam(spline, target=0.999, continuity="c1", digits=6)
    assert (str(result.mu), len(result.segments), len(result.share)) == ("2.21430", 2, 2)
    assert arcangle.sample(spline, 3, exact=True).to_numpy()[-1].tolist() == [1, 1, 4, 0]
    assert f"{arcangle.roots('x^2 - 2', (0, 2))[0].value:.3f}" == "1.414"
    assert str(arcangle.integrate("sqrt(4 - x^2)", (0, 2), digits=6)) == "3.14159"
    score = arcangle.score("(t, t^4 - 3t^2)", knots=[0.707], z=[0.9], alpha=[0.7, 0.4], digits=6)
    assert score.u_final.mid == "0.986731"
    with pytest.raises(arcangle.LimitError):
        arcangle.reparam("(t, t^3)", limits={"degree": 2})
