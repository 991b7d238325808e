//! Real algebraic numbers.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use rug::{Complete, Integer, Rational};

use crate::IntPoly;
use crate::dyadic::{Interval, cmp_rational, value_at};
use crate::refine::Bracket;
use crate::small::Small;

/// A real algebraic number: a rational, or an irrational root of a polynomial in an interval.
///
/// Comparisons and signs are exact. [`RootFinder`](crate::RootFinder) makes the irrational ones.
///
/// ```
/// use arcangle_algebra::{IntPoly, RootFinder};
///
/// let root_two = RootFinder::new().roots(&IntPoly::new([-2, 0, 1]))?[1].value().clone();
/// let again = RootFinder::new().roots(&IntPoly::new([-4, 0, 0, 0, 1]))?[1].value().clone();
/// assert_eq!(root_two, again);
/// assert!(root_two.sign_of(&IntPoly::new([-3, 0, 0, 1])).is_lt()); // 2√2 < 3
/// # Ok::<(), arcangle_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RealAlgebraic(Repr);

#[derive(Clone, Debug)]
enum Repr {
    Rational(Rational),
    Irrational(Arc<IntPoly>, Bracket),
}

impl RealAlgebraic {
    /// The one root of a squarefree polynomial in an interval at whose ends it is not zero.
    ///
    /// A rational root is a multiple of 1/lc(p), and an interval narrower than that holds at most
    /// one such multiple. So one test decides rationality, and no integer is factored.
    pub(crate) fn isolated(p: Arc<IntPoly>, interval: Interval) -> Self {
        if let [constant, slope] = p.coeffs() {
            return (-Rational::from((constant, slope))).into();
        }
        let lead = p.leading().as_abs();
        let mut bracket = Bracket::new(interval);
        // The 8 spare bits leave most intervals without a candidate at all.
        if let Some(root) = bracket.narrow(&p, -i64::from(lead.significant_bits()) - 8) {
            return root.into();
        }
        let Interval { low, high, scale } = &bracket.interval;
        let [below, multiple] = [low, high].map(|end| (end * &(&*lead).into()) >> *scale);
        if below < multiple {
            let candidate = Rational::from((Integer::from(multiple), &*lead));
            if p.sign_at(&candidate).is_eq() {
                return candidate.into();
            }
        }
        Self(Repr::Irrational(p, bracket))
    }

    /// The number as a rational. `None` proves that it is irrational.
    pub fn as_rational(&self) -> Option<&Rational> {
        match &self.0 {
            Repr::Rational(x) => Some(x),
            Repr::Irrational(..) => None,
        }
    }

    /// A squarefree polynomial that vanishes here and nowhere else within [`bounds`](Self::bounds).
    /// It need not be the minimal one.
    pub fn polynomial(&self) -> IntPoly {
        match &self.0 {
            Repr::Rational(x) => IntPoly::with_root(x),
            Repr::Irrational(p, _) => IntPoly::clone(p),
        }
    }

    /// The current enclosure. Its ends are equal for a rational, and strict bounds otherwise.
    pub fn bounds(&self) -> (Rational, Rational) {
        match &self.0 {
            Repr::Rational(x) => (x.clone(), x.clone()),
            Repr::Irrational(_, bracket) => bracket.interval.bounds(),
        }
    }

    /// The same number, with bounds that differ by at most 2^−bits of its size.
    ///
    /// Convergence is quadratic, so the cost is a few evaluations at the final precision.
    pub fn refined(&self, bits: u32) -> Self {
        let mut number = self.clone();
        if let Repr::Irrational(p, bracket) = &mut number.0 {
            loop {
                let Interval { low, high, scale } = &bracket.interval;
                let size = low.bits().min(high.bits()) as i64 - 1 - *scale as i64;
                let away_from_zero = low.sign() == high.sign();
                let twice_as_fine = -2 * (*scale as i64) - 1;
                bracket
                    .narrow(p, if away_from_zero { size - i64::from(bits) } else { twice_as_fine });
                if away_from_zero {
                    break;
                }
            }
        }
        number
    }

    /// An `f64` within two units in the last place, unless the number is out of range.
    pub fn to_f64(&self) -> f64 {
        self.refined(60).bounds().0.to_f64()
    }

    /// The exact comparison with a rational.
    pub fn cmp_rational(&self, x: &Rational) -> Ordering {
        match &self.0 {
            Repr::Rational(own) => own.cmp(x),
            Repr::Irrational(p, Bracket { interval: Interval { low, high, scale }, .. }) => {
                match () {
                    () if cmp_rational(low, *scale, x).is_ge() => Ordering::Greater,
                    () if cmp_rational(high, *scale, x).is_le() => Ordering::Less,
                    () if p.sign_at(x) == value_at(p, low, *scale, 0).sign() => Ordering::Greater,
                    () => Ordering::Less,
                }
            }
        }
    }

    /// Whether `q` vanishes here.
    pub fn is_root_of(&self, q: &IntPoly) -> bool {
        if matches!(&self.0, Repr::Irrational(p, _) if **p == *q) {
            return true;
        }
        // The gcd has at most one root in the bounds, a simple one, so its signs decide.
        let (common, (low, high)) = (self.polynomial().gcd(q), self.bounds());
        common.sign_at(&low).is_eq() || common.sign_at(&low) != common.sign_at(&high)
    }

    /// The exact sign of `q` at this number.
    pub fn sign_of(&self, q: &IntPoly) -> Ordering {
        if self.is_root_of(q) {
            return Ordering::Equal;
        }
        let slope_bound =
            IntPoly::new(q.derivative().coeffs().iter().map(|c| c.abs_ref().complete()));
        let (mut number, mut bits) = (self.clone(), 32);
        loop {
            // By the mean value theorem, |q(x) − q(low)| ≤ (high − low) · Σ k|qₖ| max(|low|, |high|)ᵏ⁻¹.
            let (low, high) = number.bounds();
            let value = q.eval(&low);
            let reach = Rational::from(low.abs_ref()).max(high.abs_ref().into());
            if *value.as_abs() > slope_bound.eval(&reach) * (high - low) {
                return value.cmp0();
            }
            bits *= 2;
            number = number.refined(bits);
        }
    }
}

impl From<Rational> for RealAlgebraic {
    fn from(x: Rational) -> Self {
        Self(Repr::Rational(x))
    }
}

/// Compares two intervals that do not overlap.
fn cmp_disjoint(a: &Interval, b: &Interval) -> Option<Ordering> {
    let at_most = |x: &Small, x_scale: usize, y: &Small, y_scale: usize| {
        let shared = x_scale.min(y_scale);
        x << (y_scale - shared) <= y << (x_scale - shared)
    };
    if at_most(&a.high, a.scale, &b.low, b.scale) {
        Some(Ordering::Less)
    } else {
        at_most(&b.high, b.scale, &a.low, a.scale).then_some(Ordering::Greater)
    }
}

impl Ord for RealAlgebraic {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (_, Repr::Rational(x)) => self.cmp_rational(x),
            (Repr::Rational(x), _) => other.cmp_rational(x).reverse(),
            (Repr::Irrational(p, a), Repr::Irrational(q, b)) => {
                if let Some(order) = cmp_disjoint(&a.interval, &b.interval) {
                    return order;
                }
                // `other` is the only root of q in its interval.
                let (low, high) = b.interval.bounds();
                if self.cmp_rational(&low).is_gt()
                    && self.cmp_rational(&high).is_lt()
                    && self.is_root_of(q)
                {
                    return Ordering::Equal;
                }
                let (mut a, mut b) = (a.clone(), b.clone());
                loop {
                    let log_width = -2 * a.interval.scale.min(b.interval.scale) as i64 - 1;
                    a.narrow(p, log_width);
                    b.narrow(q, log_width);
                    if let Some(order) = cmp_disjoint(&a.interval, &b.interval) {
                        return order;
                    }
                }
            }
        }
    }
}

impl PartialOrd for RealAlgebraic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for RealAlgebraic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for RealAlgebraic {}

impl fmt::Display for RealAlgebraic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.0, self.bounds()) {
            (Repr::Rational(x), _) => x.fmt(f),
            (Repr::Irrational(p, _), (low, high)) => {
                write!(f, "the root of {p} in ({low}, {high})")
            }
        }
    }
}
