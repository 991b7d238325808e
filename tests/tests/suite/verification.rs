//! The judge, on our own results, on tampered ones, and on figures as papers print them.

use arcangle::{
    Continuity, ErrorKind, Integrator, Method, Options, Parser, ShapeReparameterization, SpeedKind,
    Verification,
};
use arcangle_tests::{number, references, request};
use itertools::Itertools;
use rayon::prelude::*;
use serde_json::{Value, json};

fn verify(claims: &Value) -> Verification {
    arcangle::verify(&claims.to_string(), &Options::new())
        .unwrap_or_else(|error| panic!("{claims}: {error}"))
}

fn own_results() -> Vec<ShapeReparameterization> {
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
        (r#"{"curve": "(t, t^3 - sqrt(2) t^2)", "domain": "0,sqrt(3)"}"#, options.clone()),
        (r#"{"curve": "(2cos t, sin t)", "domain": "1,3pi/2"}"#, options.clone().bounds(true)),
        (
            r#"{"curve": "(1/(1 + t^2), t/(2 + t^2))", "domain": "-inf,inf"}"#,
            options.clone().continuity(Continuity::C1).across_joins(true).pieces(2),
        ),
    ];
    cases.map(|(text, options)| request(text, &options)).into()
}

fn own_files() -> Vec<Value> {
    let scores = [("(t, t^4 - 3t^2)", Method::Radical), ("(t, t^3)", Method::Mobius)].map(
        |(curve, method)| {
            let z = [number("0.9")];
            let alpha = ["0.7", "0.4"].map(number);
            let options = Options::new().digits(12).method(method);
            arcangle::score(&curve.parse().unwrap(), &["0.707"], &z, &alpha, &options)
                .unwrap()
                .to_json()
        },
    );
    let [z, alpha] =
        ["0.2, 0.5", "0.7, 0.4, sqrt(1/5)"].map(|x| Parser::new().algebraic_numbers(x).unwrap());
    let ellipse = Parser::new().shape("(2cos t, sin t)").unwrap().score(
        &["pi/3", "3.1416"],
        &z,
        &alpha,
        &Options::new(),
    );
    let texts = own_results()
        .into_iter()
        .map(|result| result.to_json())
        .chain(scores)
        .chain([ellipse.unwrap().to_json()]);
    texts.map(|text| serde_json::from_str(&text).unwrap()).collect()
}

/// Every value in a file, with its JSON pointer.
fn fields<'a>(value: &'a Value, path: &str) -> Vec<(String, &'a Value)> {
    let inner = match value {
        Value::Object(map) => {
            map.iter().flat_map(|(key, x)| fields(x, &format!("{path}/{key}"))).collect()
        }
        Value::Array(list) => {
            list.iter().enumerate().flat_map(|(i, x)| fields(x, &format!("{path}/{i}"))).collect()
        }
        _ => Vec::new(),
    };
    [(path.to_owned(), value)].into_iter().chain(inner).collect()
}

/// Changes of one field that make a file false or senseless. There are none for a field that is
/// metadata, or a choice that leaves every claim true.
fn falsehoods(pointer: &str, value: &Value, is_straight: bool) -> Vec<Value> {
    let key = pointer.rsplit('/').find(|part| part.parse::<usize>().is_err()).unwrap();
    let last_digit = |text: &str| {
        let mut bytes = text.as_bytes().to_vec();
        bytes[text.find('e').unwrap_or(text.len()) - 1] ^= 1;
        json!(String::from_utf8(bytes).unwrap())
    };
    match value {
        _ if key.starts_with("note") => vec![],
        Value::Object(map) => {
            vec![map.clone().into_iter().chain([("extra".into(), json!(1))]).collect(), json!([1])]
        }
        Value::Array(list) => vec![json!([&list[..], &[json!("3/7")]].concat()), json!({"a": 1})],
        Value::Bool(_) => vec![json!(7)],
        Value::Null if key == "target" => vec![json!(if is_straight { "2" } else { "0.99999999" })],
        Value::Null if key == "pieces" => vec![json!(if is_straight { -1 } else { 77 })],
        Value::Null => vec![json!(["1/13"])],
        Value::Number(_) if key == "digits" && is_straight => vec![json!(0)],
        Value::Number(count) => vec![json!(count.as_u64().unwrap() + 1)],
        Value::String(text) => match key {
            "rad" => vec![json!("1e9"), json!("-1e-90")],
            "mid" if pointer.contains("speed_bounds") => {
                let inward =
                    number(if pointer.contains("lower") { "1.0000021" } else { "0.9999979" });
                vec![json!(
                    (number(text) * inward.clone()).to_f64() + (inward.to_f64() - 1.0) * 1e-30
                )]
            }
            _ if text.ends_with("inf") => vec![json!("7"), json!(format!("-{text}"))],
            "chart" => vec![json!("x")],
            "mid" => vec![last_digit(text)],
            "curve" => vec![json!("(t, t^5 + t^2)")],
            "polynomial" => vec![json!(format!("{text} + 1"))],
            "target" => vec![json!(if is_straight { "1" } else { "0.99999999" })],
            "speed" => vec![json!(if text == "length" { "angular" } else { "length" })],
            "method" | "continuity" | "integrator" | "isolation" => vec![json!("other")],
            "interval" => vec![json!(if pointer.ends_with('0') { "9" } else { "-9" })],
            _ => vec![json!(format!("{text} + 1/97"))],
        },
    }
}

#[test]
fn our_files_hold_by_the_other_route_and_no_changed_field_passes() {
    own_files().into_par_iter().for_each(|file| {
        let verification = verify(&file);
        assert!(
            verification.findings().iter().all(|finding| finding.verdict().name() == "correct"),
            "{file}"
        );
        assert!(verification.notes().iter().exactly_one().unwrap().to_string().contains("`sturm`"));
        for (pointer, value) in fields(&file, "") {
            let segment =
                file.pointer(&pointer.split('/').take(3).join("/")).filter(|x| x["mu"].is_object());
            let is_straight = segment.unwrap_or(&file)["mu"]["mid"] == "0";
            for change in falsehoods(&pointer, value, is_straight) {
                let mut tampered = file.clone();
                *tampered.pointer_mut(&pointer).unwrap() = change.clone();
                let wrong = arcangle::verify(&tampered.to_string(), &Options::new()).map(|all| {
                    all.findings().iter().filter(|finding| finding.verdict().is_wrong()).count()
                });
                assert!(wrong != Ok(0), "{pointer} = {change} in {file}");
                assert!(
                    !pointer.ends_with("mid") || wrong == Ok(1),
                    "{pointer} of {file}: {wrong:?}"
                );
            }
        }
    });
}

#[test]
fn a_claim_is_never_passed_over() {
    let path = r#""path": "M0 0 Q 1 0 1 1 Q 1 2 3 2", "mu": "3.142""#;
    let cubic = r#""curve": "(t, t^3)", "mu": "1.249""#;
    let outcome = |keys: &str| arcangle::verify(&format!("{{{keys}}}"), &Options::new());
    for (base, extra, cause) in [
        (path, r#""T": [9]"#, "`T` belongs to one segment"),
        (path, r#""multiplicity": [9]"#, "`multiplicity` belongs"),
        (cubic, r#""speed_bounds": {"low": 9}"#, "`low` is not one of"),
        (cubic, r#""speed_bounds": {}"#, "neither"),
        (cubic, r#""domian": [0, 5]"#, "did you mean `domain`"),
        (cubic, r#""options": {"mthod": "mobius"}"#, "did you mean `method`"),
        (cubic, r#""options": {"domain": [0, 5]}"#, "`domain` is not one of"),
        (cubic, r#""speed": "length", "options": {"speed": "angular"}"#, "disagrees"),
        (cubic, r#""u_finale": "0.5""#, "did you mean `u_final`"),
        (cubic, r#""uniformity": "0.5""#, "neither used nor judged"),
        (cubic, r#""result": "u = 0.5""#, "neither used nor judged"),
        (cubic, r#""algorithm": "mobius""#, "neither used nor judged"),
        (cubic, r#""algorithm": "Mobius""#, "neither used nor judged"),
        (cubic, r#""parameter": "t in [0, 5]""#, "neither used nor judged"),
        (cubic, r#""mean_speed": "9.9 rad""#, "neither used nor judged"),
        (cubic, r#""r": "sqrt(z)""#, "neither used nor judged"),
        (cubic, r#""total_turning": "pi/2""#, "neither used nor judged"),
        (cubic, r#""closed": true"#, "may change the curve"),
        (cubic, r#""degree": 2"#, "not this curve's"),
        (cubic, r#""gap": "0.1""#, "needs its `map`"),
        (cubic, r#""map": {"alpha": [0.5]}"#, "`mu` is not judged beside `map`"),
        (r#""mu": "1""#, r#""domain": [0, 2], "segments": [{"curve": "(t, t^2)"}]"#, "exactly one"),
    ] {
        let error = outcome(&format!("{base}, {extra}")).unwrap_err();
        assert!(error.to_string().contains(cause), "{extra}: {error}");
    }
    for keys in [
        r#""curve": "(t,t^9)", "u_final": "0.997", "segments": [{"curve": "(t,t^3)"}]"#,
        r#""target": "0.99999", "segments": [{"curve": "(t,t^3)", "exact_knots": [0, 0.5, 1]}]"#,
        r#""speed_bounds": {"lower": 9}, "segments": [{"curve": "(t,t^3)", "mu": "1.249"}]"#,
        r#""speed": "length", "mu": "1.249", "segments": [{"curve": "(t,t^3)"}]"#,
        r#""schema": 1, "curve": "(t,t^3)", "u_final": "0.996507782374802""#,
        r#""curve": "(t,t^3)", "mu": "1.249", "share": [0.5]"#,
        r#""curve": "(t,t^3)", "mu": "1.249", "segments": []"#,
        r#""curve": "(t,t^3)", "u_c1": "0.99651""#,
        r#""path": "M0 0 Q 1 0 1 1 Q 1 2 3 2", "speed_bounds": {"lower": 9}"#,
        r#""curve": "(cos t, sin t)", "length": "6.29999""#,
        r#""curve": "(t,t^3)", "knots": [0.5], "exact_knots": [0, 0.25, 0.5, 1]"#,
    ] {
        assert!(!outcome(keys).unwrap().is_ok(), "{keys}");
    }
    let metadata = r#""id": 7, "title": "Example 1", "notes": ["x"], "made_by": "a script (ours)",
        "closed": false, "equation": 12, "row": "A", "checked": true"#;
    assert!(
        outcome(&format!("{cubic}, {metadata}")).unwrap().is_ok() && outcome(path).unwrap().is_ok()
    );
    let typed =
        r#""curve": "(t, t^4 - 3t^2)", "map": {"T": ["0.707"], "Z": [0.9], "alpha": [0.7, 0.4]}"#;
    assert!(outcome(&format!(r#"{typed}, "gap": "0.001439""#)).unwrap().is_ok());
}

#[test]
fn a_bound_is_judged_against_the_true_extreme() {
    // The speed of this piece runs from just above 1 to just above 2.
    let verdict = |side: &str, bound: &str| {
        let claims = json!({"curve": "(t, 1e9t^2)", "speed_bounds": {side: bound}});
        verify(&claims).findings()[0].verdict().name()
    };
    assert_eq!(
        ["-3", "0.99999999", "1.0000001"].map(|x| verdict("lower", x)),
        ["correct", "correct", "wrong"]
    );
    assert_eq!(
        ["-3", "1.9999999", "2.00000002"].map(|x| verdict("upper", x)),
        ["wrong", "wrong", "correct"]
    );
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
        (r#"{"curve": "(t, t^3)", "T": ["0", "x", "1"]}"#, "T[1]: `x` is not a number"),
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
            ShapeReparameterization::from_json(&result.to_json(), &Options::new()).unwrap();
        assert_eq!(restored.to_json(), result.to_json());
        assert_eq!(
            restored.script(arcangle::Syntax::C).unwrap(),
            result.script(arcangle::Syntax::C).unwrap()
        );
    }
}
