//! How far rounding can move a NURBS and its speed.
//!
//! A span's [envelope](Envelope) holds the true curve and the printed one. So it is enough to bound
//! the difference between any two curves in it, at the same u. All bounds here are balls about zero,
//! whose radius is the bound.

use arcangle_integrate::{Ball, Context};
use itertools::{Itertools, chain, izip};
use rug::Rational;

use crate::algorithm::solution::is_exact_zero;
use crate::base::error::Error;
use crate::base::options::SpeedKind;
use crate::write::nurbs::bernstein::{Bernstein, split_all};
use crate::write::nurbs::net::Envelope;

/// A divisor is cut no further once its value at an end has fewer bits than this.
const DIVISOR_BITS: i64 = 5;

/// Nor is it cut more often than this.
const MOST_CUTS: usize = 20_000;

/// The most by which bounds are shifted. Only zero and the whole line lie beyond it.
const MOST_SCALE: i64 = 1 << 29;

/// Bounds of the effect of a rounding.
#[derive(Clone, Debug)]
pub(crate) struct Drift {
    /// Of the distance between the printed point and the true one.
    pub(super) distance: Ball,
    /// Of the difference between their speeds.
    speed: Ball,
    /// Of the speed itself.
    top: Ball,
    /// This holds the quotient of each printed step of z by the true one.
    pub(super) stretch: Ball,
}

/// The ball about zero that holds x and −x.
fn size(x: &Ball) -> Ball {
    Ball::from_i64(0, x.precision()).widened(x)
}

/// A bound of the difference between two numbers of a ball.
fn width(x: &Ball) -> Ball {
    (x - x.center()).shift(1)
}

/// The largest of some bounds, of which there must be one. Scaled to the largest, doubles can compare them.
fn largest(bounds: impl Iterator<Item = Ball>) -> Ball {
    let bounds = bounds.collect_vec();
    let precision = bounds[0].precision();
    let exponent = bounds.iter().map(Ball::log2_magnitude).max().unwrap_or(0);
    let scale = exponent.clamp(-MOST_SCALE, MOST_SCALE) as i32;
    let most = bounds.iter().map(|x| x.shift(-scale).magnitude()).fold(0.0, f64::max);
    size(&Ball::from_f64(most, precision)).shift(scale)
}

/// A bound of a vector's length: the sum of its components' bounds.
fn norm(components: impl Iterator<Item = Ball>) -> Ball {
    components.map(|x| size(&x)).reduce(|sum, x| sum + x).unwrap_or_else(|| Ball::from_i64(0, 2))
}

/// The bounds of one speed.
struct SpeedDrift {
    change: Ball,
    top: Ball,
}

impl SpeedDrift {
    fn zero() -> Self {
        Self { change: Ball::from_i64(0, 2), top: Ball::from_i64(0, 2) }
    }

    /// For the speed |T|/H, with a vector T and a positive H. `None` means that H may vanish.
    ///
    /// Where all Hⱼ are positive, a quotient by H is a weighted mean of the quotients of the
    /// coefficients. Two members differ by |T/H − T′/H′| ≤ |T − T′|/H′ + |T/H|·|H − H′|/H′.
    ///
    /// On a short part, the Hⱼ are near the values at its ends. So cutting ends with all of them
    /// positive, or with an end that is too wide.
    fn of_quotient(
        vector: Vec<Bernstein>,
        divisor: Bernstein,
        context: &Context,
    ) -> Result<Option<Self>, Error> {
        let degree = divisor.degree();
        let polys = chain!([divisor], vector.iter().map(|p| p.elevated(degree)));
        let mut stack = vec![polys.collect_vec()];
        let Self { mut change, mut top } = Self::zero();
        for _ in 0..MOST_CUTS {
            context.check()?;
            let Some(polys) = stack.pop() else { return Ok(Some(Self { change, top })) };
            let divisor = &polys[0];
            if divisor.ends().iter().any(|end| !end.is_positive() || end.accuracy() < DIVISOR_BITS)
            {
                break;
            } else if !divisor.is_well_positive() {
                stack.extend(split_all(&polys, &divisor.balance()));
                continue;
            }
            let reciprocals = divisor.coeffs().iter().map(Ball::recip).collect_vec();
            let over_divisor = |p: &Bernstein, bound: fn(&Ball) -> Ball| {
                largest(izip!(p.coeffs(), &reciprocals).map(|(c, by)| bound(c) * by))
            };
            let speed = norm(polys[1..].iter().map(|p| over_divisor(p, size)));
            let of_vector = norm(polys[1..].iter().map(|p| over_divisor(p, width)));
            let of_divisor = &speed * over_divisor(divisor, width);
            change = change.hull(&(of_vector + of_divisor));
            top = top.hull(&speed);
        }
        Ok(None)
    }

    /// For the angular speed |X ∧ X′|/|X|² of a direction X, which takes this step of z.
    fn of_turning(
        direction: &[Bernstein],
        step: &Ball,
        context: &Context,
    ) -> Result<Option<Self>, Error> {
        let direction = direction.iter().map(|x| x.elevated(1)).collect_vec();
        let slopes = direction.iter().map(Bernstein::derivative).collect_vec();
        let pairs = izip!(&direction, &slopes).array_combinations();
        let minors = pairs.map(|[(x, dx), (y, dy)]| &(x * dy) - &(y * dx)).collect();
        let square =
            direction[1..].iter().fold(&direction[0] * &direction[0], |sum, x| &sum + &(x * x));
        Self::of_quotient(minors, square.scaled(step), context)
    }
}

/// The speed whose drift is bounded.
#[derive(Clone, Copy, Debug)]
pub(super) struct SpeedChoice<'a> {
    pub(super) kind: SpeedKind,
    /// That of a blend.
    pub(super) radius: Option<&'a Rational>,
}

impl Envelope {
    /// The derivative in u as a vector and its divisor: X = P′w − Pw′ over w², for p = P/w.
    fn derivative(&self) -> (Vec<Bernstein>, Bernstein) {
        let weights = self.controls.iter().map(|control| control.weight.clone()).collect_vec();
        // Moving the span to the origin keeps its position from magnifying the weights' errors.
        let numerators = self.controls[0].point.iter().enumerate().map(|(axis, start)| {
            let origin = start.center();
            let values = self.controls.iter().map(|x| (&x.point[axis] - &origin) * &x.weight);
            Bernstein::from_values(&values.collect_vec())
        });
        if weights.iter().all(|weight| is_exact_zero(&(weight - &weights[0]))) {
            let divisor = Bernstein::new([weights[0].clone()]).elevated(weights.len() - 2);
            return (numerators.map(|p| p.derivative()).collect(), divisor);
        }
        let w = Bernstein::from_values(&weights);
        let slope = w.derivative();
        (numerators.map(|p| &(&p.derivative() * &w) - &(&p * &slope)).collect(), &w * &w)
    }

    fn speed_drift(
        &self,
        step: &Ball,
        speed: SpeedChoice<'_>,
        context: &Context,
    ) -> Result<Option<SpeedDrift>, Error> {
        if self.rests[0] == self.controls.len() - 1 {
            // It is one point, and is printed as one.
            return Ok(Some(SpeedDrift::zero()));
        }
        let (vector, divisor) = self.derivative();
        let of_length = || SpeedDrift::of_quotient(vector.clone(), divisor.scaled(step), context);
        let of_turning = || {
            let direction = vector.iter().map(|x| x.deflated(self.rests)).collect_vec();
            SpeedDrift::of_turning(&direction, step, context)
        };
        match (speed.kind, speed.radius) {
            (SpeedKind::Length, _) => of_length(),
            (SpeedKind::Angular, _) | (SpeedKind::Blend, None) => of_turning(),
            // A blend is the length of the vector (ω, |p′|/R).
            (SpeedKind::Blend, Some(radius)) => {
                let radius = Ball::from_rational(radius, step.precision());
                Ok(of_turning()?.zip(of_length()?).map(|(turning, length)| SpeedDrift {
                    change: turning.change + length.change / &radius,
                    top: turning.top + length.top / &radius,
                }))
            }
        }
    }

    /// A point is a weighted mean Σ λⱼ·Pⱼ. If the quotient of two weights of one ball stays in K, then
    /// λ′ⱼ/λⱼ stays in K/K. So Σ (λ′ⱼ − λⱼ)·(Pⱼ − P₀) is at most |K/K − 1| times the farthest Pⱼ − P₀,
    /// and the points' own errors add the largest of them.
    fn distance(&self) -> Ball {
        let controls = || self.controls.iter();
        let first = &self.controls[0].point;
        let ratio = largest(controls().map(|x| width(&x.weight) / &x.weight)) + 1;
        let reach = largest(controls().map(|x| norm(izip!(&x.point, first).map(|(a, b)| a - b))));
        let of_weights = (ratio.recip() * &ratio - 1) * reach;
        let of_points = largest(controls().map(|x| norm(x.point.iter().map(width))));
        size(&of_weights) + of_points
    }

    /// `None` means that the balls are too wide for any bound.
    fn drift(&self, speed: SpeedChoice<'_>, context: &Context) -> Result<Option<Drift>, Error> {
        let step = &self.z[1] - &self.z[0];
        if !step.is_positive() || !self.controls.iter().all(|x| x.weight.is_positive()) {
            return Ok(None);
        }
        Ok(self.speed_drift(&step, speed, context)?.map(|SpeedDrift { change, top }| Drift {
            distance: self.distance(),
            speed: change,
            top,
            stretch: width(&step) / &step + 1,
        }))
    }
}

/// The radius of a bound, or a little more.
pub(super) fn upper(bound: &Ball) -> Option<Rational> {
    Some(size(bound).bounds()?.1)
}

impl Drift {
    /// That of a whole NURBS. `None` means that the rounding is too coarse for any bound.
    pub(super) fn new(
        count: usize,
        envelope: impl Fn(usize) -> Envelope + Sync,
        speed: SpeedChoice<'_>,
        context: &Context,
    ) -> Result<Option<Self>, Error> {
        let products = 20 * envelope(0).controls.len().pow(2);
        let drifts = context.map(count, products, |i| envelope(i).drift(speed, context))?;
        let whole = drifts.into_iter().reduce(|a, b| {
            a.zip(b).map(|(a, b)| Self {
                distance: a.distance.hull(&b.distance),
                speed: a.speed.hull(&b.speed),
                top: a.top.hull(&b.top),
                stretch: a.stretch.hull(&b.stretch),
            })
        });
        let is_finite = |x: &Self| [&x.distance, &x.speed, &x.top].iter().all(|x| x.is_finite());
        Ok(whole.flatten().filter(is_finite))
    }

    /// A bound of the difference between the printed speed and the true one, at the same place of a span.
    pub(crate) fn speed(&self) -> Rational {
        upper(&self.speed).unwrap_or_default()
    }

    /// Whether that is below the greatest speed by about this many bits.
    pub(super) fn is_below(&self, bits: u32) -> bool {
        self.speed() << bits <= upper(&self.top).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::write::nurbs::spans::Control;

    const RADIUS: f64 = 1e-6;

    fn number(x: f64) -> Ball {
        Ball::from_f64(x, 128)
    }

    fn blur(x: &mut Ball) {
        *x = x.widened(&number(RADIUS));
    }

    /// The line from (0, 0) to (1, 0), or with degree 2 a parabola that goes on to (2, 1).
    fn envelope(degree: usize) -> Envelope {
        let control = |p: &[f64; 2]| Control { point: p.map(number).into(), weight: number(1.0) };
        let controls =
            [[0.0, 0.0], [1.0, 0.0], [2.0, 1.0]][..=degree].iter().map(control).collect();
        Envelope { z: [0.0, 1.0].map(number), controls, rests: [0, 0] }
    }

    fn drift(envelope: &Envelope, kind: SpeedKind, radius: u32) -> Drift {
        let speed = SpeedChoice { kind, radius: Some(&radius.into()) };
        envelope.drift(speed, &Context::new(128)).unwrap().unwrap()
    }

    /// Checks a bound against a change that two curves of the envelope reach, in units of the radius.
    #[track_caller]
    fn check(bound: &Ball, reached: f64) {
        let bound = bound.magnitude() / RADIUS;
        assert!(0.999 * reached <= bound && bound < 20.0 * reached, "{bound}");
    }

    #[test]
    fn each_number_of_a_span_counts() {
        let mut line = envelope(1);
        blur(&mut line.controls[1].point[0]);
        check(&drift(&line, SpeedKind::Length, 1).distance, 2.0);
        check(&drift(&line, SpeedKind::Length, 1).speed, 2.0);
        check(&drift(&line, SpeedKind::Blend, 4).speed, 0.5);

        let mut line = envelope(1);
        blur(&mut line.z[1]);
        check(&drift(&line, SpeedKind::Length, 1).speed, 2.0);
        check(&(drift(&line, SpeedKind::Length, 1).stretch - 1), 2.0);

        let mut line = envelope(1);
        blur(&mut line.controls[1].weight);
        check(&drift(&line, SpeedKind::Length, 1).distance, 0.5);
        check(&drift(&line, SpeedKind::Length, 1).speed, 2.0);

        // It starts to turn at half the height of its last point.
        let mut parabola = envelope(2);
        blur(&mut parabola.controls[2].point[1]);
        check(&drift(&parabola, SpeedKind::Angular, 1).speed, 1.0);
        check(&drift(&parabola, SpeedKind::Blend, 1000).speed, 1.0);
    }

    #[test]
    fn an_envelope_with_doubles_holds_them() {
        let mut line = envelope(1);
        line.controls[1].point = vec![number(1.0) / 10, number(1.0).shift(-1100)];
        let doubles = line.with_doubles();
        let point = &doubles.controls[1].point;
        assert!(point[0].overlaps(&number(0.1)) && point[1].contains_zero());
        assert!(point[0].accuracy() > 50 && doubles.z[1].is_exact());
    }
}
