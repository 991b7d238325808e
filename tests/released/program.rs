//! A program written against the first release. It is never edited, and must keep passing.

use arcangle::algebra::{IntPoly, RootFinder};
use arcangle::rug::Rational;
use arcangle::{
    Ball, Continuity, ControlPoints, Curve, ErrorKind, Limit, Limits, Options, Parser,
    Reparameterization, Sampling, SplineReparameterization, Syntax,
};

type Outcome = Result<(), arcangle::Error>;

#[test]
fn a_curve() -> Outcome {
    let curve = "(t, t^3)".parse::<Curve>()?.with_domain(0, 1)?;
    let (start, end): (&Rational, &Rational) = curve.domain();
    assert!(*start == 0 && *end == 1);
    assert_eq!(curve.coordinates()[1].numerator(), &IntPoly::new([0, 0, 0, 1]));

    let result = arcangle::reparameterize(&curve, &Options::new().digits(20).bounds(true))?;
    assert_eq!(result.u_final().to_string(), "0.99650778237480040617");
    assert_eq!((result.pieces(), result.multiplicity()), (2, vec![1, 0, 0]));
    let roots = RootFinder::new().roots(&IntPoly::new([-1, 0, 0, 0, 27]))?;
    assert_eq!(result.exact_knots().nth(1), Some(roots[1].value()));
    assert!(result.speed_bounds().is_some_and(|(low, high)| low.to_f64() < high.to_f64()));

    let (r, composed) = (result.r()?, result.composed()?);
    assert!((composed.point_f64(0.5)[0] - r.eval(&Ball::from_f64(0.5, 99)).to_f64()).abs() < 1e-14);
    assert!(result.script(Syntax::C)?.contains("void p_r(double z, double point[2])"));
    let copy = Reparameterization::from_json(&result.to_json(), &Options::new())?;
    assert!(
        copy.alpha() == result.alpha()
            && arcangle::verify(&copy.to_json(), &Options::new())?.is_ok()
    );
    Ok(())
}

#[test]
fn a_spline() -> Outcome {
    let points = ControlPoints::new([[0, 0], [1, 2], [3, 2], [4, 0]]);
    let spline = points.b_spline(2, [0, 0, 0, 1, 2, 2, 2])?;
    let options = Options::new().digits(6).target((999, 1000)).continuity(Continuity::C1);
    let result: SplineReparameterization = arcangle::reparameterize_spline(&spline, &options)?;
    assert_eq!((result.mu().to_string(), result.segments().len()), ("2.21430".into(), 2));
    assert!(result.u_final().to_f64() >= 0.999 && result.z().len() == 3);
    let samples = arcangle::sample(&spline, &Sampling::exact(3), &options)?;
    let last = samples.collect::<Result<Vec<_>, _>>()?.remove(2);
    assert_eq!((last.t().to_string(), last.point()[0].to_string()), ("2".into(), "4".into()));
    Ok(())
}

#[test]
fn the_other_jobs() -> Outcome {
    let (parser, options) = (Parser::new(), Options::new().digits(6));
    let (a, b): (Rational, Rational) = parser.domain("0,2")?;
    let roots = arcangle::roots(&parser.polynomial("x^2 = 2")?, Some((&a, &b)), &options)?;
    assert_eq!(roots[0].value().to_string(), "1.41421");
    let area = arcangle::integrate(&parser.integrand("sqrt(4 - x^2)")?, (&a, &b), &options)?;
    assert_eq!(area.to_string(), "3.14159");
    let (z, alpha) = (parser.numbers("0.9")?, parser.numbers("0.7, 0.4")?);
    let score =
        arcangle::score(&parser.curve("(t, t^4 - 3t^2)")?, &["0.707"], &z, &alpha, &options)?;
    assert_eq!(score.u_final().to_string(), "0.986731");
    let error = parser.limits(Limits::new().with(Limit::Degree, 2)).curve("(t, t^3)").unwrap_err();
    assert_eq!((error.kind(), error.limit_reached()), (ErrorKind::Limit, Some(Limit::Degree)));
    Ok(())
}
