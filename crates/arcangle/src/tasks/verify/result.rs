//! Verifying the figures of a reparameterization.

use std::sync::Arc;

use itertools::{Itertools, izip};

use crate::algorithm::figures::{Summary, Uniformity, shortfall};
use crate::algorithm::knots::separate;
use crate::algorithm::plan::Plan;
use crate::algorithm::problem::Problem;
use crate::algorithm::solution::{Solution, sum};
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::NoteKind;
use crate::base::options::{Continuity, Method, Options, SpeedKind};
use crate::base::side::Side;
use crate::beyond::joint::Joint;
use crate::beyond::placement::{Knots, Posed};
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::number::certify::certify;
use crate::number::real::Real;
use crate::read::foreign::further_keys;
use crate::read::json::{Json, Object};
use crate::read::keys::{CURVE_KEYS, SOURCE_KEYS, refuse_slip};
use crate::read::restore::{check_joined, check_schema, stored_knots, with_stored_identity};
use crate::result::bounds::Extremes;
use crate::result::fit::Fit;
use crate::result::fits::Fits;
use crate::result::remarks::on_radius;
use crate::result::shape::{Totals, unit_interval};
use crate::result::solve::typed_knots::{MeantKnots, SegmentOptions};
use crate::result::solve::{fit_all, keeping_a_good_parameter};
use crate::tasks::score::map::laid::SpeedRange;
use crate::tasks::verify::judge::{Judge, Standard};
use crate::tasks::verify::keys::{Role, VARIANT_KEYS, has_option, is_nested_option};
use crate::tasks::verify::report::Verification;
use crate::tasks::verify::route::{Recomputation, describe_route};

/// What the key `pieces` means where it stands beside the figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pieces {
    /// It asks for the best map found with that many.
    Option,
    /// It claims that the map has that many.
    Claim,
}

/// Whether `pieces` stands beside the figures of an object, and not under its `options`.
fn has_bare_pieces(object: &Object<'_>) -> bool {
    object.get("pieces").is_some() && !is_nested_option(object, "pieces")
}

/// Whether somebody else's file has a key `pieces` that can be read in both ways.
pub(super) fn has_ambiguous_pieces(object: &Object<'_>) -> bool {
    let segments = object.get("segments").and_then(|json| json.list().ok()).unwrap_or_default();
    let in_segment = |json: Json<'_>| json.object().is_ok_and(|segment| has_bare_pieces(&segment));
    object.get("schema").is_none()
        && (has_bare_pieces(object) || segments.into_iter().any(in_segment))
}

/// The curve of a file, and the object of each segment if it lists them.
struct FileCurve<'a> {
    shape: Shape,
    segments: Vec<Object<'a>>,
}

/// How one segment's claims are judged.
struct Judging {
    standard: Standard,
    recomputation: Recomputation,
}

/// One reading of one file.
struct Verifier<'a> {
    file: &'a Object<'a>,
    /// The limits and the cancel flag.
    base: &'a Options,
    pieces: Pieces,
    /// The digits that it takes to judge the figures at the top of the file.
    file_digits: u32,
    judge: Judge,
}

/// The length of some segments, whichever speed their maps are for.
pub(super) fn length(fits: &Fits, recomputation: &Recomputation) -> Result<Real, Error> {
    let options = recomputation.options.with_default_map().with_pure_speed(SpeedKind::Length);
    let plan = |fit: &Fit| {
        let problem =
            recomputation.routed(Problem::with_mobius_pieces(&fit.problem.curve, &options)?);
        let knots = separate(problem.ends_and_zeros(), problem.method());
        Ok::<_, Error>(Plan::new(problem, knots))
    };
    let plans: Vec<Plan> = fits.iter().map(plan).try_collect()?;
    let guard = plans.iter().map(Plan::guard).max().unwrap_or(0);
    certify(&options, options.digits, guard, |attempt| {
        let solutions: Vec<_> =
            plans.iter().map(|plan| Solution::optimal(plan, attempt)).try_collect()?;
        attempt.round(&sum(solutions.iter().map(|x| &x.mu)))
    })
}

/// The uniformity of another kind of map on a segment's knots.
fn variant(fit: &Fit, method: Method, continuity: Continuity) -> Result<Uniformity, Error> {
    let options = fit.problem.options.clone().method(method).continuity(continuity);
    let problem = Problem { options, ..Problem::clone(&fit.problem) };
    let fits = Fit::of_joint(Joint::alone(Plan::new(problem, Arc::clone(&fit.knots))))?;
    Ok(fits[0].figures.summary.u_final.clone())
}

impl<'a> Verifier<'a> {
    /// The curve of an object, unless it leaves that to the one above or to those below it.
    fn shape(&self, object: &Object<'_>) -> Result<Option<Shape>, Error> {
        let mut keys =
            SOURCE_KEYS.iter().chain(further_keys(object)).chain(&["domain", "weights", "degree"]);
        keys.any(|key| object.get(key).is_some())
            .then(|| self.judge.parser.json_shape(object))
            .transpose()
    }

    /// One item of `segments`, and its curve. That may be left to the curve `above`.
    fn listed_segment(
        &mut self,
        item: Json<'a>,
        above: Option<&Segment>,
    ) -> Result<(Segment, Object<'a>), Error> {
        let object = item.object()?;
        let shape = match (self.shape(&object)?, above) {
            (Some(own), _) => own,
            (None, Some(above)) => above.clone().into(),
            (None, None) => self.judge.parser.json_shape(&object)?,
        };
        self.judge.account(&object, Role::Segment, &shape)?;
        let several = |_| Error::invalid("a segment must be a single curve");
        Ok((shape.segments.into_iter().exactly_one().map_err(several)?, object))
    }

    fn curve(&mut self) -> Result<FileCurve<'a>, Error> {
        let file = self.file;
        let whole = self.shape(file)?;
        let items = file.read("segments", Json::list)?;
        let Some(items) = items.filter(|items| whole.is_some() || !items.is_empty()) else {
            let shape = match whole {
                Some(shape) => shape,
                None => {
                    // The curve is missing, perhaps by a slip. The parser's error says what is needed.
                    let mut others = file.keys().filter(|key| !CURVE_KEYS.contains(key));
                    others.try_for_each(|key| refuse_slip(key, &[&SOURCE_KEYS]))?;
                    self.judge.parser.json_shape(file)?
                }
            };
            return Ok(FileCurve { shape, segments: Vec::new() });
        };
        self.base.limits.check(Limit::Segments, items.len(), "the number of segments")?;
        let read = |(i, item)| {
            let above = whole.as_ref().and_then(|whole| whole.segments.get(i));
            self.listed_segment(item, above)
                .map_err(|error| error.within(format_args!("segment {i}")))
        };
        let (curves, segments): (Vec<_>, Vec<_>) =
            items.into_iter().enumerate().map(read).try_collect()?;
        Ok(match whole {
            // Claims about the segments of another curve cannot be judged, and the file is wrong.
            Some(shape) if !self.judge.same_segments(&curves, &shape.segments) => {
                FileCurve { shape, segments: Vec::new() }
            }
            Some(shape) => FileCurve { shape, segments },
            None => FileCurve { shape: Shape::joined(curves)?, segments },
        })
    }

    /// The options of an object on top of those that it inherits, under this reading.
    fn options(&self, object: &Object<'_>, inherited: Options) -> Result<Options, Error> {
        let pieces = inherited.pieces;
        let options = self.judge.parser.json_options(object, inherited)?;
        let is_claim = self.pieces == Pieces::Claim && has_bare_pieces(object);
        Ok(if is_claim { Options { pieces, ..options } } else { options })
    }

    /// How a segment is judged, by the file's options and by its `own` object.
    fn judging(&self, shared: Options, own: Option<&Object<'_>>) -> Result<Judging, Error> {
        let options = match own {
            Some(own) => self.options(own, shared.clone())?,
            None => shared.clone(),
        };
        if let Some(key) = options.differences(&shared).find(|key| has_option(self.file, key)) {
            return Err(Error::invalid(format!(
                "the key `{key}` disagrees with the one at the top of the file"
            )));
        }
        let is_strict = check_schema(self.file)? | own.map_or(Ok(false), check_schema)?;
        let states_digits =
            has_option(self.file, "digits") || own.is_some_and(|own| has_option(own, "digits"));
        let standard = Standard { is_strict, digits: states_digits.then_some(options.digits) };
        let digits = own.map_or(Ok(0), |own| self.judge.most_digits(own))?.max(self.file_digits);
        Ok(Judging { standard, recomputation: Recomputation::new(options, digits, is_strict)? })
    }

    /// A segment's problem and what is known of its knots, and whether the file stores its map.
    fn pose(
        &mut self,
        curve: &Segment,
        judging: &Judging,
        own: Option<&Object<'a>>,
    ) -> Result<(Posed, bool), Error> {
        let with_key =
            |key| own.into_iter().chain([self.file]).find(|object| object.get(key).is_some());
        let with_knots = with_key("exact_knots");
        let stating = with_key("identity").or(with_knots);
        let is_stored = stating.is_some() || judging.standard.is_strict;
        let mut problem = judging.recomputation.problem(curve)?;
        if is_stored {
            problem = with_stored_identity(problem, stating.unwrap_or(self.file))?;
        }
        self.judge.note(NoteKind::Route, describe_route(&problem));
        let stored = with_knots.map(|object| stored_knots(&problem, object, &self.judge.parser));
        let knots = match stored.transpose()?.flatten() {
            Some(knots) => Knots::Final(knots),
            None => Knots::Fixed(MeantKnots::new(&problem)?.knots),
        };
        Ok((Posed { problem: Arc::new(problem), knots }, is_stored))
    }

    /// Judges what an object claims about some segments together, whose figures are `summary`.
    fn summary(
        &mut self,
        object: &Object<'_>,
        fits: &Fits,
        summary: &Summary,
    ) -> Result<(), Error> {
        let [mu, uniformities @ ..] = Summary::KEYS;
        self.judge.real(object, mu, || Ok(summary.mu.clone()))?;
        for (key, truth) in izip!(uniformities, summary.uniformities()) {
            self.judge.uniformity(object, key, truth)?;
        }
        for (k, key) in Summary::SHORTFALL_KEYS.into_iter().enumerate() {
            self.judge.real(object, key, || {
                fits.certify(fits.options().digits, |attempt| {
                    shortfall(
                        &fits.uniformities(&fits.solutions(attempt)?, attempt.precision())[k],
                        attempt,
                    )
                })
            })?;
        }
        Ok(())
    }

    /// Judges the length, the bounds and the speed of some segments, and their pieces if those are a claim.
    fn further(
        &mut self,
        object: &Object<'_>,
        fits: &Fits,
        judging: &Judging,
    ) -> Result<(), Error> {
        self.judge.real(object, "length", || length(fits, &judging.recomputation))?;
        self.judge.bounds(object, |bits| {
            Ok(SpeedRange { squares: Extremes::new(fits, bits)?, is_unbounded: false })
        })?;
        let range = Side::BOTH.map(|side| &side.of(fits).problem.curve.range[side]);
        self.judge.speed(object, range, || Ok(Arc::clone(&fits[0].problem)))?;
        if self.pieces == Pieces::Claim && has_bare_pieces(object) {
            self.judge.pieces(object, fits.iter().map(|fit| fit.pieces()).sum())?;
        }
        Ok(())
    }

    /// Judges all that an object claims about one segment. Its `Z` is `z`.
    fn segment(
        &mut self,
        object: &Object<'_>,
        fit: &Fit,
        z: &[Real],
        judging: &Judging,
    ) -> Result<(), Error> {
        let fits = Fits::from(fit);
        let Problem { curve, options, .. } = &*fit.problem;
        self.summary(object, &fits, &fit.figures.summary)?;
        self.judge.knots(object, fit)?;
        for (key, list) in fit.figures.lists() {
            self.judge.reals(object, key, if key == "Z" { z } else { list })?;
        }
        self.judge.reals(object, "share", &unit_interval()[1..])?;
        let methods = [Method::Mobius, options.method, options.method];
        let continuities = [Continuity::C0, Continuity::C1, Continuity::C1Near];
        for (key, method, continuity) in izip!(VARIANT_KEYS, methods, continuities) {
            if object.get(key).is_some() {
                self.judge.uniformity(object, key, &variant(fit, method, continuity)?)?;
            }
        }
        self.judge.multiplicities(object, &fit.knots)?;
        let knots = fit.knots.iter().map(|knot| (&knot.value, curve)).collect_vec();
        self.judge.exact_knots(object, &knots, options)?;
        self.judge.chart(object, curve)?;
        check_joined(object, &fit.joint)?;
        self.further(object, &fits, judging)
    }

    /// Judges what the top of the file claims.
    fn top(&mut self, fits: &Fits, lists_segments: bool, judging: &Judging) -> Result<(), Error> {
        let file = self.file;
        match &fits[..] {
            // Above a list of segments, Z is where they start.
            [only] if lists_segments => self.segment(file, only, unit_interval(), judging),
            [only] => {
                self.segment(file, only, &only.figures.z, judging)?;
                self.judge.goal(only)
            }
            _ => {
                let totals = Totals::new(fits, fits.options())?;
                self.summary(file, fits, &totals.summary)?;
                self.judge.reals(file, "Z", &totals.z)?;
                self.judge.reals(file, "share", &totals.share)?;
                self.further(file, fits, judging)
            }
        }
    }

    fn run(mut self) -> Result<Verification, Error> {
        let is_ours = self.judge.standard.is_strict;
        let FileCurve { shape, segments } = self.curve()?;
        let count = shape.segments.len();
        let options = self.options(self.file, self.base.fresh())?;
        self.judge.account(
            self.file,
            if count == 1 { Role::Single } else { Role::Several },
            &shape,
        )?;
        options.limits.check(Limit::Segments, count, "the number of segments")?;
        let options = options.settled_for(&shape)?;
        if let Some(note) = on_radius(&options).filter(|_| !has_option(self.file, "radius")) {
            self.judge.note(note.kind(), note.to_string());
        }
        let shared = SegmentOptions::new(&shape, &options)?;
        let is_named = count > 1 || !segments.is_empty();
        let blame = |i: usize, error: Error| {
            if is_named { error.within(format_args!("segment {i}")) } else { error }
        };

        let mut settings = Vec::new();
        let mut posed: Vec<Posed> = Vec::new();
        let mut stores_a_map = false;
        for (i, curve) in shape.segments.iter().enumerate() {
            let own = segments.get(i);
            let judging = self.judging(shared.get(i), own).map_err(|error| blame(i, error))?;
            let (segment, is_stored) =
                self.pose(curve, &judging, own).map_err(|error| blame(i, error))?;
            let has_other_speed = |first: &Posed| {
                let mut keys = first.problem.options.differences(&segment.problem.options);
                keys.any(|key| ["speed", "radius"].contains(&key))
            };
            if posed.first().is_some_and(has_other_speed) {
                return Err(blame(
                    i,
                    Error::invalid("its speed is not that of segment 0, so they have no total"),
                ));
            }
            stores_a_map |= is_stored;
            settings.push(judging);
            posed.push(segment);
        }
        if !stores_a_map {
            posed = keeping_a_good_parameter(&shape, posed)?;
        }
        let fits: Fits = fit_all(&shape, &posed)?.into_iter().collect();

        for (i, own, fit, judging) in izip!(0.., &segments, &*fits, &settings) {
            self.judge.prefix = format!("segments[{i}].");
            self.judge.standard = judging.standard;
            self.segment(own, fit, &fit.figures.z, judging).map_err(|error| blame(i, error))?;
            self.judge.goal(fit).map_err(|error| blame(i, error))?;
            self.judge.close_digits();
        }
        self.judge.prefix = String::new();
        self.judge.standard = Standard { is_strict: is_ours, ..settings[count - 1].standard };
        self.top(&fits, !segments.is_empty(), &settings[0])?;
        self.judge.close_digits();
        self.judge.finish()
    }
}

/// Judges a file without a `map`. Of `base`, only the limits and the cancel flag are used.
pub(super) fn verify_result<'a>(
    file: &'a Object<'a>,
    pieces: Pieces,
    base: &'a Options,
) -> Result<Verification, Error> {
    let judge = Judge::new(base, check_schema(file)?);
    Verifier { file, base, pieces, file_digits: judge.most_digits(file)?, judge }.run()
}
