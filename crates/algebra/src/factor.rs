//! Finding one proper factor of a polynomial over ℤ, or proving that there is none.
//!
//! The polynomial is made monic and factored modulo a prime, and the factors are lifted to a high
//! power P of it. A true factor is the product of some of them. Its power sums are integers far
//! below P, so one 64-bit number for each factor turns the search for it into a subset sum, which
//! meets in the middle. Every true factor passes that test, and a candidate must divide exactly.

use itertools::Itertools;
use rug::ops::{Pow, RemRounding};
use rug::{Complete, Integer};

use crate::modular::{Prime, primes, trimmed};
use crate::roots::log_root_bound;
use crate::{Error, IntPoly};

/// The subset sums of this many factors are tabulated.
const TABULATED: usize = 20;

/// The primes compared for the fewest factors.
const TRIALS: usize = 6;

fn image(p: &IntPoly, prime: Prime) -> Vec<u64> {
    trimmed(p.coeffs().iter().map(|c| prime.of_integer(c)).collect())
}

/// The residues that are smallest in size.
fn reduced(p: &IntPoly, modulus: &Integer) -> IntPoly {
    IntPoly::new(p.coeffs().iter().map(|c| c.div_rem_round_ref(modulus).complete().1))
}

/// The quotient and the remainder by a monic divisor, modulo an integer.
fn div_rem(p: &IntPoly, divisor: &IntPoly, modulus: &Integer) -> (IntPoly, IntPoly) {
    let (mut rest, degree) = (p.coeffs().to_vec(), divisor.degree());
    for top in (degree..rest.len()).rev() {
        rest[top] %= modulus;
        let (lower, upper) = rest.split_at_mut(top);
        lower[top - degree..]
            .iter_mut()
            .zip(divisor.coeffs())
            .for_each(|(r, c)| *r -= &upper[0] * c);
    }
    (IntPoly::new(rest.split_off(degree.min(rest.len()))), reduced(&IntPoly::new(rest), modulus))
}

/// Lifts a factor g of f by Newton's method, beside the inverse s of its cofactor modulo g.
fn lift(f: &IntPoly, g: &[u64], prime: Prime, goal: &Integer) -> IntPoly {
    let inverse = prime.gcd(&prime.div_rem(&image(f, prime), g).0, g).1;
    let (mut g, mut s, mut modulus) =
        (IntPoly::new(g.to_vec()), IntPoly::new(inverse), Integer::from(prime.0));
    loop {
        modulus = modulus.square().min(goal.clone());
        let (cofactor, rest) = div_rem(f, &g, &modulus);
        if rest.is_zero() && modulus == *goal {
            return g;
        }
        let times = |a: &IntPoly, b: &IntPoly| div_rem(&(a * b), &g, &modulus).1;
        s = times(&s, &(&IntPoly::constant(2) - &times(&cofactor, &s)));
        g = &g + &times(&rest, &s);
    }
}

/// A combination of g's power sums, as a 64-bit fraction of the modulus.
fn fingerprint(g: &IntPoly, weights: &[u64], modulus: &Integer) -> u64 {
    let (degree, mut sums, mut total) = (g.degree(), Vec::<Integer>::new(), Integer::new());
    for (k, weight) in (1..).zip(weights) {
        // Newton's identities.
        let mut sum = if k <= degree { g.coeffs()[degree - k].clone() * k } else { Integer::new() };
        g.coeffs()[..degree]
            .iter()
            .rev()
            .zip(sums.iter().rev())
            .for_each(|(c, earlier)| sum += c * earlier);
        sums.push(-sum % modulus);
        total += &sums[k - 1] * *weight;
    }
    ((total.rem_euc(modulus) << 64u32) / modulus).to_u64_wrapping()
}

/// The search for a subset of fingerprints that sums to almost zero.
struct Knapsack<'a, F> {
    prints: &'a [u64],
    /// The sums of the subsets of the first few, in order, each with its bit mask.
    table: Vec<(u64, u32)>,
    accept: F,
}

impl<F: Fn(&[usize]) -> Option<IntPoly>> Knapsack<'_, F> {
    /// Tries each choice of the fingerprints from `next` on, beside those already `chosen`.
    fn search(&self, next: usize, sum: u64, chosen: &mut Vec<usize>) -> Option<IntPoly> {
        if let Some(print) = self.prints.get(next) {
            return self.search(next + 1, sum, chosen).or_else(|| {
                chosen.push(next);
                let found = self.search(next + 1, sum.wrapping_add(*print), chosen);
                chosen.pop();
                found
            });
        }
        // Each fingerprint is rounded down by less than 1, and the true sum is within 1 of zero.
        let slack = self.prints.len() as u64 + 2;
        let least = sum.wrapping_add(slack).wrapping_neg();
        let (below, above) =
            self.table.split_at(self.table.partition_point(|entry| entry.0 < least));
        let near =
            above.iter().chain(below).take_while(|entry| entry.0.wrapping_sub(least) <= 2 * slack);
        let subsets = near.map(|(_, mask)| {
            (0..TABULATED)
                .filter(|i| mask >> i & 1 == 1)
                .chain(chosen.iter().copied())
                .collect_vec()
        });
        subsets.filter(|subset| !subset.is_empty()).find_map(|subset| (self.accept)(&subset))
    }
}

impl IntPoly {
    /// The distinct primitive factors, by rising degree. They are irreducible, except
    /// where proving that would take minutes: past the degree 64, or with very many modular factors.
    ///
    /// ```
    /// use arcangle_algebra::IntPoly;
    ///
    /// assert_eq!(IntPoly::new([-1, 0, 0, 1]).split(), [IntPoly::new([-1, 1]), IntPoly::new([1, 1, 1])]);
    /// ```
    pub fn split(&self) -> Vec<Self> {
        let (mut open, mut factors) =
            (self.squarefree_factors().into_iter().map(|(p, _)| p).collect_vec(), Vec::new());
        while let Some(p) = open.pop() {
            let is_small = p.degree() <= 64 && p.degree() * p.bits() as usize <= 1 << 14;
            match is_small.then(|| p.proper_factor(Some(Error::Cancelled))) {
                Some(Ok(Some(factor))) => open.extend([p.cofactor(&factor), factor]),
                _ => factors.push(p.into_primitive()),
            }
        }
        factors.sort_by(|a, b| (a.degree(), a.coeffs()).cmp(&(b.degree(), b.coeffs())));
        factors
    }

    /// A primitive proper factor of a squarefree polynomial. `None` proves that it is irreducible.
    ///
    /// The time doubles with each modular factor past 41. With `give_up`, that is its error.
    pub(crate) fn proper_factor(&self, give_up: Option<Error>) -> Result<Option<Self>, Error> {
        let (n, lead) = (self.degree(), self.leading());
        if n < 2 {
            return Ok(None);
        }
        let one = Integer::from(1);
        let monic = self.affine(&Integer::new(), &one, lead).unscaled(lead);
        let suits = |prime: &Prime| {
            prime.gcd(&image(&monic.derivative(), *prime), &image(&monic, *prime)).0.len() == 1
        };
        let count = |parts: &[(Vec<u64>, usize)]| {
            parts.iter().map(|(part, degree)| (part.len() - 1) / degree).sum::<usize>()
        };
        let trials = primes(37)
            .filter(suits)
            .take(TRIALS)
            .map(|prime| (prime, prime.factors_by_degree(&image(&monic, prime))));
        let best = trials
            .take_while_inclusive(|(_, parts)| count(parts) > 1)
            .min_by_key(|(_, parts)| count(parts));
        let Some((prime, parts)) = best.filter(|(_, parts)| count(parts) > 1) else {
            return Ok(None);
        };

        let mut state = 1u64;
        let mut random = || {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            state >> 40
        };
        // With roots below B, a factor's coefficients and its n power sums are below n·(2B)ⁿ.
        let bits = n as u32 * (log_root_bound(&monic) + 1) + 2 * n.ilog2() + 2 + 24 + 66;
        let modulus = Integer::from(prime.0).pow(bits.div_ceil(prime.0.ilog2()));
        let factors = parts
            .into_iter()
            .flat_map(|(part, degree)| prime.split(part, degree, &mut random))
            .collect_vec();
        // Of a factor and its cofactor, one does without the first.
        let factors = factors[1..].iter().map(|g| lift(&monic, g, prime, &modulus)).collect_vec();
        let weights = (0..n).map(|_| random()).collect_vec();
        let prints = factors.iter().map(|g| fingerprint(g, &weights, &modulus)).collect_vec();
        let accept = |subset: &[usize]| {
            let product = subset
                .iter()
                .fold(Self::constant(1), |p, &i| reduced(&(&p * &factors[i]), &modulus));
            monic
                .checked_div(&product)
                .map(|_| product.affine(&Integer::new(), lead, &one).into_primitive())
        };
        let is_small = |subset: &Vec<usize>| {
            subset.iter().fold(4u64, |sum, &i| sum.wrapping_add(prints[i])) <= 8
        };
        let mut small =
            (1..=2).flat_map(|size| (0..factors.len()).combinations(size)).filter(is_small);
        if let Some(factor) = small.find_map(|subset| accept(&subset)) {
            return Ok(Some(factor));
        } else if let Some(error) = give_up.filter(|_| factors.len() > 2 * TABULATED) {
            return Err(error);
        }
        let (tabulated, mut table) = (TABULATED.min(factors.len() / 2), vec![(0u64, 0u32)]);
        for (i, print) in prints[..tabulated].iter().enumerate() {
            table.extend(
                table
                    .iter()
                    .map(|(sum, mask)| (sum.wrapping_add(*print), mask | 1 << i))
                    .collect_vec(),
            );
        }
        table.sort_unstable();
        Ok(Knapsack { prints: &prints, table, accept }.search(tabulated, 0, &mut Vec::new()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The polynomial with the roots shift ± √a ± √b ± …, which splits finely modulo every prime.
    fn swinnerton_dyer(shift: i32, squares: &[i32]) -> IntPoly {
        squares.iter().fold(IntPoly::new([-shift, 1]), |p, &a| {
            let x = IntPoly::new([0, 1]);
            let [even, odd] = p.coeffs().iter().rev().fold(
                [IntPoly::zero(), IntPoly::zero()],
                |[even, odd], c| {
                    [
                        &(&(&even * &x) + &odd.scaled(&a.into())) + &IntPoly::constant(c),
                        &(&odd * &x) + &even,
                    ]
                },
            );
            &even.pow(2) - &odd.pow(2).scaled(&a.into())
        })
    }

    #[test]
    fn hard_polynomials_are_split_or_proved_irreducible() {
        let [a, b] = [(0, [2, 3, 5, 7]), (1, [2, 3, 5, 11])]
            .map(|(shift, squares)| swinnerton_dyer(shift, &squares));
        let b = b.affine(&0.into(), &3.into(), &2.into()).into_primitive();
        assert_eq!([a.proper_factor(None), b.proper_factor(None)], [Ok(None), Ok(None)]);
        assert!(
            (&a * &b).proper_factor(None).unwrap().is_some_and(|factor| factor == a || factor == b)
        );
        let huge = swinnerton_dyer(0, &[2, 3, 5, 7, 11, 13, 17]);
        assert_eq!(huge.proper_factor(Some(Error::NotReal)), Err(Error::NotReal));
    }
}
