"""Scripts in systems that ``make test`` does not need: Mathics3 for Mathematica, and LaTeX."""

import json
import os
import re
import subprocess
from fractions import Fraction
from pathlib import Path

import arcangle
import pytest

ROOT = Path(__file__).parents[2]

CASES = [
    {"curve": "(3 + cos(t), 2 + sin(t))", "domain": "1/2,7"},
    {"curve": "(t, t^3)"},
    {"curve": "(t, t^3)", "domain": "0.1,1", "digits": 40},
    {"curve": "(t, (t-0.9)^19)"},
    {"curve": "(t, (t-2020.3)^3/(t - 2000))", "domain": "2020,2021", "digits": 4},
    {"curve": "(t, (t + 1/3)^4)", "domain": "-2/3,-1/7", "digits": 30},
    {"path": "M0 0 Q1 1 2 0 Q3 -3 4 0 L5 5"},
    {"curve": "(t, (t - sqrt(2)/2)^4)", "domain": "0,2^(1/3)", "digits": 30},
    {"curve": "(1/(1+t^2), (t+1)/(3+t^4))", "domain": "-inf,inf"},
    {"curve": "(3 + 2cos(t), 2 + sin(t)^3)", "domain": "1/2,7pi/3"},
]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_mathematica_keeps_the_digits(case, tmp_path):
    rows = arcangle.sample(**case | {"digits": 60}, count=5)
    # Exact arguments must keep the digits asked for, and machine numbers ten.
    exact = [(Fraction(k, 4), max(case.get("digits", 15), 15) - 4, rows[k]) for k in range(5)]
    checks = exact + [(float(z), 10, row) for z, _, row in exact]
    prints = "".join(f"Print[InputForm[pr[{z}]]];\n" for z, _, _ in checks)
    script = tmp_path / "curve.wl"
    script.write_text(arcangle.reparam(**case).script("mathematica") + prints)
    run = [os.environ["MATHICS"], "--quiet", "--file", script]
    output = subprocess.check_output(run, text=True, stdin=subprocess.DEVNULL)
    for line, (z, digits, row) in zip(output.splitlines(), checks, strict=True):
        texts = re.sub(r"`[`0-9.]*| ", "", line).replace("*^", "e").strip("{}").split(",")
        for text, truth in zip(texts, (x.to_fraction() for x in row.point), strict=True):
            assert abs(Fraction(text) - truth) <= abs(truth) / 10**digits, (z, line)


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


def compile_table(folder, lines, *options):
    """The log of LaTeX for the table of some curves, in a document without packages."""
    compare = [ROOT / "target/debug/arcangle", "compare", "-", "--format", "latex", *options]
    table = subprocess.check_output(compare, input="\n".join(lines), encoding="utf-8")
    head = r"\documentclass{article}\textwidth=28cm\begin{document}"
    (folder / "table.tex").write_text(f"{head}\n{table}\\end{{document}}\n", encoding="utf-8")
    run = ["pdflatex", "-halt-on-error", "-draftmode", "table.tex"]
    subprocess.run(run, cwd=folder, check=True, capture_output=True, stdin=subprocess.DEVNULL)
    return (folder / "table.log").read_text(errors="replace")


def test_a_long_table_fits_its_pages(tmp_path):
    classics = (ROOT / "tests/data/classics.jsonl").read_text(encoding="utf-8").splitlines()
    assert "Overfull" not in compile_table(tmp_path, classics * 9, "--digits", "5")


def test_a_table_compiles_whatever_its_names_and_formulas_hold(tmp_path):
    signs = [chr(code) for code in [*range(0x400), *range(0x2010, 0x2030), 0x2212, 0x1F600]]
    names = ["".join(signs[i : i + 8]) for i in range(0, len(signs), 8)]
    names += ["[1]", " [1]", "*", r"\end{tabular}", "^^M", "", "w " * 150_000, {"a": [1]}]
    formulas = [
        {"curve": "(θ, θ^12/(1 + θ))", "domain": "sqrt(2)/2,2^(1/3)"},
        {"curve": "(t, 1e-30*t^2)", "speed": "blend"},
        {"curve": "(t, cos(pi/7)*t^2)"},
        {"curve": "(cos t, sin t)", "target": "0.9"},
    ]
    lines = [{"curve": "(t, t^2)", "name": name} for name in names] + formulas + CASES
    log = compile_table(tmp_path, map(json.dumps, lines), "--digits", "2")
    assert "Missing character" not in log
