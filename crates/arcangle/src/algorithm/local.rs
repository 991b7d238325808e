//! Polynomials re-centred on the intervals of a bisection.
//!
//! Re-centring costs the square of the degree. On a short interval most terms are negligible, so
//! each half starts from its parent's few, and goes back to the original only if that is too rough.

use std::sync::Arc;

use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;

const PRECISION: u32 = 127;

/// What one half of an interval inherits: its parent's polynomials on [−1, 1], and its own centre there.
#[derive(Clone, Debug)]
pub(crate) struct Heritage(Arc<[BallPoly]>, f64);

/// Whether every coefficient is known to 56 bits of the constant one.
pub(crate) fn is_accurate(p: &BallPoly) -> bool {
    p.coeffs().first().is_some_and(|constant| {
        !constant.contains_zero()
            && p.coeffs().iter().all(|c| c.log2_radius() <= constant.log2_magnitude() - 56)
    })
}

/// Drops the negligible high terms. On [−1, 1] each is at most its coefficient in size, so with
/// those added to the constant term's radius, the result still encloses every value there.
fn shortened(p: &BallPoly) -> BallPoly {
    let floor = p.coeffs().iter().map(Ball::log2_magnitude).max().unwrap_or(0) - 120;
    let length = p.coeffs().iter().rposition(|c| c.log2_magnitude() > floor).map_or(0, |i| i + 1);
    let (kept, dropped) = p.coeffs().split_at(length);
    let mut coeffs = kept.iter().map(|c| c.with_precision(PRECISION)).collect_vec();
    if let Some(constant) = coeffs.first_mut() {
        *constant = dropped.iter().fold(constant.clone(), |sum, c| sum.widened(c));
    }
    BallPoly::new(coeffs)
}

impl Heritage {
    /// For the left and the right half of an interval with these local polynomials.
    pub(crate) fn halves(polys: &[BallPoly]) -> [Option<Self>; 2] {
        let shared: Arc<[BallPoly]> = polys.iter().map(shortened).collect();
        [-0.5, 0.5].map(|center| Some(Self(Arc::clone(&shared), center)))
    }
}

/// Encloses p(center + half·y) for y in [−1, 1], where p is polynomial `index` of the heritage.
pub(crate) fn recenter(
    p: &BallPoly,
    [center, half]: [&Ball; 2],
    heritage: &Option<Heritage>,
    index: usize,
) -> BallPoly {
    let inherit = |Heritage(polys, center): &Heritage| {
        polys[index]
            .recentered(&Ball::from_f64(*center, PRECISION), &Ball::from_f64(0.5, PRECISION))
    };
    heritage.as_ref().map(inherit).filter(is_accurate).unwrap_or_else(|| p.recentered(center, half))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_dropped_stays_enclosed() {
        let p = BallPoly::new([0, -121, -122].map(|e| Ball::from_i64(1, 300).shift(e)));
        let (short, one) = (shortened(&p), Ball::from_i64(1, 300));
        assert!(short.coeffs().len() == 1 && short.eval(&one).overlaps(&p.eval(&one)));
    }
}
