import arcangle
import pytest
import sympy


@pytest.mark.parametrize(
    "case",
    [{"curve": "(t, t^2)"}, {"curve": "(t, t^3)"}, {"curve": "(t, t^2)", "speed": "length"}],
    ids=str,
)
def test_sympy_evaluates_the_exact_figures(case):
    result = arcangle.reparam(**case, digits=25)
    names = {}
    exec(result.explain("sympy"), names)
    pairs = [(names[key], getattr(result, key)) for key in ("mu", "u_original")]
    for exact, truth in [
        *pairs,
        (names["alpha"][0], result.alpha[0]),
        (names["T"][1], result.T[1]),
    ]:
        assert not exact.atoms(sympy.Float)
        assert abs(exact.evalf(22) - truth.to_sympy()) < 1e-19


@pytest.mark.parametrize(
    ("case", "name", "value"),
    [
        ({"curve": "(t, t^3)"}, "alpha[0]", "4 - 2*sqrt(3)"),
        ({"curve": [[0, 0], [1, 2], [3, 3], [4, 0]]}, "mu", "3*pi/4"),
        ({"curve": "(t^2, t^3)", "speed": "length"}, "mu", "(13*sqrt(13) - 8)/27"),
        ({"curve": "(3t^2, t^3 - 3t)", "speed": "length"}, "u_original", "20/21"),
    ],
    ids=str,
)
def test_sympy_gets_the_simplified_value(case, name, value):
    names = {}
    exec(arcangle.explain(**case, format="sympy"), names)
    assert eval(name, names) == sympy.sympify(value)


def test_an_explanation_is_text_that_jupyter_typesets():
    text = arcangle.explain("(t, t^3)", digits=4)
    assert "t₁ = 27^(-1/4) ≐ 0.4387" in repr(text)
    assert r"$\displaystyle \mu  = \arctan(3) \doteq 1.249$" in text._repr_markdown_()
    assert arcangle.explain("(t, t^3)", "gp")._repr_markdown_() is None


def test_a_result_keeps_its_options():
    result = arcangle.reparam("(t, t^3)", digits=6)
    assert arcangle.prove(result) == arcangle.prove("(t, t^3)", digits=6)
    with pytest.raises(arcangle.InputError, match="its own target"):
        arcangle.prove(result, target=0.999)
