//! Knots: the paper's T, with the multiplicity of the speed at each.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use arcangle_algebra::{FieldPoly, IntPoly, RealRoot};
use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;
use rug::Rational;

use crate::base::error::Error;
use crate::base::options::Method;
use crate::number::decimal::Decimal;
use crate::number::site::Site;

/// A point of the domain, exactly.
#[derive(Clone, Debug)]
pub(crate) struct Knot {
    pub(crate) value: Site,
    pub(crate) zero: Option<Arc<Zero>>,
}

/// What the zeros of the speed that come from one factor of g share.
#[derive(Debug)]
pub(crate) struct Zero {
    multiplicity: u32,
    modulus: IntPoly,
    quotient: OnceLock<Result<Vec<FieldPoly>, arcangle_algebra::Error>>,
}

impl Knot {
    /// A knot at which the speed is not known to vanish.
    pub(crate) fn plain(value: impl Into<Site>) -> Self {
        Self { value: value.into(), zero: None }
    }

    /// Knots at the roots of g.
    pub(crate) fn zeros(roots: Vec<RealRoot>) -> Vec<Self> {
        let mut shared: Vec<Arc<Zero>> = Vec::new();
        let mut knot = |root: RealRoot| {
            let (multiplicity, modulus) = (root.multiplicity(), root.value().polynomial());
            let index = shared
                .iter()
                .position(|zero| zero.modulus == modulus && zero.multiplicity == multiplicity)
                .unwrap_or_else(|| {
                    shared.push(Arc::new(Zero {
                        multiplicity,
                        modulus,
                        quotient: OnceLock::new(),
                    }));
                    shared.len() - 1
                });
            Self { value: root.into_value().into(), zero: Some(Arc::clone(&shared[index])) }
        };
        roots.into_iter().map(&mut knot).collect()
    }

    /// The paper's μᵢ.
    pub(crate) fn multiplicity(&self) -> u32 {
        self.zero.as_ref().map_or(0, |zero| zero.multiplicity)
    }

    /// The multiplicity that a radical removes here.
    pub(crate) fn order(&self, method: Method) -> u32 {
        if method == Method::Radical { self.multiplicity() } else { 0 }
    }

    /// g(t) / (t − γ)ᵐ, where γ is this knot, `gamma` encloses it and m is its multiplicity.
    ///
    /// This is the paper's Section 5. The division is exact, over K\[γ\] for the field K of g, and its remainder is
    /// checked. Only then is the ball put in.
    pub(crate) fn deflate(&self, g: &FieldPoly, gamma: &Ball) -> Result<BallPoly, Error> {
        let enclose = |p: &FieldPoly| BallPoly::from_field_poly(p, gamma.precision());
        let Some(zero) = &self.zero else { return Ok(enclose(g)) };
        let divide = || {
            let mut modulus = FieldPoly::from(zero.modulus.clone());
            // Over a field, that polynomial also has the zeros of g's conjugates.
            if g.field_degree() > 1 && modulus.degree() > 1 {
                let factor =
                    g.squarefree_factors().into_iter().find(|(_, m)| *m == zero.multiplicity);
                modulus = factor.unwrap_or_default().0;
            }
            g.divide_by_root(&modulus, zero.multiplicity)
        };
        let coeffs = zero.quotient.get_or_init(divide).as_ref().map_err(Clone::clone)?;
        Ok(BallPoly::new(coeffs.iter().map(|c| enclose(c).eval(gamma))))
    }
}

/// Merges two rising lists. Of two equal knots, a zero wins.
pub(crate) fn merge(
    a: impl IntoIterator<Item = Knot>,
    b: impl IntoIterator<Item = Knot>,
) -> Vec<Knot> {
    let pairs = a.into_iter().merge_join_by(b, |x, y| x.value.cmp(&y.value));
    pairs.map(|pair| pair.reduce(|x, y| if x.zero.is_some() { x } else { y })).collect()
}

/// The decimal with the fewest places in [low, high] that is nearest to the middle, for low < high.
pub(crate) fn short_decimal(low: &Rational, high: &Rational) -> Rational {
    let (width, middle) = (Rational::from(high - low), Rational::from(high + low) / 2u32);
    let log2_width =
        f64::from(width.numer().significant_bits()) - f64::from(width.denom().significant_bits());
    // The first grid is coarser than the interval, so it has the only candidate of any coarser one.
    let mut grid = Decimal {
        mantissa: 1.into(),
        exponent: ((log2_width + 1.0) * std::f64::consts::LOG10_2).ceil() as i32,
    };
    loop {
        let unit = grid.unit();
        let candidate = Rational::from(&middle / &unit).round() * unit;
        if *low <= candidate && candidate <= *high {
            return candidate;
        }
        grid.exponent -= 1;
    }
}

/// A knot with fewer digits is taken literally, unless it is a rounding to this many as well.
const MEANING_DIGITS: u32 = 6;

/// How some number compares with any rational.
pub(crate) type Comparison<'a> = &'a dyn Fn(&Rational) -> Ordering;

/// Whether `typed` is x, rounded to six or more digits.
pub(crate) fn rounds_to(x: Comparison<'_>, typed: &Rational) -> bool {
    let most = typed.numer().significant_bits() + typed.denom().significant_bits();
    let Some(mut decimal) = Decimal::exactly(typed, most).filter(|_| !typed.is_zero()) else {
        return false;
    };
    while decimal.mantissa.is_divisible_u(10) {
        decimal = Decimal { mantissa: decimal.mantissa / 10u32, exponent: decimal.exponent + 1 };
    }
    decimal.exponent -= MEANING_DIGITS.saturating_sub(decimal.length()) as i32;
    is_within(x, typed, &(decimal.unit() / 2u32))
}

pub(crate) fn is_within(x: Comparison<'_>, center: &Rational, radius: &Rational) -> bool {
    x(&Rational::from(center - radius)).is_ge() && x(&Rational::from(center + radius)).is_le()
}

/// A short decimal in the middle third of the gap between two distinct numbers.
pub(crate) fn between(a: &Site, b: &Site) -> Rational {
    let mut bits = 16;
    loop {
        let ((outer_low, low), (high, outer_high)) = (a.bounds(bits), b.bounds(bits));
        let third = Rational::from(&high - &low) / 3u32;
        if third > (outer_high - outer_low) / 4u32 {
            return short_decimal(&(low + &third), &(high - third));
        }
        bits *= 2;
    }
}

/// Puts a knot between any two neighbours that both need a radical, as the paper requires.
pub(crate) fn separate(knots: Vec<Knot>, method: Method) -> Vec<Knot> {
    let crowded =
        knots.iter().tuple_windows().filter(|(a, b)| a.order(method) > 0 && b.order(method) > 0);
    let separators = crowded.map(|(a, b)| Knot::plain(between(&a.value, &b.value))).collect_vec();
    merge(knots, separators)
}
