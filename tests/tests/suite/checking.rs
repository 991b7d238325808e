//! What `explain` and `prove` write and refuse. Other systems run them in `tests/systems` and `tests/proofs`.

mod closed_forms;

use arcangle::{ErrorKind, Notation, Options, Proof};
use arcangle_tests::request;

fn explained(text: &str) -> String {
    request(text, &Options::new().digits(4)).explain(Notation::Text).unwrap()
}

#[test]
fn small_cases_read_as_a_person_would_write_them() {
    for (curve, line) in [
        ("(t, t^3)", "t₁ = 27^(-1/4) ≐ 0.4387"),
        ("(t, t^4 - 3t^2)", "t₁ = sqrt(2)/2 ≐ 0.7071, a zero of multiplicity 1"),
        ("(t, t^4 - 3t^2)", "Q(t, γ) = 144*t^2 + 72 + 288*t*γ"),
        ("(t, t^2/2)", "μ = π/4"),
        ("(t, t^2)", "F₀(t, γ) = 2*t/(4*t^2 + 1) + arctan(2*t)"),
        ("(t, t^2, t^3)", "μ = ∫[t₀, t₂] ω dt"),
        ("(2cos t, sin t)", "μ = μ₀ + μ₁ = 2*π ≐ 6.283"),
    ] {
        assert!(explained(curve).contains(line), "{line} in {}", explained(curve));
    }
}

#[test]
fn the_text_fits_a_terminal() {
    let text = explained(r#"{"bezier": "903 875; 957 117; 11 396; 954 308; 77 1", "digits": 200}"#);
    assert!(text.lines().all(|line| line.chars().count() <= 80) && text.contains("\\\n"));
}

#[test]
fn what_is_not_covered_is_refused_by_name() {
    for (text, cause) in [
        ("(cos t, sin t)", "sines and cosines"),
        (r#"{"curve": "(1/(1 + t), t/(1 + t^2))", "domain": "0,inf"}"#, "infinite domain"),
        (r#"{"curve": "(t, t^3)", "domain": "0,sqrt(2)"}"#, "irrational end"),
        ("(t, 2^(1/3) t^3)", "other than square roots"),
        ("(t, sqrt(1 + sqrt(2)) t^3)", "other than square roots"),
        (r#"{"path": "M0 0 Q1 1 2 0 T4 0"}"#, "several segments"),
        (r#"{"curve": "(t, t^3)", "continuity": "c1"}"#, "continuity"),
        (r#"{"curve": "(t, t^3)", "bounds": true}"#, "bounds"),
    ] {
        assert!(
            request(text, &Options::new()).prove().unwrap_err().to_string().contains(cause),
            "{text}"
        );
    }
    let large = request("((t + 3)^30 + t, (2t - 5)^29)", &Options::new());
    assert_eq!(large.explain(Notation::Gp).unwrap_err().kind(), ErrorKind::Limit);
    assert!(
        request(r#"{"curve": "(t, t^3)", "continuity": "c1"}"#, &Options::new())
            .explain(Notation::Text)
            .is_err()
    );
}

#[test]
fn a_proof_claims_of_each_kind_of_map_what_is_true_of_it() {
    let positive = "x y /\\ 0 < y";
    let vanishing = "(y = 0 <-> poly g (r x) = 0)";
    let best = "uniformity (speed q) <= u_final";
    let affine = "r x = affine x";
    for (text, expected) in [
        (r#"{"curve": "(t, t^3)"}"#, [positive, best]),
        (r#"{"curve": "(t, t^3)", "speed": "blend", "method": "mobius"}"#, [positive, best]),
        (r#"{"curve": "(t, t^3)", "method": "mobius"}"#, [vanishing, best]),
        (r#"{"curve": "(t, t^3)", "target": "0.8"}"#, [vanishing, affine]),
        (r#"{"curve": "(t^3, 2t^3)"}"#, [vanishing, affine]),
    ] {
        let proof = request(text, &Options::new().digits(4)).prove().unwrap();
        let (statement, _) = proof.split_once("-- Proofs --").unwrap();
        for claim in [positive, vanishing, best, affine] {
            assert_eq!(statement.contains(claim), expected.contains(&claim), "{text}: {claim}");
        }
        assert!(proof.ends_with("Print Assumptions all_claims.\n"));
    }
}

#[test]
fn an_affine_map_has_its_breakpoints_but_no_moments_to_prove() {
    let text = r#"{"curve": "(t^3, 2t^3)", "domain": "-1,1", "knots": ["1/2"]}"#;
    let result = request(text, &Options::new().digits(4));
    let claim = |name, decimal| Proof::new().claims(&result, &[(name, decimal)]);
    assert!(claim("Z[1]", "0.75").is_ok() && claim("alpha[1]", "0.5").is_ok());
    assert!(claim("Z[1]", "0.76").is_err());
    assert!(claim("L[0]", "0").unwrap_err().to_string().contains("no figure"));
}
