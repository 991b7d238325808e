//! The complex logarithm in fixed point, for precisions at which MPFR's overhead dominates.
//!
//! Both parts come down to a tabulated value plus u ± u³/3 + u⁵/5 ± … with |u| ≤ 2⁻⁹:
//!
//! - ln n = ln(k/256) + 2·atanh((256n − k)/(256n + k)) for n in [1, 2),
//! - atan(y/x) = atan(k/256) + atan((256y − kx)/(256x + ky)) for 0 ≤ y ≤ x,
//!
//! with k the integer nearest to 256n or 256y/x. Each table entry is filled on its first use.
//! Errors below are counted in units of 2^−F, the last fractional bit.

use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use rug::{Assign, Complete, Integer};

use crate::Ball;
use crate::mag::Mag;
use crate::mid::{Mid, Rounded};
use crate::word::{WORD_BITS, Word};

/// Each table serves up to this many fractional bits, and holds 64 more.
const TABLE_BITS: [u32; 4] = [192, 512, 1536, 4096];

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

/// The sum of xᵏ⁻ᶠ/(2k + 1) over a range from f, for x = a/b, by binary splitting: with the result
/// [T, A, B, D], it is T/(B·D), and x to the length of the range is A/B.
fn odd_sum(a: i64, b: u64, terms: Range<u32>) -> [Integer; 4] {
    if terms.len() > 16 {
        let middle = terms.start.midpoint(terms.end);
        let ([t, a, b, d], [t2, a2, b2, d2]) =
            (odd_sum(a, b, terms.start..middle), odd_sum(a, b, middle..terms.end));
        return [t * (&b2 * &d2).complete() + t2 * (&a * &d).complete(), a * a2, b * b2, d * d2];
    }
    let (mut parts, mut below) = ([0, 1, 1, 1].map(Integer::from), Integer::from(1));
    for odd in terms.rev().map(|k| 2 * k + 1) {
        let [t, power_a, power_b, d] = &mut parts;
        below *= b;
        *t *= a * i64::from(odd);
        *t += &below;
        below *= odd;
        *power_a *= a;
        *power_b *= b;
        *d *= odd;
    }
    parts
}

/// A table's entry for k ≤ 256, within 2⁵ of its own units.
///
/// It is the entry of j, which is k without its lowest bit, plus one series at a short fraction u ≤ 1/2:
/// twice atanh((k − j)/(512 + k + j)), or atan(256(k − j)/(256² + kj)). Its terms are summed exactly until
/// the tail is below a unit, and one division drops less than another. At most nine series are added up.
fn stored(table: usize, function: Function, k: u32) -> &'static Integer {
    static TABLES: [[[OnceLock<Integer>; 257]; 2]; TABLE_BITS.len()] =
        [const { [const { [const { OnceLock::new() }; 257] }; 2] }; TABLE_BITS.len()];
    TABLES[table][function as usize][k as usize].get_or_init(|| {
        if k == 0 {
            return Integer::new();
        }
        let j = u64::from(if k == 256 { 128 } else { k & (k - 1) });
        let (step, is_log) = (u64::from(k) - j, function == Function::Log);
        let (above, below) =
            if is_log { (step, 512 + 2 * j + step) } else { (256 * step, 65_536 + (j + step) * j) };
        let [above, below] = [above, below].map(|n| n >> (above | below).trailing_zeros());
        let (bits, square) = (TABLE_BITS[table] + 64 + u32::from(is_log), (above * above) as i64);
        let terms = bits / (below * below / (above * above)).ilog2() + 1;
        let [t, _, b, d] = odd_sum(if is_log { square } else { -square }, below * below, 0..terms);
        ((t * above) << bits) / (b * d * below) + stored(table, function, j as u32)
    })
}

impl Fixed {
    /// The entry k ≤ 256 times a factor below 2⁴⁰, within 1.01 units: the stored value is within
    /// 2⁻⁵⁹ units, and the shift drops less than one.
    fn entry(&self, function: Function, k: u32, factor: i64) -> Integer {
        (stored(self.table, function, k) * factor).complete()
            >> (TABLE_BITS[self.table] + 64 - self.bits)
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
        for start in (0..terms).step_by(block as usize).rev() {
            term.assign(&sum * &powers[block as usize]);
            sum.assign(&term >> self.bits);
            // There are fewer than 512 terms, so six of them have a common denominator in a word.
            for first in (start..terms.min(start + block)).step_by(6) {
                let group = first..terms.min(start + block).min(first + 6);
                let common: i64 = group.clone().map(|k| i64::from(2 * k + 1)).product();
                term.assign(0);
                for k in group {
                    let sign = if function == Function::Atan && k % 2 == 1 { -1 } else { 1 };
                    term += &powers[(k - start) as usize] * (sign * common / i64::from(2 * k + 1));
                }
                term /= common;
                sum += &term;
            }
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

/// An entry plus the series at a ball u, whose size is at most 2⁻⁸ for a right guess of k.
///
/// For |u| ≤ 1/2, the terms from u¹⁵/15 on sum to less than |u|¹⁵/8, and the slope is below 2. Horner's
/// rule runs on the midpoint alone. Its sums are below 2 and its products below 1/2, so a step adds less
/// than 2⁻¹²⁵ to a quarter of the error so far. With the last product, it errs by less than 2⁻¹²⁴·|u|.
fn word_series(function: Function, k: u32, u: Option<&Ball>) -> Option<Ball> {
    static ENTRIES: [[OnceLock<Ball>; 257]; 2] = [const { [const { OnceLock::new() }; 257] }; 2];
    static RECIPROCALS: LazyLock<[Word; 7]> = LazyLock::new(|| {
        [13, 11, 9, 7, 5, 3, 1]
            .map(|n| Ball::from_i64(n, WORD_BITS).recip().mid.word().unwrap_or_default())
    });
    let entry = ENTRIES[function as usize].get(k as usize)?.get_or_init(|| {
        let bits = TABLE_BITS[0] as i32 + 64;
        Ball::from_rounded(
            Mid::from_scaled(WORD_BITS, stored(0, function, k), -bits),
            Mag::pow2((5 - bits).into()),
        )
    });
    let Some(u) = u else { return Some(entry.clone()) };
    let (size, x) = (u.log2_magnitude().max(-200), u.mid.word()?);
    let square = Word { is_negative: function == Function::Atan, ..x.mul(x).0 };
    let sum =
        RECIPROCALS[1..].iter().fold(RECIPROCALS[0], |sum, &c| sum.mul(square).0.add(c).0).mul(x).0;
    let rad =
        (size < 0).then(|| u.rad.shift(1) + Mag::pow2(15 * size - 3) + Mag::pow2(size - 124))?;
    let sum = Ball { mid: Mid::from_word(sum), rad };
    Some(if function == Function::Log { sum.shift(1) } else { sum } + entry)
}

/// The same two parts by the same formulas, in balls of one word, given a ball around |z|².
pub(crate) fn word_ln(re: Word, im: Word, norm: &Ball) -> Option<[Rounded; 2]> {
    let node = |ratio: f64| ((ratio * 256.0 + 0.5) as u32).min(512);
    let exponent = i32::try_from(norm.log2_magnitude() - 1).ok()?;
    let n = norm.shift(8 - exponent);
    let k = node(n.to_f64() / 256.0);
    let size = word_series(
        Function::Log,
        k.checked_sub(256)?,
        Some(&((&n - i64::from(k)) / (&n + i64::from(k)))),
    )? + word_series(Function::Log, 256, None)?
        * Ball::from_i64(exponent.into(), WORD_BITS);

    let is_steep = im.size() > re.size();
    let [x, y] = if is_steep { [im, re] } else { [re, im] };
    let (k, [x, y]) = (
        node(y.size() / x.size()),
        [x, y].map(|part| Ball::from_near((Word { is_negative: false, ..part }, 0.0), 0.0)),
    );
    let slope = Ball::from_near(
        (Word { exponent: Word::from_int(k.into()).exponent - 8, ..Word::from_int(k.into()) }, 0.0),
        0.0,
    );
    let mut angle = word_series(Function::Atan, k, Some(&((&y - &slope * &x) / (slope * y + x))))?;
    for (is_mirrored, doublings) in [(is_steep, 1), (re.is_negative, 2)] {
        if is_mirrored {
            angle = word_series(Function::Atan, 256, None)?.shift(doublings) - angle;
        }
    }
    Some(
        [size.shift(-1), if im.is_negative { -angle } else { angle }]
            .map(|part| (part.mid, part.rad)),
    )
}

#[cfg(test)]
mod tests {
    use rug::Float;

    use super::*;

    #[test]
    fn each_entry_is_within_its_bound() {
        for (table, bits) in TABLE_BITS.into_iter().enumerate() {
            for k in 0..=256 {
                let x = Float::with_val(bits + 99, k) >> 8u32;
                for (function, value) in
                    [(Function::Log, x.clone().ln_1p()), (Function::Atan, x.atan())]
                {
                    assert!(((value << (bits + 64)) - stored(table, function, k)).abs() < 1 << 5);
                }
            }
        }
    }

    #[test]
    fn a_word_series_covers_its_tail() {
        let wide = Ball::from_f64(1e-9, WORD_BITS).widened(&Ball::from_f64(1e-20, 53));
        let plain = [0.4, -0.01, 1e-5, -3e-9].map(|u| Ball::from_f64(u, WORD_BITS));
        for u in plain.into_iter().chain([wide]) {
            let fine = u.center().with_precision(300) + Ball::from_float(&u.radius(), 300);
            assert!(word_series(Function::Atan, 0, Some(&u)).unwrap().overlaps(&fine.atan()));
            assert!(
                word_series(Function::Log, 0, Some(&u))
                    .unwrap()
                    .overlaps(&((&fine + 1) / -(fine - 1)).ln())
            );
        }
    }

    /// Points near 1 leave no rounding of the result to hide an error of the series behind.
    #[test]
    fn the_error_bound_holds_in_every_table_and_octant() {
        for (precision, step) in
            [(2, 1), (24, 1), (127, 1), (184, 1), (504, 3), (505, 3), (1528, 7), (4088, 23)]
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
