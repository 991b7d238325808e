//! Charts: exact rising changes of parameter t = c(x), under which a curve is rational on a finite
//! interval.

use std::f64::consts::PI;

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly, RootFinder};
use arcangle_integrate::Ball;
use rug::Rational;

use crate::base::error::Error;
use crate::base::limits::{Limit, Limits};
use crate::base::parameter::{Parameter, multiple};
use crate::curve::harmonics::{circle, power_parts};
use crate::number::site::Site;

#[derive(Clone, Debug)]
pub(crate) enum Chart {
    /// t = x.
    Identity,
    /// t = end + x/(1 − side·x), for x between 0 and `side`, which is ±1.
    HalfLine { end: FieldElement, side: i32 },
    /// λt = center·π + 2·atan x, for x in [−1, 1]. The centre is an odd multiple of 1/2.
    HalfTurn { frequency: Rational, center: Rational },
}

/// tan(b·π) for |b| ≤ 1/4. The roots of Im (1 + ix)ⁿ are the tan(jπ/n), which lie π/n apart or more.
fn tan_pi(b: &Rational, limits: &Limits) -> Result<Site, Error> {
    let n = b.denom().to_u32().unwrap_or(u32::MAX);
    if n == 1 || n == 4 {
        return Ok(Rational::from(b.numer()).into());
    }
    limits.check(Limit::Frequency, n, "the denominator of this multiple of pi, on its chart,")?;
    let rough = Ball::pi(64) * Ball::from_rational(b, 64);
    let (low, high) = rough.tan().with_precision(n.ilog2() + 8).bounds().unwrap_or_default();
    let root = RootFinder::new().roots_in(&power_parts(n)[1], &low, &high)?.pop();
    Ok(root.ok_or(arcangle_algebra::Error::NotReal)?.into_value().into())
}

impl Chart {
    /// What a formula's functions take, as a function of x.
    pub(crate) fn argument(&self) -> Result<FieldFunction, Error> {
        let (above, below) = match self {
            Self::Identity => return Ok(FieldFunction::variable()),
            Self::HalfLine { end, side } => {
                ([end.clone(), &FieldElement::from(1) - &(end * &(*side).into())], -side)
            }
            // tan(λt/2) by the addition theorem, where tan(center·π/2) is ±1.
            Self::HalfTurn { center, .. } => {
                let sign = if center.numer().mod_u(4) == 1 { 1 } else { -1 };
                ([sign.into(), 1.into()], -sign)
            }
        };
        Ok(FieldFunction::new(FieldPoly::new(above), FieldPoly::new([1, below]))?)
    }

    /// c′.
    pub(crate) fn slope(&self) -> Result<FieldFunction, Error> {
        match self {
            Self::HalfTurn { frequency, .. } => Ok(FieldFunction::new(
                FieldPoly::constant(frequency.clone().recip() * 2u32),
                circle(),
            )?),
            _ => Ok(self.argument()?.derivative()),
        }
    }

    /// For a half turn, t at x = 0 and the factor of atan x.
    pub(crate) fn turn(&self) -> Option<(Parameter, Rational)> {
        let Self::HalfTurn { frequency, center } = self else { return None };
        Some((Parameter::pi_times(center.clone() / frequency), frequency.clone().recip() * 2u32))
    }

    /// For a half turn, atan x at a value of t.
    pub(crate) fn angle(&self, t: &Parameter) -> Option<Parameter> {
        let Self::HalfTurn { frequency, center } = self else { return None };
        Some(t.affine(&(frequency.clone() / 2u32), &(center.clone() / -2i32)))
    }

    /// c(x).
    pub(crate) fn forward(&self, x: &Ball) -> Ball {
        let precision = x.precision();
        match (self, self.turn()) {
            (Self::HalfLine { end, side }, _) => {
                Ball::from_element(end, precision) - x / (x * i64::from(*side) - 1)
            }
            (_, Some((middle, scale))) => {
                x.atan() * Ball::from_rational(&scale, precision) + middle.to_ball(precision)
            }
            _ => x.clone(),
        }
    }

    /// c⁻¹(t), for t on the chart.
    pub(crate) fn backward(&self, t: &Ball) -> Ball {
        let precision = t.precision();
        match (self, self.turn()) {
            (Self::HalfLine { end, side }, _) => {
                let way = t - Ball::from_element(end, precision);
                &way / (&way * i64::from(*side) + 1)
            }
            (_, Some((middle, scale))) => {
                ((t - middle.to_ball(precision)) / Ball::from_rational(&scale, precision)).tan()
            }
            _ => t.clone(),
        }
    }

    /// c⁻¹(t) exactly, for t on the chart. It never fails for a rational.
    pub(crate) fn site(&self, t: &Parameter, limits: &Limits) -> Result<Site, Error> {
        match (self, t.as_algebraic(), self.angle(t)) {
            (_, _, Some(angle)) if angle.algebraic.is_zero() => {
                // A rational gets here only as 0, which is an end of the chart.
                tan_pi(&angle.pi, limits)
            }
            (_, _, Some(angle)) => Ok(Site::Tangent(angle.into())),
            (Self::HalfLine { side, .. }, ..) if t.infinity != 0 => {
                Ok(Rational::from(*side).into())
            }
            (Self::HalfLine { end, side }, Some(t), _) => {
                let mut field = limits.field();
                let way = match t.as_rational() {
                    Some(_) => t - end,
                    None => -(&field.embed(end)? - &field.embed(t)?),
                };
                Ok((&way * &(&(&way * &(*side).into()) + &1.into()).recip()?).to_algebraic().into())
            }
            (Self::HalfLine { .. }, None, _) => Err(pi_on_half_line()),
            (_, Some(t), _) => Ok(t.to_algebraic().into()),
            (_, None, _) => Ok(Site::WithPi(t.clone().into())),
        }
    }

    /// c(x), where that has a short exact form. It does wherever it is zero or infinite.
    pub(crate) fn parameter(&self, x: &Site) -> Option<Parameter> {
        let at_angle =
            |angle: &Parameter| self.turn().map(|(middle, scale)| angle.affine(&scale, &middle.pi));
        match (self, x, x.as_rational()) {
            (_, Site::WithPi(t), _) => Some((**t).clone()),
            (_, Site::Tangent(angle), _) => at_angle(angle),
            (Self::Identity, _, x) => x.map(Into::into),
            (Self::HalfTurn { .. }, _, x) => {
                at_angle(&Parameter::pi_times(x.filter(|x| x.is_integer())?.clone() / 4u32))
            }
            (Self::HalfLine { side, .. }, _, Some(x)) if x == side => {
                Some(Parameter { infinity: *side, ..Parameter::default() })
            }
            (_, _, Some(x)) => self.argument().ok()?.eval(&x.into()).ok().map(Into::into),
            (_, _, None) => {
                x.is_root_of(self.argument().ok()?.numerator()).then(Parameter::default)
            }
        }
    }

    /// c as a formula in x, unless it is the identity.
    pub(crate) fn formula(&self, x: &str) -> Option<String> {
        match (self, self.turn()) {
            (_, Some((middle, scale))) => {
                Some(format!("{middle} + {}", multiple(&scale, &format!("atan({x})"))))
            }
            (Self::HalfLine { .. }, _) => Some(self.argument().ok()?.formula(x)),
            _ => None,
        }
    }

    pub(crate) fn to_f64(&self) -> FloatChart {
        match self {
            Self::Identity => FloatChart::Identity,
            Self::HalfLine { end, side } => FloatChart::HalfLine(end.to_f64(), (*side).into()),
            Self::HalfTurn { frequency, center } => FloatChart::HalfTurn(
                (center.clone() / frequency).to_f64() * PI,
                2.0 / frequency.to_f64(),
            ),
        }
    }
}

pub(crate) fn pi_on_half_line() -> Error {
    Error::invalid(
        "on an infinite domain, pi would become a coefficient, and it is not algebraic; use a rational approximation",
    )
}

/// A chart in `f64`: its value at x = 0, and its side or the factor of atan x.
#[derive(Clone, Copy, Debug)]
pub(crate) enum FloatChart {
    Identity,
    HalfLine(f64, f64),
    HalfTurn(f64, f64),
}

impl FloatChart {
    #[inline]
    pub(crate) fn forward(self, x: f64) -> f64 {
        match self {
            Self::Identity => x,
            Self::HalfLine(end, side) => end + x / (1.0 - side * x),
            Self::HalfTurn(middle, scale) => middle + scale * x.atan(),
        }
    }

    pub(crate) fn backward(self, t: f64) -> f64 {
        match self {
            Self::Identity => t,
            Self::HalfLine(end, side) => 1.0 / (1.0 / (t - end) + side),
            Self::HalfTurn(middle, scale) => ((t - middle) / scale).tan(),
        }
    }
}
