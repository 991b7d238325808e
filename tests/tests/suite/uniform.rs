//! Maps whose speed is constant to a stated error.

use arcangle::rug::Rational;
use arcangle::{Accuracy, Ball, ErrorKind, Limit, Options, Parser, SpeedKind, UniformMap, verify};
use arcangle_tests::number;
use arcangle_tests::soak::functions;
use itertools::{Itertools, izip};
use rayon::prelude::*;
use serde_json::{Value, json};

const ARCH: &str = r#"{"bezier": "0 0; 1 2; 3 3; 4 0", "speed": "length"}"#;
const HAIRPIN: &str = r#"{"bezier": "0 0; 10 1; 9 1.5; 0 2", "speed": "length"}"#;
const CUBIC: &str = r#"{"curve": "(t, t^3)"}"#;

/// Zeros of several orders, irrational ones, two in a row, charts, fields, space, paths and all speeds.
const REQUESTS: [&str; 12] = [
    r#"{"curve": "(t, t^4 - 3t^2)", "domain": "-1,1"}"#,
    r#"{"curve": "(t + t^2/4, t^5)", "domain": "-1,0"}"#,
    r#"{"curve": "(t^2, t^3 + t^4)", "domain": "-1/3,sqrt(2)", "speed": "length"}"#,
    r#"{"curve": "(t, t^3, t^4)"}"#,
    r#"{"curve": "(t, sqrt(2)*t^3)", "speed": "blend"}"#,
    r#"{"curve": "(cos(t)^3, sin(t)^3)", "domain": "0,2", "speed": "length"}"#,
    r#"{"curve": "(2cos t, sin t)"}"#,
    r#"{"curve": "(1/(1 + t^2), 1/(1 + t)^3)", "domain": "0,inf", "speed": "length"}"#,
    r#"{"path": "M0 0 C1 2 3 -3 4 0 L5 3 L5 3 Q6 6 8 5 M0 0 L1 1", "speed": "length"}"#,
    r#"{"curve": "((t - 1/3)^2, (t - 1/3)^3 + 1e-9*t)"}"#,
    r#"{"curve": "(t, 1e-6*(t - 1000)^3)", "domain": "1000,1001", "speed": "blend"}"#,
    r#"{"curve": "(t^2, t^3)", "domain": "-1,1"}"#,
];

fn try_uniform(request: &str, accuracy: &Accuracy) -> Result<UniformMap, arcangle::Error> {
    let (shape, options) = Parser::new().shape_request(request, &Options::new())?;
    shape.uniform(accuracy, &options)
}

fn uniform(request: &str, accuracy: &Accuracy) -> UniformMap {
    try_uniform(request, accuracy).unwrap_or_else(|error| panic!("{request}: {error}"))
}

fn dot(a: &[Ball], b: &[Ball]) -> Ball {
    izip!(a, b).fold(Ball::from_i64(0, 64), |sum, (a, b)| a * b + sum)
}

/// The greatest error of the speed at some z, by its definition from the derivatives of p∘r.
fn measured_error(map: &UniformMap, count: i64, digits: u32) -> f64 {
    let options = Options::new().speed(map.speed()).digits(digits);
    let options = map.radius().map_or(options.clone(), |radius| options.radius(radius));
    let mu = map.shape().measure(&options).unwrap().total();
    let [velocity, acceleration] = [1, 2].map(|order| map.composed().derivative(order).unwrap());
    let error = |k: i64| {
        let z = Ball::from_f64((k as f64 + 0.37) / count as f64, 53);
        let [a, b] =
            [&velocity, &acceleration].map(|function| function.enclose(&z, 2 * digits).unwrap());
        let squared_length = dot(&a, &a);
        let squared_turning =
            (&squared_length * dot(&b, &b) - dot(&a, &b).square()) / squared_length.square();
        let square = match (map.speed(), map.radius()) {
            (SpeedKind::Length, _) => squared_length,
            (_, Some(radius)) => {
                squared_turning + squared_length / Ball::from_rational(radius, 4 * digits).square()
            }
            _ => squared_turning,
        };
        (square.sqrt() / &mu - 1).magnitude()
    };
    (0..count).map(error).fold(0.0, f64::max)
}

#[test]
fn the_speed_keeps_its_bound_and_nearly_reaches_it() {
    REQUESTS.par_iter().for_each(|request| {
        for accuracy in [Accuracy::new(1e-7), Accuracy::new(0.02).order(2)] {
            let map = uniform(request, &accuracy);
            let bound = map.speed_error().to_f64();
            let measured = measured_error(&map, 250, 20);
            assert!(
                measured <= bound && measured > bound / 2.0,
                "{request}: {measured} of {bound}"
            );
            assert!(
                map.speed_error().midpoint()
                    <= number(if map.order() == 2 { "0.02" } else { "1e-7" })
            );

            let r = map.r();
            let ts = (0..=500).map(|k| r.at_f64(f64::from(k) / 500.0).unwrap()[0]).collect_vec();
            let rises = ts.iter().tuple_windows().all(|(a, b)| a <= b);
            assert!(rises && ts[0] == map.shape().domain().0.to_f64(), "{request}");
            functions::check(&map.composed(), &[1e-9, 0.313, 0.999_17]).unwrap();

            let json = map.to_json();
            assert_eq!(UniformMap::from_json(&json, &Options::new()).unwrap().to_json(), json);
            let verification = verify(&json, &Options::new()).unwrap().strict();
            assert!(verification.is_ok(), "{request}: {}", verification.to_json());
        }
    });
}

#[test]
fn the_pieces_are_few() {
    // Plain interpolation at Chebyshev's points, with the longest piece each time, takes these.
    for (request, error, order, known) in [
        (ARCH, 1e-6, 5, 11),
        (ARCH, 1e-6, 8, 5),
        (ARCH, 1e-9, 8, 10),
        (ARCH, 1e-9, 14, 4),
        (HAIRPIN, 1e-6, 5, 39),
        (HAIRPIN, 1e-6, 8, 14),
        (HAIRPIN, 1e-9, 8, 34),
        (HAIRPIN, 1e-9, 14, 12),
        (CUBIC, 1e-9, 8, 12),
        (CUBIC, 1e-9, 14, 3),
    ] {
        let pieces = uniform(request, &Accuracy::new(error).order(order)).pieces();
        assert!(4 * pieces <= 5 * known + 4, "{request}, {error}, {order}: {pieces}");
    }
}

#[test]
fn a_hundred_digits_hold_through_an_inflection() {
    let map = uniform(CUBIC, &Accuracy::new(1e-100));
    assert!(map.speed_error().midpoint() <= number("1e-100") && map.pieces() < 20);
    assert!(measured_error(&map, 12, 110) <= map.speed_error().to_f64());
}

#[test]
fn the_printed_formula_scores_within_the_bound() {
    for request in [REQUESTS[0], REQUESTS[2], ARCH] {
        let (shape, options) = Parser::new().shape_request(request, &Options::new()).unwrap();
        let map = shape.uniform(&Accuracy::new(1e-3), &options).unwrap();
        let score = shape.score_map(&map.to_string(), &options.bounds(true)).unwrap();
        let (low, high) = score.speed_bounds().unwrap();
        let error = [low.to_f64(), high.to_f64()]
            .map(|x| (x / map.mu().to_f64() - 1.0).abs())
            .into_iter()
            .fold(0.0, f64::max);
        let bound = map.speed_error().to_f64();
        assert!(
            score.flaws().is_empty() && 0.8 * bound < error && error < bound + 2e-6,
            "{request}: {error}"
        );
    }
}

#[test]
fn a_derivative_at_the_anchor_is_the_limit() {
    let near = number("1e-60");
    for request in [CUBIC, r#"{"curve": "(t^2, t^3 + t^4)", "speed": "length"}"#] {
        let curve = uniform(request, &Accuracy::new(1e-4)).composed();
        for function in [1, 2].map(|order| curve.derivative(order).unwrap()) {
            for (limit, beside) in izip!(function.at(0, 9).unwrap(), function.at(&near, 9).unwrap())
            {
                let [limit, beside] = [limit, beside].map(|x| x.to_f64());
                assert!(
                    (limit - beside).abs() < 1e-7
                        || (limit.is_infinite() && beside * limit.signum() > 1e15)
                );
            }
        }
    }
}

#[test]
fn a_spoilt_file_is_refuted() {
    let stored: Value =
        serde_json::from_str(&uniform(REQUESTS[0], &Accuracy::new(1e-6)).to_json()).unwrap();
    let moved = |value: &Value, by: &str| {
        json!(arcangle::exact_text(&(number(value.as_str().unwrap()) + number(by))))
    };
    let is_refuted = |changes: &[(&str, Value)]| {
        let mut file = stored.clone();
        changes.iter().for_each(|(path, value)| *file.pointer_mut(path).unwrap() = value.clone());
        !verify(&file.to_string(), &Options::new()).unwrap().is_ok()
    };
    let shift = |path: &'static str, by| (path, moved(stored.pointer(path).unwrap(), by));
    let anchored =
        stored["pieces"].as_array().unwrap().iter().position(|piece| piece["root"] == 2).unwrap();
    assert!(!is_refuted(&[]));
    for changes in [
        vec![shift("/pieces/0/coefficients/2", "1e-12")],
        vec![shift("/pieces/0/coefficients/2", "1e-5"), shift("/pieces/0/coefficients/1", "-1e-5")],
        vec![shift("/pieces/1/z/0", "1e-12")],
        vec![shift("/pieces/1/z/0", "1e-5"), shift("/pieces/0/z/1", "1e-5")],
        vec![shift("/pieces/0/x/0", "1e-30")],
        vec![shift("/mu/mid", "1e-13")],
        vec![("/speed_error/mid", json!("1e-7"))],
        vec![("/error", json!("1e-7"))],
        vec![("/order", json!(3))],
        vec![("/options/speed", json!("length"))],
        vec![(&format!("/pieces/{anchored}/root"), json!(3))],
        vec![
            (&format!("/pieces/{anchored}/x/1"), json!("-0.7071")),
            (&format!("/pieces/{}/x/0", anchored + 1), json!("-0.7071")),
        ],
    ] {
        assert!(is_refuted(&changes), "{changes:?}");
    }
}

#[test]
fn a_straight_line_has_no_error() {
    let line = uniform(r#"{"path": "M0 0 L1 1 L3 0"}"#, &Accuracy::new(1e-9));
    assert_eq!((line.pieces(), line.speed_error().midpoint()), (2, Rational::new()));
    assert!(verify(&line.to_json(), &Options::new()).unwrap().strict().is_ok());
    assert_eq!(
        uniform(r#"{"curve": "(t^2, 2t^2)", "speed": "length"}"#, &Accuracy::new(1e-30)).pieces(),
        1
    );
}

#[test]
fn a_polyline_by_length_verifies() {
    let map = uniform(r#"{"path": "M0 0 L1 1 L1 2", "speed": "length"}"#, &Accuracy::new(1e-6));
    assert!(map.pieces() == 2 && verify(&map.to_json(), &Options::new()).unwrap().strict().is_ok());
    assert!(
        verify(
            &uniform(r#"{"curve": "(t, 0)", "speed": "length"}"#, &Accuracy::new(1e-6)).to_json(),
            &Options::new()
        )
        .unwrap()
        .findings()
        .iter()
        .any(|x| x.figure() == "speed_error" && x.verdict().name() == "correct")
    );
}

#[test]
fn a_spike_beside_a_zero_takes_few_pieces() {
    let request = r#"{"curve": "(t^2, t^3 + 1e-30*t)", "domain": "-1,0"}"#;
    assert!(uniform(request, &Accuracy::new(1e-3)).pieces() < 100);
}

#[test]
fn what_cannot_be_done_is_refused_at_once() {
    let refusal = |request, accuracy: Accuracy| try_uniform(request, &accuracy).unwrap_err();
    for error in [0.0, 1.0, -1e-6, f64::NAN] {
        assert_eq!(refusal(CUBIC, Accuracy::new(error)).kind(), ErrorKind::Invalid);
    }
    let mixed = r#"{"path": "M0 0 Q1 1 2 0 L3 0"}"#;
    let targeted = r#"{"curve": "(t, t^3)", "target": 0.99}"#;
    assert!(refusal(mixed, Accuracy::new(1e-6)).to_string().contains("segment 1 is straight"));
    assert!(refusal(targeted, Accuracy::new(1e-6)).to_string().contains("`target`"));
    assert!(refusal(CUBIC, Accuracy::new(0.1).order(0)).to_string().contains("at least 1"));
    let (shape, options) = Parser::new()
        .shape_request(r#"{"curve": "(t, t^3)", "domain": "-1,0"}"#, &Options::new())
        .unwrap();
    let pieces = shape.uniform(&Accuracy::new(1e-3), &options).unwrap().pieces() as u64;
    let one_fewer = options.limits(arcangle::Limits::new().with(Limit::Pieces, pieces - 1));
    assert!(shape.uniform(&Accuracy::new(1e-3), &one_fewer).is_err());
    for (accuracy, limit) in [
        (Accuracy::new(0.1).order(201), Limit::Order),
        (Accuracy::new(number("1e-900")), Limit::Order),
        (Accuracy::new(1e-30).order(3), Limit::Pieces),
    ] {
        assert_eq!(refusal(CUBIC, accuracy).limit_reached(), Some(limit));
    }
}
