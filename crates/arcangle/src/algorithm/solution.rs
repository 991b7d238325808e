//! Step 3 of Algorithm 1 in balls: the paper's L, S, M, Z, α and u, for any admissible knots.

use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::algorithm::knots::Knot;
use crate::algorithm::moments::{Integrals, Moments, Piece};
use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::number::certify::Attempt;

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

pub(crate) fn sum<'a>(terms: impl IntoIterator<Item = &'a Ball>) -> Ball {
    let mut terms = terms.into_iter();
    let first = terms.next().cloned().unwrap_or_else(|| Ball::from_i64(0, 2));
    terms.fold(first, |sum, term| sum + term)
}

/// Points that follow each other, and their differences.
pub(crate) type Stretch<'a> = (&'a [Ball], &'a [Ball]);

impl Partition {
    pub(crate) fn span(&self) -> Stretch<'_> {
        (&self.points, &self.steps)
    }

    pub(crate) fn new(lengths: &[Ball]) -> Self {
        let total = sum(lengths);
        let (scale, precision) = (total.recip(), total.precision());
        let steps = lengths.iter().map(|length| length * &scale).collect_vec();
        let mut points = vec![Ball::from_i64(0, precision)];
        for step in &steps[..steps.len() - 1] {
            points.push(step + &points[points.len() - 1]);
        }
        points.push(Ball::from_i64(1, precision));
        Self { points, steps, total }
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
    /// own √η, unless its speed is tied to its neighbours'.
    pub(crate) weight: Ball,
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
    pub(crate) s: Partition,
    pub(crate) m: Vec<Ball>,
    pub(crate) mobius: Mobius,
}

/// Balls around the knots.
pub(crate) fn enclose(
    problem: &Problem,
    knots: &[Knot],
    attempt: &Attempt<'_>,
) -> Result<Vec<Ball>, Error> {
    let products =
        8 * (problem.speed.g.degree() + problem.speed.f.degree() + problem.speed.d.degree());
    attempt.context.map(knots.len(), products, |i| Ok(knots[i].value.to_ball(attempt.precision())))
}

/// μ = ∫ ω dt.
fn mean_speed(
    problem: &Problem,
    knots: &[Knot],
    moments: &[Moments],
    integrals: &Integrals,
    attempt: &Attempt<'_>,
) -> Result<Ball, Error> {
    let every_zero_is_a_knot =
        knots.iter().filter(|knot| knot.zero.is_some()).count() == problem.zeros.len();
    if every_zero_is_a_knot && moments.iter().all(|piece| piece.turning.is_some()) {
        return Ok(sum(moments.iter().filter_map(|piece| piece.turning.as_ref())));
    }
    let breaks = enclose(problem, &problem.ends_and_zeros(), attempt)?;
    Ok(sum(&breaks
        .iter()
        .tuple_windows()
        .map(|(a, b)| integrals.turning(a, b))
        .collect::<Result<Vec<_>, _>>()?))
}

impl Solution {
    /// The paper's solution: the best of all maps on these knots.
    pub(crate) fn optimal(
        problem: &Problem,
        knots: &[Knot],
        attempt: &Attempt<'_>,
    ) -> Result<Self, Error> {
        let t = enclose(problem, knots, attempt)?;
        if problem.speed.is_zero() {
            return Ok(Self::identity(t, attempt));
        }
        let integrals = Integrals::new(problem, attempt)?;
        let moments =
            attempt.context.map(knots.len() - 1, 100 * (problem.speed.d.degree() + 1), |i| {
                integrals.moments(&Piece::new(knots, &t, i, problem.options.method))
            })?;
        let mu = mean_speed(problem, knots, &moments, &integrals, attempt)?;
        let width = problem.curve.original_width(attempt.precision());
        let eta_original = sum(moments.iter().map(|piece| &piece.energy)) * width;

        // §3.3: the best S has steps in proportion to √Lᵢ.
        let l = moments.iter().map(|Moments { a, b, c, .. }| a + b + c).collect_vec();
        let s = Partition::new(&l.iter().map(Ball::sqrt).collect_vec());

        // §3.4: the best Z has steps in proportion to √Mᵢ, and the best αᵢ is 1/(1 + √(Cᵢ/Aᵢ)).
        let odds = moments.iter().map(|Moments { a, c, .. }| (a / c).sqrt()).collect_vec();
        let m = moments
            .iter()
            .zip(&odds)
            .map(|(Moments { b, c, .. }, odds)| (c * odds).shift(1) + b)
            .collect_vec();
        let z = Partition::new(&m.iter().map(Ball::sqrt).collect_vec());
        let mobius = Mobius { root_eta: z.total.clone(), weight: z.total.clone(), z, odds };
        Ok(Self { t, moments, mu, eta_original, l, s, m, mobius })
    }

    /// The affine map, for a speed that is zero throughout.
    fn identity(t: Vec<Ball>, attempt: &Attempt<'_>) -> Self {
        let zero = || attempt.int(0);
        let steps = t.iter().tuple_windows().map(|(a, b)| b - a).collect_vec();
        let (pieces, steps) =
            (steps.len(), if steps.len() == 1 { vec![attempt.int(1)] } else { steps });
        let whole = Partition { total: zero(), ..Partition::new(&steps) };
        Self {
            t,
            moments: vec![
                Moments { a: zero(), b: zero(), c: zero(), energy: zero(), turning: None };
                pieces
            ],
            mu: zero(),
            eta_original: zero(),
            l: vec![zero(); pieces],
            s: whole.clone(),
            m: vec![zero(); pieces],
            mobius: Mobius {
                z: whole,
                odds: vec![attempt.int(1); pieces],
                root_eta: zero(),
                weight: zero(),
            },
        }
    }

    /// The uniformities of p, p∘φ and p∘r.
    pub(crate) fn uniformities(&self) -> [Ball; 3] {
        [&self.eta_original.sqrt(), &self.s.total, &self.mobius.root_eta]
            .map(|root_eta| uniformity(&self.mu, root_eta))
    }
}

/// u = μ²/η, and 1 by definition where μ is exactly 0.
pub(crate) fn uniformity(mu: &Ball, root_eta: &Ball) -> Ball {
    if mu.is_exact() && mu.contains_zero() {
        Ball::from_i64(1, mu.precision())
    } else {
        (mu / root_eta).square()
    }
}
