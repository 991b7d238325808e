//! Polynomials as their values at a power of two, so that GMP's fast product and gcd do the work.

use rug::{Complete, Integer};

use crate::IntPoly;

/// Σ cᵢ·2^(ik), by halves.
pub(crate) fn pack(coeffs: &[Integer], k: u32) -> Integer {
    if let [c] = coeffs {
        return c.clone();
    }
    let (low, high) = coeffs.split_at(coeffs.len() / 2);
    (pack(high, k) << (low.len() * k as usize)) + pack(low, k)
}

/// Undoes [`pack`] for `count` coefficients below 2ᵏ/4 in size. Any lower half of those sums to less
/// than half of its range, so it is the signed remainder.
fn unpack(mut n: Integer, k: u32, count: u32, coeffs: &mut Vec<Integer>) {
    if count == 1 {
        n.shrink_to_fit();
        return coeffs.push(n);
    }
    let low = n.keep_signed_bits_ref(count / 2 * k).complete();
    let high = (n - &low) >> (count / 2 * k);
    unpack(low, k, count / 2, coeffs);
    unpack(high, k, count - count / 2, coeffs);
}

/// The product by Kronecker's substitution, if both are so long and so even that it is the faster way.
pub(crate) fn packed_product(a: &IntPoly, b: &IntPoly) -> Option<IntPoly> {
    let shorter = Some(a.coeffs().len().min(b.coeffs().len())).filter(|&length| length >= 24)?;
    // A coefficient is a sum of at most `shorter` products.
    let k = a.bits().checked_add(b.bits())?.checked_add(shorter.ilog2() + 3)?;
    let is_even = |p: &IntPoly| {
        let bits: u64 = p.coeffs().iter().map(|c| u64::from(c.significant_bits())).sum();
        p.coeffs().len() as u64 * u64::from(k) <= 8 * bits
    };
    let count = u32::try_from(a.degree() + b.degree() + 1).ok()?;
    (is_even(a) && is_even(b) && count.checked_mul(k).is_some()).then(|| {
        let mut coeffs = Vec::with_capacity(count as usize);
        unpack(pack(a.coeffs(), k) * pack(b.coeffs(), k), k, count, &mut coeffs);
        IntPoly::new(coeffs)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Equal coefficients of the largest size fill the middle of the product to its bound.
    #[test]
    fn a_packed_product_has_every_coefficient() {
        for (length, bits, period) in itertools::iproduct!([24, 31, 63], [9u32, 64, 200], 1..5) {
            let size = (Integer::from(1) << bits) - 1u32;
            let poly = |length: usize, signs: [i32; 4]| {
                IntPoly::new((0..length).map(|k| size.clone() * signs[k % period]))
            };
            let (a, b) = (poly(length, [1, -1, 0, 1]), poly(length + 7, [-1, 1, 1, -1]));
            let mut expected = vec![Integer::new(); a.degree() + b.degree() + 1];
            for ((i, x), (j, y)) in
                itertools::iproduct!(a.coeffs().iter().enumerate(), b.coeffs().iter().enumerate())
            {
                expected[i + j] += x * y;
            }
            assert!(a.degree() < 23 || packed_product(&a, &b).unwrap().coeffs() == expected);
        }
        let sparse = &IntPoly::new([0, 1]).pow(99) + &IntPoly::constant(1);
        assert_eq!(packed_product(&sparse, &sparse), None);
    }
}
