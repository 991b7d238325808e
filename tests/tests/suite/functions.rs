//! The measure, and the derivatives of maps and curves.

use arcangle::rug::Rational;
use arcangle::{
    Ball, ErrorKind, Extended, Function, Measure, MeasureFunction, Options, Parameter, Parser,
    Real, ResultFunction, ShapeReparameterization,
};
use arcangle_tests::soak::functions;
use arcangle_tests::{agree, number, request, shape_figures};
use itertools::izip;
use rayon::prelude::*;

/// Zeros of each order at either end and inside, cusps, charts, fields, space, paths and all speeds.
const REQUESTS: [&str; 12] = [
    r#"{"curve": "(t, t^4 - 3t^2)"}"#,
    r#"{"curve": "(t + t^2/4, t^5)", "domain": "-1,0"}"#,
    r#"{"curve": "(t^2, t^3 + t^4)", "speed": "length"}"#,
    r#"{"curve": "(t^3 + t^6, t^5/(1 + t))", "speed": "length"}"#,
    r#"{"curve": "((t^2 - 2)^2, (t^2 - 2)^3)", "domain": "sqrt(2),2", "speed": "length"}"#,
    r#"{"curve": "(t, t^3, t^4)"}"#,
    r#"{"curve": "(t, sqrt(2)*t^3)", "speed": "blend", "continuity": "c1"}"#,
    r#"{"curve": "(t, t^3)", "method": "mobius", "pieces": 3}"#,
    r#"{"curve": "(cos(t)^3, sin(t)^3)", "domain": "0,2", "speed": "length"}"#,
    r#"{"curve": "(cos t, sin t)", "domain": "0,4"}"#,
    r#"{"curve": "(1/(1 + t^2), 1/(1 + t)^3)", "domain": "0,inf", "speed": "length"}"#,
    r#"{"path": "M0 0 C1 2 3 -3 4 0 L5 3 Q6 6 8 5"}"#,
];

fn measure(text: &str, options: &Options) -> Measure {
    let (shape, options) = Parser::new().shape_request(text, options).unwrap();
    shape.measure(&options).unwrap()
}

fn finite(function: &Function, argument: &Rational, digits: u32) -> Vec<Real> {
    let values = function.at(argument, digits).unwrap();
    values.iter().map(|x| x.finite().unwrap().clone()).collect()
}

fn texts(values: Result<Vec<Extended>, arcangle::Error>) -> Vec<String> {
    values.unwrap().iter().map(ToString::to_string).collect()
}

/// A function, and an interval of its domain.
struct Case {
    name: String,
    function: Function,
    range: [f64; 2],
}

impl Case {
    fn argument(&self, share: f64) -> f64 {
        self.range[0] + share * (self.range[1] - self.range[0])
    }
}

/// Each function that has derivatives, for one request.
fn cases(text: &str) -> Vec<Case> {
    let result = request(text, &Options::new());
    let measure = measure(text, &Options::new());
    let start = result.shape().domain().0.to_f64();
    let end = result.r().unwrap().eval_f64(1.0).min(9.0);
    let case = |name: &str, function: Function, range| Case {
        name: format!("{name} of {text}"),
        function,
        range,
    };
    let mut cases =
        vec![case("p", result.shape().function(&Options::new()).unwrap(), [start, end])];
    for &which in ResultFunction::ALL.iter().filter(|&&which| which != ResultFunction::Speed) {
        let is_of_t = matches!(which, ResultFunction::RInverse | ResultFunction::PhiInverse);
        let range = if is_of_t { [start, end] } else { [0.0, 1.0] };
        cases.extend(
            result.function(which).ok().map(|function| case(which.name(), function, range)),
        );
    }
    for &which in MeasureFunction::ALL {
        let range = if which == MeasureFunction::Amount {
            [start, end]
        } else {
            [0.0, measure.mu().to_f64()]
        };
        cases.push(case(which.name(), measure.function(which).clone(), range));
    }
    assert!(cases.len() >= 7);
    cases
}

fn for_each_case(check: impl Fn(&Case) + Sync) {
    REQUESTS.par_iter().for_each(|text| cases(text).iter().for_each(&check));
}

#[test]
fn each_derivative_is_the_difference_quotient_of_the_one_before() {
    let h = number("1e-12");
    for_each_case(|case| {
        for (order, share) in [(1, 0.13), (1, 0.81), (2, 0.07), (2, 0.93)] {
            let x = Rational::from_f64(case.argument(share)).unwrap();
            let lower = case.function.derivative(order - 1).unwrap();
            let before = finite(&lower, &(x.clone() - &h), 36);
            let after = finite(&lower, &(x.clone() + &h), 36);
            let claimed = finite(&case.function.derivative(order).unwrap(), &x, 36);
            for (before, after, claimed) in izip!(before, after, claimed) {
                let quotient = (after.midpoint() - before.midpoint()) / &h / 2u32;
                let error = (quotient - claimed.midpoint()).abs().to_f64();
                assert!(
                    error < 1e-17 * (1.0 + claimed.to_f64().abs()),
                    "{}: order {order}",
                    case.name
                );
            }
        }
    });
}

#[test]
fn the_value_at_an_end_is_the_limit_from_inside() {
    let step = number("1e-120");
    let check = |name: &str, function: &Function, end: i32| {
        let inside = if end == 0 { step.clone() } else { 1u32 - step.clone() };
        for order in 0..=2 {
            let derivative = function.derivative(order).unwrap();
            for (limit, near) in
                izip!(derivative.at(end, 9).unwrap(), finite(&derivative, &inside, 9))
            {
                let limit = limit.to_f64();
                let near = near.to_f64();
                let holds = if limit.is_finite() {
                    (limit - near).abs() < 1e-7 * (1.0 + limit.abs())
                } else {
                    near * limit.signum() > 1e12
                };
                assert!(holds, "{name}: order {order} at {end} is {limit}, and {near} beside it");
            }
        }
    };
    REQUESTS.par_iter().for_each(|text| {
        let result = request(text, &Options::new());
        for which in [ResultFunction::R, ResultFunction::Composed] {
            [0, 1].into_iter().for_each(|end| check(text, &result.function(which).unwrap(), end));
        }
        let measure = measure(text, &Options::new());
        check(text, measure.function(MeasureFunction::Parameter), 0);
        check(text, measure.function(MeasureFunction::Point), 0);
    });
}

#[test]
fn doubles_and_balls_agree_with_the_decimals() {
    for_each_case(|case| {
        let arguments = [1e-9, 0.003, 0.31, 0.57, 0.9999].map(|share| case.argument(share));
        if let Err(failure) = functions::check(&case.function, &arguments) {
            panic!("{}: {failure}", case.name);
        }
    });
}

#[test]
fn a_wide_ball_holds_the_value_at_each_of_its_points() {
    for_each_case(|case| {
        for (order, shares) in
            [(0, [-0.1, 0.02]), (0, [0.2, 0.9]), (1, [0.62, 0.63]), (0, [0.3, 0.300_001])]
        {
            let function = case.function.derivative(order).unwrap();
            let [low, high] = shares.map(|share| Rational::from_f64(case.argument(share)).unwrap());
            let balls = function.enclose(&Ball::from_bounds(&low, &high, 64), 15).unwrap();
            for share in [shares[0].max(1e-6), shares[1], shares[1] * 0.9 + shares[0] * 0.1] {
                let values =
                    finite(&function, &Rational::from_f64(case.argument(share)).unwrap(), 15);
                for (ball, value) in izip!(&balls, values) {
                    assert!(
                        ball.overlaps(&value.to_ball()),
                        "{}: {ball} misses {value}",
                        case.name
                    );
                    let is_tight = ball.radius() < 1e-3 * (1.0 + value.to_f64().abs());
                    assert!(is_tight || shares[1] - shares[0] > 1e-5, "{}: {ball}", case.name);
                }
            }
        }
    });
}

#[test]
fn the_measure_has_the_lengths_of_a_closed_form() {
    // The length of (t², t³) from 0 to t is ((4 + 9t²)^(3/2) − 8)/27.
    let request = r#"{"curve": "(t^2, t^3)", "domain": "-1,2", "speed": "length"}"#;
    let length = measure(request, &Options::new().digits(200));
    let from_cusp = |t: &Ball| ((t.square() * 9 + 4).sqrt().pow(3) - 8) / 27;
    let t = Ball::from_i64(4, 800) / 3;
    let expected = from_cusp(&Ball::from_i64(-1, 800)) + from_cusp(&t);
    for (found, wanted) in
        [(length.amount(&t).unwrap(), &expected), (length.parameter(&expected).unwrap(), &t)]
    {
        assert!(found.overlaps(wanted) && found.accuracy() > 660, "{found}");
    }
    assert!(length.total().accuracy() > 660 && length.mu().to_ball().overlaps(&length.total()));
    let tangent = length.point(&expected, 1).unwrap();
    assert!((&tangent[1] / &tangent[0]).contains(&2.into()) && tangent[0].accuracy() > 660);
}

#[test]
fn an_argument_beside_a_knot_keeps_its_side() {
    let result =
        request(r#"{"curve": "(t, t^3)", "speed": "length", "pieces": 2}"#, &Options::new());
    let knot = result.refine(400).unwrap().segments()[0].z()[1].midpoint();
    let slope = result.function(ResultFunction::R).unwrap().derivative(1).unwrap();
    let beside = |way: &str| texts(slope.at(knot.clone() + number(way), 9));
    assert_eq!(beside("-1e-300"), beside("-1e-20"));
    assert_eq!(beside("1e-300"), beside("1e-20"));
    assert_ne!(beside("-1e-20"), beside("1e-20"));

    // The double nearest to the knot stands for it, and a ball around it holds both limits.
    let both = slope.enclose(&Ball::from_rational(&knot, 99), 9).unwrap().remove(0);
    let double = arcangle::rug::Float::with_val(53, &knot).to_f64();
    for (function, way) in [(slope.clone(), "-1e-20"), (slope.right_continuous(), "1e-20")] {
        let limit: f64 = beside(way)[0].parse().unwrap();
        assert!((function.at_f64(double).unwrap()[0] - limit).abs() < 1e-8);
        assert!(both.widened(&Ball::from_f64(1e-8, 53)).overlaps(&Ball::from_f64(limit, 53)));
    }
}

#[test]
fn an_amount_that_is_exactly_at_a_corner_or_a_jump_is_one_sided() {
    let corner = measure(r#"{"path": "M0 0 L1 1 L2 0", "speed": "length"}"#, &Options::new());
    let tangent = corner.function(MeasureFunction::Point).derivative(1).unwrap();
    let root_2 = Parser::new().parameter("sqrt(2)").unwrap();
    assert_eq!(texts(tangent.at(root_2.clone(), 3)), ["0.707", "0.707"]);
    assert_eq!(texts(tangent.right_continuous().at(root_2, 3)), ["0.707", "-0.707"]);

    // The turning passes over the three straight segments.
    let bends = measure(r#"{"path": "M0 0 L1 0 Q2 0 2 1 L2 5 Q2 6 1 6 L0 6"}"#, &Options::new());
    let parameter = bends.function(MeasureFunction::Parameter);
    let at_turns =
        |function: &Function, turns: (i32, i32)| texts(function.at(Parameter::pi_times(turns), 9));
    assert_eq!(
        [(0, 1), (1, 2), (1, 1)].map(|turns| at_turns(parameter, turns)),
        [["0"], ["2"], ["5"]]
    );
    assert_eq!(at_turns(&parameter.right_continuous(), (1, 2)), ["3"]);
    let at_end = bends.parameter(&Ball::pi(99)).unwrap();
    assert!(at_end.contains(&4.into()) && at_end.contains(&5.into()));
}

#[test]
fn an_argument_off_the_curve_is_refused_unless_it_is_the_end_rounded() {
    let turning = measure(r#"{"curve": "(t, t^3)"}"#, &Options::new());
    let parameter = turning.function(MeasureFunction::Parameter);
    assert_eq!(texts(parameter.at(number("1.24904577239826"), 15)), ["1"]);
    assert_eq!(parameter.at_f64(turning.mu().to_f64()).unwrap(), [1.0]);
    for amount in [-1e-30, 1.249_045_772_4, f64::INFINITY] {
        let refusals =
            [parameter.at(amount, 15).unwrap_err(), parameter.at_f64(amount).unwrap_err()];
        assert!(refusals.iter().all(|error| error.to_string().contains("not on the curve")));
    }
    let outside = turning.amount(&Ball::from_f64(1.0 + f64::EPSILON, 53)).unwrap_err();
    assert!(
        outside.kind() == ErrorKind::Invalid && outside.to_string().contains("outside the domain")
    );
    assert!(
        turning.point(&turning.total(), 3).is_err() && turning.parameter(&Ball::whole(64)).is_err()
    );

    // A total of one digit is an amount like any other.
    let rough = measure(r#"{"curve": "(t, t^3)"}"#, &Options::new().digits(1));
    let at_one = rough.function(MeasureFunction::Parameter).at_f64(rough.mu().to_f64()).unwrap();
    assert!((at_one[0] - (1f64.tan() / 3.0).sqrt()).abs() < 1e-14);

    let line = measure(r#"{"curve": "(t, 2t)"}"#, &Options::new());
    assert!(line.parameter(&line.total()).unwrap_err().to_string().contains("straight"));
}

#[test]
fn the_speed_is_that_of_the_derivatives() {
    let result = request(REQUESTS[11], &Options::new());
    let curve = result.function(ResultFunction::Composed).unwrap();
    let z = Ball::from_f64(0.8, 53);
    let [a, b] = [1, 2].map(|order| curve.derivative(order).unwrap().enclose(&z, 40).unwrap());
    let expected = (&a[0] * &b[1] - &a[1] * &b[0]).abs() / (a[0].square() + a[1].square());
    let speed = result.function(ResultFunction::Speed).unwrap();
    let found = speed.enclose(&z, 40).unwrap().remove(0);
    assert!(found.overlaps(&expected) && expected.accuracy() > 120 && found.accuracy() > 130);
    assert!(speed.derivative(1).is_err());
}

#[test]
fn a_refined_result_is_the_same_map() {
    let searched = r#"{"path": "M0 0 C1 2 3 -3 4 0 Q6 6 8 5", "target": 0.999, "continuity": "c1", "across_joins": true, "bounds": true}"#;
    for text in [searched, REQUESTS[9], REQUESTS[10]] {
        let rough = request(text, &Options::new().digits(5));
        let stored = ShapeReparameterization::from_json(&rough.to_json(), &Options::new()).unwrap();
        let fine = stored.refine(40).unwrap();
        assert_eq!((fine.digits(), fine.notes()), (40, rough.notes()));
        for ((key, rough), (_, fine)) in izip!(shape_figures(&rough), shape_figures(&fine)) {
            assert!(
                rough.len() == fine.len() && izip!(&rough, &fine).all(|(a, b)| agree(a, b)),
                "{key}"
            );
        }
        assert!(fine.mu().radius() < 1e-38);
        assert!(arcangle::verify(&fine.to_json(), &Options::new()).unwrap().is_ok());
        assert_eq!(fine.refine(5).unwrap().to_json(), rough.to_json());
    }
}
