//! The complex logarithm in fixed point, for precisions at which MPFR's overhead dominates.
//!
//! Both parts come down to a tabulated value plus u ± u³/3 + u⁵/5 ± … with |u| ≤ 2⁻⁹:
//!
//! - ln n = ln(k/256) + 2·atanh((256n − k)/(256n + k)) for n in [1, 2),
//! - atan(y/x) = atan(k/256) + atan((256y − kx)/(256x + ky)) for 0 ≤ y ≤ x,
//!
//! with k the integer nearest to 256n or 256y/x. MPFR fills each table entry on its first use.
//! Errors below are counted in units of 2^−F, the last fractional bit.

use std::sync::OnceLock;

use rug::{Assign, Complete, Float, Integer};

use crate::mag::Mag;
use crate::mid::{Mid, Rounded};

/// Each table serves up to this many fractional bits, and holds 64 more.
const TABLE_BITS: [u32; 3] = [512, 1536, 4096];

/// The fractional bits beyond the precision.
const GUARD: u32 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Function {
    /// ln(1 + k/256).
    Log,
    /// atan(k/256).
    Atan,
}

/// Fixed-point arithmetic with F fractional bits.
struct Fixed {
    bits: u32,
    table: usize,
}

impl Fixed {
    /// The entry k ≤ 256 times a factor below 2⁴⁰, within 1.01 units: the stored value is within
    /// 2⁻⁶³ units, and the shift drops less than one.
    fn entry(&self, function: Function, k: u32, factor: i64) -> Integer {
        static TABLES: [[[OnceLock<Integer>; 257]; 2]; TABLE_BITS.len()] =
            [const { [const { [const { OnceLock::new() }; 257] }; 2] }; TABLE_BITS.len()];
        let stored_bits = TABLE_BITS[self.table] + 64;
        let stored = TABLES[self.table][function as usize][k as usize].get_or_init(|| {
            let x = Float::with_val(stored_bits, k) >> 8u32;
            let value = if function == Function::Log { x.ln_1p() } else { x.atan() };
            (value << stored_bits).to_integer().unwrap_or_default()
        });
        (stored * factor).complete() >> (stored_bits - self.bits)
    }

    /// atanh or atan of above/below, which is at most 2⁻⁹ in size, within 3 units.
    ///
    /// The quotient u is within 1 unit, and the slope is below 1.001. Each power of u² is within
    /// 1.01, so each term is within 2.01. A product with (u²)ᵐ wipes out the error so far and leaves
    /// at most 2.1. So with m ≤ 16 the sum is within 35 units, and within 36 with its tail, which
    /// the last product with u shrinks to 0.08 before it drops less than 1.
    fn series(&self, function: Function, above: Integer, below: &Integer) -> Integer {
        let u = (above << self.bits) / below;
        // |u|² < 2^−gain, so the tail after this many terms is below one unit.
        let gain = 2 * (self.bits - u.significant_bits());
        let terms = self.bits / gain + 1;
        let block = terms.isqrt().min(16);
        let mut powers =
            vec![Integer::from(Integer::ONE << self.bits), u.square_ref().complete() >> self.bits];
        for j in 2..=block as usize {
            powers.push((&powers[j / 2] * &powers[j - j / 2]).complete() >> self.bits);
        }
        let [mut sum, mut term] =
            [(); 2].map(|()| Integer::with_capacity(2 * self.bits as usize + 128));
        for k in (0..terms).rev() {
            if (k + 1) % block == 0 {
                term.assign(&sum * &powers[block as usize]);
                sum.assign(&term >> self.bits);
            }
            term.assign(&powers[(k % block) as usize] / (2 * k + 1));
            if function == Function::Atan && k % 2 == 1 { sum -= &term } else { sum += &term }
        }
        term.assign(&sum * &u);
        term >> self.bits
    }

    /// ln(norm · 2^exponent) for norm > 0, within 1.01 + 1.01 + 6 units.
    fn ln(&self, norm: Integer, exponent: i64) -> Integer {
        let top = norm.significant_bits() - 1;
        let k = ((&norm >> (top - 9)).complete().to_u32_wrapping() + 1) >> 1;
        let node = Integer::from(k) << (top - 8);
        let rest = self.series(Function::Log, (&norm - &node).complete(), &(norm + node)) << 1u32;
        rest + self.entry(Function::Log, k - 256, 1)
            + self.entry(Function::Log, 256, exponent + i64::from(top))
    }

    /// atan(y/x) for 0 ≤ y ≤ x and x > 0, within 1.01 + 3 units.
    fn atan(&self, y: &Integer, x: &Integer) -> Integer {
        let k = (((y << 9u32).complete() / x).to_u32_wrapping() + 1) >> 1;
        let (above, below) = ((y << 8u32).complete() - x * k, (x << 8u32).complete() + y * k);
        self.series(Function::Atan, above, &below) + self.entry(Function::Atan, k, 1)
    }
}

/// ln|z| and arg z for z = re + i·im ≠ 0, or `None` at a precision beyond the tables.
///
/// Cutting both parts to F + 2 bits of the larger changes z by less than 2^−F of its modulus,
/// and so the logarithm by less than 1 unit. The real part is half a logarithm, so it is within
/// 4.01 + 1 units. The argument is within 4.01 + 1, plus 1.01 for a multiple of π/4.
pub(crate) fn complex_ln(re: &Mid, im: &Mid, precision: u32) -> Option<[Rounded; 2]> {
    const ERROR_UNITS: u64 = 7;
    let bits = precision.max(24) + GUARD;
    let fixed = Fixed { bits, table: TABLE_BITS.iter().position(|&most| bits <= most)? };
    let parts = [re, im]
        .map(|part| part.float().to_integer_exp().filter(|(mantissa, _)| !mantissa.is_zero()));
    let top = |(mantissa, exponent): &(Integer, i32)| {
        i64::from(mantissa.significant_bits()) + i64::from(*exponent)
    };
    let scale = parts.iter().flatten().map(top).max()? - i64::from(bits + 2);
    let cut = |(mantissa, exponent): (Integer, i32)| {
        mantissa.abs() << (i64::from(exponent) - scale).max(i32::MIN.into()) as i32
    };
    let [x, y] = parts.map(|part| part.map(cut).unwrap_or_default());

    // The angle is `eighths`·π/4 ± an arctangent.
    let (mut eighths, mut angle) =
        if y <= x { (0, fixed.atan(&y, &x)) } else { (2, -fixed.atan(&x, &y)) };
    if re.sign().is_lt() {
        (eighths, angle) = (4 - eighths, -angle);
    }
    if eighths > 0 {
        angle += fixed.entry(Function::Atan, 256, eighths);
    }
    let twice_size = fixed.ln(x.square() + &y * &y, 2 * scale);
    let finish = |value: &Integer, shift: i32| {
        let (mid, rounding) = Mid::from_scaled(precision, value, shift - bits as i32);
        (mid, rounding + Mag::up(ERROR_UNITS, -i64::from(bits)))
    };
    Some([finish(&twice_size, -1), finish(&if im.sign().is_lt() { -angle } else { angle }, 0)])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Points near 1 leave no rounding of the result to hide an error of the series behind.
    #[test]
    fn the_error_bound_holds_in_every_table_and_octant() {
        for (precision, step) in
            [(2, 1), (24, 1), (127, 1), (504, 3), (505, 3), (1528, 7), (4088, 23)]
        {
            for k in (0i32..520).step_by(step) {
                let small = Float::with_val(precision, k).sqrt() * k / 5_000_000u32;
                let turn = Float::with_val(precision, k) / 81u32;
                let points = [
                    (small.clone() + 1u32, small),
                    (turn.clone().cos() << (40 * k - 9000), turn.sin() << (40 * k - 9000)),
                ];
                for (x, y) in points {
                    let fine = |x: &Float| Float::with_val(precision + 80, x);
                    let exact = [fine(&x).hypot(&y).ln(), fine(&y).atan2(&x)];
                    let [re, im] = [&x, &y].map(|part| Mid::from_float(precision, part).0);
                    for ((mid, error), exact) in
                        complex_ln(&re, &im, precision).unwrap().into_iter().zip(exact)
                    {
                        assert!(
                            error.to_float() <= (exact.clone().abs() + 0.04) >> precision << 1u32
                        );
                        assert!(
                            (exact - &*mid.float()).abs() <= error.to_float(),
                            "{x} + {y}i at {precision} bits"
                        );
                    }
                }
            }
        }
        assert!(complex_ln(&Mid::from_int(9, 1).0, &Mid::zero(9), 4089).is_none());
    }
}
