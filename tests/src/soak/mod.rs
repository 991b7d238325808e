//! Draws hard curves, and compares the three integrators, both ways to isolate roots and two precisions on each.

mod families;
pub mod functions;
pub mod progress;
mod splines;

use std::ops::Range;

use arcangle::{
    Continuity, ErrorKind, Integrator, Isolation, Method, Options, Parser, Real, SpeedKind,
};
use fastrand::Rng;
use rayon::prelude::*;

use crate::{agree, number, shape_figures};

/// One seed in this many takes the blended speed. It is prime to the number of families, so each gets it.
const BLEND_PERIOD: u64 = 7;

/// The highest degree of a curve that does.
const BLEND_DEGREE: usize = 6;

/// Gives a blended speed its default radius, a plain one or an extreme one.
fn with_any_radius(options: Options, seed: u64) -> Options {
    let radii = [None, None, Some("2/3"), Some("1e-6"), Some("1e6")];
    match radii[Rng::with_seed(!seed).usize(..radii.len())] {
        Some(radius) if options.speed_kind() == SpeedKind::Blend => options.radius(number(radius)),
        _ => options,
    }
}

/// Two correctly rounded values are equal, unless the true one is within 10⁻²⁰ units of their tie.
fn are_consistent(a: &Real, b: &Real, finer: &Real) -> bool {
    let unit = (a.midpoint() - b.midpoint()).abs();
    let tie = (a.midpoint() + b.midpoint()) / 2u32;
    let is_tie = || (tie - finer.midpoint()).abs() <= number("1e-20") * &unit + finer.radius();
    agree(a, finer) && agree(b, finer) && (unit == 0 || is_tie())
}

/// Checks the curve with this seed. `Ok(false)` means that all routes refuse it alike.
pub fn check(seed: u64) -> Result<bool, String> {
    let rng = &mut Rng::with_seed(seed);
    let index = (seed % (families::COUNT as u64 + 1)) as usize;
    let is_spline = index == families::COUNT;
    let request = if is_spline {
        splines::draw(rng)
    } else {
        let (family, (curve, domain)) = families::draw(index, rng);
        serde_json::json!({"id": family, "curve": curve, "domain": domain}).to_string()
    };
    let shape = Parser::new().shape_request(&request, &Options::new()).map(|read| read.0);
    // From 500 digits on the default is Landen's transformation, and quadrature takes too long.
    let is_long = request.contains(families::SPACE_CUBICS) && rng.u8(..4) == 0;
    let short = [1, 2, 3, 8, 15, 15, rng.u32(20..48)][rng.usize(..7)];
    let digits = if is_long { rng.u32(500..560) } else { short };
    let speed = SpeedKind::ALL[usize::from(!is_long && rng.u8(..4) == 0)];
    // A blend has about six times the degree of the other speeds.
    let may_blend = !is_long && shape.as_ref().is_ok_and(|shape| shape.degree() <= BLEND_DEGREE);
    let speed =
        if may_blend && seed.is_multiple_of(BLEND_PERIOD) { SpeedKind::Blend } else { speed };
    let method = Method::ALL[usize::from(rng.u8(..5) == 0)];
    let continuity = Continuity::ALL[rng.usize(..8).saturating_sub(5)];
    let options = Options::new()
        .digits(digits)
        .speed(speed)
        .method(method)
        .continuity(continuity)
        .across_joins(rng.bool());
    let options = with_any_radius(options, seed);
    let fail = |what: String| {
        format!(
            "seed {seed}: {request}, {digits} digits, {speed:?} {method:?} {continuity:?}: {what}"
        )
    };

    let other = options.clone().isolation(Isolation::Sturm);
    let other = if is_long { other } else { other.integrator(Integrator::Quadrature) };
    let series = options.clone().integrator(Integrator::Series);
    let [low, other, series, high] =
        match [&options, &other, &series, &options.clone().digits(2 * digits + 25)]
            .map(|options| shape.clone()?.reparameterize(options))
        {
            [Ok(low), Ok(other), Ok(series), Ok(high)] => [low, other, series, high],
            [Err(a), Err(b), Err(c), Err(_)]
                if a == b && a == c && a.kind() != ErrorKind::Limit =>
            {
                return Ok(false);
            }
            outcomes => return Err(fail(format!("{:?}", outcomes.map(Result::err)))),
        };
    let knots = |result: &arcangle::ShapeReparameterization| {
        let rational = arcangle::SplineReparameterization::try_from(result.clone());
        let exact =
            rational.ok().map(|x| x.segments()[0].exact_knots().cloned().collect::<Vec<_>>());
        (exact, result.segments().iter().map(|x| x.multiplicity()).collect::<Vec<_>>())
    };
    if knots(&low) != knots(&other) {
        return Err(fail("the knots differ".into()));
    }
    let others = shape_figures(&other).into_iter().chain(shape_figures(&series));
    for (((key, low), (_, other)), (_, high)) in shape_figures(&low)
        .into_iter()
        .cycle()
        .zip(others)
        .zip(shape_figures(&high).into_iter().cycle())
    {
        if let Some(i) = (0..low.len()).find(|&i| !are_consistent(&low[i], &other[i], &high[i])) {
            return Err(fail(format!(
                "{key}[{i}] is {}, {} and {}",
                low[i].to_json(),
                other[i].to_json(),
                high[i]
            )));
        }
    }
    if is_spline {
        splines::check(low.shape(), options, rng).map_err(|fault| fail(fault.to_string()))?;
    }
    Ok(true)
}

/// The number of curves that were compared, and every disagreement.
pub fn run(seeds: Range<u64>) -> (usize, Vec<String>) {
    let outcomes: Vec<_> = seeds.into_par_iter().map(check).collect();
    (
        outcomes.iter().filter(|outcome| **outcome == Ok(true)).count(),
        outcomes.into_iter().filter_map(Result::err).collect(),
    )
}

#[test]
fn a_short_soak_finds_no_disagreement() {
    let (compared, failures) = run(0..300);
    assert!(compared > 260 && failures.is_empty(), "{compared} compared: {failures:#?}");
}
