//! Integration by Taylor series: the weight, and the cut into panels.

mod antiderivative;
mod panel;
mod recurrence;
mod splitting;

use arcangle_algebra::FieldPoly;
use itertools::Itertools;

pub use self::antiderivative::Antiderivative;
use self::panel::{Factor, Panel, Weight};
use crate::mag::Mag;
use crate::{Ball, BallPoly, Context, Error, Product};

/// The panels that are held, and worked on in parallel, at one time.
const BATCH: usize = 32;

/// Above this many bits, a long end of a panel is reached in short steps.
const BURST_BITS: u32 = 512;

/// Integrates polynomials times a fixed weight √radicand / denominator, with a proved error bound.
///
/// On each panel the weight's Taylor coefficients follow a recurrence with short integers, and
/// the residual of its differential equation bounds the error. No root and no node is computed.
/// The cost is quadratic in the accuracy, and nearly linear once binary splitting pays. Irrational
/// coefficients make the recurrence's integers long, which costs a full product for each.
///
/// ```
/// use arcangle_algebra::IntPoly;
/// use arcangle_integrate::{Ball, Context, Series};
///
/// // ∫₀¹ t·√(16 + 9t²) dt = 61/27
/// let [numerator, radicand, one] = [IntPoly::new([0, 1]), IntPoly::new([16, 0, 9]), IntPoly::constant(1)];
/// let weight = Series::new(&one.into(), &radicand.into(), &Context::new(10_000))?;
/// let (a, b) = (Ball::from_i64(0, 10_000), Ball::from_i64(1, 10_000));
/// let integral = weight.integral(&numerator.into(), &a, &b)?;
/// assert!(integral.contains(&(61, 27).into()) && integral.accuracy() > 9980);
/// # Ok::<(), arcangle_integrate::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Series {
    weight: Weight,
    /// Panels are placed and their polynomials re-centred at the context's precision.
    context: Context,
    /// The series are summed to this many bits.
    accuracy: u32,
    is_halved: bool,
}

/// The multiple of 2^`grid` that is `steps` beyond the nearest to x.
fn on_grid(x: &Ball, grid: i64, steps: i32) -> Ball {
    let grid = grid.clamp(-(1 << 30), 1 << 30) as i32;
    Ball::from_integer(&(x.shift(-grid).nearest_integer() + steps), x.precision())
        .shift(grid)
        .center()
}

/// The shortest number in the middle half of a panel.
fn short_cut(panel: &Panel) -> Ball {
    let (size, quarter) = (panel.half.log2_magnitude(), panel.half.upper().shift(-1));
    let mut cuts = (size - 1..=size + 1).rev().map(|grid| on_grid(&panel.center, grid, 0));
    cuts.find(|cut| (cut - &panel.center).upper() <= quarter)
        .unwrap_or_else(|| panel.center.center())
}

impl Series {
    /// Prepares for the weight √radicand / denominator. Fails if the denominator is zero.
    pub fn new(
        denominator: &FieldPoly,
        radicand: &FieldPoly,
        context: &Context,
    ) -> Result<Self, Error> {
        if denominator.is_zero() {
            return Err(arcangle_algebra::Error::DivisionByZero.into());
        }
        let (precision, mut factors) = (context.precision(), Vec::new());
        let contents = [(radicand, true), (denominator, false)].map(|(p, is_above)| {
            let own = p.squarefree_factors();
            factors.extend(own.iter().map(|(p, order)| Factor {
                poly: BallPoly::from_field_poly(p, precision),
                order: *order,
                is_above,
            }));
            Ball::from_element(&p.content(&own), precision)
        });
        Ok(Self {
            weight: Weight { contents, factors },
            context: context.clone(),
            accuracy: precision,
            is_halved: false,
        })
    }

    /// Aims at about this many bits of the integral of the integrand's size, not at the precision.
    pub fn aim_at(self, bits: u32) -> Self {
        Self { accuracy: bits.clamp(2, self.context.precision()), ..self }
    }

    /// Cuts each panel once more. The result then shares no series with the usual one, and checks it.
    #[doc(hidden)]
    pub fn halved(self) -> Self {
        Self { is_halved: true, ..self }
    }

    /// The integral of numerator · weight from a to b.
    ///
    /// It is the whole line if the denominator or the radicand has a root on the closed interval,
    /// or if the radicand is negative there.
    pub fn integral(&self, numerator: &FieldPoly, a: &Ball, b: &Ball) -> Result<Ball, Error> {
        let (numerator, one) = (
            BallPoly::from_field_poly(numerator, self.context.precision()),
            BallPoly::new([Ball::from_i64(1, 2)]),
        );
        self.moments(&numerator.into(), a, &[one], [a, b]).map(|[integral]| integral)
    }

    /// The integrals of numerator(t) · k(t − anchor) · weight from a to b, for each kernel k.
    pub fn moments<const N: usize>(
        &self,
        numerator: &Product,
        anchor: &Ball,
        kernels: &[BallPoly; N],
        [a, b]: [&Ball; 2],
    ) -> Result<[Ball; N], Error> {
        if (b.center() - a.center()).is_negative() {
            return Ok(self.moments(numerator, anchor, kernels, [b, a])?.map(|integral| -integral));
        }
        // The panels run between the midpoints. Whatever lies between those and the ends is bounded.
        let strays = [a, b].map(|end| self.stray(numerator, end));
        let mut sums = kernels.each_ref().map(|kernel| {
            let [left, right] = [(a, strays[0]), (b, strays[1])]
                .map(|(end, stray)| stray * kernel.eval(&(end - anchor)).upper());
            Ball { rad: left + right, ..Ball::from_i64(0, self.context.precision()) }
        });
        let integrals = |panel: &Panel| {
            let local = |p: &BallPoly, center: &Ball| {
                p.recentered(center, &panel.half).with_precision(self.accuracy)
            };
            let (common, offset) = (
                numerator.local(&panel.center, &panel.half, self.accuracy).expanded(),
                &panel.center - anchor,
            );
            let polys = kernels.each_ref().map(|kernel| &common * &local(kernel, &offset));
            let count = polys.iter().map(|p| p.coeffs.len()).max().unwrap_or(0);
            let moments = panel.moments(count, self.accuracy, &self.context)?;
            Ok(polys.map(|p| {
                p.coeffs.iter().zip(&moments).fold(Ball::from_i64(0, 2), |sum, (c, m)| sum + c * m)
            }))
        };
        let add = |parts: [Ball; N]| {
            sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum = &*sum + part)
        };
        let is_bounded = strays.iter().all(|stray| stray.is_finite())
            && self.each_panel([a, b], true, integrals, add)?;
        Ok(if is_bounded { sums } else { sums.map(|sum| Ball::whole(sum.precision())) })
    }

    /// The integrals of numerator · weight from the midpoint of a to any point up to that of b, as a
    /// table of polynomials. Its size grows with the square of the accuracy. `None` means that the
    /// weight is not proved analytic there, or that the midpoints are not in rising order.
    pub fn antiderivative(
        &self,
        numerator: &FieldPoly,
        a: &Ball,
        b: &Ball,
    ) -> Result<Option<Antiderivative>, Error> {
        let (numerator, mut table) = (
            BallPoly::from_field_poly(numerator, self.context.precision()),
            Antiderivative::empty(),
        );
        let local = |panel: &Panel| {
            let numerator =
                numerator.recentered(&panel.center, &panel.half).with_precision(self.accuracy);
            Ok((
                [panel.center.clone(), panel.half.clone()],
                panel.primitive(&numerator, self.accuracy, &self.context)?,
            ))
        };
        let is_bounded = (b.center() - a.center()).is_positive()
            && self.each_panel([a, b], false, local, |(place, primitive)| {
                table.push(place, primitive)
            })?;
        Ok(is_bounded.then_some(table))
    }

    /// Bounds ∫ |numerator · weight| over a ball, by its width times the integrand's size. Where
    /// that is lost in a wide ball, the halves are bounded apart.
    fn stray(&self, numerator: &Product, end: &Ball) -> Mag {
        const DEPTH: i64 = 12;
        let (mut parts, mut sum) =
            (Vec::from_iter((!end.is_exact()).then(|| (end.clone(), 0))), Mag::ZERO);
        while let Some((part, depth)) = parts.pop() {
            let value = self.weight.eval(&part);
            if value.is_finite() {
                sum = sum + value.upper() * numerator.bound_at(&part) * part.rad.shift(1);
            } else if depth == DEPTH || !part.is_finite() {
                return Mag::INFINITY;
            } else {
                let half = Ball::from_float(&part.radius(), 64).shift(-1);
                parts.extend(
                    [part.center() - &half, part.center() + &half]
                        .map(|x| (x.widened(&half), depth + 1)),
                );
            }
        }
        sum
    }

    /// A short number just inside a long end of a panel. The rest has short coefficients, and the
    /// stretch beyond it converges about four times as fast, so it is cut in the same way.
    fn burst(&self, panel: &Panel, ends: &[Ball; 2]) -> Option<Ball> {
        let gain = (1 - panel.spread().exponent()).max(2);
        let is_worth_it = self.accuracy > BURST_BITS
            && 16 * gain.min(1 << 30) < i64::from(self.accuracy)
            && self.weight.is_exact();
        let grid = panel.half.log2_magnitude() - 3 * gain.min(1 << 30);
        let is_long = |end: &Ball| !(end - on_grid(end, grid, 0)).upper().is_zero();
        let side = is_worth_it.then(|| ends.iter().position(is_long))??;
        Some(on_grid(&ends[side], grid, [1, -1][side]))
    }

    /// Hands what `work` gives for each panel between two midpoints to `take`, from left to right.
    /// Returns false if it gives up at a singularity. The cuts are guesses: each panel proves its own bound.
    fn each_panel<T: Send>(
        &self,
        ends: [&Ball; 2],
        may_burst: bool,
        work: impl Fn(&Panel) -> Result<T, Error> + Sync,
        mut take: impl FnMut(T),
    ) -> Result<bool, Error> {
        let ends = ends
            .map(|end| end.with_precision(end.precision().max(self.context.precision())).center());
        // A factor that has one sign throughout has no root, as each is squarefree.
        let signs = self.weight.signs(&ends[0]);
        if signs.contains(&None) || signs != self.weight.signs(&ends[1]) {
            return Ok(false);
        }
        let (mut open, mut ready) = (vec![(ends, self.is_halved)], Vec::new());
        while let Some((ends, must_cut)) = open.pop() {
            self.context.check()?;
            let panel = Panel::new(&self.weight, &ends);
            if !panel.signs().eq(signs.iter().copied()) {
                return Ok(false);
            }
            let is_short = panel.spread() <= Mag::ONE;
            let cut = if is_short && !must_cut {
                may_burst.then(|| self.burst(&panel, &ends)).flatten()
            } else {
                Some(short_cut(&panel))
            };
            match (
                cut.filter(|cut| (cut - &ends[0]).is_positive() && (&ends[1] - cut).is_positive()),
                ends,
            ) {
                (Some(cut), [left, right]) => open.extend(
                    [[cut.clone(), right], [left, cut]].map(|ends| (ends, must_cut && !is_short)),
                ),
                _ if is_short => ready.push(panel),
                _ => return Ok(false),
            }
            if ready.len() == BATCH || open.is_empty() {
                // A term costs a short product for each coefficient, and a panel has a term for every few bits.
                let (batch, degree) = (ready.drain(..).collect_vec(), self.weight.degree());
                let products = (degree + 8) * (degree + 8 * (self.accuracy as usize).isqrt() / 4);
                self.context
                    .map(batch.len(), products, |i| work(&batch[i]))?
                    .into_iter()
                    .for_each(&mut take);
            }
        }
        Ok(true)
    }
}
