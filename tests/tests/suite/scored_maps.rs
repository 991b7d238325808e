//! Maps that are given by their formulas: their uniformity, their bounds and their flaws.

use arcangle::rug::Rational;
use arcangle::{
    ErrorKind, Extended, Limit, Limits, Note, NoteKind, Options, Parser, Real, Syntax, Verdict,
};
use arcangle_tests::{number, request};
use itertools::Itertools;
use rayon::prelude::*;
use serde_json::{Value, json};

const CUBIC: &str = "(t, t^3)";

/// What a score says.
#[derive(Debug)]
struct Scored {
    u: Real,
    bounds: Option<String>,
    flaws: Vec<String>,
    sizes: Vec<Extended>,
    notes: Vec<Note>,
    json: String,
}

fn try_score(curve: &str, map: &str, options: &Options) -> Result<Scored, arcangle::Error> {
    let (shape, options) = Parser::new().shape_request(curve, options)?;
    let score = shape.score_map(map, &options)?;
    Ok(Scored {
        u: score.u_final().clone(),
        bounds: score.speed_bounds().map(|(lower, upper)| format!("{lower} {upper}")),
        flaws: score.flaws().iter().map(ToString::to_string).collect(),
        sizes: score.flaws().iter().map(|flaw| flaw.size().clone()).collect(),
        notes: score.notes().to_vec(),
        json: score.to_json(),
    })
}

#[track_caller]
fn score(curve: &str, map: &str, options: &Options) -> Scored {
    try_score(curve, map, options).unwrap_or_else(|error| panic!("{curve}\n{map}\n{error}"))
}

fn u(curve: &str, map: &str) -> String {
    score(curve, map, &Options::new().digits(8)).u.to_string()
}

fn flaws(curve: &str, map: &str) -> Vec<String> {
    score(curve, map, &Options::new().digits(3)).flaws
}

fn bounds(curve: &str, map: &str) -> String {
    score(curve, map, &Options::new().digits(3).bounds(true)).bounds.unwrap()
}

#[test]
fn each_reference_map_has_its_uniformity_and_its_score_verifies() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../../data/maps.json")).unwrap();
    assert_eq!(cases.len(), 18);
    cases.into_par_iter().for_each(|mut case| {
        let [map, reference] =
            ["map", "u_final"].map(|key| case.as_object_mut().unwrap().remove(key).unwrap());
        let score = score(&case.to_string(), map.as_str().unwrap(), &Options::new().digits(40));
        assert_eq!(
            Verdict::of(reference.as_str().unwrap(), &score.u),
            Ok(Verdict::Correct),
            "{map}"
        );
        assert!(arcangle::verify(&score.json, &Options::new()).unwrap().strict().is_ok(), "{map}");
    });
}

#[test]
fn the_identity_and_a_map_there_and_back_keep_the_uniformity() {
    let curves = [
        (r#"{"curve": "(t, t^3/(1000t + 1))"}"#, "z"),
        (r#"{"curve": "(t^2, t^3 + t/1000)", "domain": "-1,1"}"#, "2z - 1"),
        (r#"{"curve": "(cos t, sin(2t)/50)", "speed": "length"}"#, "2 pi z"),
        (r#"{"curve": "(30cos t, sin t)"}"#, "2 pi z"),
        (r#"{"curve": "(t, t^2, t^9)", "domain": "-2,2"}"#, "4z - 2"),
    ];
    for (curve, map) in curves {
        let options = Options::new().digits(20);
        assert_eq!(
            score(curve, map, &options).u.to_string(),
            request(curve, &options).u_original().to_string()
        );
    }
    assert_eq!(u(CUBIC, "2z for z <= 1/2; 2 - 2z otherwise"), u(CUBIC, "z"));
}

#[test]
fn each_notation_gives_the_same_map() {
    let expected = u(CUBIC, "sqrt(z)/2 for 0 <= z <= 1/4; (1 + 2z)/3 for 1/4 <= z <= 1");
    for map in [
        "r(z) = √z/2 if 0 ≤ z < ¼,\n (1 + 2z)/3 otherwise.",
        "(1 +\n 2s)/3, s > 0.25; (s/4)^0.5, s <= 0.25",
        "sqrt(z)/2 on [0, a), (1 + 2z)/3 for z ∈ [a, 1] where a = 1/4",
        "Piecewise((sqrt(z)/2, (z >= 0) & (z < 1/4)), (2*z/3 + 1/3, z <= 1), (nan, True))",
        "r[z_] := Piecewise[{{Sqrt[z]/2, 4 z <= 1}}, (1 + 2 z)/3];",
        "r := z -> piecewise(z <= 1/4, z/sqrt(4*z), (1 + 2*z)/3):",
        "z <= 0.25 ? pow(z, 1.0/2)/2.0 : (1.0 + 2.0*z)/3.0",
        r"\[r \doteq \begin{cases} \frac12\sqrt{z} & \text{if}\quad 0\le z\le 0.25;\\[10pt]
          \dfrac{1+2z}{3} & \text{if}\quad 0.25\le z\leq 1.000. \end{cases}\]",
        r"\left\{\begin{array}{ll} z^{1/2}/2, & z \leq 1/4 \\ (1+2z)/3, & \mbox{otherwise}\end{array}\right.",
        r"\begin{cases} \frac{\sqrt{z}}{2} & \text{for}\: z \geq 0 \wedge z < \frac{1}{4} \\(1+2z)/3 & \text{otherwise} \end{cases}",
        r"\begin{equation}\label{r} r(z) = \begin{cases} \sqrt{z}/2 & \mathrm{if}\ z \le 1/4 \\ (1+2z)/3 & {\rm otherwise} \end{cases} \end{equation}",
        "sqrt(z)/2 for z <= 1/4\r(1 + 2z)/3 otherwise\r\n",
        "Piecewise[{{Sqrt[z]/2, 0 <= z < 1/4}, {(1 + 2 z)/3, 1/4 <= z <= 1}}, 0]",
    ] {
        assert_eq!(u(CUBIC, map), expected, "{map}");
    }
    let expected = u(CUBIC, "sqrt(z/(3 - 2z))");
    for map in [
        "sqrt(z)/sqrt(3 - 2z)",
        "1/sqrt(3/z - 2)",
        "(z^2/(2z - 3)^2)^(1/4)",
        "sqrt(2z/(3 - 2z))/sqrt(2)",
    ] {
        assert_eq!(u(CUBIC, map), expected, "{map}");
    }
}

#[test]
fn other_maps_are_refused_by_name() {
    for (map, cause) in [
        ("sin(z)", "`sin`"),
        ("exp(z) - 1", "`exp`"),
        ("abs(z)", "`abs`"),
        ("erf(z)", "`erf`"),
        ("atan(z)", "arctangent"),
        ("z^pi", "exponent"),
        ("pi*z + z^2", "pi"),
        ("sqrt(z + z^3)", "not a Möbius function"),
        ("sqrt(z) + sqrt(1 + z)", "two different roots"),
        ("sqrt(1 + sqrt(z))", "not rational"),
        ("sqrt(z - 0.1)", "negative for z between 0 and 0.1"),
        ("(2z - 1)^(1/3)", "surd"),
        ("1/(2z - 1)", "pole at z = 0.5"),
        ("z/(1 - z)", "pole at z = 1"),
        ("z for z <= 1/2", "no piece covers z from 0.5 to 1"),
        ("z for 0 <= z <= 0.6; z for 0.5 <= z <= 1", "overlaps"),
        ("z for z <= 0.6; z^2 for z <= 0.5; z otherwise", "earlier pieces take all"),
        ("z/2 for 0 <= z <= 2", "z runs from 0 to 1"),
        ("z for z^2 <= 1", "not a range"),
        ("z; z^2", "no range"),
        ("z for", "no range"),
        ("z for z <= z1; z otherwise", "second variable"),
        ("z = t^2", "`=`"),
        ("z(t) = t^2", "second variable"),
        ("z\r2", "no range"),
        (
            r"\begin{cases} z/2 & z \le 1/2 \\ (3z-1)/2 \\ \quad + (2z-1)(1-z)/4 & \text{otherwise} \end{cases}",
            "no range",
        ),
        (r"\begin{cases} z/2 & z \le 1/2 \\ z & z \ge 1/2 \\ + (1-z)/4 \end{cases}", "no range"),
        ("z otherwise; z^2 otherwise", "takes all that is left"),
        ("z otherwise; 7 for z >= 1", "takes all that is left"),
        ("z for z <= 1; erf(z) otherwise", "`erf`"),
        ("Piecewise((z, z < 1/2), (z, z > 1/2), (7, True))", "z = 0.5 alone"),
        ("Piecewise[{{z, 0 <= z < 1/2}, {z, 1/2 < z <= 1}}, 0]", "z = 0.5 alone"),
        ("z for z < 1/4; z for 1/4 < z <= 1/2; z^2 otherwise", "z = 0.25 alone"),
        (r"2\begin{cases} z \end{cases}", "outside the cases"),
        ("1/2", "no uniformity"),
        ("", "empty"),
    ] {
        let error = try_score(CUBIC, map, &Options::new()).unwrap_err().to_string();
        assert!(error.contains(cause), "{map}: {error}");
    }
    let error = try_score("(t, 1/(t - 2))", "2z", &Options::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::Pole && error.to_string().contains("pole at 2"));
}

#[test]
fn each_size_of_a_map_has_a_limit() {
    let pieces = (1..=9).map(|i| format!("z for z <= {i}/9")).join("; ");
    let nested = format!("z for {}z <= 1{}", "(".repeat(300), ")".repeat(300));
    let few = Options::new().limits(Limits::new().with(Limit::Pieces, 5));
    for (curve, map, options, limit) in [
        (CUBIC, "z^(1/201)", Options::new(), Limit::Degree),
        (CUBIC, "z^(1/199) + z^(1/197)", Options::new(), Limit::Degree),
        (CUBIC, "sqrt(z) + z^150", Options::new(), Limit::Degree),
        (CUBIC, "z", Options::new().digits(3001), Limit::QuadratureDigits),
        (CUBIC, &pieces, few, Limit::Pieces),
        (CUBIC, &nested, Options::new(), Limit::Nesting),
        ("(2cos t, sin t)", "1e9 z", Options::new(), Limit::Segments),
    ] {
        assert_eq!(
            try_score(curve, map, &options).unwrap_err().limit_reached(),
            Some(limit),
            "{map}"
        );
    }
}

#[test]
fn each_flaw_is_reported_with_its_size() {
    let paper = "0.462*sqrt(-z/(0.172*z - 0.536)) for z <= 0.419; (-0.129*z - 0.228)/(0.492*z - 0.849) otherwise";
    assert_eq!(flaws(CUBIC, paper), ["r jumps back by 0.000308 at z = 0.419, from 0.439 to 0.439"]);
    assert_eq!(
        flaws(CUBIC, "4z - 9z^2 + 6z^3"),
        ["r falls by 0.111 between z = 0.333 and 0.667, from 0.556 to 0.444"]
    );
    assert_eq!(
        flaws(CUBIC, "1/2 - 4(z - 1/2)^3"),
        [
            "r misses the start of the domain by 1: r(0) is 1, not 0",
            "r falls by 1 between z = 0 and 1, from 1 to 0",
            "r misses the end of the domain by 1: r(1) is 0, not 1"
        ]
    );
    assert_eq!(
        flaws(CUBIC, "0 for z <= 1/4; (4z - 1)/3 else"),
        ["r stays at 0 between z = 0 and 0.25"]
    );
    assert_eq!(
        flaws(CUBIC, "Piecewise((0, z <= 0), ((1 + z)/2, True))"),
        ["r jumps by 0.5 at z = 0, from 0 to 0.5"]
    );
    let half_line = r#"{"curve": "(1/t, 1/t^2)", "domain": "1,inf"}"#;
    assert_eq!(
        flaws(half_line, "1 + 9z"),
        ["r misses the end of the domain by inf: r(1) is 10, not inf"]
    );
    // A flat point is no fall, equal irrational values are no jump, and no jump is too small.
    assert!(flaws(CUBIC, "1/2 + 4(z - 1/2)^3").is_empty());
    assert!(flaws(CUBIC, "sqrt(z) for z <= 1/2; 1 - (2 - sqrt(2))(1 - z) else").is_empty());
    assert_eq!(flaws(CUBIC, "z for z <= 1/2; z + 1e-900(1 - z) else").len(), 1);
}

#[test]
fn the_bounds_are_the_extremes_of_the_speed() {
    // W = 3/(1 + 9z²).
    assert_eq!(bounds(CUBIC, "sqrt(z)"), "0.2999999 3.000001");
    // W = 2/(1 + 4z²), which has no zero, and then zeros of the curve's speed and of the map's slope.
    assert_eq!(bounds("(t, t^2)", "z"), "0.3999999 2.000001");
    assert!(bounds(r#"{"curve": "(t, t^3)", "domain": "-1,2"}"#, "3z - 1").starts_with("0 "));
    assert!(bounds("(t, t^2)", "z^2").starts_with("0 "));
    assert!(bounds("(t, t^4)", "sqrt(z)").starts_with("0 "));
    assert_eq!(bounds("(t, t^2)", "z^(2/3)"), "0.2666666 inf");
    assert_eq!(bounds("(cos t, sin t)", "z"), "0.9999999 1.000001");
}

#[test]
fn an_anchor_that_a_zero_rounds_to_means_that_zero_and_any_other_gives_0() {
    let curve = "(t, t^4 - 3t^2)";
    let map = |a: &str| {
        format!(
            "{a} - {a}*sqrt(1 - 2z) for z <= 1/2; {a} + (1 - {a})*(sqrt(2z - 1) + 2z - 1)/2 else"
        )
    };
    let exact = u(curve, &map("sqrt(1/2)"));
    for anchor in ["0.7", "0.707", "0.70711", "(707107/1000000)"] {
        let score = score(curve, &map(anchor), &Options::new().digits(8));
        assert_eq!(score.u.to_string(), exact);
        assert!(score.flaws.is_empty() && score.notes[0].kind() == NoteKind::Knot);
    }
    for anchor in ["0.708", "0.7070", "0.70710", "(7/10)"] {
        let score = score(curve, &map(anchor), &Options::new());
        assert!(score.u.is_exact() && score.u.midpoint() == 0, "{anchor}");
        assert_eq!(score.notes[0].kind(), NoteKind::Unbounded);
    }
    assert_eq!(u("(t, (t + 1e-30)^3)", "sqrt(z)"), "0");
    // A root of too high an order leaves a pole whose square has an integral, until it has none.
    assert_eq!([u(CUBIC, "z^(1/3)"), u(CUBIC, "z^(1/4)")], ["0.27118407", "0"]);
}

#[test]
fn only_the_decimal_that_is_the_anchor_is_taken_as_rounded() {
    let curve = "(t, (t - 0.46)^3)";
    for map in [
        "1/2 - (1-2z)**0.5/2 for z<=1/2; 1/2 + (2z-1)**0.5/2 otherwise",
        "0.500000 - 0.5*sqrt(1-2z) for z<=1/2; 0.500000 + 0.5*sqrt(2z-1) otherwise",
        "1/2 + 0.5*sqrt(z)",
        "1/2 + 0.5*z + sqrt(z)",
        "(1 + sqrt(z)*(0.5 + sqrt(z)))/2",
        "1/2 + sqrt(z)/(0.5 + sqrt(z))",
        "a + pow(z, 0.5) where a = (1/4)^0.5",
    ] {
        assert_eq!(u(curve, map), "0", "{map}");
    }
    assert_eq!(u("(t, (t - 0.96)^3)", "1 - sqrt(1.0 - z)"), "0");
    assert_eq!(u("(cos t, sin 2t)", "1.7 + 2*atan(sqrt(z))"), "0");
    let exact = u(curve, "23/50 + 27/50*sqrt(z)");
    for map in ["0.5 + 0.500*sqrt(z)", "sqrt(z)/2 + (0.5)", "0.5*(1 + sqrt(z))"] {
        assert_eq!(u(curve, map), exact, "{map}");
    }
}

#[test]
fn every_map_that_is_printed_reads_back() {
    let requests = [
        json!({"curve": "(t, t^4 - 3t^2)", "domain": "-1,1"}),
        json!({"curve": "(t, (t^2 - 2)^4)", "domain": "1,2", "speed": "blend"}),
        json!({"curve": "(t, t^5 - t^4)", "domain": "-sqrt(2),pi", "target": "0.999"}),
        json!({"curve": "(t, t^3/(1 + 100000t))", "domain": "0,CRootOf(x^5 - x - 1, 0)", "method": "mobius"}),
        json!({"curve": "(t, (t - 1e-7)^3 + t^4)", "domain": "-1e-5,1e-5"}),
        json!({"curve": "(cos t, sin t)"}),
        json!({"curve": "(cos(t) + cos(2t)/3, sin(t) + sin(2t)/3)", "domain": "pi/7,5", "continuity": "c1"}),
        json!({"curve": "(cos(t)^3, sin(t)^3)", "domain": "0,4", "speed": "length"}),
        json!({"curve": "(1/(1 + t^2), t/(1 + t^4))", "domain": "-inf,1/3"}),
        json!({"curve": "(1/(1 + t^2), t/(1 + t^2)^2)", "domain": "-inf,inf", "speed": "length"}),
        json!({"path": "M0 0C1 2 3 3 4 0L5 5C6 6 7 2 9 7"}),
        json!({"degree": 3, "points": "0 0; 1 2; 2 -1; 3 3; 4 0", "knots": "0,0,0,0,1/3,1,1,1,1"}),
    ];
    requests.into_par_iter().for_each(|text| {
        let text = text.to_string();
        let result = request(&text, &Options::new().digits(7));
        let r = result.r().unwrap();
        let options = Options::new().digits(7);
        for &syntax in Syntax::ALL {
            let script = (syntax != Syntax::C).then(|| result.script(syntax).ok()).flatten();
            for map in
                [r.formula(syntax)].into_iter().chain(script.filter(|_| syntax != Syntax::Text))
            {
                let score = score(&text, &map, &options);
                let error = (score.u.midpoint() - result.u_final().midpoint()).abs();
                assert!(error < Rational::from((1, 1_000_000)), "{text}\n{map}");
                // Doubles miss irrational ends, and r jumps over a straight segment.
                let is_expected = |size: Rational| {
                    (syntax == Syntax::C && size < number("1e-14"))
                        || (text.contains("path") && size == 1)
                };
                let sizes = score.sizes.iter().map(|size| size.finite().map(Real::midpoint));
                assert!(
                    sizes.into_iter().all(|size| size.is_some_and(is_expected)),
                    "{text}\n{map}"
                );
            }
        }
    });
}

#[test]
fn a_score_that_is_tampered_with_fails() {
    let path = r#"{"path": "M0 0Q1 0 1 1Q1 2 3 2"}"#;
    let score =
        score(path, "z + z^2 for z <= 1/2; 3 - z else", &Options::new().digits(6).bounds(true));
    let honest: Value = serde_json::from_str(&score.json).unwrap();
    let passes = |file: &Value| {
        arcangle::verify(&file.to_string(), &Options::new()).is_ok_and(|x| x.is_ok())
    };
    assert!(passes(&honest));
    for (place, value) in [
        ("/map", json!("z + z^2 for z <= 1/2; 3 - z^2 else")),
        ("/segments/1/curve", json!("(t, t^2)")),
        ("/options/speed", json!("length")),
        ("/options/digits", json!(7)),
        ("/options/target", json!("0.9")),
        ("/u_final/mid", json!("0.500000")),
        ("/speed_bounds/upper/mid", json!("1")),
        ("/speed_bounds/upper/mid", json!("inf")),
        ("/speed_bounds/lower/mid", json!("9")),
        ("/flaws", json!([])),
        ("/flaws/0/kind", json!("fall")),
        ("/flaws/0/size/mid", json!("1.76")),
        ("/flaws/1/z_from/mid", json!("0.4")),
        ("/flaws/1/t_to/mid", json!("2.1")),
    ] {
        let mut file = honest.clone();
        *file.pointer_mut(place).unwrap() = value;
        assert!(!passes(&file), "{place}");
    }
}
