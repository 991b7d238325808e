//! Shortens a linear form by the addition theorems of the logarithm and the arctangent.

use arcangle_algebra::{FieldElement, Monomial};
use itertools::Itertools;
use rug::Rational;

use crate::tasks::explain::exact::direction::{COUNT_PRECISION, Direction, half_turns};
use crate::tasks::explain::exact::field::{power, quotient, rational_content};
use crate::tasks::explain::exact::linear::{Atom, Function, Linear, Multiple};

/// A form with more terms or more bits than these will not be short, and is left as it is.
const MAX_TERMS: usize = 12;
const MAX_BITS: u32 = 256;

/// A term joins another if its coefficient is at most this many times that one's.
const MAX_MULTIPLIER: i32 = 12;

/// Terms are joined if the form is at most this many times too long.
const HOPELESS: usize = 3;

/// Down to this length, any join that seems to shorten a form is made at once.
const SHORT_BYTES: usize = 90;

/// About the bytes that a root takes in a formula, and a call with its signs.
const ROOT_BYTES: usize = 8;
const CALL_BYTES: usize = 8;

/// About the length of a number's formula. It takes far less time than writing that.
fn estimated_bytes(x: &FieldElement) -> usize {
    let bytes = |Monomial { coefficient, powers }: &Monomial| {
        let bits = coefficient.numer().significant_bits() + coefficient.denom().significant_bits();
        2 + bits as usize * 3 / 10 + ROOT_BYTES * powers.len().min(2)
    };
    x.monomials().iter().map(bytes).sum()
}

/// a/b, if it is a small integer.
fn small_multiplier(a: &FieldElement, b: &FieldElement) -> Option<i32> {
    let ratio = rational_content(a) / rational_content(b);
    let size = ratio.numer().to_i32().filter(|&n| ratio.is_integer() && n <= MAX_MULTIPLIER)?;
    [size, -size].into_iter().find(|&multiplier| *a == b * &multiplier.into())
}

/// function(a) + m·function(b) as one call, and for arctangents a multiple of π.
fn joined(function: Function, a: &FieldElement, b: &FieldElement, m: i32) -> Option<Linear> {
    if function == Function::Log {
        let factor = power(b, m.unsigned_abs());
        let product = if m > 0 { a * &factor } else { quotient(a, &factor)? };
        return Some(Linear::of_call(function, &product));
    }
    let Direction { x, y } = Direction::of_slope(a).turned(&Direction::of_slope(b), m);
    let angle = Linear::of_call(function, &quotient(&y, &x)?);
    // The two sides have one tangent, so they differ by a whole multiple of π.
    let sum = Linear::of_call(function, a).plus(&Linear::of_call(function, b), &m.into());
    let count = half_turns(&sum.minus(&angle).to_ball(COUNT_PRECISION))?;
    Some(angle.plus(&Atom::Pi.into(), &count.into()))
}

impl Linear {
    /// Whether it may turn out to be short.
    pub(crate) fn is_small(&self) -> bool {
        self.multiples().len() <= MAX_TERMS && self.bits() <= MAX_BITS
    }

    /// The equal forms in which two terms are joined.
    fn with_a_pair_joined(&self) -> impl Iterator<Item = Self> {
        self.multiples().iter().permutations(2).filter_map(|pair| {
            let [first, second] = pair[..] else { return None };
            let Atom::Call(function, a) = &first.atom else { return None };
            let Atom::Call(other_function, b) = &second.atom else { return None };
            if function != other_function {
                return None;
            }
            let m = small_multiplier(&second.coefficient, &first.coefficient)?;
            let old = Self::from(first.atom.clone()).plus(&second.atom.clone().into(), &m.into());
            Some(self.clone().plus(&joined(*function, a, b, m)?.minus(&old), &first.coefficient))
        })
    }

    /// The equal forms in which an angle is measured from another multiple of π/4.
    fn with_an_angle_turned(&self) -> impl Iterator<Item = Self> {
        let choices = self.multiples().iter().cartesian_product(1..4);
        choices.filter_map(|(Multiple { coefficient, atom }, m)| {
            let Atom::Call(Function::Arctan, a) = atom else { return None };
            let turned = joined(Function::Arctan, a, &1.into(), m)?;
            let new = turned.plus(&Atom::Pi.into(), &(-m, 4).into());
            Some(self.clone().plus(&new.minus(&atom.clone().into()), coefficient))
        })
    }

    /// The equal forms in which a rational angle is twice another: tan(θ/2) = a/(1 + √(1 + a²)).
    fn with_an_angle_halved(&self) -> impl Iterator<Item = Self> {
        self.multiples().iter().filter_map(|Multiple { coefficient, atom }| {
            let Atom::Call(Function::Arctan, a) = atom else { return None };
            let slope = a.as_rational()?;
            let square = slope.numer().clone().square() + slope.denom().clone().square();
            let hypotenuse = square.is_perfect_square().then(|| square.sqrt())?;
            let half = Rational::from((slope.numer(), hypotenuse + slope.denom()));
            let new = Self::of_call(Function::Arctan, &half.into()).scaled(&2.into());
            Some(self.clone().plus(&new.minus(&atom.clone().into()), coefficient))
        })
    }

    fn estimated_bytes(&self) -> usize {
        let bytes = |Multiple { coefficient, atom }: &Multiple| match atom {
            Atom::Call(_, x) => estimated_bytes(coefficient) + CALL_BYTES + estimated_bytes(x),
            Atom::One | Atom::Pi => estimated_bytes(coefficient),
        };
        self.multiples().iter().map(bytes).sum()
    }

    /// An equal form with a short formula, unless there is no hope for one of this many bytes. Its
    /// atoms need not be those of a workspace.
    pub(crate) fn collected(&self, bytes: usize) -> Self {
        let mut best = self.clone();
        if !self.is_small() || self.estimated_bytes() > HOPELESS * bytes {
            return best;
        }
        // Both loops end because a length falls. The first takes any gain, and the second the best.
        while best.estimated_bytes() > SHORT_BYTES {
            let limit = best.estimated_bytes();
            let shorter = best.with_a_pair_joined().find(|form| form.estimated_bytes() < limit);
            let Some(shorter) = shorter else { break };
            best = shorter;
        }
        let length = |form: &Self| form.terms().formula().len();
        while best.estimated_bytes() <= bytes {
            let turned = best.with_an_angle_turned().chain(best.with_an_angle_halved());
            let shortest = best.with_a_pair_joined().chain(turned).min_by_key(length);
            let Some(shorter) = shortest.filter(|form| length(form) < length(&best)) else { break };
            best = shorter;
        }
        best
    }
}
