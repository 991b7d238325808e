//! The figures of a result, rounded to the digits asked for.

use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::algorithm::knots::Knot;
use crate::algorithm::moments::Moments;
use crate::algorithm::solution::Solution;
use crate::curve::segment::Segment;
use crate::number::certify::{Attempt, Retry};
use crate::number::extended::Extended;
use crate::number::real::Real;

/// Each field has the paper's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Figures {
    pub(crate) digits: u32,
    pub(crate) mu: Real,
    /// The uniformities of p, p∘φ and p∘r.
    pub(crate) u: [Real; 3],
    pub(crate) t: Vec<Extended>,
    pub(crate) s: Vec<Real>,
    pub(crate) z: Vec<Real>,
    pub(crate) alpha: Vec<Real>,
    pub(crate) l: Vec<Real>,
    pub(crate) a: Vec<Real>,
    pub(crate) b: Vec<Real>,
    pub(crate) c: Vec<Real>,
    pub(crate) m: Vec<Real>,
}

impl Figures {
    /// Each list but T under the paper's symbol.
    pub(crate) fn lists(&self) -> [(&'static str, &[Real]); 8] {
        let Self { s, z, alpha, l, a, b, c, m, .. } = self;
        [("S", s), ("Z", z), ("alpha", alpha), ("L", l), ("A", a), ("B", b), ("C", c), ("M", m)]
    }

    pub(crate) fn round(
        solution: &Solution,
        (curve, knots): (&Segment, &[Knot]),
        attempt: &Attempt<'_>,
    ) -> Result<Self, Retry> {
        let Solution { t, moments, mu, l, s, m, mobius, .. } = solution;
        let over_step = |part: fn(&Moments) -> &Ball| {
            moments.iter().zip(&s.steps).map(|(x, step)| part(x) / step).collect_vec()
        };
        let (a, b, c) = (over_step(|x| &x.a), over_step(|x| &x.b), over_step(|x| &x.c));
        let alpha = mobius.odds.iter().map(|odds| odds / (odds + 1)).collect_vec();
        let [u_original, u_radical, u_final] = solution.uniformities();
        attempt.require(
            [&a, &b, &c, &alpha, m].into_iter().flatten().chain([&u_original, &u_final]),
        )?;

        // One parallel pass rounds everything but the knots, which may be exact.
        let lists = [&s.points, &mobius.z.points, &alpha, l, &a, &b, &c, m];
        let balls = [mu, &u_original, &u_radical, &u_final]
            .into_iter()
            .chain(lists.into_iter().flatten())
            .collect_vec();
        let rounded = attempt.context.map(balls.len(), 8, |i| attempt.round(balls[i]))?;
        let mut rounded = rounded.into_iter();
        let [mu, u @ ..] = rounded.next_array::<4>().ok_or(Retry::Wider(0))?;
        let [s, z, alpha, l, a, b, c, m] =
            lists.map(|list| rounded.by_ref().take(list.len()).collect_vec());
        let t = knots
            .iter()
            .zip(t)
            .map(|(knot, ball)| curve.round_parameter(&knot.value, ball, attempt))
            .try_collect()?;
        Ok(Self { digits: attempt.digits(), mu, u, t, s, z, alpha, l, a, b, c, m })
    }
}
