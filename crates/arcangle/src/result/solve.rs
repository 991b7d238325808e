//! From a curve to its result. A single curve is a spline of one segment.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use arcangle_integrate::Context;
use itertools::Itertools;

use crate::algorithm::fit::Fit;
use crate::algorithm::joint::Plan;
use crate::algorithm::knots::{Knot, rounds_to};
use crate::algorithm::problem::Problem;
use crate::algorithm::{choose_knots, fit_all};
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::Note;
use crate::base::options::Options;
use crate::base::parameter::Parameter;
use crate::curve::rational::Curve;
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::curve::spline::Spline;
use crate::result::bounds::speed_bounds;
use crate::result::curve::{ShapeReparameterization, SplineReparameterization};
use crate::result::joins::{on_joins, on_jumps};
use crate::result::remarks::{on_curve, on_knots, on_quality};
use crate::result::segment::{Reparameterization, SegmentReparameterization};
use crate::result::whole::{Totals, Whole};

/// Finds a map r from [0, 1] onto the curve's domain under which p∘r has an almost uniform speed.
///
/// With the default options this is Algorithm 1 of the paper. The working precision rises until
/// every figure meets the [digit contract](crate::Real#the-digit-contract).
///
/// Fails if the curve has a pole in its domain or is a single point, if an option does not fit
/// the curve, past a [limit](crate::Limits), or when cancelled.
pub fn reparameterize(curve: &Curve, options: &Options) -> Result<Reparameterization, Error> {
    Shape::from(Segment::from(curve)).reparameterize(options)?.segments.swap_remove(0).try_into()
}

/// Reparameterizes each segment as [`reparameterize`](crate::reparameterize) does, and joins them up.
///
/// A target or a number of pieces applies to each segment, so the whole reaches the target too. A
/// given knot applies to each segment whose domain holds it.
///
/// ```
/// use arcangle::{NoteKind, Options, Parser};
///
/// let path = Parser::new().svg_path("M 0 0 Q 1 0 1 1 L 0 1")?;
/// let result = arcangle::reparameterize_spline(&path, &Options::new().digits(5))?;
/// assert_eq!(result.mu().to_string(), "1.5708");
/// assert_eq!(result.share()[1].to_string(), "0");
/// assert!(result.notes().iter().any(|note| note.kind() == NoteKind::Corner));
/// # Ok::<(), arcangle::Error>(())
/// ```
pub fn reparameterize_spline(
    spline: &Spline,
    options: &Options,
) -> Result<SplineReparameterization, Error> {
    spline.shape.reparameterize(options)?.try_into()
}

impl Shape {
    /// [The same](reparameterize_spline) for any curve. Its charts count as segments.
    pub fn reparameterize(&self, options: &Options) -> Result<ShapeReparameterization, Error> {
        solve_each(self, options, choose_knots)
    }
}

/// The options for each segment: those of the whole, without the knots of other segments.
pub(crate) fn options_for<'a>(
    shape: &'a Shape,
    options: &'a Options,
) -> Result<impl Fn(usize) -> Options + 'a, Error> {
    let (curves, sorted) = (&shape.segments, options.knots.iter().flatten().sorted().collect_vec());
    let share = |curve: &Segment| {
        let [a, b] = &curve.range;
        let (first, end) =
            (sorted.partition_point(|&x| x < a), sorted.partition_point(|&x| x <= b));
        // The rounding of an end may fall just outside.
        let means = |k: usize, point: &Parameter| {
            usize::from(
                sorted
                    .get(k)
                    .and_then(|x| x.as_rational())
                    .is_some_and(|x| rounds_to(&|t| point.cmp(&t.into()), x))
                    && !sorted[first..end].contains(&point),
            )
        };
        first - means(first.wrapping_sub(1), a)..end + means(end, b)
    };
    let (shares, mut is_used) = (curves.iter().map(share).collect_vec(), vec![false; sorted.len()]);
    shares.iter().dedup().for_each(|share| is_used[share.clone()].fill(true));
    if let Some(stray) = is_used.iter().position(|used| !used).filter(|_| curves.len() > 1) {
        return Err(Error::invalid(format!(
            "the knot {} lies outside the domain of every segment",
            sorted[stray]
        )));
    }
    let shared = Options { knots: None, ..options.clone() };
    Ok(move |i: usize| {
        let own = |all: &Vec<Parameter>| {
            if curves.len() == 1 {
                all.clone()
            } else {
                sorted[shares[i].clone()].iter().map(|&x| x.clone()).collect()
            }
        };
        Options { knots: options.knots.as_ref().map(own), ..shared.clone() }
    })
}

/// Fit i with its notes, and with its bounds if the options ask for them.
fn finish(shape: &Shape, i: usize, fit: &Fit) -> Result<SegmentReparameterization, Error> {
    let (problem, last) = (&fit.problem, shape.segments.len() - 1);
    let goes_on = [i > 0, i < last].map(|has_neighbour| has_neighbour && shape.is_one_formula());
    let mut notes = on_curve(problem, goes_on);
    notes.extend(on_knots(problem));
    if let Some(solution) = fit.solution.as_ref().filter(|_| goes_on == [false; 2]) {
        let [before, _, after] = solution.uniformities();
        notes.extend(on_quality(&problem.options, before, after));
    }
    let mut result = SegmentReparameterization { fit: fit.clone(), bounds: None, notes };
    result.bounds = problem.options.bounds.then(|| speed_bounds(result.whole())).transpose()?;
    Ok(result)
}

/// Fits a map to each segment on the knots that `choose` gives it, and joins the results up.
pub(crate) fn solve_each(
    shape: &Shape,
    options: &Options,
    choose: impl Fn(&Problem) -> Result<Vec<Knot>, Error> + Sync,
) -> Result<ShapeReparameterization, Error> {
    let (count, limits) = (shape.segments.len(), &options.limits);
    options.check_form()?;
    shape.segments[0].formula.refuse_knot_vector(options.knots.as_deref().unwrap_or_default())?;
    limits.check(Limit::Segments, count * usize::from(count > 1), "the number of segments")?;
    limits.check_result((count - 1).saturating_mul(options.pieces.unwrap_or(1)), options.digits)?;
    let (options_for, pieces) = (options_for(shape, options)?, AtomicUsize::new(0));
    let context =
        Context::new(options.digits.saturating_mul(4)).cancel_flag(options.cancel.clone());
    let plans = context.map(count, 5000, |i| {
        // A formula must be more than a point, but a segment of a path need not.
        let pose = if shape.is_one_formula() { Problem::of_curve } else { Problem::new };
        let problem = pose(&shape.segments[i], &options_for(i)).map_err(shape.blame(i))?;
        let knots = choose(&problem).map_err(shape.blame(i))?;
        let so_far = pieces.fetch_add(knots.len() - 1, Ordering::Relaxed) + knots.len() - 1;
        limits
            .check_result(so_far, options.digits)
            .map(|()| Plan { problem: Arc::new(problem), knots })
    })?;
    let fits = fit_all(shape, plans, true)?;
    let work = if options.bounds { 5000 } else { 10 };
    let mut segments =
        context.map(count, work, |i| finish(shape, i, &fits[i]).map_err(shape.blame(i)))?;

    let (mut notes, problems) =
        (shape.notes.clone(), fits.iter().map(|fit| &*fit.problem).collect_vec());
    notes.extend(on_jumps(shape, &problems)?);
    if let [only] = &mut segments[..] {
        only.notes.splice(0..0, notes);
        return Ok(ShapeReparameterization { shape: shape.clone(), segments, totals: None });
    }
    let mut totals = Totals::new(&segments, options)?;
    if shape.is_one_formula() {
        notes.extend(segments.iter().flat_map(|segment| &segment.notes).dedup().cloned());
        notes.extend(on_quality(options, totals.u[0].to_ball(), totals.u[2].to_ball()));
    } else {
        notes.extend(on_joins(shape, &problems)?);
        for (i, segment) in segments.iter().enumerate() {
            let named = |note: &Note| Note::new(note.kind(), format!("segment {i}: {note}"));
            notes.extend(segment.notes.iter().map(named));
        }
    }
    totals.bounds = options.bounds.then(|| speed_bounds(Whole::of(&segments))).transpose()?;
    Ok(ShapeReparameterization {
        shape: shape.clone(),
        segments,
        totals: Some(Totals { notes, ..totals }),
    })
}
