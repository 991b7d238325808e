"""Proofs in the checker itself. With ``ALL=1``, also the reference curves and 30 random cubics."""

import json
import os
import random
import re
import subprocess
from decimal import Decimal
from pathlib import Path

import arcangle
import pytest

ROOT = Path(__file__).parents[2]

SUCCESS = "All claims are proved."
LAST_LINE = "Print Assumptions all_claims.\n"
POSITIVE = "has_speed speed p r (z i) (z (S i)) x y /\\ 0 < y"
NO_BETTER = "uniformity (speed q) <= u_final"
AFFINE = "r x = affine x"

CASES = [
    {"curve": "(t, t^4 - 3t^2)", "target": "0.999", "knots": ["1/3", "2^(-1/3)"]},
    {"curve": "(t, (t - sqrt(2)/2)^4)"},
    {"curve": "(t, t^2, t^3/(t + 2))", "domain": "-1/2,1"},
    {"curve": "(t^2, t^3)", "domain": "-1,1/3", "speed": "length"},
    {"curve": "(t^3, 2t^3)", "domain": "-1,1", "knots": ["sqrt(2)/2"]},
    {"curve": [[903, 875], [957, 117], [11, 396], [954, 308]]},
    {"curve": "(t^2, t^3)", "domain": "-1,2", "knots": ["1"]},  # It stands still inside a piece.
    {"curve": "(t, t^3)", "speed": "blend"},
]

# The references that take the checker too long.
BEYOND = {"near cusp", "degree 10", "degree 20"}


def more_cases():
    references = json.loads((ROOT / "tests/data/curves.json").read_text())
    for case in (x for x in references if x["name"] not in BEYOND):
        yield {key: case[key] for key in ("curve", "domain", "speed")}
    draw = random.Random(3).randint
    for _ in range(30):
        yield {"curve": [[draw(0, 1000), draw(0, 1000)] for _ in range(4)]}


def check(text, folder):
    (folder / "claims.v").write_text(text)
    run = ["coqc", "claims.v"]
    return subprocess.run(run, cwd=folder, capture_output=True, text=True, timeout=900)


def without_axioms(text):
    """A file without its last line, which takes as long as a small proof."""
    assert text.endswith(LAST_LINE)
    return text.removesuffix(LAST_LINE)


def accept(text, folder):
    run = check(text, folder)
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout


def reject(text, folder):
    """The statement must be well formed, so that it is the proof that fails."""
    run = check(text, folder)
    assert run.returncode == 1
    assert int(re.search(r"line (\d+)", run.stderr)[1]) > statement(text).count("\n")
    assert SUCCESS not in run.stdout


def statement(text):
    """What a reader audits."""
    return text.partition("-- Proofs --")[0].rpartition("(*")[0]


def spoiled(text, right, wrong):
    """The file with one change in its statement, where `right` is a pattern."""
    audited = statement(text)
    changed, count = re.subn(right, wrong, audited)
    assert count == 1
    return changed + text.removeprefix(audited)


def prove_figures(case, folder):
    """Checks a result's file, which must claim what the result prints. Returns its statement."""
    result = arcangle.reparam(**case, digits=6)
    text = result.prove()
    printed = {name: getattr(result, name) for name in ("u_original", "u_radical", "u_final")}
    printed |= {f"z {i}": z for i, z in enumerate(result.Z[1:-1], 1)}
    printed |= {f"alpha {i}": alpha for i, alpha in enumerate(result.alpha)}
    for name, value in printed.items():
        claim = re.search(rf"Rabs \({name} - (\S+)\) <= (\S+) ", statement(text))
        decimal = Decimal(str(value))
        assert Decimal(claim[1]) == decimal
        assert Decimal(claim[2]) < Decimal(10) ** (decimal.adjusted() - 5)
    assert SUCCESS in accept(without_axioms(text), folder)
    return statement(text)


@pytest.mark.parametrize("case", [*CASES, *(more_cases() if os.getenv("ALL") else ())], ids=str)
def test_the_checker_accepts_the_theorem(case, tmp_path):
    claims = prove_figures(case, tmp_path)
    assert "is_bijection r 0 1" in claims
    assert (POSITIVE in claims and NO_BETTER in claims) != (AFFINE in claims)


@pytest.mark.parametrize("knots", [None, ["1/5"]], ids=["zeros as knots", "zeros inside pieces"])
def test_mobius_pieces_are_the_best_but_keep_the_zeros(knots, tmp_path):
    case = {"curve": "(t, t^4 - 3t^2)", "domain": "-1/2,1", "method": "mobius", "knots": knots}
    claims = prove_figures(case, tmp_path)
    assert "y = 0 <-> poly g (r x) = 0" in claims
    assert NO_BETTER in claims
    assert POSITIVE not in claims


def test_a_curve_that_keeps_its_parameter_is_proved_to_reach_the_target(tmp_path):
    case = {"curve": "(t, t^4 - 3t^2)", "domain": "-1,1", "target": "0.3"}
    claims = prove_figures(case, tmp_path)
    assert AFFINE in claims
    assert NO_BETTER not in claims
    text = arcangle.prove(**case, digits=6)
    reject(spoiled(text, r"\(3/10\) <= u_original", "(9/10) <= u_original"), tmp_path)


def test_the_paper_s_file_ends_with_no_axiom_of_ours(tmp_path):
    text = (ROOT / "snapshots/paper.v").read_text()
    assert not re.search(r"\b(Admitted|admit|Axiom|Parameter|Hypothesis|Variable|Context)\b", text)
    assert "Theorem all_claims : Curve1.claims /\\ Curve2.claims" in text
    success, _, axioms = accept(text, tmp_path).partition("Axioms:")
    assert SUCCESS in success
    libraries = r"(ClassicalDedekindReals|FunctionalExtensionality|[US]int63|PArray|Prim|Float)"
    names = re.findall(r"^(\S+)\s+:", axioms, re.MULTILINE)
    assert [name for name in names if not re.match(libraries, name)] == ["classic"]


def test_the_file_s_r_is_the_result_s(tmp_path):
    """The checker evaluates its own r beside a zero on either side, and on a Möbius piece."""
    result = arcangle.reparam("(t, t^3)", domain="-1/4,1", digits=6)
    text = without_axioms(result.prove())
    for i, z in enumerate(["0.1", "0.4", "0.8"]):
        text += f"""
Goal Rabs (r {z} - ({result.r(float(z)):.8f})) <= 1e-5.
Proof.
  pose proof (proj1 t2_root). pose proof z_1_in. pose proof z_2_in. pose proof alpha_{i}_in.
  destruct admissible as [(Start & Finish & _) _]. change (z 3 = 1) in Finish.
  destruct (proj2 r_follows {i}%nat ltac:(unfold N; lia)) as (_ & _ & ->); [| lra].
  cbv [from_unit to_unit lerp radical mobius]. rewrite ?Start, ?Finish. expand.
  rewrite root_of_positive by interval. expand. interval.
Qed.
"""
    accept(text, tmp_path)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (r"Definition r x := .*", "Definition r (x : R) := x."),
        (r"Definition r x := any_r s z alpha", "Definition r x := any_r s z (fun _ => 1/2)"),
        (r"Definition alpha i := .*", "Definition alpha (i : nat) := 42."),
        (r"Definition alpha i := (.*)\.", r"Definition alpha i := \1 + 1e-9."),
        (r"Definition z i := .*", "Definition z (i : nat) := -7."),
        (r"Definition z i := .*", "Definition z i := s i."),
        (r"nth_root \(S m\) x", "nth_root m x"),
        (r"u_final - 0\.996508", "u_final - 0.996507"),
        (r"alpha 1 - 0\.643207", "alpha 1 - 0.643208"),
        (r"z 1 - 0\.418556", "z 1 - 0.418555"),
        (r"t\^3\]", "t^4]"),
    ],
)
def test_a_spoiled_statement_fails(right, wrong, tmp_path):
    reject(spoiled(arcangle.prove("(t, t^3)", digits=6), right, wrong), tmp_path)


@pytest.mark.parametrize(
    ("name", "wrong", "refutation"),
    [
        (
            "alpha",
            "(i : nat) := 42",
            "destruct Admissible as [_ K]. specialize (K 0%nat Zero). cbv [alpha] in K",
        ),
        ("z", "(i : nat) := -7", "destruct Admissible as [[K _] _]. cbv [z] in K"),
        ("r", "(x : R) := x", "assert (K := Knots 1%nat One). cbv [r knot nth T] in K"),
    ],
)
def test_the_claims_are_false_of_a_wrong_map(name, wrong, refutation, tmp_path):
    """So it is not just our script that fails: no other could succeed."""
    text = arcangle.prove("(t, t^3)", digits=6)
    text = statement(spoiled(text, rf"Definition {name} . := .*", f"Definition {name} {wrong}."))
    text += f"""
Goal ~ claims.
Proof.
  intros H. unfold claims in H. decompose [and] H. clear H.
  assert (Zero : (0 < N)%nat) by (unfold N; lia). assert (One : (1 < N)%nat) by (unfold N; lia).
  assert (Admissible : is_admissible N z alpha) by assumption.
  assert (Knots : for_pieces N (fun i => r (z i) = knot i)) by assumption.
  assert (Digits : Rabs (z 1 - 0.418556) <= 5e-7) by assumption. apply Rabs_le_between in Digits.
  {refutation}. lra.
Qed.
"""
    accept(text, tmp_path)
