//! From a curve to its result. A single curve is a spline of one segment.

mod refine;
pub(crate) mod typed_knots;

use std::sync::Arc;

use itertools::{Itertools, izip};

use crate::algorithm::algorithm_1;
use crate::algorithm::knots::Knot;
use crate::algorithm::plan::{PieceCount, Plan};
use crate::algorithm::problem::Problem;
use crate::base::error::{COEFFICIENTS, Error};
use crate::base::limits::Limit;
use crate::base::note::Note;
use crate::base::options::{Continuity, Options};
use crate::base::work;
use crate::beyond::identity::kept_plans;
use crate::beyond::joint::groups;
use crate::beyond::placement::{Knots, Placement, Posed};
use crate::curve::shape::Shape;
use crate::result::bounds::SpeedBounds;
use crate::result::fit::Fit;
use crate::result::fits::Fits;
use crate::result::joins::{on_joins, on_jumps};
use crate::result::remarks::{on_curve, on_identity, on_quality};
use crate::result::segment::SegmentReparameterization;
use crate::result::shape::{ShapeReparameterization, Totals};
use crate::result::solve::typed_knots::{MeantKnots, SegmentOptions};

impl Shape {
    /// Finds a map r from [0, 1] onto the curve's domain under which p∘r has an almost uniform speed.
    ///
    /// With the default options this is Algorithm 1 of the paper, for each segment. The working
    /// precision rises until every figure meets the [digit contract](crate::Real#the-digit-contract).
    ///
    /// A target or a number of pieces applies to each segment, so the whole reaches the target too. A
    /// given knot applies to each segment whose domain holds it.
    ///
    /// Fails if the curve has a pole in its domain or is a single point, if an option does not fit
    /// the curve, past a [limit](crate::Limits), or when cancelled.
    ///
    /// ```
    /// use arcangle::{NoteKind, Options, Parser, Shape};
    ///
    /// let path: Shape = Parser::new().svg_path_shape("M 0 0 Q 1 0 1 1 L 0 1")?;
    /// let result = path.reparameterize(&Options::new().digits(5))?;
    /// assert_eq!(result.mu().to_string(), "1.5708");
    /// assert_eq!(result.share()[1].to_string(), "0");
    /// assert!(result.notes().iter().any(|note| note.kind() == NoteKind::Corner));
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn reparameterize(&self, options: &Options) -> Result<ShapeReparameterization, Error> {
        check_request(self, options)?;
        let options = &*options.settled_for(self)?;
        let segments = if options.uses_paper_knots() && options.continuity == Continuity::C0 {
            by_the_paper(self, options)?
        } else {
            beyond_the_paper(self, options)?
        };
        finish(self, segments, options)
    }
}

/// Refuses wrong options, and a result that is sure to be too large.
fn check_request(shape: &Shape, options: &Options) -> Result<(), Error> {
    options.check_form()?;
    let count = shape.segments.len();
    if count > 1 {
        options.limits.check(Limit::Segments, count, "the number of segments")?;
    }
    options
        .limits
        .check_result((count - 1).saturating_mul(options.pieces.unwrap_or(1)), options.digits)
}

/// Refuses a curve that is a single point. One segment of several may be.
pub(crate) fn refuse_point(shape: &Shape, problem: &Problem) -> Result<(), Error> {
    if !shape.is_one_formula() || !problem.is_point() {
        return Ok(());
    }
    let has_points =
        shape.y_points_down || shape.has_knots || problem.curve.formula.bare_points.is_some();
    Err(Error::invalid(if has_points {
        "the curve is a single point: all its points coincide".into()
    } else {
        // A typed tuple of numbers may have been meant as a polynomial.
        format!(
            "the curve is a single point: no coordinate depends on the parameter; {COEFFICIENTS}"
        )
    }))
}

/// Runs a task for each segment, on several threads if that pays. An error names its segment.
fn for_each_segment<T: Send>(
    shape: &Shape,
    options: &Options,
    work: usize,
    task: impl Fn(usize) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    options.context().map(shape.segments.len(), work, |i| task(i).map_err(shape.blame(i)))
}

/// Algorithm 1 on each segment.
fn by_the_paper(shape: &Shape, options: &Options) -> Result<Vec<SegmentReparameterization>, Error> {
    let count = PieceCount::default();
    for_each_segment(shape, options, work::SOLVING_A_SEGMENT, |i| {
        let fit = Fit::from(algorithm_1(&shape.segments[i], options)?);
        refuse_point(shape, &fit.problem)?;
        count.add(fit.pieces(), options)?;
        Ok(fit.into())
    })
}

/// Any other map that the options ask for. The notes on the typed knots come with it.
fn beyond_the_paper(
    shape: &Shape,
    options: &Options,
) -> Result<Vec<SegmentReparameterization>, Error> {
    let own_options = SegmentOptions::new(shape, options)?;
    let posed = for_each_segment(shape, options, work::SOLVING_A_SEGMENT, |i| {
        let problem = Problem::new(&shape.segments[i], &own_options.get(i))?;
        refuse_point(shape, &problem)?;
        let MeantKnots { knots, notes } = MeantKnots::new(&problem)?;
        Ok((Posed { problem: Arc::new(problem), knots: Knots::Fixed(knots) }, notes))
    })?;
    let (posed, notes): (Vec<_>, Vec<_>) = posed.into_iter().unzip();
    let fits = fit_all(shape, &keeping_a_good_parameter(shape, posed)?)?;
    Ok(izip!(fits, notes)
        .map(|(fit, notes)| SegmentReparameterization { notes, ..fit.into() })
        .collect())
}

/// Each segment with the knots that `choose` gives it, even where the speed needs no map.
pub(crate) fn plan_each(
    shape: &Shape,
    options: &Options,
    choose: impl Fn(&Problem) -> Result<Vec<Knot>, Error> + Sync,
) -> Result<Vec<Plan>, Error> {
    check_request(shape, options)?;
    let count = PieceCount::default();
    for_each_segment(shape, options, work::SOLVING_A_SEGMENT, |i| {
        let problem = Problem::with_mobius_pieces(&shape.segments[i], options)?;
        refuse_point(shape, &problem)?;
        let knots = choose(&problem)?;
        let plan = Plan::new(problem, knots);
        plan.check_size(options.digits)?;
        count.add(plan.pieces(), options)?;
        Ok(plan)
    })
}

/// The segments as they are posed, unless the curve reaches its target as it is.
pub(crate) fn keeping_a_good_parameter(
    shape: &Shape,
    posed: Vec<Posed>,
) -> Result<Vec<Posed>, Error> {
    let problems = posed.iter().map(|segment| &*segment.problem).collect_vec();
    Ok(match kept_plans(shape, &problems)? {
        Some(plans) => plans.into_iter().map(Into::into).collect(),
        None => posed,
    })
}

/// Places the knots of each joint, and proves the figures of its segments.
pub(crate) fn fit_all(shape: &Shape, posed: &[Posed]) -> Result<Vec<Fit>, Error> {
    let options = &posed[0].problem.options;
    let groups = groups(shape, &posed.iter().map(|segment| &*segment.problem).collect_vec())?;
    let count = PieceCount::default();
    let fits = options.context().map(groups.len(), work::SOLVING_A_SEGMENT, |k| {
        let group = &groups[k];
        let members = group.segments.iter().map(|&i| posed[i].clone()).collect_vec();
        let blame = |member: usize, error| shape.blame(group.segments[member])(error);
        let joint =
            Placement { members: &members, coupling: group.coupling, blame: &blame }.joint()?;
        count.add(joint.pieces(), options)?;
        Fit::of_joint(joint).map_err(|error| blame(0, error))
    })?;
    let indices = groups.iter().flat_map(|group| &group.segments);
    let numbered = indices.zip(fits.into_iter().flatten());
    Ok(numbered.sorted_by_key(|(i, _)| *i).map(|(_, fit)| fit).collect())
}

/// Whether a formula goes on in another chart, before and after segment i.
fn goes_on(shape: &Shape, i: usize) -> [bool; 2] {
    [i > 0, i + 1 < shape.segments.len()]
        .map(|has_neighbour| has_neighbour && shape.is_one_formula())
}

/// The notes of a whole curve, given each segment's own.
fn gather_notes(
    shape: &Shape,
    problems: &[&Problem],
    own: &[Vec<Note>],
) -> Result<Vec<Note>, Error> {
    let mut notes = shape.notes.clone();
    notes.extend(on_identity(problems[0]));
    notes.extend(on_jumps(shape, problems)?);
    if let [only] = own {
        notes.extend_from_slice(only);
    } else if shape.is_one_formula() {
        notes.extend(own.iter().flatten().dedup().cloned());
    } else {
        notes.extend(on_joins(shape, problems)?);
        for (i, own) in own.iter().enumerate() {
            notes.extend(
                own.iter().map(|note| Note::new(note.kind(), format!("segment {i}: {note}"))),
            );
        }
    }
    Ok(notes)
}

/// The notes on a curve for which no map is sought.
pub(crate) fn notes_without_map(shape: &Shape, problems: &[&Problem]) -> Result<Vec<Note>, Error> {
    let own = izip!(0.., problems).map(|(i, problem)| on_curve(problem, goes_on(shape, i)));
    gather_notes(shape, problems, &own.collect_vec())
}

/// Gives a segment the notes on its curve and its map, and its bounds if the options ask for them.
fn finish_segment(
    shape: &Shape,
    i: usize,
    segment: &SegmentReparameterization,
) -> Result<SegmentReparameterization, Error> {
    let fit = segment.fit.clone();
    let options = &fit.problem.options;
    let goes_on = goes_on(shape, i);
    let mut notes = on_curve(&fit.problem, goes_on);
    notes.extend_from_slice(&segment.notes);
    // The charts of a formula are judged together.
    if let Some(solution) = fit.solution.as_ref().filter(|_| !goes_on.contains(&true)) {
        notes.extend(on_quality(options, solution.u_original(), solution.u_final()));
    }
    let bounds = options.bounds.then(|| SpeedBounds::new(&Fits::from(&fit))).transpose()?;
    Ok(SegmentReparameterization { fit, bounds, notes })
}

/// Joins the segments up, with the figures, the bounds and the notes of the whole.
fn finish(
    shape: &Shape,
    segments: Vec<SegmentReparameterization>,
    options: &Options,
) -> Result<ShapeReparameterization, Error> {
    let work = if options.bounds { work::SOLVING_A_SEGMENT } else { work::NOTING_A_SEGMENT };
    let mut finished =
        for_each_segment(shape, options, work, |i| finish_segment(shape, i, &segments[i]))?;
    let problems = segments.iter().map(|segment| &*segment.fit.problem).collect_vec();
    let own_notes = finished.iter().map(|segment| segment.notes.clone()).collect_vec();
    let mut notes = gather_notes(shape, &problems, &own_notes)?;
    if let [only] = &mut finished[..] {
        only.notes = notes;
        return Ok(ShapeReparameterization {
            shape: shape.clone(),
            segments: finished,
            totals: None,
        });
    }

    let fits: Fits = segments.iter().map(|segment| segment.fit.clone()).collect();
    let mut totals = Totals::new(&fits, options)?;
    if shape.is_one_formula() {
        let [before, _, after] = totals.summary.uniformities().map(|u| u.to_ball());
        notes.extend(on_quality(options, before, after));
    }
    totals.notes = notes;
    totals.bounds = options.bounds.then(|| SpeedBounds::new(&fits)).transpose()?;
    Ok(ShapeReparameterization { shape: shape.clone(), segments: finished, totals: Some(totals) })
}
