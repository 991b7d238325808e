//! The exact part of the work: a checked curve, its speed and its special points.

use arcangle_algebra::RealRoot;
use itertools::Itertools;

use crate::algorithm::knots::{Knot, merge};
use crate::algorithm::route::{Route, Way};
use crate::algorithm::speed::{Hodograph, Speed, common_denominator};
use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limit;
use crate::base::options::{Method, Options};
use crate::curve::segment::Segment;

/// A curve without a pole in its domain, and the speed to make uniform.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) curve: Segment,
    pub(crate) options: Options,
    pub(crate) hodograph: Hodograph,
    pub(crate) speed: Speed,
    /// The zeros of the speed in the domain. A speed that is zero throughout lists none.
    pub(crate) zeros: Vec<Knot>,
    /// Where p′ vanishes in the domain.
    pub(crate) stationary: Vec<RealRoot>,
    /// Whether the speed is a positive constant in the user's parameter.
    pub(crate) has_constant_speed: bool,
    /// Whether r is to be affine in the user's parameter, in place of the best map on its knots.
    ///
    /// That starts out true for sines and cosines of constant speed, which no Möbius map in a chart's
    /// variable would keep constant.
    pub(crate) keeps_parameter: bool,
    /// The way of each integral, unless that is chosen anew for each number of digits.
    pub(crate) fixed_route: Option<Route>,
}

impl Problem {
    /// Fails at a pole in the domain, and past a limit.
    pub(crate) fn new(curve: &Segment, options: &Options) -> Result<Self, Error> {
        options.check_form()?;
        let limits = &options.limits;
        limits.check(Limit::Dimension, curve.coordinates.len(), "the dimension")?;
        curve.check_size(curve.degree(), limits)?;
        // The closed form keeps a few numbers for each pole.
        limits.check_result(curve.degree(), options.digits)?;

        let denominator = common_denominator(&curve.coordinates, limits)?;
        if let Some(pole) = curve.roots(&denominator, options)?.into_iter().next() {
            let place = curve.place(&pole.into_value().into());
            let range = curve.range_text();
            let message = format!("the curve has a pole at {place}, in the domain {range}");
            return Err(Error::new(ErrorKind::Pole, message));
        }
        let hodograph = Hodograph::new(curve, &denominator)?;
        let speed = Speed::new(&hodograph, options)?;
        let has_constant_speed = speed.is_constant_on(&curve.chart);
        Ok(Self {
            zeros: Knot::zeros(curve.roots(&speed.g, options)?),
            stationary: curve.roots(&hodograph.common, options)?,
            curve: curve.clone(),
            options: options.clone(),
            hodograph,
            speed,
            has_constant_speed,
            keeps_parameter: has_constant_speed && !curve.is_plain(),
            fixed_route: None,
        })
    }

    /// The problem of a map whose pieces are Möbius maps in the chart's variable, whatever the speed is.
    pub(crate) fn with_mobius_pieces(curve: &Segment, options: &Options) -> Result<Self, Error> {
        Ok(Self { keeps_parameter: false, ..Self::new(curve, options)? })
    }

    /// Whether the curve is a single point.
    pub(crate) fn is_point(&self) -> bool {
        self.hodograph.common.is_zero()
    }

    /// Whether r is affine, so that no knot could improve it.
    pub(crate) fn needs_no_map(&self) -> bool {
        self.speed.is_zero() || self.keeps_parameter
    }

    /// The kind of the pieces. A curve that keeps its parameter has no radicals.
    pub(crate) fn method(&self) -> Method {
        if self.keeps_parameter { Method::Mobius } else { self.options.method }
    }

    /// The ends of the domain, as knots that are not yet known to be zeros.
    pub(crate) fn ends(&self) -> [Knot; 2] {
        self.curve.ends.clone().map(Knot::plain)
    }

    /// The ends of the domain and the zeros: where the speed can change its sign.
    pub(crate) fn ends_and_zeros(&self) -> Vec<Knot> {
        merge(self.ends(), self.zeros.iter().cloned())
    }

    /// Algorithm 1's T: the ends, and the solutions of ω·ω′ = 0.
    pub(crate) fn paper_knots(&self) -> Result<Vec<Knot>, Error> {
        if self.needs_no_map() {
            return Ok(self.complete(Vec::new()));
        }
        let critical = self.curve.roots(&self.speed.critical_points()?, &self.options)?;
        let critical = critical.into_iter().map(|root| Knot::plain(root.into_value()));
        Ok(merge(self.ends_and_zeros(), critical))
    }

    /// Some rising knots with the ends, and with the zeros if the method needs them. Either way, a
    /// knot that is a zero learns its multiplicity.
    pub(crate) fn complete(&self, knots: Vec<Knot>) -> Vec<Knot> {
        let knots = merge(self.ends(), knots);
        let is_wanted = |zero: &&Knot| {
            self.method() == Method::Radical
                || knots.binary_search_by(|knot| knot.value.cmp(&zero.value)).is_ok()
        };
        let zeros = self.zeros.iter().filter(is_wanted).cloned().collect_vec();
        merge(knots, zeros)
    }

    /// The way of each integral at this many digits.
    pub(crate) fn route(&self, digits: u32) -> Route {
        self.fixed_route.unwrap_or_else(|| Route::choose(&self.speed, digits, &self.options))
    }

    /// A first guess of the guard bits. Evaluating a power basis on [0, 1] cancels a few bits for
    /// each degree, except in the closed form of a plane curve, where only differences of roots enter.
    pub(crate) fn guard(&self, pieces: usize) -> u32 {
        let degree = self.speed.d.degree().max(self.speed.g.degree()) as u32;
        let is_closed = self.route(self.options.digits).turning == Way::Closed;
        let is_plane = self.speed.turning.is_some();
        let evaluation = if is_closed && is_plane { degree / 4 } else { 3 * degree };
        36 + evaluation + 4 * pieces.max(1).ilog2()
    }
}
