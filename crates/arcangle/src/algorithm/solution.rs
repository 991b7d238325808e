//! Step 3 of Algorithm 1 in balls: the paper's L, S, M, Z, α and u, for any admissible knots.

use arcangle_integrate::Ball;
use itertools::{Itertools, izip};

use crate::algorithm::moments::{Integrals, Moments, Piece};
use crate::algorithm::plan::{Plan, enclose};
use crate::base::error::Error;
use crate::base::work;
use crate::number::certify::Attempt;

/// The sum of some balls, in their order.
pub(crate) fn sum<'a>(terms: impl IntoIterator<Item = &'a Ball>) -> Ball {
    let mut terms = terms.into_iter();
    let first = terms.next().cloned().unwrap_or_else(|| Ball::from_i64(0, 2));
    terms.fold(first, |sum, term| sum + term)
}

/// Whether a ball is the number 0 and no other.
pub(crate) fn is_exact_zero(x: &Ball) -> bool {
    x.is_exact() && x.contains_zero()
}

/// u = μ²/η, and 1 by definition where μ is exactly 0.
pub(crate) fn uniformity(mu: &Ball, root_eta: &Ball) -> Ball {
    if is_exact_zero(mu) { Ball::from_i64(1, mu.precision()) } else { (mu / root_eta).square() }
}

/// A split of [0, 1] in proportion to some lengths.
#[derive(Clone, Debug)]
pub(crate) struct Partition {
    /// From exactly 0 to exactly 1.
    pub(crate) points: Vec<Ball>,
    /// The differences of the points, free of their cancellation.
    pub(crate) steps: Vec<Ball>,
    /// The sum of the lengths.
    pub(crate) total: Ball,
}

impl Partition {
    pub(crate) fn new(lengths: &[Ball]) -> Self {
        let total = sum(lengths);
        let scale = total.recip();
        let steps = lengths.iter().map(|length| length * &scale).collect_vec();
        let mut points = vec![Ball::from_i64(0, total.precision())];
        for step in &steps[..steps.len() - 1] {
            points.push(step + &points[points.len() - 1]);
        }
        points.push(Ball::from_i64(1, total.precision()));
        Self { points, steps, total }
    }

    /// [0, 1] in one step.
    pub(crate) fn unit(precision: u32) -> Self {
        Self::new(&[Ball::from_i64(1, precision)])
    }

    /// The original parameter, shared by the widths of the segments' domains.
    pub(crate) fn by_widths<'a>(plans: impl Iterator<Item = &'a Plan>, precision: u32) -> Self {
        Self::new(&plans.map(|plan| plan.problem.curve.original_width(precision)).collect_vec())
    }

    /// A split in proportion to a length for each segment, or [by widths](Self::by_widths) if all
    /// speeds are zero.
    pub(crate) fn among_segments<'a>(
        plans: impl Iterator<Item = &'a Plan> + Clone,
        lengths: &[Ball],
        precision: u32,
    ) -> Self {
        if lengths.len() == 1 {
            Self::unit(precision)
        } else if plans.clone().all(|plan| plan.problem.speed.is_zero()) {
            Self::by_widths(plans, precision)
        } else {
            Self::new(lengths)
        }
    }

    /// The image of rising points under the affine map onto [0, 1].
    fn scaled(points: &[Ball]) -> Self {
        match points {
            [first, _] => Self::unit(first.precision()),
            _ => Self::new(&points.iter().tuple_windows().map(|(a, b)| b - a).collect_vec()),
        }
    }
}

/// A piecewise Möbius map m: the paper's Z and α.
#[derive(Clone, Debug)]
pub(crate) struct Mobius {
    pub(crate) z: Partition,
    /// The odds αᵢ/(1 − αᵢ), which keep their digits when αᵢ is near 1.
    pub(crate) odds: Vec<Ball>,
    /// The square root of η = ∫ ω(p∘r)² dz.
    pub(crate) root_eta: Ball,
    /// What it adds to the √η of the whole curve, in proportion to which it shares z. That is its
    /// own √η, unless it is tied to other segments.
    pub(crate) weight: Ball,
    /// Whether the new speed is known to be constant, so that u is 1.
    pub(crate) is_uniform: bool,
}

impl Mobius {
    /// Any map on pieces with these moments. The lengths are in proportion to the steps of Z.
    ///
    /// A piece adds (a/odds + b + c·odds)/Δz to η. One of length 0 is left out.
    pub(crate) fn given(moments: &[Moments], lengths: &[Ball], odds: Vec<Ball>) -> Self {
        let z = Partition::new(lengths);
        let terms = izip!(moments, &odds, &z.steps)
            .filter(|(_, _, step)| !is_exact_zero(step))
            .map(|(Moments { a, b, c, .. }, odds, step)| (a / odds + b + c * odds) / step);
        let root_eta = sum(&terms.collect_vec()).sqrt();
        Self { z, odds, weight: root_eta.clone(), root_eta, is_uniform: false }
    }
}

/// Everything about one reparameterization, as balls of one precision.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub(crate) t: Vec<Ball>,
    pub(crate) moments: Vec<Moments>,
    pub(crate) mu: Ball,
    /// The η of the curve as given, with its domain scaled to [0, 1].
    pub(crate) eta_original: Ball,
    pub(crate) l: Vec<Ball>,
    /// S. Its total is the √η of p∘φ.
    pub(crate) s: Partition,
    pub(crate) m: Vec<Ball>,
    pub(crate) mobius: Mobius,
}

/// μ = ∫ ω dt.
fn mean_speed(
    plan: &Plan,
    moments: &[Moments],
    integrals: &Integrals,
    attempt: &Attempt<'_>,
) -> Result<Ball, Error> {
    let Plan { problem, knots } = plan;
    let every_zero_is_a_knot =
        knots.iter().filter(|knot| knot.zero.is_some()).count() == problem.zeros.len();
    if every_zero_is_a_knot && moments.iter().all(|piece| piece.turning.is_some()) {
        return Ok(sum(moments.iter().filter_map(|piece| piece.turning.as_ref())));
    }
    let breaks = enclose(problem, &problem.ends_and_zeros(), attempt)?;
    let turnings: Vec<Ball> =
        breaks.iter().tuple_windows().map(|(a, b)| integrals.turning(a, b)).try_collect()?;
    Ok(sum(&turnings))
}

impl Solution {
    /// The paper's solution: the best of all maps on these knots.
    ///
    /// A problem that [needs no map](crate::algorithm::problem::Problem::needs_no_map) gets the
    /// affine one.
    pub(crate) fn optimal(plan: &Plan, attempt: &Attempt<'_>) -> Result<Self, Error> {
        let problem = &plan.problem;
        let t = enclose(problem, &plan.knots, attempt)?;
        if problem.speed.is_zero() {
            return Ok(Self::straight(t, attempt));
        }
        let integrals = Integrals::new(problem, attempt)?;
        let products = work::INTEGRATING_A_POLE * (problem.speed.d.degree() + 1);
        let moments = attempt
            .context
            .map(plan.pieces(), products, |i| integrals.moments(&Piece::new(plan, &t, i)))?;
        let mu = mean_speed(plan, &moments, &integrals, attempt)?;
        let width = problem.curve.original_width(attempt.precision());
        let eta_original = sum(moments.iter().map(|piece| &piece.energy)) * width;

        // §3.3: the best S has steps in proportion to √Lᵢ.
        let l = moments.iter().map(|Moments { a, b, c, .. }| a + b + c).collect_vec();
        let s = Partition::new(&l.iter().map(Ball::sqrt).collect_vec());

        // §3.4: the best αᵢ is 1/(1 + √(Cᵢ/Aᵢ)). It is kept as its odds α/(1 − α) = √(a/c), from
        // which `figures` rounds α.
        let odds = moments.iter().map(|Moments { a, c, .. }| (a / c).sqrt()).collect_vec();

        // The best Z has steps in proportion to √Mᵢ, where Mᵢ = 2√(ac) + b = 2c·odds + b.
        let m = izip!(&moments, &odds)
            .map(|(Moments { b, c, .. }, odds)| (c * odds).shift(1) + b)
            .collect_vec();
        let z = Partition::new(&m.iter().map(Ball::sqrt).collect_vec());
        let root_eta = z.total.clone();
        let is_uniform = problem.has_constant_speed && problem.curve.is_plain();
        let mobius = Mobius { z, odds, weight: root_eta.clone(), root_eta, is_uniform };

        let best = Self { t, moments, mu, eta_original, l, s, m, mobius };
        Ok(if problem.keeps_parameter { best.keeping_parameter(plan) } else { best })
    }

    /// The same integrals, with a φ that is affine in the user's parameter and the identity for m.
    fn keeping_parameter(self, plan: &Plan) -> Self {
        let chart = &plan.problem.curve.chart;
        let parameters = self.t.iter().map(|x| chart.forward(x)).collect_vec();
        let root_eta = self.eta_original.sqrt();
        let s = Partition { total: root_eta.clone(), ..Partition::scaled(&parameters) };
        let mobius = Mobius {
            z: s.clone(),
            odds: vec![Ball::from_i64(1, root_eta.precision()); plan.pieces()],
            weight: root_eta.clone(),
            root_eta,
            is_uniform: plan.problem.has_constant_speed,
        };
        Self { s, mobius, ..self }
    }

    /// The affine map, for a speed that is zero throughout.
    fn straight(t: Vec<Ball>, attempt: &Attempt<'_>) -> Self {
        let zero = || attempt.int(0);
        let pieces = t.len() - 1;
        let s = Partition { total: zero(), ..Partition::scaled(&t) };
        let moments = Moments { a: zero(), b: zero(), c: zero(), energy: zero(), turning: None };
        let mobius = Mobius {
            z: s.clone(),
            odds: vec![attempt.int(1); pieces],
            root_eta: zero(),
            weight: zero(),
            is_uniform: true,
        };
        Self {
            t,
            moments: vec![moments; pieces],
            mu: zero(),
            eta_original: zero(),
            l: vec![zero(); pieces],
            s,
            m: vec![zero(); pieces],
            mobius,
        }
    }

    /// The precision of the balls.
    pub(crate) fn precision(&self) -> u32 {
        self.t[0].precision()
    }

    /// The uniformity of p.
    pub(crate) fn u_original(&self) -> Ball {
        uniformity(&self.mu, &self.eta_original.sqrt())
    }

    /// The uniformity of p∘φ.
    pub(crate) fn u_radical(&self) -> Ball {
        uniformity(&self.mu, &self.s.total)
    }

    /// The uniformity of p∘r.
    pub(crate) fn u_final(&self) -> Ball {
        uniformity(&self.mu, &self.mobius.root_eta)
    }

    /// The uniformities of p, p∘φ and p∘r.
    pub(crate) fn uniformities(&self) -> [Ball; 3] {
        [self.u_original(), self.u_radical(), self.u_final()]
    }
}

/// The √η of segments that take these shares of one parameter, given the η of each on its own [0, 1].
/// A segment without a share is left out.
pub(crate) fn joined_root_eta(etas: impl Iterator<Item = Ball>, shares: &[Ball]) -> Ball {
    let terms = etas.zip(shares).filter(|(_, share)| !is_exact_zero(share));
    sum(&terms.map(|(eta, share)| eta / share).collect_vec()).sqrt()
}
