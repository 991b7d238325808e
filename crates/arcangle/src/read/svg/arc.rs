//! SVG's elliptical arcs as rational quadratics.

use rug::float::Constant;
use rug::{Float, Rational};

use crate::number::decimal::Decimal;

pub(super) type Point = [Rational; 2];

const PRECISION: u32 = 256;

/// The parameters of SVG's `A` command.
pub(super) struct Arc {
    pub(super) radii: [Rational; 2],
    pub(super) degrees: Rational,
    pub(super) large_arc: bool,
    pub(super) sweep: bool,
    pub(super) to: Point,
}

pub(super) fn float(x: &Rational) -> Float {
    Float::with_val(PRECISION, x)
}

/// Rounds to 17 digits of `size`.
pub(super) fn rounded(x: &Float, size: &Float) -> Option<Rational> {
    let exponent = size
        .clone()
        .log10()
        .floor()
        .to_i32_saturating()?
        .checked_sub(16)
        .filter(|e| e.abs() < 1 << 20)?;
    let unit = Decimal { mantissa: 1.into(), exponent }.unit();
    Some((x.to_rational()? / &unit).round() * unit)
}

fn rotated([x, y]: &[Float; 2], angle: Float) -> [Float; 2] {
    let (sin, cos) = angle.sin_cos(Float::new(PRECISION));
    [cos.clone() * x - sin.clone() * y, sin * x + cos * y]
}

impl Arc {
    /// For each piece of at most a quarter turn: its further two control points, and the middle
    /// one's weight. The last point is exact. A radius or a chord of zero gives `None`.
    pub(super) fn quadratics(&self, from: &Point) -> Option<Vec<([Point; 2], Rational)>> {
        let pi = Float::with_val(PRECISION, Constant::Pi);
        let tilt = float(&(self.degrees.clone() / 360u32).rem_floor()) * &pi * 2u32;
        let radii = self.radii.each_ref().map(|radius| float(radius).abs());
        // Where the ellipse is the unit circle, the chord is 2·sin(sweep/2) long. Radii that are too
        // small for it grow until it is a diameter.
        let [x, y] =
            rotated(&[0, 1].map(|i| float(&Rational::from(&self.to[i] - &from[i]))), -tilt.clone());
        let (x, y) = (x / &radii[0], y / &radii[1]);
        let half_chord = Some(x.clone().hypot(&y) / 2u32).filter(Float::is_normal)?;
        let growth = half_chord.clone().max(&Float::with_val(2, 1));
        let half = (half_chord / &growth).asin();
        let half = if self.large_arc { pi.clone() - half } else { half };
        let count = (half.clone() / pi * 4u32 - 1e-20f64).ceil().to_u32_saturating()?.max(1);
        let step = half / count * if self.sweep { 1i32 } else { -1 };

        // Go round by tangent legs of length |tan step|. The first leaves the chord by half the sweep.
        let (heading, leg) =
            (y.atan2(&x) - step.clone() * count, step.clone().tan().abs() * growth);
        let leg_at = |k: u32| {
            let [x, y] =
                rotated(&[leg.clone(), Float::new(PRECISION)], step.clone() * (2 * k) + &heading);
            rotated(&[x * &radii[0], y * &radii[1]], tilt.clone())
        };
        let [x, y] = leg_at(0);
        let size = x.hypot(&y);
        let weight = rounded(&step.clone().cos(), &Float::with_val(53, 0.5))?;
        let mut offset = [0; 2].map(|zero| Float::with_val(PRECISION, zero));
        let mut advance = |k: u32| {
            offset.iter_mut().zip(leg_at(k)).for_each(|(x, leg)| *x += leg);
            Some([rounded(&offset[0], &size)? + &from[0], rounded(&offset[1], &size)? + &from[1]])
        };
        (1..=count)
            .map(|k| {
                Some((
                    [advance(k - 1)?, if k == count { self.to.clone() } else { advance(k)? }],
                    weight.clone(),
                ))
            })
            .collect()
    }
}
