//! `score --map` and `verify --strict`.

use crate::common::{fails, json, mid, ok, run_with};

#[test]
fn a_report_reads_back_whole_and_by_its_map_alone() {
    let path = ["--path", "M0 0C1 2 3 3 4 0L5 5C6 6 7 2 9 7"];
    for curve in [&["(t, t^4 - 3t^2)"][..], &["(2cos t, sin t)", "--domain=0,4"], &path] {
        let with = |command, more: &[&'static str]| [&[command], curve, more].concat();
        let expected = mid(&json(&with("reparam", &[]))["u_final"]);
        let report = ok(&with("reparam", &[]));
        let block = report.split_once("r(z) =").unwrap().1;
        for text in [&*report].into_iter().chain((curve != path).then_some(block)) {
            let score = run_with(&with("score", &["--map-file", "-", "--format", "json"]), text);
            let record: serde_json::Value = serde_json::from_str(&score.out).unwrap();
            assert!((mid(&record["u_final"]) - expected).abs() < 1e-13, "{text}");
            assert_eq!(run_with(&["verify", "-", "--strict"], score.out).status, 0);
        }
    }
}

#[test]
fn a_map_is_given_in_one_way() {
    let score = |more: &[&'static str]| [&["score", "(t, t^3)"], more].concat();
    fails(&score(&[]), 2, "--map");
    fails(&score(&["--map", "z", "--alpha", "0.5"]), 2, "--alpha");
    fails(&score(&["--map", "z", "--knots", "0.5"]), 2, "--knots");
    fails(&score(&["--map", "z", "--method", "mobius"]), 2, "--method");
    fails(&score(&["--map", "z", "--integrator", "series"]), 2, "quadrature");
    fails(&score(&["--alpha", "0.5", "--bounds"]), 2, "--bounds");
    let script = ok(&["reparam", "(t, t^3)", "--format", "c"]);
    assert_eq!(run_with(&score(&["--map-file", "-"]), script).status, 2);
}

#[test]
fn only_a_strict_check_fails_for_a_claim_that_is_off() {
    let claims = r#"{"curve": "(t, t^3/(10t + 1))", "u_final": "0.99"}"#;
    let lenient = run_with(&["verify", "-"], claims);
    assert!(lenient.status == 0 && lenient.out.contains("overstates"));
    let strict = run_with(&["verify", "-", "--strict", "--format", "json"], claims);
    assert!(strict.status == 1 && strict.out.contains(r#""ok":false"#));
}
