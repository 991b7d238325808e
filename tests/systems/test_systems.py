"""Scripts in systems that ``make test`` does not need: Mathics3 for Mathematica, and LaTeX."""

import os
import subprocess
from fractions import Fraction

import arcangle
import pytest

CASES = [
    {"curve": "(t, t^3)"},
    {"curve": "(t, t^3)", "domain": "0.1,1", "digits": 40},
    {"curve": "(t, (t-0.9)^19)"},
    {"curve": "(t, (t-2020.3)^3/(t - 2000))", "domain": "2020,2021", "digits": 4},
    {"curve": "(t, (t + 1/3)^4)", "domain": "-2/3,-1/7", "digits": 30},
    {"path": "M0 0 Q1 1 2 0 Q3 -3 4 0 L5 5"},
]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_mathematica_keeps_the_digits(case, tmp_path):
    digits = max(case.get("digits", 15), 15) - 4
    checks = []
    for k, row in enumerate(arcangle.sample(**case | {"digits": 60}, count=5)):
        exact = "{" + ", ".join(str(x.to_fraction()) for x in row.point) + "}"
        for z, places in ((Fraction(k, 4), digits), (k / 4, 10)):
            error = f"Abs[SetPrecision[pr[{z}], 80] - {exact}] - Abs[{exact}]/10^{places}"
            checks.append(f"Print[Max[{error}] <= 0];")
    script = tmp_path / "curve.wl"
    script.write_text(arcangle.reparam(**case).script("mathematica") + "\n".join(checks) + "\n")
    run = [os.environ["MATHICS"], "--quiet", "--file", script]
    output = subprocess.check_output(run, text=True, stdin=subprocess.DEVNULL)
    assert output.split() == ["True"] * len(checks)


def test_latex_fits_the_page(tmp_path):
    longer = [
        {"curve": "(t, t^3)", "pieces": 1200},
        {"curve": "(t, t^4 - 3t^2)", "digits": 300},
        {"curve": "((t + 1e-30)^12/(t^2 + 1), (t - 1/3)^5, t)", "domain": "-1/3,1"},
    ]
    body = "\n".join(arcangle.reparam(**case).script("latex") for case in CASES + longer)
    head = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    (tmp_path / "maps.tex").write_text(f"{head}\n{body}\\end{{document}}\n")
    run = ["pdflatex", "-halt-on-error", "-draftmode", "maps.tex"]
    log = subprocess.check_output(run, cwd=tmp_path, text=True, stdin=subprocess.DEVNULL)
    assert "Overfull" not in log
