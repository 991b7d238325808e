//! Certified points along a curve, as a stream.

mod level;
pub(crate) mod points;
mod turning;

use std::collections::HashMap;
use std::sync::Arc;

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly};
use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::fit::Fit;
use crate::algorithm::knots::{Knot, merge};
use crate::algorithm::problem::Problem;
use crate::base::error::{Error, quoted};
use crate::base::limits::Limit;
use crate::base::note::{Note, NoteKind};
use crate::base::options::{Options, SpeedKind};
use crate::curve::shape::Shape;
use crate::curve::spline::Spline;
use crate::number::certify::{Attempt, Retry, certify};
use crate::number::site::Site;
use crate::read::parser::Parser;
use crate::result::curve::ShapeReparameterization;
use crate::result::solve::solve_each;
use crate::tasks::sample::level::{Level, Place};
use crate::tasks::sample::points::{Sample, ShapeSample};

/// Where [`sample`] puts its points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sampling(Rule);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Rule {
    Steps(u64),
    Exact(u64),
    /// The bound, and whether it is in degrees.
    MaxAngle(Rational, bool),
}

impl Sampling {
    /// This many points at equal steps of z under the map r, both ends included.
    pub fn count(count: u64) -> Self {
        Self(Rule::Steps(count))
    }

    /// This many points with exactly equal turning between them, or equal length for that speed.
    pub fn exact(count: u64) -> Self {
        Self(Rule::Exact(count))
    }

    /// A short polyline in which each step is proved to turn by at most this many degrees.
    ///
    /// Cusps and the ends of segments are kept. Between them, the steps turn equally.
    pub fn max_degrees(degrees: impl Into<Rational>) -> Self {
        Self(Rule::MaxAngle(degrees.into(), true))
    }

    /// [The same](Self::max_degrees), with the bound in radians.
    pub fn max_radians(radians: impl Into<Rational>) -> Self {
        Self(Rule::MaxAngle(radians.into(), false))
    }
}

impl Parser {
    /// A bound on each step's turning, with its unit: `5deg`, `5°` or `0.1rad`.
    pub fn max_angle(&self, text: &str) -> Result<Sampling, Error> {
        let without = |units: &[&str]| units.iter().find_map(|unit| text.trim().strip_suffix(unit));
        match (without(&["degrees", "degree", "deg", "°"]), without(&["radians", "radian", "rad"]))
        {
            (Some(degrees), _) => self.number(degrees).map(Sampling::max_degrees),
            (_, Some(radians)) => self.number(radians).map(Sampling::max_radians),
            _ => Err(Error::parse(format!(
                "the angle {} needs a unit, as in 5deg or 0.1rad",
                quoted(text)
            ))),
        }
    }
}

/// The iterator that [`sample`] returns. It holds a few hundred points at a time, and ends after
/// an error.
#[derive(Debug)]
pub struct Samples(ShapeSamples);

/// [The same](Samples), for any curve.
pub struct ShapeSamples {
    track: Track,
    notes: Vec<Note>,
    total: u64,
    places: Box<dyn Iterator<Item = Place> + Send + Sync>,
    levels: HashMap<u32, Arc<Level>>,
    ready: std::vec::IntoIter<ShapeSample>,
}

/// The curve with what is exactly known about its segments.
#[derive(Debug)]
pub(super) struct Track {
    result: ShapeReparameterization,
    is_exact: bool,
    /// What each segment adds to its own parameter.
    offsets: Vec<FieldElement>,
    subpaths: Vec<usize>,
    /// How many points are to come, once that is known.
    points: u64,
}

impl Track {
    fn new(result: ShapeReparameterization, is_exact: bool) -> Result<Self, Error> {
        let (mut offsets, mut subpaths) = (vec![FieldElement::default()], vec![0]);
        for (i, (before, curve)) in result.shape.segments.iter().tuple_windows().enumerate() {
            offsets.push(&(&before.range[1].algebraic - &curve.range[0].algebraic) + &offsets[i]);
            subpaths.push(subpaths[i] + usize::from(result.shape.jumps_before(i + 1)?));
        }
        Ok(Self { result, is_exact, offsets, subpaths, points: 0 })
    }

    /// A zero of the speed that is at z = 1/2 by symmetry. Balls alone would need the digits times its
    /// multiplicity to place a point there.
    fn middle(&self) -> Option<&Site> {
        let [only] = self.result.segments() else { return None };
        let Fit { problem, knots, .. } = &only.fit;
        let sum =
            problem.curve.ends[0].as_rational()?.clone() + problem.curve.ends[1].as_rational()?;
        let middle = problem
            .zeros
            .iter()
            .find(|zero| zero.value.as_rational().is_some_and(|x| x.clone() * 2u32 == sum))?;
        let mirror = FieldFunction::from(FieldPoly::new([sum, (-1).into()]));
        let is_even = |p: &FieldPoly| {
            let p = FieldFunction::from(p.clone());
            p.compose(&mirror).is_ok_and(|image| image == p || -image == p)
        };
        // The best map on mirrored knots is unique, and so is its own mirror image.
        let is_mirrored =
            self.is_exact || (problem.options.uses_paper_knots() && knots.len() % 2 == 1);
        (is_mirrored
            && [&problem.speed.g, &problem.speed.f, &problem.speed.d].into_iter().all(is_even))
        .then_some(&middle.value)
    }

    fn certify<T>(
        &self,
        compute: impl FnMut(&Attempt<'_>) -> Result<T, Retry>,
    ) -> Result<T, Error> {
        let options = self.result.whole().options();
        certify(options, options.digits, self.result.whole().guard(), compute)
    }
}

/// The odd stationary points inside the domain.
fn cusps(problem: &Problem) -> impl Iterator<Item = Site> {
    problem
        .stationary
        .iter()
        .filter(|root| root.multiplicity() % 2 == 1)
        .map(|root| root.value().clone().into())
}

/// Algorithm 1's knots and the cusps. Their map supplies pieces and first guesses.
fn scaffold(problem: &Problem) -> Result<Vec<Knot>, Error> {
    let knots =
        if problem.speed.is_zero() { problem.ends().into() } else { problem.paper_knots()? };
    Ok(merge(knots, cusps(problem).map(Knot::plain)))
}

/// The number and the places of the points of a polyline: each stretch between cusps and ends gets the fewest equal steps that
/// are proved to be within the bound.
fn polyline(
    track: &Track,
    bound: &Rational,
    in_degrees: bool,
) -> Result<(u64, impl Iterator<Item = Place> + use<>), Error> {
    let limits = &track.result.whole().options().limits;
    let stretches = track.certify(|attempt| {
        let level = Level::new(track, attempt)?;
        let bound = Ball::from_rational(bound, attempt.precision());
        let bound = if in_degrees { bound * Ball::pi(attempt.precision()) / 180 } else { bound };
        let mut stretches = Vec::new();
        for (segment, result) in track.result.segments().iter().enumerate() {
            let is_stop = |&i: &usize| {
                i == 0
                    || i == result.pieces()
                    || cusps(&result.fit.problem).contains(&result.fit.knots[i].value)
            };
            for (from, to) in (0..=result.pieces()).filter(is_stop).tuple_windows() {
                let ratio = level.turning_between(segment, from, to) / &bound;
                let (_, most) = ratio
                    .bounds()
                    .filter(|_| ratio.accuracy() > 40 || ratio.log2_magnitude() < 0)
                    .ok_or(Retry::Wider(0))?;
                let starts = from == 0
                    && (segment == 0 || track.subpaths[segment - 1] != track.subpaths[segment]);
                let steps = most
                    .ceil()
                    .numer()
                    .to_u64()
                    .unwrap_or(u64::MAX)
                    .max((!result.fit.problem.is_point()).into());
                stretches.push((segment, [from, to], starts, steps));
            }
        }
        Ok(stretches)
    })?;
    let count = stretches.iter().fold(0u64, |count, stretch| {
        count.saturating_add(stretch.3).saturating_add(stretch.2.into())
    });
    limits.check(Limit::Samples, count, "the number of points")?;
    let places = stretches.into_iter().flat_map(|(segment, knots, starts, steps)| {
        (u64::from(!starts)..=steps).map(move |k| match k {
            0 => Place::Knot { segment, knot: knots[0] },
            k if k == steps => Place::Knot { segment, knot: knots[1] },
            k => Place::Between { segment, knots, share: (k, steps).into() },
        })
    });
    Ok((count, places))
}

/// Points along a curve, to the options' digits.
///
/// Equal steps of z use the map that the options describe. The other samplings need no map, and
/// a bound on the angle always refers to the turning.
///
/// A step that cannot be told from a boundary between segments moves onto it. Its point is the end
/// of the earlier segment, and its z encloses both the step and the boundary.
///
/// ```
/// use arcangle::{Curve, Options, Sampling};
///
/// let quarter_circle: Curve = "((1 - t^2)/(1 + t^2), 2t/(1 + t^2))".parse()?;
/// let points = arcangle::sample(&quarter_circle.into(), &Sampling::exact(4), &Options::new().digits(6))?;
/// let heights: Vec<String> = points.map(|sample| Ok(sample?.point()[1].to_string())).collect::<Result<_, arcangle::Error>>()?;
/// assert_eq!(heights, ["0", "0.500000", "0.866025", "1"]);
/// # Ok::<(), arcangle::Error>(())
/// ```
pub fn sample(spline: &Spline, sampling: &Sampling, options: &Options) -> Result<Samples, Error> {
    spline.shape.sample(sampling, options).map(Samples)
}

impl Shape {
    /// [Points along](sample) any curve.
    pub fn sample(&self, sampling: &Sampling, options: &Options) -> Result<ShapeSamples, Error> {
        let plain = options.route();
        let (track, total, places): (_, _, Box<dyn Iterator<Item = Place> + Send + Sync>) =
            match &sampling.0 {
                &(Rule::Steps(count) | Rule::Exact(count)) => {
                    options.limits.check(Limit::Samples, count, "the number of points")?;
                    if count < 2 {
                        return Err(Error::invalid(
                            "the count must be at least 2, for the two ends",
                        ));
                    }
                    let track = match sampling.0 {
                        Rule::Exact(_) => Track::new(
                            solve_each(self, &plain.speed(options.speed), scaffold)?,
                            true,
                        ),
                        _ => Track::new(self.reparameterize(options)?, false),
                    };
                    (
                        track?,
                        count,
                        Box::new((0..count).map(move |k| Place::Share((k, count - 1).into()))),
                    )
                }
                Rule::MaxAngle(bound, _) if *bound <= 0 => {
                    return Err(Error::invalid("the bound on the angle must be positive"));
                }
                Rule::MaxAngle(bound, in_degrees) => {
                    let track = Track::new(
                        solve_each(self, &plain.speed(SpeedKind::Angular), scaffold)?,
                        true,
                    )?;
                    let (count, places) = polyline(&track, bound, *in_degrees)?;
                    (track, count, Box::new(places))
                }
            };
        let is_about_map = |note: &Note| matches!(note.kind(), NoteKind::Low | NoteKind::Worse);
        let notes = track
            .result
            .notes()
            .iter()
            .filter(|note| !(track.is_exact && is_about_map(note)))
            .cloned()
            .collect();
        Ok(ShapeSamples {
            track: Track { points: total, ..track },
            notes,
            total,
            places,
            levels: HashMap::new(),
            ready: Vec::new().into_iter(),
        })
    }
}

impl Samples {
    /// What a user should know about the curve and its map.
    pub fn notes(&self) -> &[Note] {
        self.0.notes()
    }

    /// The number of points from first to last.
    pub fn total(&self) -> u64 {
        self.0.total()
    }
}

impl Iterator for Samples {
    type Item = Result<Sample, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.and_then(ShapeSample::finite))
    }
}

impl ShapeSamples {
    /// What a user should know about the curve and its map.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The number of points from first to last.
    pub fn total(&self) -> u64 {
        self.total
    }

    /// Certifies the next few places. Only those that need it are computed again.
    fn refill(&mut self) -> Result<Vec<ShapeSample>, Error> {
        let Self { track, levels, places, .. } = self;
        let numbers = (track.result.shape.dimension() + 2)
            * (track.result.whole().options().digits as usize + 100);
        let places = places.take((400_000 / numbers).max(2)).collect_vec();
        if places.is_empty() {
            return Ok(Vec::new());
        }
        let mut samples = vec![None; places.len()];
        track.certify(|attempt| {
            let open = samples.iter().positions(Option::is_none).collect_vec();
            let level = match levels.get(&attempt.precision()) {
                Some(level) => Arc::clone(level),
                None => Arc::new(Level::new(track, attempt)?),
            };
            levels.insert(attempt.precision(), Arc::clone(&level));
            let products = if track.is_exact { 2000 } else { 200 };
            let found = attempt.context.map(open.len(), products, |k| {
                Ok::<_, Error>(level.sample(track, &places[open[k]], attempt))
            })?;
            let mut outcome = Ok(());
            for (i, sample) in open.into_iter().zip(found) {
                match sample {
                    Ok(sample) => samples[i] = Some(sample),
                    Err(Retry::Wider(_)) => outcome = Err(Retry::Wider(0)),
                    Err(failure) => return Err(failure),
                }
            }
            outcome
        })?;
        Ok(samples.into_iter().flatten().collect())
    }
}

impl Iterator for ShapeSamples {
    type Item = Result<ShapeSample, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.len() == 0 {
            match self.refill() {
                Ok(samples) => self.ready = samples.into_iter(),
                Err(error) => {
                    self.places = Box::new(std::iter::empty());
                    return Some(Err(error));
                }
            }
        }
        self.ready.next().map(Ok)
    }
}

impl std::fmt::Debug for ShapeSamples {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ShapeSamples").field("notes", &self.notes).finish_non_exhaustive()
    }
}
