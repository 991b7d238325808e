//! Near-degenerate curves under every combination of options, on a budget of retries and panels.
//!
//! Each retry and each subdivision checks the cancel flag, which counts them. A retry that only raises
//! the precision is one step however long it takes, so the precision has a limit of its own.

use std::ops::Range;

use arcangle::rug::Rational;
use arcangle::{
    Accuracy, Cancel, Column, Continuity, Error, ErrorKind, Integrator, Limit, Limits,
    MeasureFunction, Method, Options, Parser, ResultFunction, Sampling, Shape, SpeedKind, Syntax,
};
use fastrand::Rng;
use itertools::Itertools;
use rayon::prelude::*;
use serde_json::json;

use super::families::pick;
use super::{functions, with_any_radius};
use crate::number;

/// No curve here comes nearer to a degenerate one than 10⁻³⁰, which is 100 bits.
const EXTRA_BITS: u64 = 8192;

/// For one speed, the number of ways to ask for a map, and of ways to sample without one.
const MAPS: u64 = 2 * 3 * 2 * 4 * 2;
const SAMPLINGS: u64 = 6 * 4;

/// The number of ways to [use a function](use_a_function).
const FUNCTIONS: u64 = 13;

/// The seeds from 0 up to this take each combination once for the turning and for the length.
const PURE_COMBINATIONS: u64 = 2 * (MAPS + SAMPLINGS);

/// Those from there up to this take each for the blend.
const COMBINATIONS: u64 = 3 * (MAPS + SAMPLINGS);

/// The rest of a round of this many take each function with each speed.
const ROUND: u64 = COMBINATIONS + 3 * FUNCTIONS;

/// A request for a curve that misses a cusp, a pole, a double zero or a point by a small ε.
fn draw(rng: &mut Rng) -> String {
    let e = pick(rng, &["1e-2", "1e-4", "1e-6", "1e-9", "1e-14", "1e-30"]);
    let c = pick(rng, &["0", "1/3", "0.5", "1"]);
    let formula = |curve: String, domain: &str| json!({"curve": curve, "domain": domain});
    let request = match rng.u8(..14) {
        0 => json!({"path": format!("M0 0C100 100 0 100 100 {e}")}),
        1 => json!({"path": format!("M0 0Q1 {e} 2 0L2 {e}Q1 1 {e} 0Z")}),
        2 => formula(format!("((t - {c})^2, (t - {c})^3 + {e}*t)"), "0,1"),
        3 => formula(format!("((t - {c})^2, (t - {c})^3, {e}*t)"), "0,1"),
        4 => formula(format!("(cos t, {e}*sin t)"), pick(rng, &["0,2pi", "1,4", "-pi/3,pi/3"])),
        5 => formula(format!("(cos t, (1 + {e})*sin t)"), pick(rng, &["0,2pi", "0,1"])),
        6 => formula("(1/t, 1/(t - 1))".into(), &format!("2,2/{e}")),
        7 => formula(format!("(t, {e}/(t + {e}))"), "0,1"),
        8 => formula(format!("(t, {e}/((t - {c})^2 + {e}))"), "0,1"),
        9 => formula(format!("(t, (t - {c})^4 {} {e}*t^2)", pick(rng, &["+", "-"])), "0,1"),
        10 => formula(format!("(t, {e}*t^3)"), pick(rng, &["-1,1", "1e6,1000001", "-1e-9,1"])),
        11 => formula(format!("(1/(1 + t^2), {e}*t/(1 + t^2))"), pick(rng, &["0,inf", "-inf,inf"])),
        12 => {
            json!({"bezier": "1 0; 1 1; 0 1", "weights": ["1", pick(rng, &["1", "-1"]).to_owned() + "+" + e, "1"]})
        }
        _ => json!({
            "degree": 3,
            "points": [[0, 0], [1, 2], [3, 3], [4, 0], [6, 1], [7, 3]],
            "knots": [0, 0, 0, 0, 0.5, format!("1 - {e}"), 1, 1, 1, 1],
        }),
    };
    request.to_string()
}

/// Takes the next digit of a number in a mixed radix.
fn choose<T: Clone>(index: &mut u64, choices: &[T]) -> T {
    let count = choices.len() as u64;
    let choice = choices[(*index % count) as usize].clone();
    *index /= count;
    choice
}

/// Finds a map, and makes all that a user can make of it.
fn use_a_map(shape: &Shape, options: Options, mut index: u64) -> Result<(), Error> {
    let (start, end) = shape.domain();
    let inner = start.to_f64().max(-1.0) * 0.75 + end.to_f64().min(1e9) * 0.25;
    let options = options
        .method(choose(&mut index, Method::ALL))
        .continuity(choose(&mut index, Continuity::ALL))
        .across_joins(choose(&mut index, &[false, true]))
        .bounds(choose(&mut index, &[false, true]));
    let goals = [
        options.clone(),
        options.clone().target(0.99),
        options.clone().pieces(6),
        options.knots([inner]),
    ];
    let options = choose(&mut index, &goals);
    let result = shape.reparameterize(&options)?;
    result.script(Syntax::Text)?;
    result.composed()?;
    let sampling = Sampling::count(5).with(Column::Tangent).with(Column::Amount);
    result.sample(&sampling, &options)?.try_for_each(|sample| sample.map(drop))
}

/// `by_length` are the same options for the length.
fn sample_without_a_map(
    shape: &Shape,
    options: Options,
    by_length: Options,
    mut index: u64,
) -> Result<(), Error> {
    let total = shape.reparameterize(&options.clone().digits(6))?.mu().midpoint();
    let length = shape.reparameterize(&by_length.digits(3))?;
    let tolerance = length.mu().midpoint() / 300;
    let rules = [
        Sampling::exact(40),
        Sampling::max_degrees(20),
        Sampling::tolerance(&tolerance),
        Sampling::max_degrees(5).within(&tolerance)?,
        Sampling::step(total.clone() / 7),
        Sampling::at([total.clone() * number("1e-9"), total.clone() / 2, total]),
    ];
    let rule = choose(&mut index, &rules);
    let columns =
        choose(&mut index, &[&[][..], &[Column::Tangent], &[Column::Amount], Column::ALL]);
    sample_with(shape, rule, columns, &options)
}

/// Takes all the points, with those of the columns that the curve has.
fn sample_with(
    shape: &Shape,
    rule: Sampling,
    columns: &[Column],
    options: &Options,
) -> Result<(), Error> {
    let has = |column: &Column| *column != Column::SignedCurvature || shape.dimension() == 2;
    let sampling = columns.iter().copied().filter(has).fold(rule, Sampling::with);
    shape.sample(&sampling, options)?.try_for_each(|sample| sample.map(drop))
}

/// Finds a uniform map. Returns the findings if its own file does not verify.
fn use_a_uniform_map(shape: &Shape, options: &Options) -> Result<Option<String>, Error> {
    let map = match shape.uniform(&Accuracy::new(1e-4), options) {
        Err(error) if error.to_string().contains("is straight") => return Ok(None),
        outcome => outcome?,
    };
    let verification = arcangle::verify(&map.to_json(), options)?.strict();
    Ok((!verification.is_ok()).then(|| verification.to_json()))
}

/// Takes one function of a measure or a map with its derivatives, or one of the rules that go by
/// lengths or by the curve's own parameter. Returns how a function's forms disagree, if they do.
fn use_a_function(
    shape: &Shape,
    options: &Options,
    by_length: &Options,
    index: u64,
) -> Result<Option<String>, Error> {
    let measure = shape.measure(options)?;
    let (start, end) = shape.domain();
    let start = start.to_f64().max(-9.0);
    let end = end.to_f64().min(1e9);
    let shares = [1e-7, 0.3, 0.77];
    let parameters = shares.map(|share| start + share * (end - start));
    let amounts = shares.map(|share| share * measure.total().to_f64());
    let step: Rational = shape.measure(by_length)?.mu().midpoint() / 7;
    let of_map = |which| shape.reparameterize(options)?.function(which);
    let sample = |rule| sample_with(shape, rule, Column::ALL, options).map(|()| None);
    let (function, arguments) = match index {
        0 => (measure.function(MeasureFunction::Amount).clone(), parameters),
        1 => (measure.function(MeasureFunction::Parameter).clone(), amounts),
        2 => (measure.function(MeasureFunction::Point).clone(), amounts),
        3 => (shape.function(options)?, parameters),
        4 => (of_map(ResultFunction::R)?, shares),
        5 => (of_map(ResultFunction::RInverse)?, parameters),
        6 => (of_map(ResultFunction::Composed)?, shares),
        7 => return use_a_uniform_map(shape, options),
        8 => return sample(Sampling::landmarks()),
        9 => return sample(Sampling::at_parameters(parameters)),
        10 => return sample(Sampling::max_length(&step)),
        11 => return sample(Sampling::max_degrees(30).no_longer_than(&step)?),
        _ => return sample(Sampling::tolerance(step.clone() / 30).no_longer_than(&step)?),
    };
    Ok(functions::check(&function, &arguments).err())
}

/// Runs the case with this seed, and returns the steps that it took.
fn check(seed: u64, most_steps: u64) -> Result<u64, String> {
    let rng = &mut Rng::with_seed(seed);
    let request = draw(rng);
    let budget = Cancel::with_budget(most_steps);
    let options = Options::new()
        .digits([3, 15, 15, 40][rng.usize(..4)])
        .integrator(Integrator::ALL[rng.usize(..5).saturating_sub(2)])
        .limits(Limits::new().with(Limit::ExtraBits, EXTRA_BITS))
        .cancel_flag(budget.clone());
    let (shape, options) = Parser::new()
        .shape_request(&request, &options)
        .map_err(|error| format!("{request}: {error}"))?;
    let (speeds, mut way) = match seed % ROUND {
        index @ ..PURE_COMBINATIONS => (&[SpeedKind::Angular, SpeedKind::Length][..], index),
        index @ ..COMBINATIONS => (&[SpeedKind::Blend][..], index - PURE_COMBINATIONS),
        index => (SpeedKind::ALL, index),
    };
    let by_length = options.clone().speed(SpeedKind::Length);
    let options = with_any_radius(options.speed(choose(&mut way, speeds)), seed);
    let outcome = match way {
        ..MAPS => use_a_map(&shape, options, way).map(|()| None),
        _ if way < MAPS + SAMPLINGS => {
            sample_without_a_map(&shape, options, by_length, way - MAPS).map(|()| None)
        }
        _ => use_a_function(&shape, &options, &by_length, way - MAPS - SAMPLINGS),
    };
    match outcome {
        // Some curves need more than six pieces.
        Err(error)
            if error.kind() == ErrorKind::Invalid
                && error.to_string().contains("too few pieces") =>
        {
            Ok(budget.steps())
        }
        Err(error) => Err(format!("seed {seed}: {request}: {error}")),
        Ok(Some(disagreement)) => Err(format!("seed {seed}: {request}: {disagreement}")),
        Ok(None) => Ok(budget.steps()),
    }
}

/// The steps of each case that ended within the budget, and every failure.
pub fn run(seeds: Range<u64>, most_steps: u64) -> (Vec<u64>, Vec<String>) {
    let outcomes: Vec<_> = seeds.into_par_iter().map(|seed| check(seed, most_steps)).collect();
    outcomes.into_iter().partition_result()
}

#[test]
fn every_combination_of_options_ends_within_its_budget() {
    let (steps, failures) = run(0..PURE_COMBINATIONS, 3_000_000);
    assert!(failures.is_empty(), "{failures:#?}");
    // The flag really counts.
    assert!(steps.iter().all(|&steps| steps > 0) && steps.iter().any(|&steps| steps > 1000));
}

/// The curves that miss a singularity by 10⁻³⁰ take seconds each, so they are left to the soak run.
#[test]
fn each_function_agrees_in_all_its_forms_within_its_budget() {
    let is_quick = |seed: &u64| !draw(&mut Rng::with_seed(*seed)).contains("1e-30");
    let seeds = (COMBINATIONS..ROUND).filter(is_quick).collect_vec();
    let failures: Vec<_> =
        seeds.into_par_iter().filter_map(|seed| check(seed, 3_000_000).err()).collect();
    assert!(failures.is_empty(), "{failures:#?}");
}

/// A blend is slower, so this takes a few of its combinations, and the soak run takes all.
#[test]
fn blends_end_within_their_budget() {
    let seeds: Vec<u64> = (PURE_COMBINATIONS..COMBINATIONS).skip(1).step_by(5).collect();
    let failures: Vec<_> =
        seeds.into_par_iter().filter_map(|seed| check(seed, 3_000_000).err()).collect();
    assert!(failures.is_empty(), "{failures:#?}");
}
