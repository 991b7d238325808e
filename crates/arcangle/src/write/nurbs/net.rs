//! The spans joined into one control net, and its numbers rounded.

use std::collections::HashMap;
use std::f64::consts::LOG10_2;

use arcangle_integrate::Ball;
use itertools::{Itertools, chain, izip};

use crate::algorithm::solution::is_exact_zero;
use crate::number::certify::{Attempt, Retry};
use crate::number::decimal::{Decimal, bits_of_digits, power_of_ten};
use crate::number::real::Real;
use crate::write::nurbs::spans::{Control, Span};

/// Each span's weights go on from the last one's, so along a long path they can grow or shrink
/// without bound. Beyond 2 to this power, they start afresh.
const MOST_WEIGHT_BITS: i64 = 500;

/// A ball is rounded only if it has this many bits more than the digits need.
const SPARE_BITS: i64 = 8;

/// One span, in balls that each hold both the true number and the printed one.
#[derive(Clone, Debug)]
pub(super) struct Envelope {
    pub(super) z: [Ball; 2],
    pub(super) controls: Vec<Control>,
    /// As [a span's](Span::rests). The printed points repeat just as the true ones do.
    pub(super) rests: [usize; 2],
}

/// Encloses the doubles that are nearest to the numbers of a ball, and those numbers.
fn with_double(x: &Ball) -> Ball {
    if x.is_exact() && is_exact_zero(&(x - Ball::from_f64(x.to_f64(), x.precision()))) {
        return x.clone();
    } else if x.log2_magnitude() >= i64::from(f64::MAX_EXP) {
        return Ball::whole(x.precision());
    }
    let underflow = Ball::from_i64(1, x.precision()).shift(-1074);
    x.widened(&x.shift(-53)).widened(&underflow)
}

impl Envelope {
    /// The envelope that also holds the nearest double of each printed number.
    pub(super) fn with_doubles(&self) -> Self {
        let control = |Control { point, weight }: &Control| Control {
            point: point.iter().map(with_double).collect(),
            weight: with_double(weight),
        };
        Self {
            z: self.z.each_ref().map(with_double),
            controls: self.controls.iter().map(control).collect(),
            rests: self.rests,
        }
    }
}

/// A number as it is printed.
#[derive(Clone, Debug)]
struct Printed {
    decimal: Decimal,
    ball: Ball,
}

/// Rounding to a number of significant digits. It promises nothing: its effect is measured afterwards.
struct Rounder {
    digits: u32,
    /// The powers of ten so far, by their exponents.
    powers: HashMap<u32, Ball>,
}

impl Rounder {
    fn round(&mut self, x: &Ball) -> Printed {
        let precision = x.precision();
        if x.contains_zero() {
            return Printed { decimal: Decimal::default(), ball: Ball::from_i64(0, precision) };
        } else if x.is_exact() && is_exact_zero(&(x - 1)) {
            // Each weight of a polynomial curve.
            return Printed {
                decimal: Decimal { mantissa: 1.into(), exponent: 0 },
                ball: x.clone(),
            };
        }
        let scale = x.log2_magnitude() as i32;
        let log = x.shift(-scale).to_f64().abs().log10() + f64::from(scale) * LOG10_2;
        let exponent = log.floor() as i32 + 1 - self.digits as i32;
        let places = exponent.unsigned_abs();
        let power = &*self
            .powers
            .entry(places)
            .or_insert_with(|| Ball::from_integer(&power_of_ten(places), precision));
        let mantissa = if exponent < 0 { x * power } else { x / power }.nearest_integer();
        let units = Ball::from_integer(&mantissa, precision);
        let ball = if exponent < 0 { units / power } else { units * power };
        let mut decimal = Decimal { mantissa, exponent };
        while decimal.exponent != 0 && decimal.mantissa.is_divisible_u(10) {
            decimal.mantissa.div_exact_u_mut(10);
            decimal.exponent += 1;
        }
        Printed { decimal, ball }
    }
}

/// Fails unless each weight has these bits, and each coordinate has them beside the largest on its axis.
fn require_bits(controls: &[Control], bits: i64) -> Result<(), Retry> {
    let is_good = |axis: usize| {
        let values = || controls.iter().map(|control| &control.point[axis]);
        let size = values().map(Ball::log2_magnitude).max().unwrap_or(0);
        values().all(|x| x.is_exact() || (x.is_finite() && x.log2_radius() <= size - bits))
    };
    let has_weights = controls.iter().all(|control| control.weight.accuracy() >= bits);
    if has_weights && (0..controls[0].point.len()).all(is_good) {
        Ok(())
    } else {
        Err(Retry::TooWide)
    }
}

/// The printed numbers of a NURBS, and an envelope of each span.
#[derive(Debug, Default)]
pub(super) struct Net {
    pub(super) knots: Vec<Real>,
    pub(super) points: Vec<Vec<Real>>,
    pub(super) weights: Vec<Real>,
    pub(super) envelopes: Vec<Envelope>,
    /// How often the weights start afresh where the curve goes on.
    pub(super) restarts: usize,
}

impl Net {
    /// Two spans share a control point, unless `jumps` says that the curve does between their segments.
    pub(super) fn new(
        spans: &[Span],
        jumps: impl Fn(usize, usize) -> bool,
        attempt: &Attempt<'_>,
    ) -> Result<Self, Retry> {
        let degree = spans[0].polys[0].degree();
        let bits = bits_of_digits(attempt.digits().into()) as i64 + SPARE_BITS;
        let mut rounder = Rounder { digits: attempt.digits(), powers: HashMap::new() };
        let exact = |x: &Printed| Real::exact(x.decimal.clone());
        let mut net = Self::default();
        // The last control point as it is printed, and its true weight.
        let mut point = Vec::new();
        let mut weight = rounder.round(&attempt.int(1));
        let mut true_weight = attempt.int(1);
        let starts = chain!(spans.iter().map(|span| span.z[0].clone()), [attempt.int(1)]);
        let knots = starts.map(|z| rounder.round(&z)).collect_vec();
        for (i, span) in spans.iter().enumerate() {
            attempt.context.check()?;
            let is_apart = i == 0 || jumps(spans[i - 1].segment, span.segment);
            let restarts = !is_apart && true_weight.log2_magnitude().abs() > MOST_WEIGHT_BITS;
            let shares_point = !is_apart && !restarts;
            if !shares_point {
                true_weight = attempt.int(1);
            }
            net.restarts += usize::from(restarts);
            net.knots.extend(vec![exact(&knots[i]); degree + usize::from(!shares_point)]);

            let mut controls = span.controls(&true_weight);
            require_bits(&controls, bits)?;
            true_weight = controls[degree].weight.clone();
            let [at_start, at_end] = span.rests;
            for (j, control) in controls.iter_mut().enumerate() {
                let repeats = if j == 0 { !is_apart } else { j <= at_start || j + at_end > degree };
                if !repeats {
                    point = control.point.iter().map(|x| rounder.round(x)).collect();
                }
                if j > 0 || !shares_point {
                    weight = rounder.round(&control.weight);
                    net.points.push(point.iter().map(exact).collect());
                    net.weights.push(exact(&weight));
                }
                izip!(&mut control.point, &point)
                    .for_each(|(x, printed)| *x = x.hull(&printed.ball));
                control.weight = control.weight.hull(&weight.ball);
            }
            let z = [0, 1].map(|end| span.z[end].hull(&knots[i + end].ball));
            net.envelopes.push(Envelope { z, controls, rests: span.rests });
        }
        net.knots.extend(vec![exact(&knots[spans.len()]); degree + 1]);
        Ok(net)
    }
}
