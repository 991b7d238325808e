//! The integrals and the extremes of the new speed W, from panels on which it is analytic.
//!
//! Write V for the speed in v. With vᵏ = (a·z + b)/(c·z + d), dz/dv is ±vᵏ⁻¹/J for the polynomial
//! J = (a − c·vᵏ)²/(k·|ad − bc|). So W = V·J/vᵏ⁻¹, ∫W dz = ∫V dv, and ∫W² dz = ∫V²·J/vᵏ⁻¹ dv.

use arcangle_algebra::FieldPoly;
use arcangle_integrate::{Ball, BallPoly};
use itertools::{Itertools, izip};

use crate::algorithm::solution::sum;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::number::certify::{Attempt, Retry};
use crate::read::map::piece::Piece;
use crate::result::bounds::SquaredSpeed;
use crate::tasks::score::map::cell::{Cell, Passage};
use crate::tasks::score::map::chebyshev::{Nodes, REACH};
use crate::tasks::score::map::course::Course;
use crate::tasks::score::map::view::{Disc, View, Views};

/// The products of balls that a passage takes at least, for each bit of precision.
const PRODUCTS_PER_BIT: usize = 30;

/// The accuracy of the integrals at which 1 − u is taken for 0, beyond twice the bits of the digits.
const LAST_RESORT_BITS: u32 = 300;

/// The nodes that usually give the extremes of the speed.
const BOUND_NODES: u32 = 24;

/// Fails if the weights of so many nodes would take too long.
fn nodes(count: u32, attempt: &Attempt<'_>) -> Result<Nodes, Retry> {
    let limits = &attempt.options.limits;
    limits.check(Limit::QuadratureDigits, attempt.digits(), "for a map, the number of digits")?;
    let most_bits = limits.get(Limit::QuadratureDigits).saturating_mul(8).saturating_add(8192);
    if u64::from(attempt.precision()) > most_bits {
        let cause = "proving the digits needs a finer quadrature";
        return Err(limits.refuse(Limit::QuadratureDigits, cause).into());
    }
    Nodes::new(count as usize, attempt)
}

/// J.
fn jacobian(piece: &Piece) -> Result<FieldPoly, Error> {
    let [b, a] = [0, 1].map(|i| piece.radicand.numerator().coeff(i));
    let [d, c] = [0, 1].map(|i| piece.radicand.denominator().coeff(i));
    let determinant = &(&a * &d) - &(&b * &c);
    let divisor = &determinant * &(determinant.sign() as i64 * i64::from(piece.order)).into();
    let root = &FieldPoly::from(a) - &FieldPoly::variable().pow(piece.order).scaled(&c);
    Ok(root.pow(2).scaled(&divisor.recip()?))
}

/// An interval of v, with bounds on the disc of [`REACH`] times its radius.
struct Panel<'a> {
    view: &'a View,
    cell: &'a Cell,
    jacobian: &'a BallPoly,
    /// k − 1.
    power: u32,
    center: Ball,
    half_width: Ball,
    /// A bound of V.
    speed_bound: Ball,
    /// A bound of J.
    jacobian_bound: Ball,
    /// The least |v| on the disc's circle.
    clearance: Ball,
}

impl Panel<'_> {
    fn places(&self, nodes: &[Ball]) -> impl Iterator<Item = Ball> {
        nodes.iter().map(|y| y * &self.half_width + &self.center)
    }

    /// A bound on the disc of V²·Jᵐ/vⁿ. If the disc holds v = 0, V² must vanish there to the order n.
    /// Then the function is analytic, and so is largest on the circle.
    fn bound(&self, m: u32, n: u32) -> Ball {
        self.speed_bound.square() * self.jacobian_bound.pow(m) / self.clearance.pow(n)
    }
}

/// ∫W and ∫W².
pub(super) struct Integrals {
    pub(super) amount: Ball,
    pub(super) energy: Ball,
}

/// All that the panels are placed on.
pub(super) struct Panels<'a> {
    pub(super) course: &'a Course,
    pub(super) passages: &'a [Passage],
    /// Whether each panel is cut once more, so that it shares no node with the usual ones.
    pub(super) is_halved: bool,
}

/// An interval of a cell, which is halved this many times.
struct Part {
    center: Ball,
    half_width: Ball,
    depth: u32,
    /// Whether the interval that it is half of was a panel already.
    is_surplus: bool,
}

impl Panels<'_> {
    /// Runs `task` on each panel of a passage.
    ///
    /// V is analytic on a closed cell, so halving ends, or it asks for more precision at a depth that
    /// the balls cannot resolve. It goes depth first, so that it meets such a place soon.
    fn each_of<T>(
        &self,
        passage: &Passage,
        attempt: &Attempt<'_>,
        task: &(impl Fn(&Panel<'_>) -> T + Sync),
    ) -> Result<Vec<T>, Retry> {
        let precision = attempt.precision();
        let branch = &passage.branch;
        let quotient = branch.enclose(precision);
        let jacobian = &BallPoly::from_field_poly(&jacobian(&branch.piece)?, precision);
        let power = branch.piece.order - 1;
        let cuts = passage.cuts(&quotient, attempt)?;
        let mut results = Vec::new();
        for (cell, (start, end)) in izip!(&passage.cells, cuts.iter().tuple_windows()) {
            let span = &self.course.spans[cell.span];
            if span.speed.is_zero() {
                continue;
            }
            let views = Views::new(branch, &quotient, span, self.course.turn(), precision);
            let half_width = (end - start).shift(-1);
            let center = start + &half_width;
            let mut open = vec![Part { center, half_width, depth: 0, is_surplus: false }];
            while let Some(Part { center, half_width, depth, is_surplus }) = open.pop() {
                attempt.context.check()?;
                let disc = Disc { center, radius: &half_width * REACH };
                let view = views.at(&disc.center);
                let gap = &disc.center - &disc.radius;
                let clearance = if cell.anchor_order.is_some() { gap.abs() } else { gap };
                let is_clear = power == 0 || (clearance.shift(1) - &half_width).is_positive();
                let bound = is_clear.then(|| view.bound(&disc)).flatten().filter(Ball::is_finite);
                if let Some(speed_bound) = bound.clone().filter(|_| is_surplus || !self.is_halved) {
                    results.push(task(&Panel {
                        view,
                        cell,
                        jacobian,
                        power,
                        jacobian_bound: disc.image(jacobian).largest(),
                        center: disc.center,
                        half_width,
                        speed_bound,
                        clearance,
                    }));
                    attempt.options.limits.check_result(results.len(), attempt.digits())?;
                    continue;
                }
                let is_resolved = half_width.accuracy() > 8 && depth + 16 < precision;
                if !is_resolved && bound.is_none() || !view.is_resolved(&disc.center) {
                    return Err(Retry::TooWide);
                }
                let half_width = half_width.shift(-1);
                open.extend([-1, 1].map(|sign| Part {
                    center: &half_width * sign + &disc.center,
                    half_width: half_width.clone(),
                    depth: depth + 1,
                    is_surplus: bound.is_some(),
                }));
            }
        }
        Ok(results)
    }

    /// Runs `task` on each panel, and `gather` on the results of each passage.
    fn each<T, U: Send>(
        &self,
        attempt: &Attempt<'_>,
        task: impl Fn(&Panel<'_>) -> T + Sync,
        gather: impl Fn(Vec<T>) -> U + Sync,
    ) -> Result<Vec<U>, Retry> {
        let products = PRODUCTS_PER_BIT * attempt.precision() as usize;
        let of_passage = |i: usize| self.each_of(&self.passages[i], attempt, &task).map(&gather);
        attempt.context.map(self.passages.len(), products, of_passage)
    }

    /// ∫W² must be finite.
    pub(super) fn integrals(&self, attempt: &Attempt<'_>) -> Result<Integrals, Retry> {
        // Each node gains log₂ 7 bits. Far beyond what tells u from 1, more precision is mostly for
        // placing panels beside a near singularity.
        let precision = attempt.precision();
        let enough = 2 * (precision - attempt.guard()) + LAST_RESORT_BITS + attempt.guard() / 8;
        let nodes = nodes(precision.min(enough) / 3, attempt)?;
        let places = nodes.places();
        let weights = nodes.weights(attempt)?;
        let of_panel = |panel: &Panel<'_>| {
            let mut speeds = Vec::new();
            let mut energies = Vec::new();
            for v in panel.places(&places) {
                let speed = panel.view.speed(&v);
                energies.push(speed.square() * panel.jacobian.eval(&v) / v.pow(panel.power));
                speeds.push(speed);
            }
            let integral =
                |values, bound| nodes.integral(&weights, values, bound) * &panel.half_width;
            Integrals {
                amount: integral(&speeds, &panel.speed_bound),
                energy: integral(&energies, &panel.bound(1, panel.power)),
            }
        };
        let total = |all: Vec<Integrals>| Integrals {
            amount: sum(all.iter().map(|x| &x.amount)),
            energy: sum(all.iter().map(|x| &x.energy)),
        };
        Ok(total(self.each(attempt, of_panel, total)?))
    }

    /// W² on each panel. Only where W is unbounded does the denominator vary.
    pub(super) fn squared_speeds(&self, attempt: &Attempt<'_>) -> Result<Vec<SquaredSpeed>, Retry> {
        // Writing an interpolant in powers loses up to 2.6 bits for each node.
        let precision = attempt.precision();
        let nodes = nodes((precision / 6).min(BOUND_NODES + precision / 32), attempt)?;
        let places = nodes.places();
        let of_panel = |panel: &Panel<'_>| {
            let cancelled = panel.cell.anchor_order.map_or(panel.power, |n| n.min(panel.power));
            let value = |v: Ball| {
                (panel.view.speed(&v) * panel.jacobian.eval(&v) / v.pow(cancelled)).square()
            };
            let values = panel.places(&places).map(value).collect_vec();
            let v = BallPoly::new([&panel.center - &panel.half_width, panel.half_width.shift(1)]);
            let one = BallPoly::new([attempt.int(1)]);
            SquaredSpeed {
                numerator: nodes.interpolant(&values, &panel.bound(2, 2 * cancelled)),
                denominator: (0..2 * (panel.power - cancelled)).fold(one, |p, _| &p * &v),
            }
        };
        let speeds = self.each(attempt, of_panel, |speeds| speeds)?.into_iter().flatten();
        Ok(speeds.collect())
    }
}
