//! The curve along the whole line of t, with the marks at which its speed is not analytic.
//!
//! A rounded map may leave the domain. There a formula goes on as it is, and so do the first and the
//! last segment of a spline.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use arcangle_algebra::{FieldElement, FieldPoly, RealAlgebraic};
use itertools::{Itertools, izip};

use crate::algorithm::problem::Problem;
use crate::algorithm::speed::{Speed, common_denominator};
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::options::Options;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::curve::chart::{Chart, Turn};
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::result::solve::refuse_point;
use crate::tasks::score::map::point::{Order, Point, exact_value};

/// One formula of the curve, in a variable x: t less an offset, or the variable of a half turn.
#[derive(Debug)]
pub(super) struct Span {
    pub(super) speed: Speed,
    /// The speed in 1/x, if the curve goes through x = ∞.
    pub(super) far_speed: Option<Speed>,
    pub(super) offset: FieldElement,
}

/// A zero of the speed, a pole of the curve, a boundary between segments, or a point with x = ∞.
#[derive(Clone, Debug)]
pub(super) struct Mark {
    pub(super) point: Point,
    pub(super) is_pole: bool,
    /// That of the speed's zero, below and above the mark.
    pub(super) multiplicity: [u32; 2],
    /// The span above it.
    pub(super) span: usize,
}

/// A mark of one span, in its x.
struct Singularity {
    x: RealAlgebraic,
    is_pole: bool,
    multiplicity: u32,
}

/// The marks of one period, without the one at its start.
#[derive(Debug)]
struct Period {
    /// That of period 0, which has the start of the domain.
    turn: Turn,
    /// The periods that a map may reach.
    reach: Range<i64>,
    /// The x of each mark after the first.
    places: Vec<RealAlgebraic>,
}

/// The spans of a curve, and its marks in rising order.
#[derive(Debug)]
pub(super) struct Course {
    pub(super) spans: Vec<Span>,
    /// All of them from −∞ to ∞, or those of one period.
    marks: Vec<Mark>,
    period: Option<Period>,
    pub(super) domain: [Parameter; 2],
}

/// x^degree·p(1/x).
fn reversed(p: &FieldPoly) -> FieldPoly {
    FieldPoly::new(p.coeffs().into_iter().rev())
}

/// The order to which the speed in 1/x vanishes at x = ∞. The degree of f is even, as f is positive.
fn order_at_infinity(Speed { g, f, d, .. }: &Speed) -> i64 {
    d.degree() as i64 - g.degree() as i64 - f.degree() as i64 / 2 - 2
}

/// ω(1/s)/s².
fn far_speed(speed: &Speed) -> Speed {
    let order = order_at_infinity(speed);
    let power = |order: i64| FieldPoly::variable().pow(order.max(0) as u32);
    Speed {
        g: &reversed(&speed.g) * &power(order),
        f: reversed(&speed.f),
        d: &reversed(&speed.d) * &power(-order),
        turning: None,
    }
}

/// The zeros and the poles on the whole line of x + offset, in rising order.
fn singularities(problem: &Problem, offset: &FieldElement) -> Result<Vec<Singularity>, Error> {
    let Problem { curve, options, speed, .. } = problem;
    let own = FieldPoly::new([-offset.clone(), 1.into()]);
    let poles = common_denominator(&curve.coordinates, &options.limits)?;
    let mut all = Vec::new();
    for (p, is_pole) in [(&poles, true), (&speed.g, false)] {
        if !p.is_constant() {
            let roots = options.root_finder().field_roots(&p.compose(&own))?.into_iter();
            all.extend(roots.map(|root| Singularity {
                multiplicity: root.multiplicity(),
                x: root.into_value(),
                is_pole,
            }));
        }
    }
    // The sort is stable, so a pole stays before a zero at the same place.
    all.sort_by(|a, b| a.x.cmp(&b.x));
    all.dedup_by(|a, b| a.x == b.x);
    Ok(all)
}

impl Mark {
    fn new(point: Point, singularity: &Singularity, span: usize) -> Self {
        let Singularity { is_pole, multiplicity, .. } = *singularity;
        Self { point, is_pole, multiplicity: [multiplicity; 2], span }
    }

    /// The mark of x = ∞.
    fn far(point: Point, problem: &Problem, span: usize) -> Self {
        let mut coordinates = problem.curve.coordinates.iter();
        let is_pole = coordinates.any(|x| x.numerator().degree() > x.denominator().degree());
        let multiplicity = order_at_infinity(&problem.speed).max(0) as u32;
        Self { point, is_pole, multiplicity: [multiplicity; 2], span }
    }
}

/// The problem of each formula. That of an infinite domain is in t, on a finite part of the domain.
fn problems(shape: &Shape, options: &Options) -> Result<Vec<Problem>, Error> {
    let problem = |(i, curve)| Problem::new(curve, options).map_err(shape.blame(i));
    let mut problems: Vec<_> = shape.segments.iter().enumerate().map(problem).try_collect()?;
    refuse_point(shape, &problems[0])?;
    let first = &shape.segments[0];
    if let Chart::HalfLine { end, direction } = &first.chart {
        let mut range = [end.clone(), end + &(*direction).into()].map(Parameter::from);
        range.sort();
        problems[0] = Problem::new(&Segment::plain(&Arc::clone(&first.formula), range), options)?;
    }
    if shape.is_one_formula() {
        problems.truncate(1);
    } else if !shape.segments.iter().all(Segment::is_plain) {
        return Err(Error::invalid(
            "a map is scored on charts only if they are those of one formula",
        ));
    }
    Ok(problems)
}

/// The marks of spans that follow each other.
fn marks_of_line(problems: &[Problem], offsets: &[FieldElement]) -> Result<Vec<Mark>, Error> {
    let last = problems.len() - 1;
    let mut marks = vec![Mark::far(Point::Exact(Parameter::neg_infinity()), &problems[0], 0)];
    for (i, problem, offset) in izip!(0.., problems, offsets) {
        let whole = |t: &Parameter| Parameter { algebraic: &t.algebraic + offset, ..t.clone() };
        let [start, end] = problem.curve.range.each_ref().map(whole);
        let [start_value, end_value] = [&start, &end].map(exact_value);
        let mut at_end = 0;
        for own in singularities(problem, offset)? {
            match [&start_value, &end_value].map(|end| end.cmp_algebraic(&own.x).reverse()) {
                [Ordering::Less, _] if i > 0 => {}
                [_, Ordering::Greater] if i < last => {}
                [Ordering::Equal, _] if i > 0 => {
                    let boundary = marks.len() - 1;
                    marks[boundary].multiplicity[Side::Right.offset()] = own.multiplicity;
                }
                [_, Ordering::Equal] if i < last => at_end = own.multiplicity,
                _ => marks.push(Mark::new(Point::root(own.x.clone()), &own, i)),
            }
        }
        marks.push(if i < last {
            Mark {
                point: Point::Exact(end),
                is_pole: false,
                multiplicity: [at_end, 0],
                span: i + 1,
            }
        } else {
            Mark::far(Point::Exact(Parameter::infinity()), problem, i)
        });
    }
    Ok(marks)
}

impl Course {
    /// Fails at a pole in the domain.
    pub(super) fn new(shape: &Shape, options: &Options) -> Result<Self, Error> {
        let problems = problems(shape, options)?;
        let offsets = Shape::offsets(problems.iter().map(|problem| &problem.curve));
        let (start, end) = shape.domain();
        let end = Parameter { algebraic: &end.algebraic + Side::Right.of(&offsets), ..end.clone() };
        let goes_far = !shape.segments[0].is_plain();
        let span = |(problem, offset): (&Problem, &FieldElement)| Span {
            speed: problem.speed.clone(),
            far_speed: goes_far.then(|| far_speed(&problem.speed)),
            offset: offset.clone(),
        };
        let spans = problems.iter().zip(&offsets).map(span).collect();
        let domain = [start.clone(), end];
        let Some(turn) = problems[0].curve.chart.turn() else {
            return Ok(Self {
                spans,
                marks: marks_of_line(&problems, &offsets)?,
                period: None,
                domain,
            });
        };
        let own = singularities(&problems[0], &offsets[0])?;
        let mut marks = vec![Mark::far(Point::eighths(&turn, -2), &problems[0], 0)];
        marks.extend(own.iter().map(|own| Mark::new(Point::angle(&turn, own.x.clone()), own, 0)));
        let most = options.limits.get(Limit::Segments).min(1 << 32) as i64;
        let places = own.into_iter().map(|own| own.x).collect();
        Ok(Self {
            spans,
            marks,
            period: Some(Period { turn, reach: -most..most + 2, places }),
            domain,
        })
    }

    /// The half turn in whose variable the speed of sines and cosines is written.
    pub(super) fn turn(&self) -> Option<&Turn> {
        self.period.as_ref().map(|period| &period.turn)
    }

    /// The indices of all marks.
    pub(super) fn indices(&self) -> Range<i64> {
        let periods = self.period.as_ref().map_or(0..1, |period| period.reach.clone());
        let count = self.marks.len() as i64;
        periods.start * count..periods.end * count
    }

    pub(super) fn mark(&self, index: i64) -> Mark {
        let count = self.marks.len() as i64;
        let own = index.rem_euclid(count) as usize;
        let mark = self.marks[own].clone();
        let Some(Period { turn, places, .. }) = &self.period else { return mark };
        let middle = turn.middle.affine(&1.into(), &(turn.scale.clone() * index.div_euclid(count)));
        let turn = Turn { middle, ..turn.clone() };
        let point = match own.checked_sub(1) {
            Some(i) => Point::angle(&turn, places[i].clone()),
            None => Point::eighths(&turn, -2),
        };
        Mark { point, ..mark }
    }

    /// Where a point lies among the marks, by bisection.
    pub(super) fn locate(&self, point: &Point, order: &Order) -> Result<Position, Error> {
        let Range { start: mut low, end: mut high } = self.indices();
        while low < high {
            let middle = low + (high - low) / 2;
            match order.compare(&self.mark(middle).point, point)? {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Ok(Position { below: middle, above: middle }),
                Ordering::Greater => high = middle,
            }
        }
        if low == self.indices().start || low == self.indices().end {
            let cause = "the map runs through more periods than that";
            return Err(order.options.limits.refuse(Limit::Segments, cause));
        }
        Ok(Position { below: low - 1, above: low })
    }
}

/// The nearest marks on both sides of a point. They are the same if the point is a mark.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub(super) below: i64,
    pub(super) above: i64,
}
