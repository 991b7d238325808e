//! The exact part of the work: a checked curve, its speed and its special points.

use std::cmp::Ordering;

use arcangle_algebra::RealRoot;
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::knots::{Knot, merge, rounds_to};
use crate::algorithm::speed::{Hodograph, Speed, common_denominator};
use crate::algorithm::summation::Way;
use crate::base::error::{COEFFICIENTS, Error, ErrorKind};
use crate::base::limits::Limit;
use crate::base::options::{Method, Options};
use crate::base::parameter::Parameter;
use crate::curve::segment::Segment;
use crate::number::certify::describe;
use crate::number::site::Site;

/// A curve without a pole in its domain, and the speed to make uniform.
#[derive(Debug)]
pub(crate) struct Problem {
    pub(crate) curve: Segment,
    pub(crate) options: Options,
    pub(crate) hodograph: Hodograph,
    pub(crate) speed: Speed,
    /// The zeros of the speed in the domain. A speed that is zero throughout lists none.
    pub(crate) zeros: Vec<Knot>,
    /// Where p′ vanishes in the domain.
    pub(crate) stationary: Vec<RealRoot>,
    /// The knots in the options, rising, each with its site or the side of the domain that it is on.
    given: Vec<(Parameter, Result<Site, Ordering>)>,
}

impl Problem {
    /// The problem of a curve that stands alone, and so must not be a single point.
    pub(crate) fn of_curve(curve: &Segment, options: &Options) -> Result<Self, Error> {
        let problem = Self::new(curve, options)?;
        if problem.is_point() {
            let advice = if curve.formula.bare_points.is_none() {
                format!("; {COEFFICIENTS}")
            } else {
                String::new()
            };
            return Err(Error::invalid(format!(
                "the curve is a single point: no coordinate depends on the parameter{advice}"
            )));
        }
        Ok(problem)
    }

    pub(crate) fn is_point(&self) -> bool {
        self.hodograph.common.is_zero()
    }

    pub(crate) fn new(curve: &Segment, options: &Options) -> Result<Self, Error> {
        options.check_form()?;
        let limits = &options.limits;
        limits.check(Limit::Dimension, curve.coordinates.len(), "the dimension")?;
        curve.check_size(curve.degree(), limits)?;
        // The closed form keeps a few numbers for each pole.
        limits.check_result(curve.degree(), options.digits)?;

        let denominator = common_denominator(&curve.coordinates, limits)?;
        if let Some(pole) = curve.roots(&denominator, options)?.into_iter().next() {
            let (place, range) = (curve.place(&pole.into_value().into()), curve.range_text());
            let message = format!("the curve has a pole at {place}, in the domain {range}");
            return Err(Error::new(ErrorKind::Pole, message));
        }
        let hodograph = Hodograph::new(curve, &denominator)?;
        let speed = Speed::new(&hodograph, options.speed);
        let given = options.knots.iter().flatten().sorted().dedup();
        Ok(Self {
            given: given
                .map(|t| Ok::<_, Error>((t.clone(), curve.site(t, limits)?)))
                .try_collect()?,
            zeros: Knot::zeros(curve.roots(&speed.g, options)?),
            stationary: curve.roots(&hodograph.common, options)?,
            curve: curve.clone(),
            options: options.clone(),
            hodograph,
            speed,
        })
    }

    pub(crate) fn ends(&self) -> [Knot; 2] {
        self.curve.ends.clone().map(Knot::plain)
    }

    /// The ends of the domain and the zeros: where the speed can change its sign.
    pub(crate) fn ends_and_zeros(&self) -> Vec<Knot> {
        merge(self.ends(), self.zeros.iter().cloned())
    }

    /// Algorithm 1's T: the ends, and the solutions of ω·ω′ = 0.
    pub(crate) fn paper_knots(&self) -> Result<Vec<Knot>, Error> {
        let critical = self.curve.roots(&self.speed.critical_points()?, &self.options)?;
        Ok(merge(
            self.ends_and_zeros(),
            critical.into_iter().map(|root| Knot::plain(root.into_value())),
        ))
    }

    /// The given rising knots with the ends, and with the zeros if the method needs them. Either
    /// way, a knot that is a zero learns its multiplicity.
    pub(crate) fn complete(&self, knots: Vec<Knot>) -> Vec<Knot> {
        let knots = merge(self.ends(), knots);
        let wanted = |zero: &&Knot| {
            self.options.method == Method::Radical
                || knots.binary_search_by(|knot| knot.value.cmp(&zero.value)).is_ok()
        };
        let zeros = self.zeros.iter().filter(wanted).cloned().collect_vec();
        merge(knots, zeros)
    }

    /// Each given knot that stands for a zero or an end, with that point.
    ///
    /// It is the nearest of the point's [roundings](rounds_to), unless the point itself is given.
    /// A knot that `is_literal` stands for nothing else.
    pub(crate) fn meanings(
        &self,
        is_literal: &dyn Fn(&Rational) -> bool,
    ) -> Vec<(&Rational, Knot)> {
        let given = &self.given;
        let special = if given.is_empty() { Vec::new() } else { self.ends_and_zeros() };
        let is_special = |x: &Site| special.binary_search_by(|knot| knot.value.cmp(x)).is_ok();
        let meaning = |point: &Knot| {
            let side = |(_, place): &(Parameter, Result<Site, Ordering>)| {
                place.as_ref().map_or_else(|side| *side, |site| site.cmp(&point.value))
            };
            let above = given.partition_point(|knot| side(knot).is_lt());
            let near = &given[above.saturating_sub(1)..given.len().min(above + 1)];
            if near.iter().any(|knot| side(knot).is_eq()) {
                return None;
            }
            let compare = |t: &Rational| self.curve.compare(&point.value, t);
            let decimals = near.iter().filter_map(|(t, place)| Some((t.as_rational()?, place)));
            let (typed, place) =
                match decimals.filter(|(t, _)| rounds_to(&compare, t)).collect_vec()[..] {
                    [only] => only,
                    [low, high] if compare(&(Rational::from(low.0 + high.0) / 2u32)).is_lt() => low,
                    [_, high] => high,
                    _ => return None,
                };
            (!place.as_ref().is_ok_and(is_special) && !is_literal(typed))
                .then(|| (typed, point.clone()))
        };
        special.iter().filter_map(meaning).collect()
    }

    /// The user's knots as they are [meant](Self::meanings), and [completed](Self::complete).
    pub(crate) fn fixed_knots(&self) -> Result<Vec<Knot>, Error> {
        self.knots_as_meant(&|_| false)
    }

    pub(crate) fn knots_as_meant(
        &self,
        is_literal: &dyn Fn(&Rational) -> bool,
    ) -> Result<Vec<Knot>, Error> {
        let (typed, points): (Vec<_>, Vec<_>) = self.meanings(is_literal).into_iter().unzip();
        let literal =
            self.given.iter().filter(|(t, _)| t.as_rational().is_none_or(|t| !typed.contains(&t)));
        let knot = |(t, place): &(Parameter, Result<Site, Ordering>)| {
            place.clone().map(Knot::plain).map_err(|_| {
                let knot = t.as_rational().map_or_else(|| t.to_string(), describe);
                Error::invalid(format!(
                    "the knot {knot} lies outside the domain {}",
                    self.curve.range_text()
                ))
            })
        };
        Ok(self.complete(merge(literal.map(knot).collect::<Result<Vec<_>, _>>()?, points)))
    }

    /// A first guess of the guard bits. Evaluating a power basis on [0, 1] cancels a few bits for
    /// each degree, except in the closed form of a plane curve, where only differences of roots enter.
    pub(crate) fn guard(&self, pieces: usize) -> u32 {
        let degree = self.speed.d.degree().max(self.speed.g.degree()) as u32;
        let is_closed =
            Way::choose(&self.speed.d, &self.speed.f, self.options.digits, &self.options)
                == Way::Closed;
        let evaluation =
            if is_closed && self.speed.turning.is_some() { degree / 4 } else { 3 * degree };
        36 + evaluation + 4 * pieces.max(1).ilog2()
    }
}
