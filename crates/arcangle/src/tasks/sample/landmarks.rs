//! The ends, inflections, cusps and extremes of curvature of a curve, exactly.
//!
//! With p′ = (c/w)·X and g·w/c = N/D in lowest terms, the squared curvature is N²·f/(D²·M³), where
//! M = |X|². Its derivative is N·K/(D³·M⁴), with K = 2(N′D − ND′)·f·M + N·D·(f′M − 3f·M′). So the
//! roots of g, c and K cut a segment into *spans*, on each of which the curve bends one way and its
//! curvature only rises or only falls. A landmark is where two neighbouring spans differ.

use std::cmp::Ordering;

use arcangle_algebra::{FieldFunction, FieldPoly};
use itertools::{Itertools, chain};

use crate::algorithm::knots::between;
use crate::algorithm::problem::Problem;
use crate::algorithm::speed::Speed;
use crate::base::error::Error;
use crate::base::side::Side;
use crate::base::work;
use crate::number::chart_value::ChartValue;
use crate::result::joins::is_smooth;
use crate::tasks::measure::cusps;
use crate::tasks::sample::points::Landmark;
use crate::tasks::sample::sampler::Sampler;
use crate::tasks::sample::spec::{PointSpec, PointSpecs};

/// A part of a segment without a landmark inside.
#[derive(Clone, Debug)]
struct Span {
    segment: usize,
    ends: [ChartValue; 2],
    /// The sign of g. In the plane, it is that of the curvature.
    bend: Ordering,
    /// The sign of the derivative of the curvature's size.
    trend: Ordering,
    /// Whether g has a zero of odd order at its right end.
    ends_at_odd_zero: bool,
}

/// The spans of a segment that is more than a point.
fn spans(segment: usize, problem: &Problem) -> Result<Vec<Span>, Error> {
    let Problem { curve, hodograph, options, .. } = problem;
    let Speed { g, f, .. } = Speed::angular(hodograph);
    let ratio = FieldFunction::new(&g * &hodograph.denominator, hodograph.common.clone())?;
    let numerator = ratio.numerator();
    let denominator = ratio.denominator();
    let m = hodograph.direction.iter().fold(FieldPoly::zero(), |sum, x| &sum + &(x * x));
    let of_ratio =
        &(&numerator.derivative() * denominator) - &(numerator * &denominator.derivative());
    let of_rest = &(&f.derivative() * &m) - &(&f * &m.derivative()).scaled(&3.into());
    let k = &(&(&of_ratio * &f) * &m).scaled(&2.into()) + &(&(numerator * denominator) * &of_rest);

    let zeros = curve.roots(&g, options)?;
    let critical = curve.roots(&k, options)?;
    let roots = chain!(&zeros, &critical, &problem.stationary)
        .map(|root| ChartValue::from(root.value().clone()));
    let cuts = chain!(curve.ends.clone(), roots).sorted().dedup().collect_vec();
    let span = |(start, end): (&ChartValue, &ChartValue)| {
        let inside = between(start, end);
        let signs = [numerator, denominator, &k].map(|p| p.sign_at(&inside) as i32);
        Span {
            segment,
            ends: [start.clone(), end.clone()],
            bend: g.sign_at(&inside),
            trend: signs.iter().product::<i32>().cmp(&0),
            ends_at_odd_zero: zeros.iter().any(|zero| {
                zero.multiplicity() % 2 == 1 && end.cmp_algebraic(zero.value()).is_eq()
            }),
        }
    };
    Ok(cuts.iter().tuple_windows().map(span).collect())
}

/// What lies between two spans of one subpath that follow each other.
fn landmark_between(sampler: &Sampler, before: &Span, after: &Span) -> Option<Landmark> {
    let shape = &sampler.shape;
    let segments = [before.segment, after.segment];
    let problems = segments.map(|segment| &*sampler.plans[segment].problem);
    let is_join = before.segment != after.segment && !shape.is_one_formula();
    // In space the sign of g has no meaning across a join, where the normal may jump.
    let is_inflection = match shape.dimension() {
        2 => before.bend.is_ne() && before.bend == after.bend.reverse(),
        _ => before.ends_at_odd_zero && !is_join,
    };
    if is_join && !is_smooth(shape, segments, problems) {
        Some(Landmark::Corner)
    } else if !is_join && cusps(problems[0]).contains(&before.ends[Side::Right]) {
        Some(Landmark::Cusp)
    } else if is_inflection {
        Some(Landmark::Inflection)
    } else {
        match [before.trend, after.trend] {
            [Ordering::Greater, Ordering::Less] => Some(Landmark::MaxCurvature),
            [Ordering::Less, Ordering::Greater] => Some(Landmark::MinCurvature),
            _ => is_join.then_some(Landmark::Join),
        }
    }
}

/// The specs of the landmarks, in order. A segment of zero length is looked through.
pub(super) fn landmarks(sampler: &Sampler) -> Result<PointSpecs, Error> {
    let plans = &sampler.plans;
    let by_segment = sampler.options.context().map(plans.len(), work::SOLVING_A_SEGMENT, |i| {
        let problem = &plans[i].problem;
        if problem.is_point() { Ok(Vec::new()) } else { spans(i, problem) }
    })?;
    let spec = |segment: usize, x: &ChartValue, kind: Landmark| PointSpec::Exact {
        segment,
        x: x.clone(),
        landmark: Some(kind),
    };
    let mut specs = Vec::new();
    for (_, subpath) in &(0..plans.len()).chunk_by(|&i| sampler.subpaths[i]) {
        let subpath = subpath.collect_vec();
        let spans = subpath.iter().flat_map(|&i| &by_segment[i]).collect_vec();
        let Some(first) = spans.first() else {
            specs.push(spec(subpath[0], sampler.end(subpath[0], Side::Left), Landmark::End));
            continue;
        };
        specs.push(spec(first.segment, &first.ends[Side::Left], Landmark::End));
        for (before, after) in spans.iter().tuple_windows() {
            let kind = landmark_between(sampler, before, after);
            specs.extend(kind.map(|kind| spec(before.segment, &before.ends[Side::Right], kind)));
        }
        let last = Side::Right.of(&spans);
        specs.push(spec(last.segment, &last.ends[Side::Right], Landmark::End));
    }
    Ok(PointSpecs::listed(specs))
}
