//! From a curve to its result. A single curve is a spline of one segment.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use arcangle_integrate::Context;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::fit::Fit;
use crate::algorithm::knots::rounds_to;
use crate::algorithm::problem::Problem;
use crate::algorithm::solve;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::Note;
use crate::base::options::Options;
use crate::curve::segment::Curve;
use crate::curve::spline::Spline;
use crate::result::bounds::speed_bounds;
use crate::result::joins::on_joins;
use crate::result::remarks::{on_curve, on_knots, on_quality};
use crate::result::segment::Reparameterization;
use crate::result::whole::{SplineReparameterization, Totals};

/// Finds a map r from [0, 1] onto the curve's domain under which p∘r has an almost uniform speed.
///
/// With the default options this is Algorithm 1 of the paper. The working precision rises until
/// every figure meets the [digit contract](crate::Real#the-digit-contract).
///
/// Fails if the curve has a pole in its domain or is a single point, if an option does not fit
/// the curve, past a [limit](crate::Limits), or when cancelled.
pub fn reparameterize(curve: &Curve, options: &Options) -> Result<Reparameterization, Error> {
    Ok(reparameterize_spline(&curve.clone().into(), options)?.segments.swap_remove(0))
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
    solve_each(spline, options, solve)
}

/// The options for each segment: those of the whole, without the knots of other segments.
pub(crate) fn options_for<'a>(
    spline: &'a Spline,
    options: &'a Options,
) -> Result<impl Fn(usize) -> Options + 'a, Error> {
    let (curves, sorted) =
        (spline.segments(), options.knots.iter().flatten().sorted().collect_vec());
    let share = |curve: &Curve| {
        let [a, b] = &curve.domain;
        let (first, end) =
            (sorted.partition_point(|&x| x < a), sorted.partition_point(|&x| x <= b));
        // The rounding of an end may fall just outside.
        let means = |k: usize, point: &Rational| {
            usize::from(
                sorted.get(k).is_some_and(|x| rounds_to(&point.clone().into(), x))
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
        let own = |all: &Vec<Rational>| {
            if curves.len() == 1 {
                all.clone()
            } else {
                sorted[shares[i].clone()].iter().map(|&x| x.clone()).collect()
            }
        };
        Options { knots: options.knots.as_ref().map(own), ..shared.clone() }
    })
}

/// A fit with its notes, and with its bounds if the options ask for them.
fn finish(fit: Fit) -> Result<Reparameterization, Error> {
    let (problem, mut notes) = (&fit.problem, on_curve(&fit.problem));
    notes.extend(on_knots(problem));
    notes.extend(fit.solution.as_ref().and_then(|solution| on_quality(&problem.options, solution)));
    let bounds = problem.options.bounds.then(|| speed_bounds(&fit)).transpose()?;
    Ok(Reparameterization { fit, bounds, notes })
}

/// Fits a map to each segment with `fit`, and joins the results up.
pub(crate) fn solve_each(
    spline: &Spline,
    options: &Options,
    fit: impl Fn(&Arc<Problem>) -> Result<Fit, Error> + Sync,
) -> Result<SplineReparameterization, Error> {
    let count = spline.segments().len();
    options.check_form()?;
    spline.segments()[0].refuse_knot_vector(options.knots.as_deref().unwrap_or_default())?;
    if let [curve] = spline.segments() {
        // Alone, a segment must be more than a point, and it speaks for the whole.
        let mut only = finish(fit(&Arc::new(Problem::of_curve(curve, options)?))?)?;
        only.notes.splice(0..0, spline.notes.iter().cloned());
        return Ok(SplineReparameterization {
            spline: spline.clone(),
            segments: vec![only],
            totals: None,
        });
    }
    options.limits.check(Limit::Segments, count, "the number of segments")?;
    options
        .limits
        .check_result(count.saturating_mul(options.pieces.unwrap_or(1)), options.digits)?;
    let (options_for, pieces) = (options_for(spline, options)?, AtomicUsize::new(0));
    let context =
        Context::new(options.digits.saturating_mul(4)).cancel_flag(options.cancel.clone());
    let segments = context.map(count, 5000, |i| {
        let result = Problem::new(&spline.segments()[i], &options_for(i))
            .and_then(|problem| finish(fit(&Arc::new(problem))?));
        let result = result.map_err(|error| error.within(format_args!("segment {i}")))?;
        let so_far = pieces.fetch_add(result.pieces(), Ordering::Relaxed) + result.pieces();
        options.limits.check_result(so_far, options.digits).map(|()| result)
    })?;

    let mut notes = spline.notes.clone();
    notes.extend(on_joins(
        spline,
        &segments.iter().map(|segment| &*segment.fit.problem).collect_vec(),
    )?);
    for (i, segment) in segments.iter().enumerate() {
        let named = |note: &Note| Note::new(note.kind(), format!("segment {i}: {note}"));
        notes.extend(segment.notes.iter().map(named));
    }
    let totals = Totals { notes, ..Totals::new(&segments, options)? };
    Ok(SplineReparameterization { spline: spline.clone(), segments, totals: Some(totals) })
}
