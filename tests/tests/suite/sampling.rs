//! Points at equal steps, at exactly equal turning, and under a bound on the turning.

use arcangle::{Ball, Curve, Options, Parser, Real, Sample, Sampling, SpeedKind, Spline};
use arcangle_tests::{agree, number, reference_input, references};
use itertools::Itertools;

fn points(spline: impl Into<Spline>, sampling: &Sampling, options: &Options) -> Vec<Sample> {
    arcangle::sample(&spline.into(), sampling, options).unwrap().try_collect().unwrap()
}

#[test]
fn equal_steps_are_the_composed_curve() {
    for case in references().iter().filter(|case| case["digits"] == 50) {
        let (curve, options) = reference_input(case);
        let composed = arcangle::reparameterize(&curve, &options.clone().digits(200))
            .unwrap()
            .composed()
            .unwrap();
        for (k, sample) in
            points(curve, &Sampling::count(9), &options.digits(20)).iter().enumerate()
        {
            assert_eq!(sample.z().midpoint(), number(&format!("{k}/8")));
            for (x, ball) in
                sample.point().iter().zip(composed.point(&Ball::from_f64(k as f64 / 8.0, 900)))
            {
                assert!(
                    x.to_ball().overlaps(&ball) && ball.log2_radius() < -60,
                    "{} at {k}: {x}",
                    case["name"]
                );
            }
        }
    }
}

#[test]
fn exact_steps_each_hold_an_equal_share_of_the_speed() {
    for case in references().iter().filter(|case| case["digits"] == 50 && case["mu"] != "0") {
        let (curve, options) = reference_input(case);
        let samples = points(curve.clone(), &Sampling::exact(7), &options.clone().digits(70));
        let share = Real::from_ball(
            &Ball::from_rational(&(number(case["mu"].as_str().unwrap()) / 6), 300),
            20,
        )
        .unwrap();
        for (a, b) in samples.iter().map(|sample| sample.t().midpoint()).tuple_windows() {
            let part = arcangle::reparameterize(
                &curve.clone().with_domain(a, b).unwrap(),
                &options.clone().digits(20),
            )
            .unwrap();
            assert!(agree(part.mu(), &share), "{}: {} is not {share}", case["name"], part.mu());
        }
    }
}

#[test]
fn exact_points_have_closed_forms() {
    // The slope of (t, t³) is 3t², so half of the turning is done where 3t² = tan(atan(3)/2).
    let middle = &points(
        "(t, t^3)".parse::<Curve>().unwrap(),
        &Sampling::exact(3),
        &Options::new().digits(300),
    )[1];
    let expected = ((Ball::from_i64(10, 1200).sqrt() - 1) / 9).sqrt();
    assert_eq!(middle.t().to_string(), Real::from_ball(&expected, 300).unwrap().to_string());
    let line = points(
        "(t^3, t^3)".parse::<Curve>().unwrap(),
        &Sampling::exact(9),
        &Options::new().speed(SpeedKind::Length),
    );
    assert!(line.iter().all(|sample| agree(sample.z(), &sample.point()[0])));
}

#[test]
fn a_polyline_keeps_corners_cusps_and_ends_and_its_bound() {
    let spline = Parser::new().svg_path("M0 0C1 1 0 1 1 0L1 0L5 0C9 0 -2 5 4 5M7 7h1").unwrap();
    let samples = points(spline.clone(), &Sampling::max_degrees(10), &Options::new().digits(30));
    let parameters = samples.iter().map(|sample| sample.t().midpoint()).collect_vec();
    for kept in ["0", "1/2", "1", "3", "4", "5"] {
        assert!(parameters.contains(&number(kept)), "{kept}");
    }
    assert_eq!(samples.iter().map(Sample::subpath).dedup_with_count().last(), Some((2, 1)));
    let mut total = 0.0;
    for (a, b) in parameters.iter().tuple_windows().filter(|(a, b)| a < b && **b != 3) {
        let start = a.clone().floor();
        let part = spline.segments()[start.to_f64() as usize]
            .clone()
            .with_domain(a.clone() - &start, b.clone() - &start)
            .unwrap();
        let degrees =
            arcangle::reparameterize(&part, &Options::new()).unwrap().mu().to_f64().to_degrees();
        assert!(degrees <= 10.0, "{degrees}");
        total += degrees;
    }
    assert!(samples.len() as f64 <= total / 10.0 + 7.0, "{}", samples.len());
}

#[test]
fn a_step_that_falls_on_a_join_ends_the_earlier_segment() {
    let rounded_square =
        Parser::new().svg_path("M0 0q1 0 1 1v5q0 1 -1 1h-5q-1 0 -1 -1v-5q0 -1 1 -1z").unwrap();
    for sampling in [Sampling::count(5), Sampling::exact(5)] {
        let samples = points(rounded_square.clone(), &sampling, &Options::new());
        assert_eq!(samples.iter().map(Sample::t).join(" "), "0 1 3 5 8");
        assert_eq!(
            samples.iter().map(|sample| sample.z().is_exact()).collect_vec(),
            [true, false, false, false, true]
        );
    }
}
