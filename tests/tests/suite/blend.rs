//! The blended speed √(ω² + |p′|²/R²), and its radius.

use arcangle::{
    Column, Continuity, ErrorKind, Integrator, Notation, NoteKind, Options, Parser, Sampling,
    Shape, ShapeReparameterization, SpeedKind,
};
use arcangle_tests::{number, request};
use itertools::Itertools;
use serde_json::{Value, json};

const OUTLINE: &str = r#"{"path": "M0 0L8 0Q10 0 10 2L10 2C10 5 6 1 4 4"}"#;

fn blend() -> Options {
    Options::new().speed(SpeedKind::Blend).digits(8)
}

fn shape(text: &str) -> Shape {
    Parser::new().shape_request(text, &Options::new()).unwrap().0
}

fn radius(result: &ShapeReparameterization) -> String {
    result.radius().unwrap().to_string()
}

fn is_verified(claims: &str) -> bool {
    arcangle::verify(claims, &Options::new()).unwrap().is_ok()
}

#[test]
fn the_reference_values_hold_by_every_integrator() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../../data/blends.json")).unwrap();
    assert_eq!(cases.len(), 4);
    for (case, &integrator) in cases.iter().cartesian_product(Integrator::ALL) {
        let result = request(&case.to_string(), &Options::new().digits(30).integrator(integrator));
        assert_eq!(result.mu().to_string(), case["mu"]);
        assert_eq!(result.u_original().to_string(), case["u_original"]);
    }
}

#[test]
fn the_default_radius_is_the_length_over_the_turning() {
    for (curve, expected) in [
        ("(t, t^3)", "6/5"),
        ("(1000t, 1000t^3)", "1200"),
        ("(t, t^2/10^30)", "500000000000000000000000000000"),
        (r#"{"curve": "(1/(1 + t^2), t/(1 + t^2))", "domain": "-inf,inf"}"#, "1/2"),
        // A tie goes to the even neighbour, and what is near one goes to its own side.
        ("(1.25cos t, 1.25sin t)", "6/5"),
        ("(1.35cos t, 1.35sin t)", "7/5"),
        ("((1.25 + 1e-15)cos t, (1.25 + 1e-15)sin t)", "13/10"),
        // Corners are no turning, so a polygon has none.
        ("(3t, 4t)", "1"),
        (r#"{"path": "M0 0L5 0L5 7"}"#, "1"),
    ] {
        for options in [blend().digits(1), blend().digits(40).integrator(Integrator::Series)] {
            assert_eq!(radius(&request(curve, &options)), expected, "{curve}");
        }
    }
}

#[test]
fn all_segments_share_one_radius() {
    let result = request(OUTLINE, &blend());
    let total = |speed| request(OUTLINE, &blend().speed(speed)).mu().to_f64();
    let ratio = total(SpeedKind::Length) / total(SpeedKind::Angular);
    assert_eq!(*result.radius().unwrap(), number(&format!("{ratio:.1e}")));
    let given = request(OUTLINE, &blend().radius(result.radius().unwrap()));
    assert_eq!(given.to_json(), result.to_json());
    // The straight segment counts its length over the radius, and the point nothing.
    assert!(
        (result.segments()[0].mu().to_f64() * result.radius().unwrap().to_f64() - 8.0).abs() < 1e-6
    );
    assert_eq!(result.share()[2].to_string(), "0");
    assert!(result.notes().iter().all(|note| note.kind() != NoteKind::Straight));
}

#[test]
fn a_circle_keeps_its_parameter_and_only_a_common_zero_takes_a_radical() {
    let circle = request("(3cos t, 3sin t)", &blend().radius(4));
    // 2π·√(1 + 9/16).
    assert_eq!(circle.mu().to_string(), "7.8539816");
    assert!(circle.u_final().is_exact() && circle.notes()[0].kind() == NoteKind::Identity);
    for (curve, multiplicity) in [("(t, t^3)", 0), ("(t^2, t^3)", 0), ("(t^2, t^5)", 1)] {
        assert_eq!(request(curve, &blend()).segments()[0].multiplicity()[0], multiplicity);
    }
}

#[test]
fn the_velocity_at_an_inflection_is_unbounded_even_under_c1_but_not_for_a_blend() {
    let velocity = |options: &Options, z: f64| {
        request("(t, t^3)", options).composed().unwrap().point_f64(z)[0] / z
    };
    let growth = |options: Options| velocity(&options, 1e-12) / velocity(&options, 1e-8);
    assert!((growth(Options::new().continuity(Continuity::C1)) - 100.0).abs() < 1e-3);
    assert!((growth(blend()) - 1.0).abs() < 1e-3);
}

#[test]
fn a_result_reopens_and_verifies_with_its_radius() {
    let c1 = blend().continuity(Continuity::C1).across_joins(true);
    for (curve, options) in [
        ("(t, sqrt(2)*t^3)", blend().bounds(true)),
        ("(2cos t, sin t)", c1.clone().radius((2, 3)).pieces(3)),
        (OUTLINE, c1.target(0.999)),
    ] {
        let result = request(curve, &options);
        let text = result.to_json();
        let reopened = ShapeReparameterization::from_json(&text, &Options::new()).unwrap();
        assert_eq!(reopened.to_json(), text);
        assert_eq!(reopened.r().unwrap().to_string(), result.r().unwrap().to_string());
        assert!(is_verified(&text), "{curve}");

        let stored = format!(r#","radius":"{}""#, radius(&result));
        let refutation = arcangle::verify(&text.replace(&stored, r#","radius":"9""#), &blend());
        assert!(!refutation.is_ok_and(|verification| verification.is_ok()), "{curve}");
        let error = ShapeReparameterization::from_json(&text.replace(&stored, ""), &blend());
        assert!(error.unwrap_err().to_string().contains("`radius`"));
    }
}

#[test]
fn claims_and_scores_take_the_radius() {
    let mut claims =
        json!({"curve": "(t, t^3)", "speed": "blend", "mu": "3.42188", "length": "1.548"});
    let by_default = arcangle::verify(&claims.to_string(), &Options::new()).unwrap();
    assert!(!by_default.is_ok());
    assert!(by_default.notes().iter().any(|note| note.to_string().ends_with("radius 1.2")));
    claims["radius"] = 0.5.into();
    assert!(is_verified(&claims.to_string()));

    let segment = |radius| json!({"curve": "(t, t^2)", "speed": "blend", "radius": radius});
    let mixed = json!({"segments": [segment(1), segment(2)], "mu": "1"});
    let error = arcangle::verify(&mixed.to_string(), &Options::new()).unwrap_err();
    assert!(error.to_string().contains("no total"), "{error}");

    let half = Parser::new().algebraic_numbers("1/2").unwrap();
    for options in [blend(), blend().radius(0.5)] {
        let score = shape("(t, t^3)").score(&["0", "1"], &[], &half, &options).unwrap();
        let result = request("(t, t^3)", &options);
        assert_eq!(score.u_final().to_string(), result.u_original().to_string());
        assert_eq!(score.radius(), result.radius());
        assert!(is_verified(&score.to_json()));
    }
}

#[test]
fn a_step_bounds_both_the_turn_and_the_length() {
    let options = blend().radius(3).digits(12);
    let sampling = Sampling::step(0.25).with(Column::Tangent);
    let curve = shape(r#"{"curve": "(t, t^5)", "domain": "-1,1.5"}"#);
    let samples = curve.sample(&sampling, &options).unwrap();
    assert!(samples.notes().iter().any(|note| note.kind() == NoteKind::Radius));
    let samples: Vec<_> = samples.try_collect().unwrap();
    let mut most_turn = 0f64;
    let mut most_chord = 0f64;
    for (a, b) in samples.iter().tuple_windows() {
        let heading = |x: &arcangle::ShapeSample| x.tangent().unwrap()[1].to_f64().asin();
        let way = |i: usize| b.point()[i].to_f64() - a.point()[i].to_f64();
        most_turn = most_turn.max((heading(b) - heading(a)).abs());
        most_chord = most_chord.max(way(0).hypot(way(1)));
    }
    assert!((0.2..=0.25).contains(&most_turn) && (0.7..=0.75).contains(&most_chord));

    // A bound on the angle is about the turning, whatever the speed is.
    let count = |options| curve.sample(&Sampling::max_degrees(10), options).unwrap().count();
    assert_eq!(count(&options), count(&Options::new()));
    let amounts = |text| Parser::new().amounts(text, SpeedKind::Blend).unwrap();
    assert_eq!(amounts("0.5, 90deg"), amounts("0.5rad, pi/2"));
}

#[test]
fn the_other_outputs_name_the_blend() {
    let result = request("(t, t^2)", &blend().radius(0.5));
    assert!(result.plot(5).unwrap().contains("radius 0.5"));
    let explanation = result.explain(Notation::Text).unwrap();
    assert!(
        explanation.contains("radius 1/2") && !explanation.contains("turning"),
        "{explanation}"
    );
}

#[test]
fn a_line_with_another_speed_drops_only_the_radius_of_a_blend() {
    let line = r#"{"curve": "(t, t^2)", "speed": "length"}"#;
    assert_eq!(request(line, &blend().radius(2)).radius(), None);
    let (curve, options) = Parser::new().shape_request(line, &Options::new().radius(2)).unwrap();
    assert!(curve.reparameterize(&options).is_err());
}

#[test]
fn a_wrong_radius_is_refused_everywhere() {
    let curve = shape("(t, t^2)");
    let half = Parser::new().algebraic_numbers("1/2").unwrap();
    for (options, cause) in [
        (blend().radius(0), "must be positive"),
        (blend().radius(-1), "must be positive"),
        (blend().radius(f64::INFINITY), "the radius"),
        (Options::new().radius(1), "only with the speed `blend`"),
        (blend().radius(1).speed(SpeedKind::Length), "only with the speed `blend`"),
    ] {
        for error in [
            options.check().err(),
            curve.reparameterize(&options).err(),
            curve.sample(&Sampling::exact(3), &options).err(),
            curve.score(&["0", "1"], &[], &half, &options).err(),
        ] {
            let error = error.unwrap();
            assert!(
                error.kind() == ErrorKind::Invalid && error.to_string().contains(cause),
                "{error}"
            );
        }
    }
    let error = shape(r#"{"bezier": "1 2; 1 2"}"#).reparameterize(&blend()).unwrap_err();
    assert!(error.to_string().contains("single point"));
    let unbounded = shape(r#"{"curve": "(t, t^2)", "domain": "0,inf"}"#);
    assert_eq!(unbounded.reparameterize(&blend()).unwrap_err().kind(), ErrorKind::Pole);
}
