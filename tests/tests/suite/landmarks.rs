//! Samples at given parameters and at landmarks, their derivatives, and steps of bounded length.

use arcangle::rug::Rational;
use arcangle::{Ball, Column, Options, Parser, Sampling, Shape, ShapeSample, SpeedKind};
use arcangle_tests::distance;
use itertools::Itertools;

fn shape(request: &str) -> Shape {
    Parser::new().shape_request(request, &Options::new()).unwrap().0
}

fn samples(request: &str, sampling: &Sampling, digits: u32) -> Vec<ShapeSample> {
    let samples = shape(request).sample(sampling, &Options::new().digits(digits)).unwrap();
    samples.map(Result::unwrap).collect()
}

fn landmarks(request: &str) -> String {
    let samples = samples(request, &Sampling::landmarks(), 4);
    samples.iter().map(|x| format!("{} {}", x.landmark().unwrap().name(), x.t())).join(", ")
}

#[test]
fn classic_curves_have_their_known_landmarks() {
    for (request, expected) in [
        // The curvature of y = x³ is greatest at 45^(−1/4).
        (
            r#"{"curve": "(t, t^3)", "domain": "-1,1"}"#,
            "end -1, max-curvature -0.3861, inflection 0, max-curvature 0.3861, end 1",
        ),
        (r#"{"curve": "(t, t^4)", "domain": "-0.5,0.5"}"#, "end -0.5, min-curvature 0, end 0.5"),
        (
            r#"{"curve": "(2cos t, sin t)"}"#,
            "end 0, min-curvature 1.571, max-curvature 3.142, min-curvature 4.712, end 6.283",
        ),
        (r#"{"curve": "(cos t, sin t)"}"#, "end 0, end 6.283"),
        (
            r#"{"curve": "(cos(t)^3, sin(t)^3)", "domain": "1,4"}"#,
            "end 1, cusp 1.571, min-curvature 2.356, cusp 3.142, min-curvature 3.927, end 4",
        ),
        (r#"{"curve": "(t, t^3, t^4)", "domain": "-0.1,0.1"}"#, "end -0.1, inflection 0, end 0.1"),
        (r#"{"curve": "(t^2, 2t^2)", "domain": "-1,1"}"#, "end -1, cusp 0, end 1"),
        (
            r#"{"curve": "(1/(1 + t^2), 2t/(1 + t^2))", "domain": "-inf,inf"}"#,
            "end -inf, max-curvature -1, min-curvature 0, max-curvature 1, end inf",
        ),
        (
            r#"{"path": "M0 0 Q1 0 2 1 Q3 2 4 2 L4 2 L5 2 L5 3"}"#,
            "end 0, inflection 1, join 2, corner 4, end 5",
        ),
    ] {
        assert_eq!(landmarks(request), expected, "{request}");
    }
}

#[test]
fn the_signed_curvature_is_that_of_the_derivatives_and_sums_to_one_turn() {
    // A kite, which has two inflections.
    let kite = r#"{"curve": "(cos t + 0.65cos(2t), 1.5sin t)"}"#;
    let sampling =
        Sampling::exact(401).with(Column::SignedCurvature).with(Column::D1).with(Column::D2);
    let options = Options::new().speed(SpeedKind::Length);
    let step = shape(kite).measure(&options).unwrap().mu().to_f64() / 400.0;
    let mut turning = 0.0;
    for sample in shape(kite).sample(&sampling, &options).unwrap().skip(1).map(Result::unwrap) {
        let t = sample.t().to_f64();
        let [a, b] =
            [sample.d1(), sample.d2()].map(|d| d.unwrap().iter().map(|x| x.to_f64()).collect_vec());
        assert!(
            (a[1] - 1.5 * t.cos()).abs() < 1e-13
                && (b[0] + t.cos() + 2.6 * (2.0 * t).cos()).abs() < 1e-13
        );
        let curvature = sample.signed_curvature().unwrap().to_f64();
        assert!((curvature - (a[0] * b[1] - a[1] * b[0]) / a[0].hypot(a[1]).powi(3)).abs() < 1e-12);
        turning += curvature * step;
    }
    assert!((turning / std::f64::consts::TAU - 1.0).abs() < 1e-3, "{turning}");
}

#[test]
fn at_a_cusp_the_signed_curvature_is_the_limit_from_before() {
    let at_cusp = |curve: &str, domain: &str| {
        let request = format!(r#"{{"curve": "{curve}", "domain": "{domain}"}}"#);
        let sampling = Sampling::at_parameters([0]).with(Column::SignedCurvature);
        samples(&request, &sampling, 4)[0].signed_curvature().unwrap().to_f64()
    };
    assert_eq!(at_cusp("(t^2, t^3)", "-1,1"), f64::INFINITY);
    assert_eq!(at_cusp("(t^2, -t^3)", "-1,1"), f64::NEG_INFINITY);
    assert_eq!(at_cusp("(t^2, t^4 + t^5)", "-1,1"), -2.0);
    assert_eq!(at_cusp("(t^2, t^4 + t^5)", "0,1"), 2.0);
    assert_eq!(at_cusp("(t^3, t^5)", "-1,1"), f64::NEG_INFINITY);
}

#[test]
fn what_no_curve_can_follow_is_refused() {
    let refusal = |curve: &str, sampling: Sampling| {
        curve.parse::<Shape>().unwrap().sample(&sampling, &Options::new()).unwrap_err().to_string()
    };
    let signed = Sampling::count(3).with(Column::SignedCurvature);
    assert!(refusal("(t, t^2, t^3)", signed).contains("only in the plane"));
    assert!(refusal("(t, t^2)", Sampling::at_parameters([1.5])).contains("outside the domain"));
    assert!(refusal("(t, t^2)", Sampling::max_length(0)).contains("must be positive"));
    assert!(refusal("(t, t^2)", Sampling::max_length(1e-30)).contains("limit"));
    assert!(Sampling::count(3).no_longer_than(1).is_err());
}

#[test]
fn each_step_keeps_to_all_of_its_bounds() {
    let request = r#"{"path": "M0 0 L3 0 C9 0 9 1 3 1 C5 4 3 4 5 1"}"#;
    let curve = shape(request);
    let length = curve.measure(&Options::new().speed(SpeedKind::Length)).unwrap();
    let turning = curve.measure(&Options::new()).unwrap();
    let p = curve.function(&Options::new()).unwrap();
    let by_length = Sampling::max_length(0.5);
    let by_angle = Sampling::max_radians(0.2).no_longer_than(0.5).unwrap();
    for (sampling, angle, tolerance) in [
        (by_length.clone(), 9.0, 9.0),
        (by_angle.clone(), 0.2, 9.0),
        (by_length.within(0.01).unwrap(), 9.0, 0.01),
        (by_angle.within(0.001).unwrap(), 0.2, 0.001),
    ] {
        let ts = samples(request, &sampling, 15).iter().map(|x| x.t().to_f64()).collect_vec();
        let mut usage = 0.0;
        for (&from, &to) in ts.iter().tuple_windows() {
            let [long, turned] = [&length, &turning].map(|measure| {
                let amount = |t| measure.amount(&Ball::from_f64(t, 53)).unwrap().to_f64();
                amount(to) - amount(from)
            });
            let [start, middle, end] = [from, from.midpoint(to), to].map(|t| p.at_f64(t).unwrap());
            let most =
                (long / 0.5).max(turned / angle).max(distance(&middle, &start, &end) / tolerance);
            assert!(from < to && most < 1.0 + 1e-9, "{sampling:?}: {from}");
            usage += most;
        }
        assert!(usage > 0.8 * (ts.len() - 1) as f64, "{sampling:?}: {usage} of {}", ts.len());
    }
}

#[test]
fn only_a_straight_arc_may_be_a_whole_multiple_of_the_length() {
    let steps = |request: &str, length: Rational| {
        samples(request, &Sampling::max_length(length), 6).len() - 1
    };
    assert_eq!(steps(r#"{"curve": "(3t^2, 4t^2)"}"#, (1, 3).into()), 15);
    // Its chord is as long, and its arc only a little longer.
    assert_eq!(steps(r#"{"curve": "(5t, 1e-40*t*(1 - t))"}"#, (1, 3).into()), 16);
}
