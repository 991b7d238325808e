//! Sums and products of midpoints: as a [`Short`](crate::short::Short) where all have 3 to 7 limbs, and else by MPFR.

use crate::mid::{Mid, Rounded};
use crate::short::with_limbs;

impl Mid {
    #[inline(never)]
    fn short_sum<const N: usize>(&self, other: &Self, subtracts: bool) -> Option<Rounded> {
        Some(Self::from_short(self.short::<N>()?.add(other.short()?.negated_if(subtracts))))
    }

    #[inline(never)]
    fn short_product<const N: usize>(&self, other: &Self) -> Option<Rounded> {
        Some(Self::from_short(self.short::<N>()?.mul(other.short()?)))
    }

    #[inline(never)]
    fn short_dot<const N: usize>(
        [a, b]: [&Self; 2],
        [c, d]: [&Self; 2],
        subtracts: bool,
    ) -> Option<Rounded> {
        let (first, second) = (a.short::<N>()?.mul(b.short()?), c.short::<N>()?.mul(d.short()?));
        Some(Self::from_short(first.add(second.negated_if(subtracts))))
    }

    fn sum(&self, other: &Self, subtracts: bool) -> Rounded {
        with_limbs!(self.precision(), N => self.short_sum::<N>(other, subtracts), 3 4 5 6 7)
            .unwrap_or_else(|| self.mpfr_sum(other, subtracts))
    }

    #[inline(always)]
    pub(crate) fn add(&self, other: &Self) -> Rounded {
        self.sum(other, false)
    }

    #[inline(always)]
    pub(crate) fn sub(&self, other: &Self) -> Rounded {
        self.sum(other, true)
    }

    pub(crate) fn mul(&self, other: &Self) -> Rounded {
        with_limbs!(self.precision(), N => self.short_product::<N>(other), 3 4 5 6 7)
            .unwrap_or_else(|| self.mpfr_product(other))
    }

    /// The sum or difference of two products, with all rounding errors.
    pub(crate) fn dot(first: [&Self; 2], second: [&Self; 2], subtracts: bool) -> Rounded {
        with_limbs!(first[0].precision(), N => Self::short_dot::<N>(first, second, subtracts), 3 4 5 6 7)
            .unwrap_or_else(|| {
                let [(x, x_error), (y, y_error)] = [first, second].map(|[a, b]| a.mul(b));
                let (result, error) = x.sum(&y, subtracts);
                (result, x_error + y_error + error)
            })
    }
}
