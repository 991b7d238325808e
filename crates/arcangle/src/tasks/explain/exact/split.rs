//! Real factors and real roots of small polynomials, in radicals.

use arcangle_algebra::{FieldElement, FieldPoly, RealAlgebraic};
use itertools::Itertools;
use rug::Integer;

use crate::tasks::explain::exact::field::{Field, quotient};

/// A polynomial of a degree above 2 is factored only up to this degree over ℚ, and these bits.
pub(crate) const MAX_NORM_DEGREE: usize = 32;
const MAX_BITS: u32 = 64;

/// The factors of a quartic without a symmetry hold nested roots, which are short only below these bits.
const MAX_RESOLVENT_BITS: u32 = 12;

/// A polynomial in t, as one in y = t − `center` whose roots add up to zero.
pub(crate) struct Centered {
    pub(crate) center: FieldElement,
    pub(crate) in_y: FieldPoly,
    /// The greatest k for which it is a polynomial in yᵏ.
    pub(crate) period: usize,
}

/// The polynomial that has every k-th coefficient of p, from that of this power on.
pub(crate) fn decimated(p: &FieldPoly, first: usize, k: usize) -> FieldPoly {
    FieldPoly::new(p.coeffs().into_iter().skip(first).step_by(k))
}

/// t − root.
fn linear(root: &FieldElement) -> FieldPoly {
    FieldPoly::new([-root.clone(), 1.into()])
}

impl Centered {
    /// `None` for a constant.
    pub(crate) fn new(p: &FieldPoly) -> Option<Self> {
        let second = p.coeff(p.degree().checked_sub(1)?);
        let center = -quotient(&second, &(&p.leading() * &(p.degree() as u64).into()))?;
        let in_y = p.compose(&linear(&-center.clone()));
        let exponents = in_y.coeffs().into_iter().positions(|c| !c.is_zero());
        let period = exponents.fold(Integer::new(), |gcd, k| gcd.gcd_u(k as u32)).to_usize()?;
        Some(Self { center, in_y, period })
    }

    /// Any polynomial in t, as one in y.
    pub(crate) fn shifted(&self, p: &FieldPoly) -> FieldPoly {
        p.compose(&linear(&-self.center.clone()))
    }

    /// yᵏ, as a polynomial in t.
    pub(crate) fn y_power(&self, k: usize) -> FieldPoly {
        linear(&self.center).pow(k as u32)
    }
}

/// b² − 4ac.
pub(crate) fn discriminant(quadratic: &FieldPoly) -> FieldElement {
    let [c, b, a] = [0, 1, 2].map(|k| quadratic.coeff(k));
    &(&b * &b) - &(&(&a * &c) * &4.into())
}

/// The real roots of a squarefree polynomial of degree 1 or 2.
fn real_roots(field: &mut Field, p: &FieldPoly) -> Option<Vec<FieldElement>> {
    let center = Centered::new(p)?.center;
    match p.degree() {
        1 => Some(vec![center]),
        2 if discriminant(p).sign().is_lt() => Some(Vec::new()),
        2 => {
            let root = field.square_root(&discriminant(p))?;
            let offset = quotient(&root, &(&p.leading() * &2.into()))?;
            Some(vec![&center - &offset, &center + &offset])
        }
        _ => None,
    }
}

/// The factors of a squarefree p that those of its norm over ℤ show.
fn plain_factors(p: &FieldPoly) -> Vec<FieldPoly> {
    if p.degree() * p.field_degree() > MAX_NORM_DEGREE {
        return vec![p.clone()];
    }
    let factors = p.norm().split().into_iter().map(|factor| p.gcd(&factor.into()));
    factors.filter(|factor| !factor.is_constant()).collect()
}

/// Two real quadratics whose product is y⁴ + p·y² + q·y + r, by Descartes' resolvent.
///
/// They are y² ± a·y + (p + a² ∓ q/a)/2, where a² is a root of s³ + 2p·s² + (p² − 4r)·s − q².
fn quartic_factors(field: &mut Field, quartic: &FieldPoly) -> Option<Vec<FieldPoly>> {
    let monic = quartic.monic();
    let [r, q, p] = [0, 1, 2].map(|k| monic.coeff(k));
    let gap = &(&p * &p) - &(&r * &4.into());
    let square = if !q.is_zero() {
        let resolvent = FieldPoly::new([-(&q * &q), gap, &p * &2.into(), 1.into()]);
        let factors = plain_factors(&resolvent).into_iter().sorted_by_key(FieldPoly::degree);
        let mut roots = factors.filter_map(|factor| real_roots(field, &factor)).flatten();
        roots.find(|root| root.sign().is_gt())?
    } else if gap.sign().is_gt() {
        let roots = real_roots(field, &decimated(&monic, 0, 2))?;
        let y_squared = FieldPoly::variable().pow(2);
        return Some(roots.iter().map(|root| linear(root).compose(&y_squared)).collect());
    } else {
        &(&field.square_root(&r)? * &2.into()) - &p
    };
    let root = field.square_root(&square)?;
    let factor = |a: FieldElement| {
        let constant = &(&(&p + &square) - &quotient(&q, &a)?) * &(1, 2).into();
        Some(FieldPoly::new([constant, a, 1.into()]))
    };
    Some(vec![factor(root.clone())?, factor(-root)?])
}

/// Two or more real factors of a squarefree p of a degree above 2.
fn proper_factors(field: &mut Field, p: &FieldPoly) -> Option<Vec<FieldPoly>> {
    if p.degree() > MAX_NORM_DEGREE || p.bits() > MAX_BITS {
        return None;
    }
    let plain = plain_factors(p);
    if plain.len() > 1 {
        return Some(plain);
    }
    let centered = Centered::new(p)?;
    let Centered { in_y, period, .. } = &centered;
    let factors = match p.degree() {
        3 if *period == 3 => {
            let factor = linear(&field.root(&-in_y.monic().coeff(0), 3)?);
            vec![in_y.checked_div(&factor)?, factor]
        }
        4 if *period == 1 && p.bits() > MAX_RESOLVENT_BITS => return None,
        4 => quartic_factors(field, in_y)?,
        _ => {
            let k = (2..=*period).find(|k| period % k == 0).filter(|&k| k < p.degree())?;
            let y_to_k = FieldPoly::variable().pow(k as u32);
            let factors = real_factors(field, &decimated(in_y, 0, k))?;
            factors.iter().map(|factor| factor.compose(&y_to_k)).collect()
        }
    };
    let y = centered.y_power(1);
    (factors.len() > 1).then(|| factors.iter().map(|factor| factor.compose(&y)).collect())
}

/// The linear factors of a squarefree polynomial, and its quadratic ones without a real root.
///
/// The recursion ends because the degree falls.
pub(crate) fn real_factors(field: &mut Field, p: &FieldPoly) -> Option<Vec<FieldPoly>> {
    if p.degree() <= 2 {
        let roots = real_roots(field, p)?;
        return Some(if roots.is_empty() {
            vec![p.clone()]
        } else {
            roots.iter().map(linear).collect()
        });
    }
    let mut factors = Vec::new();
    for factor in proper_factors(field, p)? {
        factors.extend(real_factors(field, &factor)?);
    }
    Some(factors)
}

/// x in radicals, given a squarefree p that has no other root within the bounds of x.
pub(crate) fn solve(field: &Field, p: &FieldPoly, x: &RealAlgebraic) -> Option<FieldElement> {
    if p.degree() > MAX_NORM_DEGREE || p.bits() > 2 * MAX_BITS {
        return None;
    }
    let mut field = field.clone();
    let p = field.adopt(p)?;
    let Centered { center, in_y, period } = Centered::new(&p)?;
    if p.degree() == 4 && period == 1 {
        // This recurs once, on a quadratic.
        let factors = proper_factors(&mut field, &p)?;
        return solve(&field, factors.iter().find(|factor| factor.has_root(x))?, x);
    }
    let (low, high) = x.bounds();
    let bounds = FieldElement::from(low)..=high.into();
    real_roots(&mut field, &decimated(&in_y, 0, period))?.iter().find_map(|y_to_k| {
        let y = field.clone().root(y_to_k, period as u32)?;
        let roots = [Some(&center + &y), (period % 2 == 0).then(|| &center - &y)];
        roots.into_iter().flatten().find(|root| bounds.contains(root))
    })
}

#[cfg(test)]
mod tests {
    use arcangle_algebra::IntPoly;

    use super::*;

    #[test]
    fn the_factors_are_real_and_multiply_to_the_polynomial() {
        let cases: [&[i32]; 8] = [
            &[1, 0, 0, 0, 9],
            &[1, 0, 0, 0, 0, 0, 16],
            &[1, 0, 0, 0, 0, 0, 0, 0, 1],
            &[5, -4, -8, 4, 13],
            &[1, 1, 1, 1, 1],
            &[1, 0, 4, 0, 1],
            &[-2, 0, 0, 0, 1],
            &[3, 3, 3, 1],
        ];
        for coeffs in cases {
            let p = FieldPoly::from(IntPoly::new(coeffs.iter().copied()));
            let factors = real_factors(&mut Field::new(16), &p).unwrap();
            let product = factors.iter().fold(FieldPoly::constant(1), |product, q| &product * q);
            assert_eq!(product.monic(), p.monic());
            assert!(factors.iter().all(|q| q.degree() == 1 || discriminant(q).sign().is_lt()));
        }
        let generic = FieldPoly::from(IntPoly::new([1, 1, 0, 0, 1]));
        assert!(real_factors(&mut Field::new(16), &generic).is_none());
    }
}
