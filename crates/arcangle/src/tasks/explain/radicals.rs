//! Algebraic numbers in radicals, as plain formulas.

use arcangle_algebra::{FieldElement, IntPoly, RealAlgebraic};
use itertools::Itertools;
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

use crate::tasks::explain::plain::{grouped, sum, times};

/// The primes below this are found by trial division.
const TRIAL_DIVISORS: u32 = 1000;

/// A positive integer as powers of its small primes, and of what is left.
pub(super) fn prime_powers(n: &Integer) -> Vec<(Integer, u32)> {
    let mut powers = Vec::new();
    let mut rest = n.clone();
    for k in 2..TRIAL_DIVISORS {
        if rest < k * k {
            break;
        }
        if rest.is_divisible_u(k) {
            powers.push((k.into(), rest.remove_factor_mut(&k.into())));
        }
    }
    if rest > 1 {
        powers.push(if rest.is_perfect_square() { (rest.sqrt(), 2) } else { (rest, 1) });
    }
    powers
}

/// The number `outside`·√`radicand`.
pub(super) struct Surd {
    pub(super) outside: Integer,
    pub(super) radicand: Integer,
}

impl Surd {
    /// √n for a positive n, with the squares that are easy to find taken out.
    pub(super) fn new(n: Integer) -> Self {
        let roots = prime_powers(&n).into_iter().map(|(base, count)| base.pow(count / 2));
        let outside: Integer = roots.product();
        Self { radicand: n / outside.square_ref().complete(), outside }
    }
}

/// √x, for a positive x.
pub(super) fn square_root(x: &FieldElement) -> String {
    times_square_root(&1.into(), x)
}

/// multiplier·√x, for a positive x. A rational x leaves only an integer under the root.
fn times_square_root(multiplier: &FieldElement, x: &FieldElement) -> String {
    let Some(x) = x.as_rational() else { return times(multiplier, &format!("sqrt({x})")) };
    // √(p/q) = √(pq)/q.
    let Surd { outside, radicand } = Surd::new((x.numer() * x.denom()).complete());
    let multiplier = multiplier * &Rational::from((outside, x.denom())).into();
    let root = if radicand == 1 { "1".into() } else { format!("sqrt({radicand})") };
    times(&multiplier, &root)
}

/// The greatest k for which p is a polynomial in the k-th power of its variable.
fn common_exponent(p: &IntPoly) -> Option<usize> {
    let exponents = p.coeffs().iter().positions(|c| !c.is_zero());
    exponents.fold(Integer::new(), |gcd, exponent| gcd.gcd_u(exponent as u32)).to_usize()
}

/// An irrational root x of p in radicals, if p is linear or quadratic in a power xᵏ.
pub(super) fn in_radicals(p: &IntPoly, x: &RealAlgebraic) -> Option<String> {
    let k = common_exponent(p)?;
    let is_negative = x.cmp_rational(&0.into()).is_lt();
    let minus = if is_negative { "-" } else { "" };

    // This is x itself if k is 1, and otherwise |x|ᵏ.
    let radicand = match p.coeffs().iter().step_by(k).collect_vec()[..] {
        [c, a] if k == 2 => {
            let sign = if is_negative { -1 } else { 1 };
            return Some(times_square_root(&sign.into(), &Rational::from((c, a)).abs().into()));
        }
        [c, a] if *c.as_abs() == 1 => return Some(format!("{minus}{}^(-1/{k})", *a.as_abs())),
        [c, a] => Rational::from((c, a)).abs().to_string(),
        [c, b, a] => {
            // xᵏ = (−b ± √discriminant)/2a, where the sign is that of 2a·xᵏ + b.
            let twice_a = (a * 2u32).complete();
            let discriminant = b.square_ref().complete() - (a * c).complete() * 4u32;
            let x_to_k = IntPoly::new([0, 1]).pow(k as u32);
            let root_sign = x.sign_of(&(&x_to_k.scaled(&twice_a) + &IntPoly::constant(b))) as i32;

            let needs_negating = is_negative && k % 2 == 1 && k > 1;
            let scale = Rational::from((if needs_negating { -1 } else { 1 }, twice_a));
            let root = times_square_root(&(scale.clone() * root_sign).into(), &discriminant.into());
            sum([(-scale * b).to_string(), root])
        }
        _ => return None,
    };
    Some(match k {
        1 => radicand,
        2 => format!("{minus}sqrt({radicand})"),
        _ => format!("{minus}{}^(1/{k})", grouped(&radicand)),
    })
}
