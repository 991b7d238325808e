//! Any curve that is read, as a list of segments.

use std::sync::Arc;

use arcangle_algebra::{FieldElement, FieldFunction};
use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::{Integer, Rational};

use crate::base::error::Error;
use crate::base::limits::{Limit, Limits};
use crate::base::note::{Note, NoteKind};
use crate::base::parameter::Parameter;
use crate::curve::chart::{Chart, pi_on_half_line};
use crate::curve::formula::{Formula, check_dimension, embed};
use crate::curve::segment::Segment;

/// Any curve that this crate takes. Beyond a [`Curve`](crate::Curve) and a
/// [`Spline`](crate::Spline), it may have real algebraic numbers, an infinite domain, or sines and
/// cosines. `FromStr` reads a formula with [`Parser::shape`](crate::Parser::shape).
///
/// A formula is cut into *charts*, on each of which it is rational on a finite interval. They are
/// its segments: two half lines at 0 for the whole line, and half periods for sines and cosines.
///
/// ```
/// use arcangle::{Options, Parameter, Shape};
///
/// let ellipse: Shape = "(2cos t, sin t)".parse()?;
/// assert_eq!(ellipse.reparameterize(&Options::new().digits(6))?.mu().to_string(), "6.28319");
///
/// let folium = "(3t/(1 + t^3), 3t^2/(1 + t^3))".parse::<Shape>()?.with_domain(0, Parameter::infinity())?;
/// assert_eq!(folium.reparameterize(&Options::new().digits(6))?.mu().to_string(), "4.71239");
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shape {
    pub(crate) segments: Vec<Segment>,
    /// What reading the input had to say.
    pub(crate) notes: Vec<Note>,
    /// The segments whose data is rounded, in rising order.
    pub(crate) rounded: Vec<usize>,
    /// The last and the first segment of each closed subpath.
    pub(crate) closures: Vec<[usize; 2]>,
    pub(crate) y_points_down: bool,
    /// Whether it came with knots or breaks, outside which its owner may not expect a curve.
    pub(crate) has_knots: bool,
    /// Those of the parser that read it, for a new domain.
    pub(crate) limits: Limits,
}

/// Refuses a domain whose ends are not in rising order.
pub(crate) fn check_order<T: Ord + std::fmt::Display>(a: &T, b: &T) -> Result<(), Error> {
    if a < b {
        Ok(())
    } else {
        Err(Error::invalid(format!("the domain [{a}, {b}] must start below its end")))
    }
}

/// The largest k with k·π ≤ x.
fn half_turns(x: &Parameter) -> Integer {
    let bits = 64
        + (x.algebraic.bits() + 64) * x.algebraic.field_degree() as u32
        + x.pi.numer().significant_bits();
    let mut k = (x.to_ball(bits) / Ball::pi(bits)).nearest_integer() + 1u32;
    while Parameter::pi_times(&k) > *x {
        k -= 1u32;
    }
    k
}

/// The half turns that cover a finite range, each with its part of it.
fn half_turn_charts(
    frequency: &Rational,
    [a, b]: [Parameter; 2],
    limits: &Limits,
) -> Result<Vec<(Chart, [Parameter; 2])>, Error> {
    if a.infinity != 0 || b.infinity != 0 {
        return Err(Error::invalid(
            "sines and cosines repeat without end, so their domain must be finite",
        ));
    }
    let first = half_turns(&a.affine(frequency, &0.into()));
    let count = -half_turns(&b.affine(&-frequency.clone(), &0.into())) - &first;
    let count = count.to_u64().unwrap_or(u64::MAX);
    limits.check(Limit::Segments, count, "the number of half periods in the domain")?;
    let chart = |k: u64| {
        let [from, to] = [k, k + 1]
            .map(|k| Parameter::pi_times(Rational::from(&first + Integer::from(k)) / frequency));
        let center = Rational::from((1, 2)) + &first + k;
        (
            Chart::HalfTurn { frequency: frequency.clone(), center },
            [from.max(a.clone()), to.min(b.clone())],
        )
    };
    Ok((0..count).map(chart).collect())
}

/// Cuts a formula on a range into its charts.
pub(crate) fn cut(
    formula: &Arc<Formula>,
    mut range: [Parameter; 2],
    limits: &Limits,
) -> Result<Vec<Segment>, Error> {
    if range.iter().any(|end| end.as_rational().is_none()) {
        range.iter().try_for_each(|end| limits.check_parameter(end))?;
    }
    check_order(&range[0], &range[1])?;
    if formula.frequency.is_none() && range.iter().any(|end| end.algebraic.as_rational().is_none())
    {
        let mut field = formula.field(limits)?;
        for end in &mut range {
            end.algebraic = field.embed(&end.algebraic)?;
        }
    }
    let half_line = |end: &Parameter, side: i32| {
        let chart =
            Chart::HalfLine { end: end.as_algebraic().ok_or_else(pi_on_half_line)?.clone(), side };
        Ok::<_, Error>((
            chart,
            if side < 0 {
                [Parameter::neg_infinity(), end.clone()]
            } else {
                [end.clone(), Parameter::infinity()]
            },
        ))
    };
    let charts = match (&formula.frequency, range.each_ref().map(|end| end.infinity)) {
        (Some(frequency), _) => half_turn_charts(frequency, range, limits)?,
        (None, [0, 0]) => return Ok(vec![Segment::plain(formula, range)]),
        (None, [0, _]) => vec![half_line(&range[0], 1)?],
        (None, [_, 0]) => vec![half_line(&range[1], -1)?],
        (None, _) => vec![half_line(&0.into(), -1)?, half_line(&0.into(), 1)?],
    };
    let mut segments: Vec<Segment> = Vec::new();
    for (chart, range) in charts {
        let compose = |argument: FieldFunction| {
            let composed = formula.coordinates.iter().map(|x| {
                limits.check_size(
                    x.degree() as u64,
                    x.degree() as u64 * u64::from(argument.bits()),
                )?;
                let field = x.field_degree().max(argument.field_degree());
                limits.check_norm(x.degree() as u64, field as u64)?;
                Ok::<_, Error>(x.compose(&argument)?)
            });
            composed.collect::<Result<Arc<[_]>, _>>()
        };
        // Every other half turn has the same functions.
        let coordinates = match &segments[..] {
            [.., earlier, _] => Arc::clone(&earlier.coordinates),
            _ => compose(chart.argument()?)?,
        };
        let ends = [chart.site(&range[0], limits)?, chart.site(&range[1], limits)?];
        segments.push(Segment { formula: Arc::clone(formula), chart, coordinates, ends, range });
    }
    Ok(segments)
}

/// Whether these are the charts of one formula, or a single segment.
pub(crate) fn is_one_formula(first: &Segment, last: &Segment) -> bool {
    Arc::ptr_eq(&first.formula, &last.formula)
}

impl From<Segment> for Shape {
    fn from(segment: Segment) -> Self {
        Self::of(vec![segment])
    }
}

impl Shape {
    /// The curve with these coordinates on [0, 1]. Fails if there are fewer than two, or if their
    /// numbers need too large a field.
    pub fn new<C: Into<FieldFunction>>(
        coordinates: impl IntoIterator<Item = C>,
    ) -> Result<Self, Error> {
        let limits = Limits::new();
        let mut field = limits.field();
        let coordinates =
            coordinates.into_iter().map(|x| embed(&mut field, &x.into())).try_collect()?;
        Self::of_formula(Formula::new(coordinates), &limits)
    }

    /// A formula on its default domain.
    pub(crate) fn of_formula(formula: Formula, limits: &Limits) -> Result<Self, Error> {
        check_dimension(formula.coordinates.len())?;
        let range = formula.default_range();
        Ok(Self { limits: limits.clone(), ..Self::of(cut(&Arc::new(formula), range, limits)?) })
    }

    /// There must be a segment, and all must have one dimension.
    pub(crate) fn of(segments: Vec<Segment>) -> Self {
        let (notes, rounded, closures, y_points_down, has_knots, limits) = Default::default();
        Self { segments, notes, rounded, closures, y_points_down, has_knots, limits }
    }

    /// Fails if there is no segment, or if the dimensions differ.
    pub(crate) fn joined(segments: Vec<Segment>) -> Result<Self, Error> {
        let first = segments
            .first()
            .ok_or_else(|| Error::invalid("a spline needs at least one segment"))?;
        match segments.iter().position(|curve| curve.coordinates.len() != first.coordinates.len()) {
            Some(i) => {
                Err(Error::invalid(format!("segment {i} has another dimension than segment 0")))
            }
            None => Ok(Self::of(segments)),
        }
    }

    /// The same formula from a to b, or that part of a spline. Fails for a path of several segments,
    /// unless a < b, or past the limits of the parser that read it.
    pub fn with_domain(
        mut self,
        a: impl Into<Parameter>,
        b: impl Into<Parameter>,
    ) -> Result<Self, Error> {
        let ([a, b], (start, end)) = ([a.into(), b.into()], self.domain());
        if !self.is_one_formula() {
            return self.trimmed([a, b]);
        } else if self.has_knots && (a < *start || b > *end) {
            let text = format!("the spline's one span is continued beyond [{start}, {end}]");
            self.notes.push(Note::new(NoteKind::Input, text));
        }
        let segments = cut(&self.segments[0].formula, [a, b], &self.limits)?;
        Ok(Self { segments, closures: Vec::new(), ..self })
    }

    fn trimmed(self, [a, b]: [Parameter; 2]) -> Result<Self, Error> {
        check_order(&a, &b)?;
        let (start, end) = self.domain();
        if self
            .segments
            .iter()
            .tuple_windows()
            .any(|(before, after)| before.range[1] != after.range[0])
        {
            return Err(Error::invalid(
                "a domain applies to a single curve or a spline, but this path has several segments, each with its own parameter",
            ));
        } else if a < *start || b > *end {
            return Err(Error::invalid(format!(
                "the domain [{a}, {b}] reaches beyond that of the spline's segments, which is [{start}, {end}]"
            )));
        }
        let (mut segments, mut rounded) = (Vec::new(), Vec::new());
        for (i, Segment { formula, range: [low, high], .. }) in
            self.segments.iter().enumerate().filter(|(_, x)| x.range[0] < b && a < x.range[1])
        {
            rounded.extend(self.rounded.binary_search(&i).is_ok().then_some(segments.len()));
            segments.extend(cut(
                formula,
                [low.max(&a).clone(), high.min(&b).clone()],
                &self.limits,
            )?);
        }
        Ok(Self { segments, rounded, closures: Vec::new(), ..self })
    }

    /// What each segment adds to its own parameter, so that it goes on from the one before.
    pub(crate) fn offsets<'a>(segments: impl Iterator<Item = &'a Segment>) -> Vec<FieldElement> {
        let mut offsets = vec![FieldElement::default()];
        for (i, (before, curve)) in segments.tuple_windows().enumerate() {
            offsets.push(&(&before.range[1].algebraic - &curve.range[0].algebraic) + &offsets[i]);
        }
        offsets
    }

    pub(crate) fn is_one_formula(&self) -> bool {
        is_one_formula(&self.segments[0], &self.segments[self.segments.len() - 1])
    }

    /// The formula as it was understood. A spline of several segments has none.
    pub fn formula(&self) -> Option<String> {
        self.is_one_formula().then(|| self.segments[0].formula.to_string())
    }

    /// Where the first segment starts, and where the last one ends.
    pub fn domain(&self) -> (&Parameter, &Parameter) {
        (&self.segments[0].range[0], &self.segments[self.segments.len() - 1].range[1])
    }

    /// The parameter's name.
    pub fn variable(&self) -> &str {
        &self.segments[0].formula.variable
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.segments[0].coordinates.len()
    }

    /// Whether the coordinates came from SVG, whose y axis points down.
    pub fn y_points_down(&self) -> bool {
        self.y_points_down
    }

    /// The largest degree of a numerator or a denominator.
    pub(crate) fn degree(&self) -> usize {
        self.segments.iter().map(Segment::degree).max().unwrap_or(0)
    }

    /// Whether segment i starts elsewhere than the one before it ends.
    pub(crate) fn jumps_before(&self, i: usize) -> Result<bool, Error> {
        Ok(i > 0 && !self.is_one_formula() && !self.segments[i - 1].meets(&self.segments[i])?)
    }

    /// Names the segment of a failure. The place on a formula tells its chart.
    pub(crate) fn blame(&self, i: usize) -> impl Fn(Error) -> Error + use<> {
        let is_named = !self.is_one_formula();
        move |error| if is_named { error.within(format_args!("segment {i}")) } else { error }
    }
}
