//! Claims in the forms that papers print.

use arcangle::{Finding, Options, Verification};
use serde_json::{Value, json};

fn try_verify(claims: &Value) -> Result<Verification, arcangle::Error> {
    arcangle::verify(&claims.to_string(), &Options::new())
}

/// The finding on one claim about a curve.
#[track_caller]
fn finding(curve: &Value, key: &str, claim: &str) -> Finding {
    let mut file = curve.clone();
    file[key] = claim.into();
    try_verify(&file).unwrap_or_else(|error| panic!("{claim}: {error}")).findings()[0].clone()
}

#[track_caller]
fn assert_verdicts(curve: &Value, key: &str, verdict: &str, claims: &[&str]) {
    for claim in claims {
        assert_eq!(finding(curve, key, claim).verdict().name(), verdict, "{claim}");
    }
}

fn cubic() -> Value {
    json!({"curve": "(t, t^3)"})
}

#[test]
fn an_exact_value_is_refuted_or_undecided_but_digits_never_prove_it() {
    let agreeing = [
        "arctan(3)",
        r"\arctan 3",
        "pi/2 - ArcTan[1/3]",
        "asin(3/sqrt(10))",
        "acos(1/sqrt(10))",
        "atan(e^2/exp(2) + 2)",
        "atan(3*sin(1)^2 + 3*cos(1)^2)",
    ];
    assert_verdicts(&cubic(), "mu", "undecided", &agreeing);
    assert_verdicts(
        &cubic(),
        "mu",
        "wrong",
        &["arctan(3) + 1e-45", "arctan(2)", "2*pi/5", "-atan(3)"],
    );
    assert!(finding(&cubic(), "mu", "arctan(3)").explanation().contains("not proved: 5"));
    assert_verdicts(&json!({"curve": "(2cos t, sin t)"}), "mu", "undecided", &["2*pi", "2π"]);
    let lengths = [
        "sqrt(5)/2 + asinh(2)/4",
        r"\frac{\sqrt5}{2} + \frac14\ln(2 + \sqrt5)",
        "(2sqrt(5) + acosh(sqrt(5)))/4",
        "sqrt(5)/2 + atanh(2/sqrt(5))/4",
    ];
    assert_verdicts(&json!({"curve": "(t, t^2)"}), "length", "undecided", &lengths);
}

#[test]
fn a_knot_is_compared_exactly() {
    let verdict = |knot: &str| {
        let file = json!({"curve": "(t, t^3)", "T": ["0", knot, "1"]});
        try_verify(&file).unwrap().findings()[1].verdict().name()
    };
    assert_eq!(
        ["27^(-1/4)", "3^(1/4)/3", "27^(-1/4) + 1e-500"].map(verdict),
        ["correct", "correct", "wrong"]
    );
}

#[test]
fn an_inequality_is_proved_or_refuted() {
    let holding = [
        "> 0.99",
        "≥ 99.6%",
        r"u \geq 0.9965",
        "0.9965 < u < 0.9966",
        "1 > u > pi/4",
        "<= 1",
        "0.996 ± 0.001",
        "0.9964(2)",
    ];
    assert_verdicts(&cubic(), "u_final", "correct", &holding);
    let failing = [
        "> 0.997",
        "< 0.9965",
        "0.9966 < u < 1",
        "0.99 < u < 0.9965",
        "0.997 <",
        "0.995 ± 0.001",
        "0.9963(2)",
    ];
    assert_verdicts(&cubic(), "u_final", "wrong", &failing);
    assert_verdicts(&cubic(), "mu", "undecided", &[">= arctan(3)", "< arctan(3)"]);
    let line = json!({"curve": "(t, t)"});
    assert_verdicts(&line, "u_final", "correct", &[">= 1", "<= 1"]);
    assert_verdicts(&line, "u_final", "wrong", &["> 1", "< 1"]);
}

#[test]
fn digits_are_rounded_or_truncated_as_they_say() {
    let correct = [
        "99.7%",
        "99.65 %",
        "0.9965...",
        "0.996…",
        r"0.99650\ldots",
        "99.6...%",
        "u ≈ 0.997",
        "9.97 × 10^-1",
        "9.97·10⁻¹",
    ];
    assert_verdicts(&cubic(), "u_final", "correct", &correct);
    assert_verdicts(&cubic(), "u_final", "off", &["99.6%", "0.997...", "0.995..."]);
    assert_verdicts(&cubic(), "u_final", "wrong", &["99.0%", "0.990...", "0.997%", "-0.996..."]);
    assert_verdicts(&cubic(), "mu", "correct", &["71.57°", "72 deg", "0.398π", "0.3976*pi"]);
    assert_verdicts(&cubic(), "mu", "wrong", &["71.50°", "0.390π"]);
    let mirrored = json!({"curve": "(t, t^3)", "domain": "-1,0", "T": ["-1", "-0.438...", "0"]});
    assert!(try_verify(&mirrored).unwrap().strict().is_ok());
}

#[test]
fn what_is_no_claim_is_refused() {
    for claim in [
        "ln(-1)",
        "exp(1e9)",
        "abc",
        ">",
        "0.9 > u < 1",
        "0.9 < 1",
        "≈ pi/3",
        "arctan 3/2",
        "0.99...0.999",
        "99.7 ± 0.1%",
        "erf(1)",
    ] {
        assert!(try_verify(&json!({"curve": "(t, t^3)", "u_final": claim})).is_err(), "{claim}");
    }
    for (key, value) in [
        ("schema", Value::Null),
        ("omega", Value::Null),
        ("flaws", json!([])),
        ("strict", json!("yes")),
    ] {
        let mut file = json!({"curve": "(t, t^3)", "u_final": "0.997"});
        file[key] = value;
        assert!(try_verify(&file).unwrap_err().to_string().contains(key), "{key}");
    }
}

#[test]
fn an_off_claim_is_said_to_overstate_or_to_be_truncated_and_fails_a_strict_check() {
    let file = json!({"curve": "(t, t^3/(10t + 1))", "u_original": "0.981", "u_final": "0.99", "mu": "0.189"});
    let verification = try_verify(&file).unwrap();
    let remarks: Vec<_> = verification
        .findings()
        .iter()
        .map(|x| (x.figure(), x.is_truncated(), x.overstates()))
        .collect();
    assert_eq!(
        remarks,
        [("mu", false, false), ("u_original", true, false), ("u_final", false, true)]
    );
    assert!(verification.summary().contains("u_final overstates the uniformity: it claims 0.99"));
    assert!(verification.is_ok() && !verification.strict().is_ok());
    let undecided = json!({"curve": "(t, t^3)", "mu": "atan(3)", "strict": true});
    assert!(!try_verify(&undecided).unwrap().is_ok());
    assert!(finding(&cubic(), "u_final", "> 0.999").overstates());
    assert!(!finding(&cubic(), "u_final", "0.997").overstates());
}

#[test]
fn a_formula_for_the_speed_is_proved_or_refuted() {
    let right = [
        "6t/(9t^4 + 1)",
        r"\omega(t) = \frac{6\left|t\right|}{1 + 9t^4}",
        "sqrt(36t^2)/(1 + 9t^4)",
    ];
    assert_verdicts(&cubic(), "omega", "correct", &right);
    let wrong = ["-6t/(9t^4 + 1)", "6sqrt(2) t/(9t^4 + 1)", "6t/(9t^4 + 1 + 1e-90)", "1", "sin(t)"];
    assert_verdicts(&cubic(), "omega", "wrong", &wrong);
    let both_sides = json!({"curve": "(t, t^3)", "domain": "-1,1"});
    assert_verdicts(&both_sides, "omega", "wrong", &["6t/(9t^4 + 1)"]);
    for (curve, formula) in [
        (both_sides, "6 abs(t)/(9t^4 + 1)"),
        (json!({"curve": "(t, t^2, t^3)"}), "2sqrt(9t^4 + 9t^2 + 1)/(9t^4 + 4t^2 + 1)"),
        (json!({"curve": "(2cos t, sin t)"}), "2/(1 + 3sin(t)^2)"),
        (json!({"curve": "(cos 3t, sin 3t)"}), "3"),
        (
            json!({"curve": "((1 + cos t) cos t, (1 + cos t) sin t)", "speed": "length"}),
            "2|cos(t/2)|",
        ),
        (json!({"curve": "(1/(1 + t^2), t/(1 + t^2))", "domain": "-inf,inf"}), "2/(1 + t^2)"),
    ] {
        assert_verdicts(&curve, "omega", "correct", &[formula]);
        assert_verdicts(&curve, "omega", "wrong", &[&format!("1.001*({formula})")]);
    }
    assert!(try_verify(&json!({"curve": "(t, t^3)", "omega": "3/(1 + 9z^2)"})).is_err());
    assert!(try_verify(&json!({"path": "M0 0Q1 0 1 1Q1 2 3 2", "omega": "1"})).is_err());
}

#[test]
fn a_map_is_judged_by_its_own_uniformity() {
    let given = json!({"curve": "(t, t^3)", "map": ["sqrt(z)/2 for z <= 1/4", "z otherwise"]});
    assert_verdicts(&given, "u_final", "wrong", &["0.997"]);
    let root = json!({"curve": "(t, t^3)", "map": "sqrt(z)"});
    assert_verdicts(&root, "u_final", "correct", &["0.671", "> 2/3"]);
    assert_verdicts(&root, "u_original", "correct", &["0.846"]);
    let skipping = json!({"curve": "(t, t^3)", "map": "z/100", "u_final": "0.75"});
    assert!(
        try_verify(&skipping)
            .unwrap()
            .notes()
            .iter()
            .any(|x| x.to_string().contains("misses the end"))
    );
    for key in ["u_radical", "T", "gap", "target"] {
        let mut file = json!({"curve": "(t, t^3)", "map": "z", "u_final": "0.846"});
        file[key] = "0.9".into();
        assert!(try_verify(&file).unwrap_err().to_string().contains(key), "{key}");
    }
}

#[test]
fn a_bare_integer_claims_a_uniformity_or_a_shortfall_exactly() {
    assert_verdicts(&cubic(), "u_original", "wrong", &["1", "u = 1", "$1$.", "1e0"]);
    assert_verdicts(&cubic(), "u_c1", "wrong", &["1"]);
    assert_verdicts(&cubic(), "shortfall_final", "wrong", &["0"]);
    assert_verdicts(&cubic(), "u_final", "correct", &["1.0", "100%", r"\approx 1"]);
    assert_verdicts(&cubic(), "mu", "correct", &["1"]);
    assert!(!try_verify(&json!({"curve": "(t, t^3)", "u_final": 1})).unwrap().is_ok());
    for curve in ["(t, t)", "(cos t, sin t)"] {
        assert_verdicts(&json!({"curve": curve}), "u_final", "correct", &["1"]);
    }
}

#[test]
fn an_uncertainty_in_brackets_is_never_a_factor() {
    let holding = ["3.5(1)e-3", "3.5(1) × 10^-3", r"3.5(1)\cdot 10^{-3}", "0.35(1)%"];
    assert_verdicts(&cubic(), "shortfall_final", "correct", &holding);
    assert_verdicts(&cubic(), "shortfall_final", "wrong", &["3.7(1)e-3", "3.5(1)e-4", "0.37(1)%"]);
    for claim in ["< 3.5(1)e-3", "0.(3)", "1(1)", "0.9(1)9", "0.3(1)π", "2*0.5(1)", "0.9(0.1)"] {
        let error = try_verify(&json!({"curve": "(t, t^3)", "u_final": claim})).unwrap_err();
        assert!(error.to_string().contains("ambiguous"), "{claim}: {error}");
    }
}

#[test]
fn markup_does_not_change_a_claim() {
    let correct = [
        r"\(0.997\)",
        r"\[0.997\]",
        r"\mathbf{0.997}",
        r"{\bf 0.997}",
        r"\displaystyle (0.997)",
        "{0.997}",
        "0.997.",
        "$0.997$.",
        r"u = \textbf{99.7}\%,",
        r"\(\mathbf{9.97} \times 10^{-1}\)",
        r"\mathbf{0.9965\ldots}",
        r"99.65\,\%",
        r"\le0.999",
        "u(p∘r) > 0.99",
        r"u(p \circ r) = 0.997",
    ];
    assert_verdicts(&cubic(), "u_final", "correct", &correct);
    assert_verdicts(&cubic(), "u_final", "wrong", &["{997}/{1000}", "(-0.997)"]);
    let agreeing = [r"\operatorname{atan}{\left(3 \right)}", r"\tan^{-1} 3", "tan⁻¹(3)"];
    assert_verdicts(&cubic(), "mu", "undecided", &agreeing);
    assert!(try_verify(&json!({"curve": "(t, t^3)", "u_final": "sqrt(u) > 0.9"})).is_err());
}
