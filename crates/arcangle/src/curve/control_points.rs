//! Bézier curves and B-splines, converted exactly to rational functions.

use arcangle_algebra::{IntPoly, RationalFunction};
use itertools::Itertools;
use rug::{Complete, Integer, Rational};

use crate::base::error::{COEFFICIENTS, Error};
use crate::base::limits::{Limit, Limits};
use crate::base::note::{Note, NoteKind};
use crate::curve::expander::Expander;
use crate::curve::segment::Curve;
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
    points: Vec<Vec<Rational>>,
    pub(crate) weights: Option<Vec<Rational>>,
    limits: Limits,
}

fn rationals<X: Into<Rational>>(values: impl IntoIterator<Item = X>) -> Vec<Rational> {
    values.into_iter().map(Into::into).collect()
}

/// Pays for a few operations on each of these numbers, and refuses any that has grown too large.
fn charge_for(values: &[Rational], expander: &mut Expander<'_>) -> Result<(), Error> {
    values.iter().try_for_each(|x| expander.limits.check_number(x))?;
    let words =
        |x: &Rational| u64::from(x.numer().significant_bits() + x.denom().significant_bits()) / 64;
    expander.charge(values.iter().map(|x| 500 + 10 * words(x).pow(2)).sum())
}

/// The polynomial on [0, 1] with these Bernstein coefficients: cₖ = C(n, k)·Δᵏb₀.
fn from_bernstein(
    values: &[Rational],
    expander: &mut Expander<'_>,
) -> Result<RationalFunction, Error> {
    let (n, mut denominator) = (values.len() - 1, Integer::from(1));
    for value in values {
        denominator.lcm_mut(value.denom());
        expander.limits.check_size(n as u64, denominator.significant_bits().into())?;
    }
    let mut coeffs = values
        .iter()
        .map(|x| denominator.div_exact_ref(x.denom()).complete() * x.numer())
        .collect_vec();
    let bits = coeffs.iter().map(Integer::significant_bits).max().unwrap_or(0);
    expander.limits.check_size(n as u64, bits.into())?;
    expander.charge(
        (n * n) as u64 * u64::from(10 + bits / 64) + n as u64 * u64::from(bits / 64).pow(2),
    )?;
    for done in 1..=n {
        for k in (done..=n).rev() {
            let (low, high) = coeffs.split_at_mut(k);
            high[0] -= &low[k - 1];
        }
    }
    let coeffs =
        coeffs.into_iter().zip(0..).map(|(c, k)| c * Integer::binomial_u(n as u32, k).complete());
    Ok(RationalFunction::new(IntPoly::new(coeffs), IntPoly::constant(denominator))?)
}

/// Turns the p + 1 de Boor coefficients of a span into Bernstein coefficients, by inserting each
/// of its ends p times. `knots` holds the p knots up to its start and the p knots from its end.
fn to_bernstein(
    values: &mut [Rational],
    knots: &[Rational],
    expander: &mut Expander<'_>,
) -> Result<(), Error> {
    let p = values.len() - 1;
    let (left, right) = knots.split_at(p);
    let (a, b) = (&left[p - 1], &right[0]);
    let blend = |values: &[Rational], low: &Rational, high: &Rational, x: &Rational| {
        (&values[1] - &values[0]).complete() * (x - low).complete() / (high - low).complete()
            + &values[0]
    };
    for round in 1..=p {
        for i in 0..=p - round {
            values[i] = blend(&values[i..], &left[i + round - 1], &right[i], a);
        }
        charge_for(values, expander)?;
    }
    for round in 1..=p {
        for i in (round..=p).rev() {
            values[i] = blend(&values[i - 1..], a, &right[i - round], b);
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
        Self {
            points: points.into_iter().map(rationals).collect(),
            weights: None,
            limits: Limits::default(),
        }
    }

    /// One weight for each point. Any will do that leave no pole in the domain.
    pub fn weights<X: Into<Rational>>(self, weights: impl IntoIterator<Item = X>) -> Self {
        Self { weights: Some(rationals(weights)), ..self }
    }

    /// Other limits than the defaults.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    pub(crate) fn len(&self) -> usize {
        self.points.len()
    }

    /// The weighted coordinates axis by axis, and last the weights if there are any.
    fn homogeneous(&self, expander: &mut Expander<'_>) -> Result<Vec<Vec<Rational>>, Error> {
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
        let mut axes = (0..first.len())
            .map(|axis| self.points.iter().map(|point| point[axis].clone()).collect_vec())
            .collect_vec();
        axes.iter().chain(&self.weights).try_for_each(|values| charge_for(values, expander))?;
        if let Some(weights) = &self.weights {
            if weights.len() != self.len() {
                return Err(Error::invalid(format!(
                    "there are {} weights for {} control points",
                    weights.len(),
                    self.len()
                )));
            }
            axes.iter_mut()
                .for_each(|values| values.iter_mut().zip(weights).for_each(|(x, w)| *x *= w));
            axes.push(weights.clone());
        }
        Ok(axes)
    }

    /// Divides the polynomials of the axes by that of the weights.
    fn project(
        &self,
        mut axes: Vec<RationalFunction>,
        expander: &mut Expander<'_>,
    ) -> Result<Curve, Error> {
        if let Some(weight) = self.weights.as_ref().and_then(|_| axes.pop()) {
            let inverse = weight.recip().map_err(|_| Error::invalid("the weights are all zero"))?;
            axes = axes.iter().map(|x| expander.mul(x, &inverse)).try_collect()?;
        }
        Curve::new(axes)
    }

    /// The Bézier curve on [0, 1], whose degree is one less than the number of points.
    pub fn bezier(&self) -> Result<Curve, Error> {
        let mut curve = self.bezier_within(&mut Expander::new(&self.limits))?;
        curve.bare_points = Some(self.len());
        Ok(curve)
    }

    pub(crate) fn bezier_within(&self, expander: &mut Expander<'_>) -> Result<Curve, Error> {
        self.limits.check(Limit::Degree, self.len().saturating_sub(1), "the degree")?;
        let axes = self
            .homogeneous(expander)?
            .iter()
            .map(|values| from_bernstein(values, expander))
            .try_collect()?;
        self.project(axes, expander)
    }

    /// The B-spline with clamped and uniform knots on [0, 1].
    pub(crate) fn uniform_b_spline(&self, degree: usize) -> Result<Spline, Error> {
        let spans = self.len().saturating_sub(degree).max(1);
        let knot = |i: usize| Rational::from((i.saturating_sub(degree).min(spans), spans));
        let mut spline =
            self.b_spline(degree, (0..=self.len() + degree.min(self.len())).map(knot))?;
        spline.segments[0].bare_points = Some(self.len());
        Ok(spline)
    }

    /// Checks the knots, and leaves out the outermost two, on which the curve does not depend.
    fn inner_knots<'k>(
        &self,
        degree: usize,
        knots: &'k [Rational],
    ) -> Result<&'k [Rational], Error> {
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
        knots.iter().try_for_each(|knot| self.limits.check_number(knot))?;
        let repeats =
            |end: Option<&Rational>| knots.iter().filter(|knot| Some(*knot) == end).count();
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
        self.limits.check(Limit::Degree, degree, "the degree")?;
        self.limits.check(
            Limit::Segments,
            self.len().saturating_sub(degree),
            "the number of spans",
        )?;
        let expander = &mut Expander::new(&self.limits);
        let (axes, knots) = (self.homogeneous(expander)?, rationals(knots));
        let (mut segments, mut is_used) = (Vec::new(), vec![false; self.len()]);
        for (first, knots) in self.inner_knots(degree, &knots)?.windows(2 * degree).enumerate() {
            let (a, b) = (&knots[degree - 1], &knots[degree]);
            if a == b {
                continue;
            }
            let share = &(&RationalFunction::variable() - &RationalFunction::constant(a))
                * &RationalFunction::constant((b - a).complete().recip());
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
            segments.push(curve.with_domain(a, b)?);
            is_used[first..=first + degree].fill(true);
        }
        let mut spline = Spline::new(segments)
            .map_err(|_| Error::invalid("the knots leave no span of positive length"))?;
        if let Some(i) = is_used.iter().position(|used| !used) {
            let text =
                format!("a knot is repeated too often, so control point {} has no effect", i + 1);
            spline.notes.push(Note::new(NoteKind::Input, text));
        }
        Ok(spline)
    }
}
