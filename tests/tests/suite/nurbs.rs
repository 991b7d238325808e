//! A NURBS is read back as it is printed, and judged as a curve of its own.

use arcangle::rug::Rational;
use arcangle::{
    Accuracy, Ball, COptions, Limit, Limits, Method, NoteKind, Nurbs, Options, Parser, Real, Shape,
    SpeedKind,
};
use itertools::Itertools;

fn shape(text: &str) -> Shape {
    Parser::new().shape_request(text, &Options::new()).unwrap().0
}

fn number(text: &str) -> Rational {
    Parser::new().number(text).unwrap()
}

fn point(shape: &Shape, t: &Rational) -> Vec<Rational> {
    shape.point(t.clone(), 60).unwrap().iter().map(Real::midpoint).collect()
}

/// The least and the greatest speed of a NURBS at some exact places of each span.
fn sampled_speeds(nurbs: &Nurbs, speed: SpeedKind) -> [Rational; 2] {
    let curve = shape(&nurbs.to_json());
    let measure = curve.measure(&Options::new().speed(speed).digits(60)).unwrap();
    let knots = nurbs.knots().iter().map(Real::midpoint).dedup();
    let places = knots.tuple_windows().flat_map(|(a, b): (Rational, Rational)| {
        [1, 400, 999].map(|k| (b.clone() - &a) * k / 1000 + &a)
    });
    let step = number("1e-28");
    let amount =
        |z: Rational| measure.amount(&Ball::from_rational(&z, 256)).unwrap().bounds().unwrap().0;
    let speeds =
        places.map(|z: Rational| (amount(z.clone() + &step) - amount(z - &step)) / &step / 2);
    let speeds: Vec<Rational> = speeds.collect();
    speeds.into_iter().minmax().into_option().unwrap().into()
}

#[test]
fn read_back_it_reaches_its_target_and_keeps_its_bounds() {
    for (curve, speed) in [
        ("(t, t^2)", SpeedKind::Angular),
        ("(t + 1e20, t^2)", SpeedKind::Angular),
        ("((t - 1/3)^2, (t - 1/3)^3)", SpeedKind::Angular),
        ("((t - 1/3)^2, (t - 1/3)^3 + t/1e6)", SpeedKind::Length),
        (r#"{"curve": "(t, t^2)", "domain": "1/7, 1/7 + 1e-20"}"#, SpeedKind::Length),
    ] {
        let options = Options::new().speed(speed).digits(3);
        let asked = options.clone().target(number("0.9999")).bounds(true);
        let result = shape(curve).reparameterize(&asked).unwrap();
        let nurbs = result.to_nurbs().unwrap();
        assert_eq!(nurbs.degree(), shape(curve).degree());
        let again = shape(&nurbs.to_json()).reparameterize(&options.digits(12)).unwrap();
        assert!(again.u_original().bounds().0 >= number("0.9999"), "{curve}");
        let (lower, upper) = result.speed_bounds().unwrap();
        let [least, most] = sampled_speeds(&nurbs, speed);
        assert!(lower.midpoint() <= least && most <= upper.midpoint(), "{curve}");
    }
}

#[test]
fn a_thin_margin_gets_more_digits() {
    let parabola = shape("(t + 1000, t^2)");
    let options = Options::new().method(Method::Mobius).digits(40);
    let best = parabola.reparameterize(&options).unwrap().u_final().midpoint();
    let target = best - number("1e-25");
    let result =
        parabola.reparameterize(&options.clone().digits(5).target(target.clone())).unwrap();
    let nurbs = result.to_nurbs().unwrap();
    let again = shape(&nurbs.to_json()).reparameterize(&options).unwrap();
    assert!(again.u_original().bounds().0 >= target);
    assert!(result.pieces() > 1 || nurbs.distance_f64().is_err());
}

#[test]
fn read_back_a_uniform_one_is_within_its_error() {
    for (curve, speed, error) in [
        ("(t + 1e12, t^2)", SpeedKind::Length, "1e-7"),
        ("(t, t^2 + 1e9)", SpeedKind::Angular, "1e-12"),
        ("((t - 1/3)^2, (t - 1/3)^3)", SpeedKind::Angular, "1e-4"),
        (r#"{"curve": "(t, t^2)", "domain": "0, 0.01"}"#, SpeedKind::Length, "1e-22"),
    ] {
        let options = Options::new().speed(speed).digits(15);
        let map = shape(curve).uniform(&Accuracy::new(number(error)), &options).unwrap();
        let nurbs = map.to_nurbs().unwrap();
        let mu = shape(curve).measure(&options.digits(40)).unwrap().mu().midpoint();
        for speed in sampled_speeds(&nurbs, speed) {
            assert!((speed / &mu - 1u32).abs() <= number(error), "{curve}");
        }
    }
}

#[test]
fn the_stated_distance_holds_and_is_nearly_reached() {
    // The first is moved most by its points, and the second has weights that are no decimals.
    for curve in ["(t + 1000/3, t^2)", "(1/(1 + t^2), t/(1 + t^2))"] {
        let curve = shape(curve);
        let options = Options::new().speed(SpeedKind::Length);
        let nurbs = curve.reparameterize(&options).unwrap().to_nurbs().unwrap();
        let finer = curve.reparameterize(&options.digits(50)).unwrap().to_nurbs().unwrap();
        assert!(finer.distance().midpoint() < number("1e-45"));
        let [coarse, fine] = [&nurbs, &finer].map(|nurbs| shape(&nurbs.to_json()));
        let gap = |k: u32| {
            let z = Rational::from((k, 16));
            let pairs = point(&coarse, &z).into_iter().zip(point(&fine, &z));
            pairs.map(|(a, b)| (a - b).abs()).max().unwrap()
        };
        let worst = (0..=16).map(gap).max().unwrap();
        let bound = nurbs.distance().midpoint();
        assert!(worst <= bound && bound < worst * 200u32, "{curve:?}");
        assert!(*nurbs.distance_f64().unwrap().midpoint().as_abs() >= bound);
    }
}

#[test]
fn weights_are_positive_however_near_a_pole_is() {
    let options = Options::new().speed(SpeedKind::Length).pieces(1);
    for curve in ["(t, 1/((t - 1/3)^2 + 1e-12))", "(t/(t - 2), t^2/(t - 2))"] {
        let result = shape(curve).reparameterize(&options).unwrap();
        let nurbs = result.to_nurbs().unwrap();
        assert!(nurbs.weights().iter().all(|weight| weight.midpoint() > 0));
        let again =
            shape(&nurbs.to_json()).measure(&Options::new().speed(SpeedKind::Length)).unwrap();
        assert!((again.mu().to_f64() / result.mu().to_f64() - 1.0).abs() < 1e-13);
    }
}

#[test]
fn a_gap_is_kept_and_what_is_no_nurbs_is_refused() {
    let export = |text: &str, speed| {
        shape(text).reparameterize(&Options::new().speed(speed)).unwrap().to_nurbs()
    };
    let nurbs = export(r#"{"path": "M0 0 L1 0 M5 5 L5 8"}"#, SpeedKind::Length).unwrap();
    let json = r#"{"degree":1,"knots":[0,0,0.25,0.25,1,1],"points":[[0,0],[1,0],[5,5],[5,8]],"weights":[1,1,1,1]}"#;
    assert_eq!(nurbs.to_json(), json);
    assert!(nurbs.is_polynomial() && nurbs.notes().iter().any(|note| note.kind() == NoteKind::Gap));

    for (text, speed, cause) in [
        ("(t, t^3)", SpeedKind::Angular, "zero at t = 0"),
        ("(cos t, sin t)", SpeedKind::Length, "keeps the parameter"),
        (r#"{"path": "M0 0 L1 0 Q2 0 2 1"}"#, SpeedKind::Angular, "segment 0 is straight"),
        (r#"{"path": "M0 0 L1 0 M3 3 L3 3"}"#, SpeedKind::Length, "segment 1 is a point"),
    ] {
        let error = export(text, speed).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_default_order_counts_the_degree_over_one_denominator() {
    let curve = shape("(1/(1 + t^2), t/(2 + t^2))");
    let accuracy = Accuracy::new(1e-8).for_nurbs();
    let map = curve.uniform(&accuracy, &Options::new().speed(SpeedKind::Length)).unwrap();
    assert_eq!(map.to_nurbs().unwrap().degree(), 24);

    // Where 25 is out of reach, the degree still keeps within the limit.
    let options = Options::new().limits(Limits::new().with(Limit::Degree, 40));
    let short = shape(r#"{"curve": "(t, t^2)", "domain": "0, 0.01"}"#);
    let map = short.uniform(&Accuracy::new(1e-40).for_nurbs(), &options).unwrap();
    assert_eq!(map.to_nurbs().unwrap().degree(), 40);
}

#[test]
fn a_uniform_map_is_refused_where_doubles_would_pass_its_error() {
    let distant = r#"{"curve": "(t, (t - 1e9)^2)", "domain": "1e9 + 1/3, 1e9 + 1"}"#;
    for (curve, error, fits) in [
        ("(t, t^2)", 1e-12, true),
        ("(t, t^2)", 1e-18, false),
        (distant, 1e-3, true),
        (distant, 1e-9, false),
    ] {
        let map = shape(curve).uniform(&Accuracy::new(error), &Options::new()).unwrap();
        assert_eq!(map.c_script(&COptions::new()).is_ok(), fits, "{curve} {error}");
        assert_eq!(map.map_spline().is_ok(), fits, "{curve} {error}");
    }
}
