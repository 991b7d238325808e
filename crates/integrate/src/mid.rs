//! Midpoints: MPFR numbers whose operations round to nearest and return a bound of the error.
//!
//! Up to 448 bits, the limbs are stored in the number itself. rug's floats always allocate, which
//! costs more than the arithmetic at these sizes. This is the workspace's only unsafe module.
//!
//! # Safety argument
//!
//! MPFR's custom interface lets the caller own a number's limbs, provided that no function resizes,
//! swaps or frees them. A `Mid` keeps the header fields and the limbs apart, so that it can move,
//! and builds an `mpfr_t` only for the length of one call. The interface's `mpfr_custom_init` does
//! nothing in the MPFR that is linked, so it is not called.
//!
//! - The fields are private to this module. There are always enough limbs for the precision, and
//!   together they form a valid zero or regular number: they are written only by MPFR, by a sign
//!   change, by an exponent change that is checked against the range, or from a word or rounded limbs,
//!   whose top bit is set, whose spare bit is cleared and whose exponent is checked on the way.
//! - An operand's `mpfr_t` points into a `Mid` that is borrowed for the call, and MPFR only reads it.
//! - A result's `mpfr_t` points into a new `Mid`, which nothing else refers to. It is passed only to
//!   the arithmetic and assignment functions named below, none of which reallocates.
#![allow(unsafe_code)]

use std::cmp::Ordering;
use std::ffi::{c_int, c_long};
use std::ops::Deref;
use std::ptr::NonNull;

use gmp_mpfr_sys::gmp::limb_t;
use gmp_mpfr_sys::mpfr::{self, exp_t, mpfr_t, prec_t, rnd_t};
use rug::float::{BorrowFloat, Round};
use rug::ops::AssignRound;
use rug::{Float, Integer};

use crate::mag::Mag;
use crate::short::{Short, with_limbs};
use crate::word::{WORD_BITS, WORD_RANGE, Word};

const INLINE_LIMBS: usize = (448 / limb_t::BITS) as usize;
const LIMBS_IN_64: usize = (64 / limb_t::BITS) as usize;
const WORD_LIMBS: usize = (128 / limb_t::BITS) as usize;

/// MPFR's default exponent range is ±this.
pub(crate) const MAX_EXPONENT: i64 = (1 << 30) - 1;

/// Keeps a precision within MPFR's range, and a midpoint below 32 MiB.
#[inline]
pub(crate) fn clamp_precision(precision: u32) -> u32 {
    precision.clamp(2, 1 << 28)
}

#[derive(Clone, Debug)]
enum Limbs {
    Inline([limb_t; INLINE_LIMBS]),
    Heap(Box<[limb_t]>),
}

/// A finite MPFR number.
#[derive(Clone, Debug)]
pub(crate) struct Mid {
    precision: u32,
    sign: c_int,
    exponent: exp_t,
    limbs: Limbs,
}

/// A rounded result, and a bound of its distance from the exact one.
pub(crate) type Rounded = (Mid, Mag);

type Binary = unsafe extern "C" fn(*mut mpfr_t, *const mpfr_t, *const mpfr_t, rnd_t) -> c_int;
type Scalar = unsafe extern "C" fn(*mut mpfr_t, *const mpfr_t, c_long, rnd_t) -> c_int;

impl Mid {
    #[inline]
    pub(crate) fn zero(precision: u32) -> Self {
        let precision = clamp_precision(precision);
        let count = precision.div_ceil(limb_t::BITS) as usize;
        let limbs = if count <= INLINE_LIMBS {
            Limbs::Inline([0; INLINE_LIMBS])
        } else {
            Limbs::Heap(vec![0; count].into())
        };
        let mut header =
            mpfr_t { prec: precision as prec_t, sign: 1, exp: 0, d: NonNull::dangling() };
        // SAFETY: this only stores the fields of a zero in the header. It reads no limb.
        unsafe {
            mpfr::custom_init_set(
                &mut header,
                mpfr::ZERO_KIND,
                0,
                header.prec,
                header.d.as_ptr().cast(),
            )
        };
        Self { precision, sign: header.sign, exponent: header.exp, limbs }
    }

    #[inline]
    fn limbs(&self) -> &[limb_t] {
        match &self.limbs {
            Limbs::Inline(limbs) => limbs,
            Limbs::Heap(limbs) => limbs,
        }
    }

    /// A header for reading, valid while `self` is borrowed.
    #[inline]
    fn raw(&self) -> mpfr_t {
        mpfr_t {
            prec: self.precision as prec_t,
            sign: self.sign,
            exp: self.exponent,
            d: NonNull::from(self.limbs()).cast(),
        }
    }

    #[inline]
    fn is_regular(&self) -> bool {
        // SAFETY: the header is valid and is only read.
        unsafe { mpfr::regular_p(&self.raw()) != 0 }
    }

    /// Lets `write` put a result rounded to nearest into a new number, and return MPFR's ternary value.
    #[inline(always)]
    fn compute(precision: u32, write: impl FnOnce(*mut mpfr_t) -> c_int) -> Rounded {
        let mut result = Self::zero(precision);
        let mut header = result.raw();
        header.d = match &mut result.limbs {
            Limbs::Inline(limbs) => NonNull::from(limbs).cast(),
            Limbs::Heap(limbs) => NonNull::from(&mut **limbs).cast(),
        };
        let is_exact = write(&mut header) == 0;
        // SAFETY: the header is valid and is only read.
        if unsafe { mpfr::inf_p(&header) != 0 || mpfr::nan_p(&header) != 0 } {
            return (result, Mag::INFINITY);
        }
        (result.sign, result.exponent) = (header.sign, header.exp);
        let error = if is_exact { Mag::ZERO } else { result.half_ulp() };
        (result, error)
    }

    /// Half a unit in the last place, or more than the smallest number if the result underflowed.
    #[inline]
    fn half_ulp(&self) -> Mag {
        let exponent = if self.is_regular() {
            self.exponent() - i64::from(self.precision) - 1
        } else {
            -MAX_EXPONENT
        };
        Mag::pow2(exponent.max(-MAX_EXPONENT))
    }

    #[inline]
    #[allow(clippy::useless_conversion, reason = "exp_t has 32 bits on some targets")]
    fn exponent(&self) -> i64 {
        self.exponent.into()
    }

    pub(crate) fn from_float(precision: u32, value: &Float) -> Rounded {
        // SAFETY: see the module's argument; rug's pointer is valid while `value` is borrowed.
        Self::compute(precision, |out| unsafe { mpfr::set(out, value.as_raw(), rnd_t::RNDN) })
    }

    /// Rounds `mantissa` · 2^`exponent`.
    pub(crate) fn from_scaled(precision: u32, mantissa: &Integer, exponent: i32) -> Rounded {
        if let Some(exact) =
            mantissa.to_i128().and_then(|n| Self::from_i128(precision, n, exponent))
        {
            return exact;
        }
        // SAFETY: see the module's argument; rug's pointer is valid while `mantissa` is borrowed.
        Self::compute(precision, |out| unsafe {
            mpfr::set_z_2exp(out, mantissa.as_raw(), exponent.into(), rnd_t::RNDN)
        })
    }

    #[inline]
    pub(crate) fn from_int(precision: u32, n: i64) -> Rounded {
        if precision == WORD_BITS {
            return (Self::from_word(Word::from_int(n.into())), Mag::ZERO);
        } else if let Some(exact) = Self::from_i128(precision, n.into(), 0) {
            return exact;
        }
        // SAFETY: see the module's argument.
        let set = |n| Self::compute(precision, |out| unsafe { mpfr::set_si(out, n, rnd_t::RNDN) });
        narrow(n).map_or_else(|| Self::round(precision, n), set)
    }

    /// The number as a word, if its precision and its exponent allow it.
    #[inline(always)]
    pub(crate) fn word(&self) -> Option<Word> {
        let Limbs::Inline(limbs) = &self.limbs else { return None };
        if self.precision > WORD_BITS || self.exponent().abs() > WORD_RANGE {
            return (self.precision <= WORD_BITS && !self.is_regular()).then(Word::default);
        }
        let count = self.precision.div_ceil(limb_t::BITS) as usize;
        let limb = |k: usize| {
            u128::from((k + count).checked_sub(WORD_LIMBS).map_or(0, |k| limbs[k]))
                << (k as u32 * limb_t::BITS)
        };
        let bits = if count == WORD_LIMBS {
            (0..WORD_LIMBS)
                .fold(0, |bits, k| bits | u128::from(limbs[k]) << (k as u32 * limb_t::BITS))
        } else {
            (0..WORD_LIMBS).fold(0, |bits, k| bits | limb(k))
        };
        Some(Word { bits, exponent: self.exponent() as i32, is_negative: self.sign < 0 })
    }

    #[inline(always)]
    pub(crate) fn from_word(word: Word) -> Self {
        if word.bits == 0 {
            return Self::zero(WORD_BITS);
        }
        assert!(i64::from(word.exponent).abs() <= MAX_EXPONENT);
        let (bits, mut limbs) = ((word.bits | 1 << 127) & !1, [0; INLINE_LIMBS]);
        (0..WORD_LIMBS).for_each(|k| limbs[k] = (bits >> (k as u32 * limb_t::BITS)) as limb_t);
        Self {
            precision: WORD_BITS,
            sign: if word.is_negative { -1 } else { 1 },
            exponent: word.exponent.into(),
            limbs: Limbs::Inline(limbs),
        }
    }

    /// The number in N limbs, if that is its precision and no product of it can leave MPFR's range.
    #[inline(always)]
    #[allow(clippy::useless_conversion, reason = "limb_t has 32 bits on some targets")]
    pub(crate) fn short<const N: usize>(&self) -> Option<Short<N>> {
        let (Limbs::Inline(limbs), true) = (&self.limbs, self.precision as usize == 64 * N - 1)
        else {
            return None;
        };
        if self.exponent().unsigned_abs() > 1 << 28 {
            return (!self.is_regular()).then_some(Short::ZERO);
        }
        let mut short =
            Short { exponent: self.exponent(), is_negative: self.sign < 0, ..Short::ZERO };
        for (k, &limb) in limbs[..N * LIMBS_IN_64].iter().enumerate() {
            short.limbs[N - 1 - k / LIMBS_IN_64] |=
                u64::from(limb) << (k as u32 * limb_t::BITS % 64);
        }
        Some(short)
    }

    #[inline(always)]
    pub(crate) fn from_short<const N: usize>(value: Short<N>) -> Rounded {
        let ((value, errors), precision) = (value.rounded(), 64 * N as u32 - 1);
        let [rounding, earlier] = errors.map(|error| error.map_or(Mag::ZERO, Mag::pow2));
        let error = rounding + earlier;
        if value.limbs[0] == 0 {
            return (Self::zero(precision), error);
        }
        assert!(value.exponent.abs() <= MAX_EXPONENT && value.limbs[0] >> 63 == 1);
        let mut limbs = [0; INLINE_LIMBS];
        for (k, limb) in limbs[..N * LIMBS_IN_64].iter_mut().enumerate() {
            let part = k as u32 * limb_t::BITS % 64;
            *limb = (value.limbs[N - 1 - k / LIMBS_IN_64] >> part) as limb_t;
        }
        limbs[0] &= !1;
        let (sign, exponent) = (if value.is_negative { -1 } else { 1 }, value.exponent as exp_t);
        (Self { precision, sign, exponent, limbs: Limbs::Inline(limbs) }, error)
    }

    /// The number `n`·2^`exponent`, if the precision is that of 2 to 7 limbs.
    #[inline]
    fn from_i128(precision: u32, n: i128, exponent: i32) -> Option<Rounded> {
        let word = Word::from_int(n);
        let word = Word { exponent: word.exponent.checked_add(exponent)?, ..word };
        let count = with_limbs!(precision, N => Some(N * LIMBS_IN_64))?;
        let mut mid = Self::zero(precision);
        if let (Limbs::Inline(limbs), true) = (&mut mid.limbs, n != 0) {
            // Of 128 bits, only 2¹²⁷ fits an `i128`, so the last bit is clear.
            for (k, limb) in limbs[count - WORD_LIMBS..count].iter_mut().enumerate() {
                *limb = (word.bits >> (k as u32 * limb_t::BITS)) as limb_t;
            }
            (mid.sign, mid.exponent) = (if n < 0 { -1 } else { 1 }, word.exponent.into());
        }
        (i64::from(word.exponent).abs() <= MAX_EXPONENT).then_some((mid, Mag::ZERO))
    }

    /// Rounds any value that rug can assign to a float.
    pub(crate) fn round<T>(precision: u32, value: T) -> Rounded
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let (x, direction) =
            Float::with_val_round(clamp_precision(precision), value, Round::Nearest);
        let (mid, overflow) = Self::from_float(precision, &x);
        let error = if direction.is_eq() { overflow } else { overflow.max(mid.half_ulp()) };
        (mid, error)
    }

    #[inline]
    pub(crate) fn float(&self) -> impl Deref<Target = Float> {
        // SAFETY: the number is valid, and the result borrows `self`, so it neither moves nor changes.
        unsafe { BorrowFloat::from_raw(self.raw()) }
    }

    #[inline]
    pub(crate) fn precision(&self) -> u32 {
        self.precision
    }

    #[inline]
    pub(crate) fn sign(&self) -> Ordering {
        if self.is_regular() { self.sign.cmp(&0) } else { Ordering::Equal }
    }

    /// The leading 32 bits m and an exponent e, with m · 2ᵉ ≤ |self| < (m + 1) · 2ᵉ.
    #[inline]
    fn leading_bits(&self) -> Option<(u32, i64)> {
        let top = self.limbs()[((self.precision - 1) / limb_t::BITS) as usize];
        self.is_regular().then(|| ((top >> (limb_t::BITS - 32)) as u32, self.exponent() - 32))
    }

    #[inline]
    pub(crate) fn upper(&self) -> Mag {
        self.leading_bits().map_or(Mag::ZERO, |(m, e)| Mag::carried(u64::from(m) + 1, e + 32))
    }

    #[inline]
    pub(crate) fn lower(&self) -> Mag {
        self.leading_bits().map_or(Mag::ZERO, |(m, e)| Mag::carried(m.into(), e + 32))
    }

    #[inline]
    pub(crate) fn neg(self) -> Self {
        Self { sign: -self.sign, ..self }
    }

    #[inline]
    pub(crate) fn abs(self) -> Self {
        Self { sign: 1, ..self }
    }

    #[inline(always)]
    fn binary(&self, other: &Self, op: Binary) -> Rounded {
        // SAFETY: see the module's argument.
        Self::compute(self.precision.max(other.precision), |out| unsafe {
            op(out, &self.raw(), &other.raw(), rnd_t::RNDN)
        })
    }

    #[inline(always)]
    pub(crate) fn mpfr_sum(&self, other: &Self, subtracts: bool) -> Rounded {
        self.binary(other, if subtracts { mpfr::sub } else { mpfr::add })
    }

    #[inline(always)]
    pub(crate) fn mpfr_product(&self, other: &Self) -> Rounded {
        self.binary(other, mpfr::mul)
    }

    #[inline(always)]
    pub(crate) fn div(&self, other: &Self) -> Rounded {
        self.binary(other, mpfr::div)
    }

    pub(crate) fn sqrt(&self) -> Rounded {
        // SAFETY: see the module's argument.
        Self::compute(self.precision, |out| unsafe { mpfr::sqrt(out, &self.raw(), rnd_t::RNDN) })
    }

    #[inline(always)]
    fn scalar(&self, n: c_long, op: Scalar) -> Rounded {
        // SAFETY: see the module's argument.
        Self::compute(self.precision, |out| unsafe { op(out, &self.raw(), n, rnd_t::RNDN) })
    }

    pub(crate) fn mul_int(&self, n: i64) -> Rounded {
        narrow(n).map_or_else(|| self.mul(&Self::round(64, n).0), |n| self.scalar(n, mpfr::mul_si))
    }

    pub(crate) fn div_int(&self, n: i64) -> Rounded {
        narrow(n).map_or_else(|| self.div(&Self::round(64, n).0), |n| self.scalar(n, mpfr::div_si))
    }

    #[inline]
    pub(crate) fn shift(&self, bits: i32) -> Rounded {
        if self.is_regular() && (self.exponent() + i64::from(bits)).abs() <= MAX_EXPONENT {
            return (
                Self { exponent: self.exponent + exp_t::from(bits), ..self.clone() },
                Mag::ZERO,
            );
        }
        self.scalar(bits.into(), mpfr::mul_2si)
    }
}

/// The integer as a C `long`, which has 32 bits on some targets.
#[inline]
#[allow(clippy::useless_conversion, reason = "the width of c_long depends on the target")]
fn narrow(n: i64) -> Option<c_long> {
    n.try_into().ok()
}
