//! Any curve that is read, as a list of segments.

use std::sync::Arc;

use arcangle_algebra::{FieldElement, FieldFunction};
use itertools::Itertools;

use crate::base::error::Error;
use crate::base::exact::{Exact, read};
use crate::base::limits::Limits;
use crate::base::note::{Note, NoteKind};
use crate::base::options::Options;
use crate::base::parameter::{Parameter, compare_elements};
use crate::base::side::Side;
use crate::curve::cut::{check_order, cut};
use crate::curve::formula::{Formula, check_dimension, embed};
use crate::curve::segment::Segment;
use crate::number::certify::{EXACT_GUARD, certify};
use crate::number::chart_value::ChartValue;
use crate::number::real::Real;

/// What the segments of a [`Shape`] are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Composition {
    /// The charts of one formula, or a single segment.
    Charts,
    /// Two or more curves with formulas of their own, as in a spline or a path.
    Curves,
}

impl Composition {
    /// That of this many curves in a row.
    fn of_curves(count: usize) -> Self {
        if count == 1 { Self::Charts } else { Self::Curves }
    }
}

/// A curve: a formula, a Bézier curve, a spline or a path, in two or more dimensions.
///
/// `FromStr` reads a formula, [`ControlPoints`](crate::ControlPoints) build a Bézier curve or a spline,
/// and a [`Parser`](crate::Parser) reads SVG, tables and JSON. A formula may have real algebraic
/// numbers, an infinite domain, or sines and cosines.
///
/// A curve consists of *segments*, each of which is rational on a finite interval. A spline has one for
/// each span. A formula is cut into *charts* where it needs them: two half lines at 0 for the whole
/// line, and half periods for sines and cosines.
///
/// ```
/// use arcangle::{Options, Shape};
///
/// let ellipse: Shape = "(2cos t, sin t)".parse()?;
/// assert_eq!(ellipse.reparameterize(&Options::new().digits(6))?.mu().to_string(), "6.28319");
///
/// let folium = "(3t/(1 + t^3), 3t^2/(1 + t^3))".parse::<Shape>()?.with_domain(0, f64::INFINITY)?;
/// assert_eq!(folium.reparameterize(&Options::new().digits(6))?.mu().to_string(), "4.71239");
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shape {
    pub(crate) segments: Vec<Segment>,
    pub(crate) composition: Composition,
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

/// A value of a whole curve's parameter, less a segment's [offset](Shape::offsets). Fails if the two
/// need too large a field.
pub(crate) fn own_parameter(
    t: &Parameter,
    offset: &FieldElement,
    limits: &Limits,
) -> Result<Parameter, Error> {
    if offset.is_zero() || t.infinity != 0 {
        return Ok(t.clone());
    }
    let mut field = limits.field();
    Ok(Parameter { algebraic: &field.embed(&t.algebraic)? - &field.embed(offset)?, ..t.clone() })
}

impl From<Segment> for Shape {
    fn from(segment: Segment) -> Self {
        Self::of(vec![segment], Composition::Charts)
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
        let charts = cut(&Arc::new(formula), range, limits)?;
        Ok(Self { limits: limits.clone(), ..Self::of(charts, Composition::Charts) })
    }

    /// There must be a segment, and all must have one dimension.
    fn of(segments: Vec<Segment>, composition: Composition) -> Self {
        Self {
            segments,
            composition,
            notes: Vec::new(),
            rounded: Vec::new(),
            closures: Vec::new(),
            y_points_down: false,
            has_knots: false,
            limits: Limits::new(),
        }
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
            None => {
                let composition = Composition::of_curves(segments.len());
                Ok(Self::of(segments, composition))
            }
        }
    }

    /// Puts a formula on the domain from a to b, or trims a spline to that. Fails for a path of several segments,
    /// unless a < b, or past the limits of the parser that read it.
    pub fn with_domain<A, B>(
        mut self,
        a: impl Exact<Parameter, A>,
        b: impl Exact<Parameter, B>,
    ) -> Result<Self, Error> {
        let a = read(a)?;
        let b = read(b)?;
        if !self.is_one_formula() {
            return self.trimmed(a, b);
        }
        let (start, end) = self.domain();
        if self.has_knots && (a < *start || b > *end) {
            let text = format!("the spline's one span is continued beyond [{start}, {end}]");
            self.notes.push(Note::new(NoteKind::Input, text));
        }
        let segments = cut(&self.segments[0].formula, [a, b], &self.limits)?;
        Ok(Self { segments, closures: Vec::new(), ..self })
    }

    /// The part of a spline from a to b.
    fn trimmed(self, a: Parameter, b: Parameter) -> Result<Self, Error> {
        check_order(&a, &b)?;
        let mut neighbours = self.segments.iter().tuple_windows();
        if neighbours.any(|(before, after)| before.range[Side::Right] != after.range[Side::Left]) {
            return Err(Error::invalid(
                "a domain applies to a single curve or a spline, but this path has several segments, each with its own parameter",
            ));
        }
        let (start, end) = self.domain();
        if a < *start || b > *end {
            return Err(Error::invalid(format!(
                "the domain [{a}, {b}] reaches beyond that of the spline's segments, which is [{start}, {end}]"
            )));
        }
        let mut segments = Vec::new();
        let mut rounded = Vec::new();
        for (i, segment) in self.segments.iter().enumerate() {
            let [low, high] = &segment.range;
            if *high <= a || b <= *low {
                continue;
            }
            if self.rounded.binary_search(&i).is_ok() {
                rounded.push(segments.len());
            }
            let part = [low.max(&a).clone(), high.min(&b).clone()];
            segments.extend(cut(&segment.formula, part, &self.limits)?);
        }
        let composition = Composition::of_curves(segments.len());
        Ok(Self { segments, composition, rounded, closures: Vec::new(), ..self })
    }

    /// The point p(t), with each coordinate to this many digits.
    ///
    /// Each segment of a path continues the parameter from the one before, and where two meet, the
    /// earlier one gives the point. Fails outside the domain, and at a pole.
    ///
    /// ```
    /// let ellipse: arcangle::Shape = "(2cos t, sin t)".parse()?;
    /// assert_eq!(ellipse.point(0.5, 6)?[1].to_string(), "0.479426");
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn point<K>(&self, t: impl Exact<Parameter, K>, digits: u32) -> Result<Vec<Real>, Error> {
        let t: Parameter = read(t)?;
        let options = Options::new().digits(digits).limits(self.limits.clone());
        options.check_digits()?;
        let (i, x) = self.locate(&t, &Self::offsets(&self.segments), &self.limits)?;
        let segment = &self.segments[i];
        segment.check_finite(&x)?;
        certify(&options, digits, EXACT_GUARD, |attempt| segment.round_point(&x, attempt))
    }

    /// The first segment that holds a value of the whole curve's parameter, and its x there.
    pub(crate) fn locate(
        &self,
        t: &Parameter,
        offsets: &[FieldElement],
        limits: &Limits,
    ) -> Result<(usize, ChartValue), Error> {
        limits.check_parameter(t)?;
        let mut first = 0;
        let mut last = self.segments.len() - 1;
        // Each round halves the segments that are left.
        while first < last {
            let middle = first.midpoint(last);
            if own_parameter(t, &offsets[middle], limits)?
                > self.segments[middle].range[Side::Right]
            {
                first = middle + 1;
            } else {
                last = middle;
            }
        }
        match self.segments[first]
            .locate(&own_parameter(t, &offsets[first], limits)?, limits)?
            .inside()
        {
            Some(x) => Ok((first, x)),
            None => {
                Err(Error::invalid(format!("{} = {t} lies outside the domain", self.variable())))
            }
        }
    }

    /// The segments, each as a curve of its own.
    pub fn segments(&self) -> impl ExactSizeIterator<Item = Self> {
        self.segments.iter().map(|segment| Self {
            y_points_down: self.y_points_down,
            limits: self.limits.clone(),
            ..segment.clone().into()
        })
    }

    /// What each segment adds to its own parameter, so that it goes on from the one before.
    pub(crate) fn offsets<'a>(
        segments: impl IntoIterator<Item = &'a Segment>,
    ) -> Vec<FieldElement> {
        let mut offsets = vec![FieldElement::default()];
        for (i, (before, after)) in segments.into_iter().tuple_windows().enumerate() {
            let jump = &before.range[Side::Right].algebraic - &after.range[Side::Left].algebraic;
            offsets.push(&jump + &offsets[i]);
        }
        offsets
    }

    /// Whether the segments are the charts of one formula, or there is just one.
    pub(crate) fn is_one_formula(&self) -> bool {
        self.composition == Composition::Charts
    }

    /// Whether it is a formula in sines and cosines, on a whole number of its periods.
    pub(crate) fn spans_whole_periods(&self) -> bool {
        let Some(frequency) = &self.segments[0].formula.frequency else { return false };
        let (start, end) = self.domain();
        let periods = (end.pi.clone() - &start.pi) * frequency / 2u32;
        self.is_one_formula()
            && periods.is_integer()
            && compare_elements(&start.algebraic, &end.algebraic).is_eq()
    }

    /// The formula as it was understood. A spline of several segments has none.
    pub fn formula(&self) -> Option<String> {
        self.is_one_formula().then(|| self.segments[0].formula.to_string())
    }

    /// Where the first segment starts, and where the last one ends.
    pub fn domain(&self) -> (&Parameter, &Parameter) {
        let [start, end] = Side::BOTH.map(|side| &side.of(&self.segments).range[side]);
        (start, end)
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

    /// The largest degree of a numerator or a denominator. On a chart, that is in its variable.
    pub fn degree(&self) -> usize {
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
