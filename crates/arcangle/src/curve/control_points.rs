//! Bézier curves and B-splines, converted exactly to rational functions.

use std::sync::Arc;

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly, IntPoly, RatPoly};
use itertools::Itertools;
use rug::{Complete, Integer, Rational};

use crate::base::error::{COEFFICIENTS, Error};
use crate::base::limits::{Limit, Limits};
use crate::base::note::{Note, NoteKind};
use crate::curve::expander::Expander;
use crate::curve::formula::Formula;
use crate::curve::rational::Curve;
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::curve::spline::Spline;

/// Control points in any dimension, with weights if the curve is rational.
///
/// ```
/// use arcangle::ControlPoints;
///
/// let points = ControlPoints::new([[1, 0], [1, 1], [0, 1]]);
/// assert_eq!(points.bezier()?.to_string(), "(-t^2 + 1, -t^2 + 2*t)");
/// assert_eq!(points.clone().weights([1, 1, 2]).bezier()?.to_string(), "((-t^2 + 1)/(t^2 + 1), 2*t/(t^2 + 1))");
/// assert_eq!(points.b_spline(1, [0, 0, 1, 3, 3])?.segments()[1].to_string(), "((-t + 3)/2, 1)");
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ControlPoints {
    pub(crate) points: Vec<Vec<FieldElement>>,
    pub(crate) weights: Option<Vec<FieldElement>>,
    limits: Limits,
}

fn rationals<X: Into<Rational>>(values: impl IntoIterator<Item = X>) -> Vec<FieldElement> {
    values.into_iter().map(|x| x.into().into()).collect()
}

/// Pays for a few operations on each of these numbers, and refuses any that has grown too large.
fn charge_for(values: &[FieldElement], expander: &mut Expander<'_>) -> Result<(), Error> {
    values.iter().try_for_each(|x| expander.limits.check_element(x))?;
    let cost = |x: &FieldElement| {
        (500 + 10 * u64::from(x.bits() / 64).pow(2)) * (x.field_degree() as u64).pow(2)
    };
    expander.charge(values.iter().map(cost).sum())
}

/// The same numbers, in the one field of an input.
fn embedded(
    values: &[FieldElement],
    expander: &mut Expander<'_>,
) -> Result<Vec<FieldElement>, Error> {
    charge_for(values, expander)?;
    values.iter().map(|x| Ok(expander.field.embed(x)?)).collect()
}

/// The polynomial on [0, 1] with these Bernstein coefficients: cₖ = C(n, k)·Δᵏb₀.
fn from_bernstein(
    values: &[FieldElement],
    expander: &mut Expander<'_>,
) -> Result<FieldFunction, Error> {
    let (n, mut denominator) = (values.len() - 1, Integer::from(1));
    for value in values {
        denominator.lcm_mut(
            &value.as_rational().map_or_else(
                || FieldPoly::from(value.clone()).denominator(),
                |x| x.denom().clone(),
            ),
        );
        expander.limits.check_size(n as u64, denominator.significant_bits().into())?;
    }
    let values = FieldPoly::new(values.iter().cloned());
    let bits = values.bits();
    expander.limits.check_size(n as u64, bits.into())?;
    let work = (n * n) as u64 * u64::from(10 + bits / 64) + n as u64 * u64::from(bits / 64).pow(2);
    expander.charge(work * values.field_degree() as u64)?;
    let convert = &mut |values: &RatPoly| {
        let mut coeffs = values.numerator().coeffs().to_vec();
        coeffs.resize(n + 1, Integer::new());
        for done in 1..=n {
            for k in (done..=n).rev() {
                let (low, high) = coeffs.split_at_mut(k);
                high[0] -= &low[k - 1];
            }
        }
        let coeffs = coeffs
            .into_iter()
            .zip(0..)
            .map(|(c, k)| c * Integer::binomial_u(n as u32, k).complete());
        &RatPoly::from(IntPoly::new(coeffs))
            * &RatPoly::new([Rational::from((1, values.denominator()))])
    };
    Ok(values.map_linear(convert).into())
}

/// Turns the p + 1 de Boor coefficients of a span into Bernstein coefficients, by inserting each
/// of its ends p times. `knots` holds the p knots up to its start and the p knots from its end.
fn to_bernstein(
    values: &mut [FieldElement],
    knots: &[FieldElement],
    expander: &mut Expander<'_>,
) -> Result<(), Error> {
    let p = values.len() - 1;
    let (left, right) = knots.split_at(p);
    let (a, b) = (&left[p - 1], &right[0]);
    let blend =
        |values: &[FieldElement], low: &FieldElement, high: &FieldElement, x: &FieldElement| {
            Ok::<_, Error>(
                &(&(&values[1] - &values[0]) * &(&(x - low) * &(high - low).recip()?)) + &values[0],
            )
        };
    for round in 1..=p {
        for i in 0..=p - round {
            values[i] = blend(&values[i..], &left[i + round - 1], &right[i], a)?;
        }
        charge_for(values, expander)?;
    }
    for round in 1..=p {
        for i in (round..=p).rev() {
            values[i] = blend(&values[i - 1..], a, &right[i - round], b)?;
        }
        charge_for(values, expander)?;
    }
    Ok(())
}

impl ControlPoints {
    /// Each point is a list of coordinates.
    pub fn new<X: Into<Rational>>(
        points: impl IntoIterator<Item = impl IntoIterator<Item = X>>,
    ) -> Self {
        Self::algebraic(points.into_iter().map(rationals))
    }

    /// [The same](Self::new), with real algebraic coordinates. Such points give a [`Shape`].
    pub fn algebraic<X: Into<FieldElement>>(
        points: impl IntoIterator<Item = impl IntoIterator<Item = X>>,
    ) -> Self {
        let points = points.into_iter().map(|point| point.into_iter().map(Into::into).collect());
        Self { points: points.collect(), weights: None, limits: Limits::default() }
    }

    /// One weight for each point. Any will do that leave no pole in the domain.
    pub fn weights<X: Into<Rational>>(self, weights: impl IntoIterator<Item = X>) -> Self {
        self.algebraic_weights(rationals(weights))
    }

    /// [The same](Self::weights), with real algebraic weights.
    pub fn algebraic_weights<X: Into<FieldElement>>(
        self,
        weights: impl IntoIterator<Item = X>,
    ) -> Self {
        Self { weights: Some(weights.into_iter().map(Into::into).collect()), ..self }
    }

    /// Other limits than the defaults.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    pub(crate) fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether the last points, this many of them, are the first again.
    pub(crate) fn repeats(&self, count: usize) -> bool {
        self.len() > count
            && self.points.ends_with(&self.points[..count])
            && self
                .weights
                .iter()
                .all(|own| own.get(..count).is_some_and(|first| own.ends_with(first)))
    }

    /// The points and the weights, and then this many of them again from the first.
    pub(crate) fn wrapped(&self, count: usize) -> Self {
        fn round<T: Clone>(items: &[T], count: usize) -> Vec<T> {
            items.iter().cycle().take(items.len() + count).cloned().collect()
        }
        Self {
            points: round(&self.points, count),
            weights: self.weights.as_ref().map(|weights| round(weights, count)),
            limits: self.limits.clone(),
        }
    }

    /// The weighted coordinates axis by axis, and last the weights if there are any.
    fn homogeneous(&self, expander: &mut Expander<'_>) -> Result<Vec<Vec<FieldElement>>, Error> {
        let [first, _, ..] = &self.points[..] else {
            return Err(Error::invalid(format!(
                "a curve needs at least two control points, but there is {}",
                if self.len() == 0 { "none".into() } else { format!("one; {COEFFICIENTS}") }
            )));
        };
        if let Some(i) = self.points.iter().position(|point| point.len() != first.len()) {
            let count = self.points[i].len();
            return Err(Error::invalid(format!(
                "control point {} has {count} coordinates, but the first has {}",
                i + 1,
                first.len()
            )));
        } else if first.len() < 2 {
            return Err(Error::invalid(format!(
                "a control point needs at least two coordinates; {COEFFICIENTS}"
            )));
        }
        self.limits.check(Limit::Dimension, first.len(), "the dimension")?;
        let axis = |axis: usize| self.points.iter().map(|point| point[axis].clone()).collect_vec();
        let mut axes: Vec<_> =
            (0..first.len()).map(|i| embedded(&axis(i), expander)).try_collect()?;
        if let Some(weights) = &self.weights {
            if weights.len() != self.len() {
                return Err(Error::invalid(format!(
                    "there are {} weights for {} control points",
                    weights.len(),
                    self.len()
                )));
            }
            let weights = embedded(weights, expander)?;
            axes.iter_mut()
                .for_each(|values| values.iter_mut().zip(&weights).for_each(|(x, w)| *x = &*x * w));
            axes.push(weights);
        }
        Ok(axes)
    }

    /// Divides the polynomials of the axes by that of the weights.
    fn project(
        &self,
        mut axes: Vec<FieldFunction>,
        expander: &mut Expander<'_>,
    ) -> Result<Formula, Error> {
        if let Some(weight) = self.weights.as_ref().and_then(|_| axes.pop()) {
            let inverse = weight.recip().map_err(|_| Error::invalid("the weights are all zero"))?;
            axes = axes.iter().map(|x| expander.mul(x, &inverse)).try_collect()?;
        }
        Ok(Formula::new(axes))
    }

    /// The Bézier curve on [0, 1], whose degree is one less than the number of points. Fails if it
    /// has irrational coefficients.
    pub fn bezier(&self) -> Result<Curve, Error> {
        self.bezier_shape()?.segments[0].to_curve()
    }

    /// [The same](Self::bezier), for any points and weights.
    pub fn bezier_shape(&self) -> Result<Shape, Error> {
        let formula = self.bezier_within(&mut Expander::new(&self.limits))?;
        Shape::of_formula(Formula { bare_points: Some(self.len()), ..formula }, &self.limits)
    }

    pub(crate) fn bezier_within(&self, expander: &mut Expander<'_>) -> Result<Formula, Error> {
        self.limits.check(Limit::Degree, self.len().saturating_sub(1), "the degree")?;
        let axes = self
            .homogeneous(expander)?
            .iter()
            .map(|values| from_bernstein(values, expander))
            .try_collect()?;
        self.project(axes, expander)
    }

    /// The B-spline with clamped and uniform knots on [0, 1].
    pub(crate) fn uniform_b_spline(&self, degree: usize) -> Result<Shape, Error> {
        let spans = self.len().saturating_sub(degree).max(1);
        let knot = |i: usize| Rational::from((i.saturating_sub(degree).min(spans), spans));
        let mut spline =
            self.b_spline_shape(degree, (0..=self.len() + degree.min(self.len())).map(knot))?;
        Arc::make_mut(&mut spline.segments[0].formula).bare_points = Some(self.len());
        Ok(spline)
    }

    /// Checks the knots, and leaves out the outermost two, on which the curve does not depend.
    fn inner_knots<'k>(
        &self,
        degree: usize,
        knots: &'k [FieldElement],
    ) -> Result<&'k [FieldElement], Error> {
        let (count, needed) = (self.len(), self.len() + degree + 1);
        if degree == 0 || count <= degree {
            return Err(Error::invalid(format!(
                "the degree is {degree}, but {count} control points allow 1 to {}",
                count - 1
            )));
        } else if let Some(i) = (1..knots.len()).find(|&i| knots[i] < knots[i - 1]) {
            return Err(Error::invalid(format!(
                "the knots must not fall, but {} is followed by {}",
                knots[i - 1],
                knots[i]
            )));
        }
        knots.iter().try_for_each(|knot| self.limits.check_element(knot))?;
        let repeats =
            |end: Option<&FieldElement>| knots.iter().filter(|knot| Some(*knot) == end).count();
        let repeats = repeats(knots.first()).max(repeats(knots.last()));
        match knots.len() {
            given if given == needed => Ok(&knots[1..given - 1]),
            // Rhino and OpenNURBS leave those two out. They repeat a clamped end `degree` times.
            given if given + 2 == needed && repeats <= degree => Ok(knots),
            given => {
                let hint = if repeats > degree + 1 {
                    format!(
                        "; an end knot is repeated {repeats} times, but {} clamp it",
                        degree + 1
                    )
                } else {
                    String::new()
                };
                Err(Error::invalid(format!(
                    "{count} control points of degree {degree} need {needed} knots, not {given}{hint}"
                )))
            }
        }
    }

    /// The B-spline or NURBS curve, split into its spans. Each keeps the spline's parameter.
    ///
    /// There are `degree` + 1 more knots than points, or `degree` − 1 without the outermost two.
    /// They may be unclamped or repeated; empty spans are left out.
    pub fn b_spline<X: Into<Rational>>(
        &self,
        degree: usize,
        knots: impl IntoIterator<Item = X>,
    ) -> Result<Spline, Error> {
        self.b_spline_shape(degree, rationals(knots))?.try_into()
    }

    /// [The same](Self::b_spline), for any points, weights and knots.
    pub fn b_spline_shape<X: Into<FieldElement>>(
        &self,
        degree: usize,
        knots: impl IntoIterator<Item = X>,
    ) -> Result<Shape, Error> {
        self.limits.check(Limit::Degree, degree, "the degree")?;
        self.limits.check(
            Limit::Segments,
            self.len().saturating_sub(degree),
            "the number of spans",
        )?;
        let expander = &mut Expander::new(&self.limits);
        let (axes, knots) =
            (self.homogeneous(expander)?, knots.into_iter().map(Into::into).collect_vec());
        let knots = embedded(&knots, expander)?;
        let (mut segments, mut is_used) = (Vec::new(), vec![false; self.len()]);
        for (first, knots) in self.inner_knots(degree, &knots)?.windows(2 * degree).enumerate() {
            let (a, b) = (&knots[degree - 1], &knots[degree]);
            if a == b {
                continue;
            }
            let share = FieldFunction::new(FieldPoly::new([-a.clone(), 1.into()]), (b - a).into())?;
            self.limits.check_size(degree as u64, degree as u64 * u64::from(share.bits()))?;
            let mut polys = Vec::new();
            for values in &axes {
                let mut values = values[first..=first + degree].to_vec();
                to_bernstein(&mut values, knots, expander)?;
                polys.push(from_bernstein(&values, expander)?.compose(&share)?);
            }
            let curve = self
                .project(polys, expander)
                .map_err(|error| error.within(format_args!("the span [{a}, {b}]")))?;
            segments.push(Segment::plain(&Arc::new(curve), [a.clone().into(), b.clone().into()]));
            is_used[first..=first + degree].fill(true);
        }
        let mut spline = Shape::joined(segments)
            .map_err(|_| Error::invalid("the knots leave no span of positive length"))?;
        (spline.limits, spline.has_knots) = (self.limits.clone(), true);
        if let Some(i) = is_used.iter().position(|used| !used) {
            let text =
                format!("a knot is repeated too often, so control point {} has no effect", i + 1);
            spline.notes.push(Note::new(NoteKind::Input, text));
        }
        Ok(spline)
    }
}
