//! A problem together with its knots.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use arcangle_algebra::{FieldFunction, FieldPoly};
use arcangle_integrate::Ball;

use crate::algorithm::knots::Knot;
use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::options::Options;
use crate::base::work;
use crate::number::certify::Attempt;

/// A problem with admissible knots: all that is exact about a map. Clones share both.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(crate) problem: Arc<Problem>,
    /// T. It rises from one end of the domain to the other, and no piece has two radicals.
    pub(crate) knots: Arc<[Knot]>,
}

/// Balls around some knots of a problem.
pub(crate) fn enclose(
    problem: &Problem,
    knots: &[Knot],
    attempt: &Attempt<'_>,
) -> Result<Vec<Ball>, Error> {
    let speed = &problem.speed;
    let products = work::PER_DEGREE * (speed.g.degree() + speed.f.degree() + speed.d.degree());
    attempt.context.map(knots.len(), products, |i| Ok(knots[i].value.to_ball(attempt.precision())))
}

impl Plan {
    pub(crate) fn new(problem: impl Into<Arc<Problem>>, knots: impl Into<Arc<[Knot]>>) -> Self {
        Self { problem: problem.into(), knots: knots.into() }
    }

    /// N.
    pub(crate) fn pieces(&self) -> usize {
        self.knots.len() - 1
    }

    /// A first guess of the guard bits.
    pub(crate) fn guard(&self) -> u32 {
        self.problem.guard(self.pieces())
    }

    /// The index of a zero of the speed in the middle of the domain, about which the speed is even. Balls
    /// alone would need the digits times its multiplicity to place a point there.
    pub(crate) fn central_zero(&self) -> Option<usize> {
        let Problem { curve, speed, .. } = &*self.problem;
        let sum = curve.ends[0].as_rational()?.clone() + curve.ends[1].as_rational()?;
        let is_central = |knot: &Knot| {
            knot.zero.is_some() && knot.value.as_rational().is_some_and(|x| x.clone() * 2u32 == sum)
        };
        let index = self.knots.iter().position(is_central)?;
        let mirror = FieldFunction::from(FieldPoly::new([sum, (-1).into()]));
        let is_even_or_odd = |p: &FieldPoly| {
            let p = FieldFunction::from(p.clone());
            p.compose(&mirror).is_ok_and(|image| image == p || -image == p)
        };
        [&speed.g, &speed.f, &speed.d].into_iter().all(is_even_or_odd).then_some(index)
    }

    /// Whether its map is its own mirror image if the speed is. The best map on mirrored knots is
    /// unique, and Algorithm 1's knots are mirrored.
    pub(crate) fn has_symmetric_map(&self) -> bool {
        self.problem.options.uses_paper_knots() && self.knots.len() % 2 == 1
    }

    /// Refuses more pieces, or a longer result at these digits, than the limits allow.
    pub(crate) fn check_size(&self, digits: u32) -> Result<(), Error> {
        let limits = &self.problem.options.limits;
        limits.check(Limit::Pieces, self.pieces(), "the number of pieces")?;
        limits.check_result(self.pieces(), digits)
    }
}

/// The pieces that a curve's segments have so far, on whichever threads they are found.
#[derive(Debug, Default)]
pub(crate) struct PieceCount(AtomicUsize);

impl PieceCount {
    /// Fails as soon as the result would be too long.
    pub(crate) fn add(&self, pieces: usize, options: &Options) -> Result<(), Error> {
        let so_far = self.0.fetch_add(pieces, Ordering::Relaxed) + pieces;
        options.limits.check_result(so_far, options.digits)
    }
}
