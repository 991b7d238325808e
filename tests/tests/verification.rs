//! The judge, on our own results, on tampered ones, and on figures as papers print them.

use arcangle::{
    Continuity, ErrorKind, Integrator, Method, Options, Parser, SpeedKind,
    SplineReparameterization, Verification,
};
use arcangle_tests::{number, references};
use itertools::Itertools;
use serde_json::{Value, json};

fn verify(claims: &Value) -> Verification {
    arcangle::verify(&claims.to_string(), &Options::new())
        .unwrap_or_else(|error| panic!("{claims}: {error}"))
}

fn own_results() -> Vec<SplineReparameterization> {
    let options = Options::new().digits(12);
    let cases = [
        ("(t, t^4 - 3t^2)", options.clone()),
        ("(t, (t - 1/2)^3)", options.clone().digits(1).integrator(Integrator::Quadrature)),
        ("(t, 2t)", options.clone().target((1, 2)).bounds(true)),
        (
            "(t, t^3, t^4)",
            options.clone().target((999, 1000)).continuity(Continuity::C1).bounds(true),
        ),
        ("(t^2, t^3)", options.clone().speed(SpeedKind::Length).pieces(3).knots([number("1/3")])),
        ("(t, -t^4 + 2t^3)", options.clone().knots([0, 1]).continuity(Continuity::C1Near)),
        (
            r#"{"curve": "(τ, τ^3)", "domain": [-1, 2]}"#,
            options.clone().method(Method::Mobius).pieces(2),
        ),
        (r#"{"path": "M0 0Q1 0 1 1v2v0A1 2 0 0 1 0 5"}"#, options.clone().target((999, 1000))),
    ];
    let solve = |(text, options)| {
        let (spline, options) = Parser::new().request(text, &options).unwrap();
        arcangle::reparameterize_spline(&spline, &options).unwrap()
    };
    cases.map(solve).into()
}

/// The JSON pointer of every `mid` outside the bounds.
fn figures(value: &Value, path: &str) -> Vec<String> {
    match value {
        Value::Object(map) if map.contains_key("mid") => vec![format!("{path}/mid")],
        Value::Object(map) => map
            .iter()
            .filter(|(key, _)| *key != "speed_bounds")
            .flat_map(|(key, x)| figures(x, &format!("{path}/{key}")))
            .collect(),
        Value::Array(list) => {
            list.iter().enumerate().flat_map(|(i, x)| figures(x, &format!("{path}/{i}"))).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn our_results_hold_by_the_other_route_and_any_changed_digit_is_caught() {
    for result in own_results() {
        let file: Value = serde_json::from_str(&result.to_json()).unwrap();
        let verification = verify(&file);
        assert!(
            verification.findings().iter().all(|finding| finding.verdict().name() == "correct"),
            "{file}"
        );
        assert!(verification.notes().iter().exactly_one().unwrap().to_string().contains("`sturm`"));
        for pointer in figures(&file, "") {
            let mut tampered = file.clone();
            let mid = tampered.pointer_mut(&pointer).unwrap();
            let mut text = mid.as_str().unwrap().as_bytes().to_vec();
            let last = text.iter().position(|&c| c == b'e').unwrap_or(text.len()) - 1;
            text[last] ^= 1;
            *mid = String::from_utf8(text).unwrap().into();
            assert_eq!(
                verify(&tampered)
                    .findings()
                    .iter()
                    .filter(|finding| finding.verdict().is_wrong())
                    .count(),
                1,
                "{pointer} of {file}"
            );
        }
    }
}

#[test]
fn other_tampering_is_caught() {
    let files = own_results()
        .iter()
        .map(|result| serde_json::from_str::<Value>(&result.to_json()).unwrap())
        .collect_vec();
    for (file, pointer, value) in [
        (0, "/u_final/rad", json!("0")),
        (0, "/u_final", json!({"mid": "0.988169824700", "rad": "1e-3"})),
        (0, "/multiplicity/1", json!(2)),
        (0, "/exact_knots/1/polynomial", json!("2*t^2 - 1.0000001")),
        (0, "/exact_knots/1/interval", json!(["-1", "1"])),
        (0, "/exact_knots/1", json!("0.7071067811865476")),
        (0, "/alpha", json!([])),
        (0, "/domain/1", json!("1.001")),
        (0, "/options/method", json!("mobius")),
        (3, "/options/target", json!("0.99999")),
        (3, "/speed_bounds/upper/mid", json!("1")),
        (3, "/speed_bounds/lower/mid", json!("2")),
        (3, "/exact_knots/1", json!("0.123")),
        (4, "/options/pieces", json!(4)),
        (4, "/options/knots/0", json!("1/4")),
    ] {
        let mut tampered = files[file].clone();
        *tampered.pointer_mut(pointer).unwrap() = value;
        assert!(!verify(&tampered).is_ok(), "{pointer}");
    }
}

#[test]
fn printed_figures_get_graded_verdicts() {
    let verdict = |claim: Value| {
        verify(&json!({"curve": "(t, t^3)", "u_final": claim})).findings()[0].verdict().to_string()
    };
    assert_eq!(
        ["0.997", "1.0", "9.9651e-1"].map(|claim| verdict(claim.into())),
        ["correctly rounded"; 3]
    );
    assert_eq!(verdict(json!(0.996)), "off by 1 unit in the last place");
    assert_eq!(verdict("0.99653".into()), "off by 2 units in the last place");
    assert_eq!(verdict("0.990".into()), "wrong: off by 7 units in the last place");
    assert_eq!(verdict("0.8".into()), "wrong: off by 2 units in the last place");
    assert_eq!(verdict("997/1000".into()), "wrong");
    let first = |claims: Value| verify(&claims).findings()[0].verdict().name();
    assert_eq!(
        first(json!({"curve": "(t, t^2)", "mu": "14064146722482924541/12703033022071926999"})),
        "wrong"
    );
    assert_eq!(
        first(json!({"curve": "(t, t^2/10^30)", "u_original": {"mid": "1", "rad": "0"}})),
        "undecided"
    );
    assert_eq!(
        first(json!({"curve": "(t, t^2/10^30)", "u_original": {"mid": "1", "rad": "1e-125"}})),
        "wrong"
    );
    assert_eq!(
        first(json!({"curve": "(t, t^3)", "u_final": {"mid": "0.99612", "rad": "0.001"}})),
        "correct"
    );
    assert!(!verify(&json!({"curve": "(t, t^3)", "T": ["0", "1"]})).is_ok());
    assert!(verify(&json!({"bezier": "0 0; 1 0; 1 1", "speed": "length", "mu": "1.6232"})).is_ok());
    let typo = verify(&json!({"curve": "(t, t^3)", "mu": "1.249", "u_finale": "0.5"}));
    assert!(typo.notes()[0].to_string().contains("`u_finale`"));
    references()
        .iter()
        .filter(|case| case["digits"] != 1000)
        .for_each(|case| assert!(verify(case).is_ok(), "{}", case["name"]));
}

#[test]
fn a_file_that_cannot_be_judged_is_an_error() {
    for (text, cause) in [
        (r#"{"curve": "(t, t^3)"}"#, "claims nothing"),
        (r#"{"mu": "1"}"#, "exactly one of the keys"),
        (r#"{"curve": "(t, t^3)", "T": ["0", "x", "1"]}"#, "T[1]: `x` is not a decimal"),
        (r#"{"curve": "(t, t^3)", "T": "0"}"#, "T: expected a list"),
        (r#"{"schema": 2, "curve": "(t, t^3)", "mu": "1"}"#, "schema 2"),
        (r#"{"curve": "(t, t^3)", "mu": "1""#, "line 1 column"),
    ] {
        let error = arcangle::verify(text, &Options::new()).unwrap_err();
        assert!(error.kind() != ErrorKind::Limit && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_result_reads_back_whole() {
    for result in own_results() {
        let restored =
            SplineReparameterization::from_json(&result.to_json(), &Options::new()).unwrap();
        assert_eq!(restored.to_json(), result.to_json());
        assert_eq!(
            restored.script(arcangle::Syntax::C).unwrap(),
            result.script(arcangle::Syntax::C).unwrap()
        );
    }
}
