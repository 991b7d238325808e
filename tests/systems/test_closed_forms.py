"""The closed forms of ``explain``, evaluated by PARI/GP and typeset by LaTeX."""

import subprocess
from fractions import Fraction

import arcangle
import pytest

CASES = [
    {"curve": "(t, t^3)"},
    {"curve": "(t, t^4 - 3t^2)"},
    {"curve": "(t, t^5 - t^3 + t^4/3)", "domain": "-2,2"},
    {"curve": "(t - t^5/5, 2t^3/3)", "domain": "-1,2"},
    {"curve": "((t - 1/3)^2, (t - 1/3)^5)"},
    {"curve": "(t, 2t^6/15 - t^4/3 + t^2/2)"},
    {"curve": "(t, t^2 + t/3)", "domain": "-1,pi"},
    {"curve": "(t^2 + t, t^2 - 3t, 2t^2)"},
    {"curve": "(t, t^2, t^3)", "domain": "-1,1", "pieces": 3},
    {"curve": "(t^2, t^3)", "domain": "-1,1", "speed": "length"},
    {"curve": "(1/(t + 1), 2/(t + 1))", "speed": "length"},
    {"curve": "(t^3 - 3t, 3t^2)", "speed": "length"},
    {"curve": "(t, (t - sqrt(2)/2)^3 + t^2/CRootOf(x^3 - x - 1, 0))", "domain": "0,sqrt(2)"},
    {"curve": "(t, t^4 - 3t^2)", "domain": "-1,1", "method": "mobius", "knots": ["1/5"]},
    {"curve": "((t + t^3)/(1 + t^4), (t - t^3)/(1 + t^4))", "domain": "-inf,inf"},
    {"curve": "(2cos(t), sin(2t))", "domain": "1/2,4pi/3"},
    {"curve": "(t, 2t)", "knots": ["1/3"]},
    {"curve": "(cos(t), sin(t))"},
    {"curve": "(t, t^3)", "target": "0.8"},
    {"curve": "(cos(t), 1.01sin(t))", "domain": "1/2,4", "target": "0.999"},
    {"path": "M0 0 Q1 1 2 0 Q3 -1 4 0", "target": "0.9"},
    {"path": "M0 0 Q1 1 2 0 L5 5 C6 7 8 1 9 9"},
    {"curve": "(t, t^4)"},
    {"curve": "(t, t^3 - t)", "domain": "-1,2"},
    {"curve": "(t^2 - 1, t^3 - t)", "domain": "-1,1", "method": "mobius"},
    {"curve": "(2cos(t), sin(t))"},
    {"curve": "(t, 1e-20t^2)"},
    {"curve": "(t, 2^(1/3)t^2)", "speed": "length"},
    {"curve": "(t, t^2 + t/3)", "domain": "-1,pi", "speed": "length"},
    {"curve": "(t^2, t^3, t^4)", "speed": "length"},
    {"curve": "(t^2/(1 + t^2), t^3/(1 + t^2))", "speed": "length"},
    {"curve": "(1/(t^2 - 2), 2/(t^2 - 2))", "speed": "length"},
    {"curve": "((1 + cos(t))cos(t), (1 + cos(t))sin(t))", "speed": "length"},
    {"curve": "(cos(t), sin(t))", "speed": "blend", "radius": 2},
    {"curve": "(t, t^2)", "speed": "blend", "radius": 2},
    {"curve": [[0, 0], [13, 27], [41, 5]], "speed": "length"},
    {"curve": [[0, 0], [1, 2], [3, 3], [4, 0]]},
    {"curve": [[903, 875], [957, 117], [11, 396], [954, 308]]},
]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_gp_gives_150_digits(case, tmp_path):
    result = arcangle.reparam(**case, digits=160)
    names = ["mu", "u_original", "u_radical", "u_final"]
    figures = {name: getattr(result, name) for name in names}
    for k, segment in enumerate(result.segments, 1):
        part = f"[{k}]" if len(result.segments) > 1 else ""
        for name in ("T", "S", "Z", "alpha"):
            figures |= {f"{name}{part}[{i}]": x for i, x in enumerate(getattr(segment, name), 1)}
    (tmp_path / "forms.gp").write_text(result.explain("gp"))
    prints = "".join(f"print({name})\n" for name in figures)
    script = (
        f'default(realprecision, 155)\nread("forms.gp");\n{prints}print(default(realprecision))\n'
    )
    run = ["gp", "-q", "-f", "-s", "256M"]
    output = subprocess.run(run, input=script, cwd=tmp_path, capture_output=True, text=True)
    *lines, precision = output.stdout.replace(" E", "e").splitlines()
    assert (output.stderr, 155 <= int(precision) < 175) == ("", True)
    for line, (name, truth) in zip(lines, figures.items(), strict=True):
        if truth.mid.endswith("inf"):
            assert line.lstrip("+") == truth.mid.replace("inf", "oo")
        else:
            error = abs(Fraction(line) - truth.to_fraction())
            assert error <= max(abs(truth.to_fraction()), Fraction(1, 1000)) / 10**150, name


def test_latex_fits_the_page(tmp_path):
    longer = [
        {"curve": "(t, t^4 - 3t^2)", "digits": 300},
        {"curve": "(t^5 + 999t, t^3, 77t^4 + t^2)"},
    ]
    body = "\n".join(arcangle.explain(**case, format="latex") for case in CASES + longer)
    head = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    (tmp_path / "steps.tex").write_text(f"{head}\n{body}\\end{{document}}\n")
    run = ["pdflatex", "-halt-on-error", "-draftmode", "steps.tex"]
    log = subprocess.check_output(run, cwd=tmp_path, text=True, stdin=subprocess.DEVNULL)
    assert "Overfull" not in log
