//! What the algorithm works on: a formula on one chart.

use std::cmp::Ordering;
use std::sync::Arc;

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly, RealRoot};
use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;
use rug::Rational;

use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limits;
use crate::base::options::Options;
use crate::base::parameter::{Parameter, compare_elements, narrowed};
use crate::curve::chart::Chart;
use crate::curve::formula::Formula;
use crate::number::certify::{Attempt, Retry, certify, describe};
use crate::number::extended::Extended;
use crate::number::real::Real;
use crate::number::site::Site;

/// A rational curve q(x) = p(c(x)) on a finite interval.
#[derive(Clone, Debug)]
pub(crate) struct Segment {
    /// p, which the charts of one curve share.
    pub(crate) formula: Arc<Formula>,
    pub(crate) chart: Chart,
    /// q.
    pub(crate) coordinates: Arc<[FieldFunction]>,
    /// The domain in x, and in t. Without a chart, an algebraic end lies in one field with q.
    pub(crate) ends: [Site; 2],
    pub(crate) range: [Parameter; 2],
}

/// A curve's numerators and denominators at a precision.
#[derive(Clone, Debug)]
pub(crate) struct BallCurve(pub(crate) Vec<[BallPoly; 2]>);

impl BallCurve {
    pub(crate) fn new(curve: &Segment, precision: u32) -> Self {
        let parts = curve.coordinates.iter().map(|x| [x.numerator(), x.denominator()]);
        Self(parts.map(|pair| pair.map(|p| BallPoly::from_field_poly(p, precision))).collect())
    }

    pub(crate) fn point(&self, x: &Ball) -> Vec<Ball> {
        self.0.iter().map(|[above, below]| above.eval(x) / below.eval(x)).collect()
    }
}

impl Segment {
    /// A formula without sines, on a finite range.
    pub(crate) fn plain(formula: &Arc<Formula>, range: [Parameter; 2]) -> Self {
        let site = |t: &Parameter| {
            t.as_algebraic()
                .map_or_else(|| Site::WithPi(t.clone().into()), |t| t.to_algebraic().into())
        };
        Self {
            formula: Arc::clone(formula),
            chart: Chart::Identity,
            coordinates: Arc::clone(&formula.coordinates),
            ends: range.each_ref().map(site),
            range,
        }
    }

    pub(crate) fn is_plain(&self) -> bool {
        matches!(self.chart, Chart::Identity)
    }

    /// The largest degree of a numerator or a denominator.
    pub(crate) fn degree(&self) -> usize {
        self.coordinates.iter().map(FieldFunction::degree).max().unwrap_or(0)
    }

    pub(crate) fn is_same(&self, other: &Self, limits: &Limits) -> bool {
        self.range == other.range && self.formula.is_same(&other.formula, limits)
    }

    /// The name of x.
    pub(crate) fn chart_variable(&self) -> &str {
        match &*self.formula.variable {
            variable if self.is_plain() => variable,
            "x" => "u",
            _ => "x",
        }
    }

    /// The domain as `[a, b]`.
    pub(crate) fn range_text(&self) -> String {
        format!("[{}]", self.range.iter().format(", "))
    }

    /// A rational interval that holds the domain in x.
    fn hull(&self) -> [Rational; 2] {
        [self.ends[0].bounds(32).0, self.ends[1].bounds(32).1]
    }

    /// The width in x, or a rational near it.
    pub(crate) fn rough_width(&self) -> Rational {
        match self.ends[0].as_rational().zip(self.ends[1].as_rational()) {
            Some((a, b)) => Rational::from(b - a),
            None => {
                let width =
                    narrowed(60, |bits| self.ends[1].to_ball(bits) - self.ends[0].to_ball(bits));
                width.bounds().unwrap_or_default().0
            }
        }
    }

    /// Refuses functions of this degree or a domain that are too large.
    pub(crate) fn check_size(&self, degree: usize, limits: &Limits) -> Result<(), Error> {
        self.coordinates.iter().try_for_each(|x| limits.check_function(x))?;
        self.range.iter().try_for_each(|end| limits.check_parameter(end))?;
        limits.check_domain(self.hull().each_ref(), &self.rough_width(), degree)
    }

    /// The roots of p in the domain, or none if p is constant.
    pub(crate) fn roots(&self, p: &FieldPoly, options: &Options) -> Result<Vec<RealRoot>, Error> {
        if p.is_constant() {
            return Ok(Vec::new());
        }
        let ([low, high], [a, b]) = (self.hull(), &self.ends);
        let mut roots = options.root_finder().field_roots_in(p, &low, &high)?;
        if a.as_rational().and(b.as_rational()).is_none() {
            roots.retain(|root| {
                a.cmp_algebraic(root.value()).is_le() && b.cmp_algebraic(root.value()).is_ge()
            });
        }
        Ok(roots)
    }

    /// The site of a value of t, or on which side of the domain that lies.
    pub(crate) fn site(
        &self,
        t: &Parameter,
        limits: &Limits,
    ) -> Result<Result<Site, Ordering>, Error> {
        Ok(match self.range.each_ref().map(|end| t.cmp(end)) {
            [Ordering::Equal, _] => Ok(self.ends[0].clone()),
            [_, Ordering::Equal] => Ok(self.ends[1].clone()),
            [low, high] if low == high => Err(low),
            _ => Ok(self.chart.site(t, limits)?),
        })
    }

    /// How c(x) compares with a rational.
    pub(crate) fn compare(&self, x: &Site, t: &Rational) -> Ordering {
        match self.site(&t.into(), &Limits::new()) {
            Ok(Ok(site)) => x.cmp(&site),
            place => place.ok().and_then(Result::err).map_or(Ordering::Equal, Ordering::reverse),
        }
    }

    /// [c(x), where it has a short exact form](Chart::parameter), as it does at the ends.
    pub(crate) fn parameter(&self, x: &Site) -> Option<Parameter> {
        let at_end =
            || self.ends.iter().position(|end| end == x).map(|side| self.range[side].clone());
        self.chart.parameter(x).or_else(at_end)
    }

    /// Rounds c(x), given a ball around x.
    pub(crate) fn round_parameter(
        &self,
        x: &Site,
        ball: &Ball,
        attempt: &Attempt<'_>,
    ) -> Result<Extended, Retry> {
        let rounded = match self.chart.parameter(x) {
            Some(t) if t.infinity != 0 => {
                return Extended::infinite(t.infinity).ok_or(Retry::Wider(0));
            }
            Some(t) if !self.is_plain() => {
                attempt.round_known(t.as_rational(), &t.to_ball(attempt.precision()))
            }
            _ => attempt.round_known(
                x.as_rational().filter(|_| self.is_plain()),
                &self.chart.forward(ball),
            ),
        };
        Ok(Extended::Finite(rounded?))
    }

    pub(crate) fn decimal_parameter(
        &self,
        x: &Site,
        digits: u32,
        options: &Options,
    ) -> Result<Extended, Error> {
        certify(options, digits, 32, |attempt| {
            self.round_parameter(x, &x.to_ball(attempt.precision()), attempt)
        })
    }

    /// c(x) for a message.
    pub(crate) fn describe(&self, x: &Site) -> String {
        let decimal =
            || self.decimal_parameter(x, 15, &Options::new()).map_or("?".into(), |t| t.to_string());
        match self.chart.parameter(x) {
            Some(t) if t.infinity != 0 => {
                if t.infinity < 0 { "-infinity" } else { "infinity" }.into()
            }
            Some(t) => t.as_rational().map_or_else(|| format!("{t} ({})", decimal()), describe),
            None => decimal(),
        }
    }

    /// A place for a message, such as `t = 1/2 (0.5)` or `infinity`.
    pub(crate) fn place(&self, x: &Site) -> String {
        match self.describe(x) {
            text if text.ends_with("infinity") => text.replace("-", "minus "),
            text => format!("{} = {text}", self.formula.variable),
        }
    }

    /// x as a number of q's field, if it is known to be one.
    pub(crate) fn element(&self, x: &Site) -> Option<FieldElement> {
        let at_end = || self.parameter(x).filter(|_| self.is_plain())?.as_algebraic().cloned();
        x.as_rational().map(Into::into).or_else(at_end)
    }

    /// The exact point at such an x. Fails at a pole.
    pub(crate) fn exact_point(&self, x: &Site) -> Result<Option<Vec<FieldElement>>, Error> {
        let pole =
            |_| Error::new(ErrorKind::Pole, format!("the curve has a pole at {}", self.place(x)));
        self.element(x)
            .map(|x| self.coordinates.iter().map(|f| f.eval(&x).map_err(pole)).collect())
            .transpose()
    }

    pub(crate) fn round_point(&self, x: &Site, attempt: &Attempt<'_>) -> Result<Vec<Real>, Retry> {
        if let Some(point) = self.exact_point(x)? {
            return point.iter().map(|x| attempt.round_element(x)).collect();
        }
        let point =
            BallCurve::new(self, attempt.precision()).point(&x.to_ball(attempt.precision()));
        point.iter().map(|x| attempt.round_signed(x)).collect()
    }

    /// Whether it ends where `next` starts. This only decides where continuity is asked for, so at
    /// an end outside the field, points that some hundred digits cannot tell apart count as one.
    pub(crate) fn meets(&self, next: &Self) -> Result<bool, Error> {
        let sides = [(self, &self.ends[1]), (next, &next.ends[0])];
        if let (Some(a), Some(b)) = (self.exact_point(sides[0].1)?, next.exact_point(sides[1].1)?) {
            return Ok(a.iter().zip(&b).all(|(a, b)| compare_elements(a, b).is_eq()));
        }
        let [a, b] = sides.map(|(segment, x)| {
            let bits = segment.coordinates.iter().map(FieldFunction::bits).max().unwrap_or(0);
            let precision = 1024 + 2 * bits + 8 * segment.degree() as u32;
            BallCurve::new(segment, precision).point(&x.to_ball(precision))
        });
        Ok(a.iter().zip(&b).all(|(a, b)| a.overlaps(b)))
    }

    /// The chart from x to the parameter that counts as the original one: t, unless that is unbounded.
    pub(crate) fn original_chart(&self) -> &Chart {
        if self.formula.frequency.is_some() { &self.chart } else { &Chart::Identity }
    }

    /// The width of the domain in that parameter.
    pub(crate) fn original_width(&self, precision: u32) -> Ball {
        let [a, b] = &self.range;
        match a.as_rational().zip(b.as_rational()) {
            Some((a, b)) => Ball::from_rational(&Rational::from(b - a), precision),
            None if a.infinity != 0 || b.infinity != 0 => Ball::from_i64(1, precision),
            None => b.to_ball(precision) - a.to_ball(precision),
        }
    }
}
