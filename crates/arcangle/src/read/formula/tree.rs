//! The operations whose result is not rational, kept as they were typed.

use arcangle_integrate::Ball;
use rug::Rational;
use rug::float::Round;

use crate::read::formula::names::{Circular, OddRoot, lookup_key};
use crate::read::formula::value::Value;

/// No number in a tree may be farther from 1 than this many bits.
const MOST_BITS: i64 = 1 << 20;

/// A function of one argument that is not rational.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Circular(Circular),
    Arctan,
    Arcsin,
    Arccos,
    Log,
    Exp,
    Arsinh,
    Arcosh,
    Artanh,
    Abs,
}

/// An operation on values, which may be trees again.
#[derive(Clone, Debug)]
pub(crate) enum Tree {
    Sum(Vec<Value>),
    Product(Vec<Value>),
    Power { base: Value, exponent: Rational, odd: OddRoot },
    Call { function: Function, argument: Value },
}

/// Runs one level of a recursion over a tree, whose depth the limit `nesting` bounds.
pub(crate) fn descend<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, level)
}

/// eˣ. It rises, so it lies between its values at the ball's ends, rounded outwards.
fn exp(x: &Ball) -> Ball {
    let precision = x.precision();
    let Some((low, high)) = x.bounds().filter(|_| x.magnitude() < MOST_BITS as f64) else {
        return Ball::whole(precision);
    };
    let rounded = |end: Rational, round| {
        let (mut end, _) = rug::Float::with_val_round(precision, end, round);
        end.exp_round(round);
        Ball::from_float(&end, precision)
    };
    rounded(low, Round::Down).hull(&rounded(high, Round::Up))
}

/// xⁿ for any whole n that fits.
fn whole_power(x: &Ball, exponent: i32) -> Ball {
    let power = x.pow(exponent.unsigned_abs());
    if exponent < 0 { power.recip() } else { power }
}

/// A rational power, or the whole line where it is not proved to be real.
fn power(base: &Ball, exponent: &Rational, odd: OddRoot) -> Ball {
    let whole = Ball::whole(base.precision());
    let Some((count, order)) = exponent.numer().to_i32().zip(exponent.denom().to_u32()) else {
        return whole;
    };
    let root = match order {
        1 => base.clone(),
        _ if base.is_positive() => base.root(order),
        _ if base.is_negative() && order % 2 == 1 && odd == OddRoot::Real => {
            -base.abs().root(order)
        }
        _ => return whole,
    };
    whole_power(&root, count)
}

impl Function {
    /// The function of this name, in any dialect. Sines and cosines have a meaning of their own.
    pub(super) fn named(spelling: &str) -> Option<Self> {
        Some(match &*lookup_key(spelling)? {
            "atan" | "arctan" => Self::Arctan,
            "asin" | "arcsin" => Self::Arcsin,
            "acos" | "arccos" => Self::Arccos,
            "ln" | "log" => Self::Log,
            "exp" => Self::Exp,
            "asinh" | "arsinh" | "arcsinh" => Self::Arsinh,
            "acosh" | "arcosh" | "arccosh" => Self::Arcosh,
            "atanh" | "artanh" | "arctanh" => Self::Artanh,
            "abs" => Self::Abs,
            _ => return None,
        })
    }

    /// What a message calls it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Circular(function) => function.name(),
            Self::Arctan => "arctan",
            Self::Arcsin => "arcsin",
            Self::Arccos => "arccos",
            Self::Log => "log",
            Self::Exp => "exp",
            Self::Arsinh => "arsinh",
            Self::Arcosh => "arcosh",
            Self::Artanh => "artanh",
            Self::Abs => "abs",
        }
    }

    /// Its value, or the whole line where that is not proved to be real.
    fn enclose(self, x: &Ball) -> Ball {
        let arcsin = || (x / ((-(x.square() - 1)).sqrt() + 1)).atan().shift(1);
        match self {
            Self::Circular(Circular { cos_power, sin_power }) => {
                let tangent = x.shift(-1).tan();
                let norm = tangent.square() + 1;
                let cos = -(tangent.square() - 1) / &norm;
                let sin = tangent.shift(1) / norm;
                whole_power(&cos, cos_power) * whole_power(&sin, sin_power)
            }
            Self::Arctan => x.atan(),
            Self::Arcsin => arcsin(),
            Self::Arccos => Ball::pi(x.precision()).shift(-1) - arcsin(),
            Self::Log => x.ln(),
            Self::Exp => exp(x),
            Self::Arsinh => ((x.square() + 1).sqrt() + x).ln(),
            Self::Arcosh => ((x.square() - 1).sqrt() + x).ln(),
            Self::Artanh => ((x + 1) / -(x - 1)).ln().shift(-1),
            Self::Abs => x.abs(),
        }
    }
}

impl Tree {
    /// The values that it operates on.
    pub(crate) fn operands(&self) -> &[Value] {
        match self {
            Self::Sum(operands) | Self::Product(operands) => operands,
            Self::Power { base: operand, .. } | Self::Call { argument: operand, .. } => {
                std::slice::from_ref(operand)
            }
        }
    }

    /// A long sum stays one level deep.
    pub(super) fn sum(mut first: Value, second: Value) -> Value {
        let Some(Self::Sum(terms)) = first.tree.as_deref_mut() else {
            return Self::Sum(vec![first, second]).into();
        };
        terms.push(second);
        first
    }

    /// A long product stays one level deep.
    pub(super) fn product(mut first: Value, second: Value) -> Value {
        let Some(Self::Product(factors)) = first.tree.as_deref_mut() else {
            return Self::Product(vec![first, second]).into();
        };
        factors.push(second);
        first
    }
}

impl From<Tree> for Value {
    fn from(tree: Tree) -> Self {
        Self { tree: Some(Box::new(tree)), ..Self::rational(0) }
    }
}

impl Value {
    /// The number of values in it.
    pub(crate) fn size(&self) -> usize {
        let operands = self.tree.as_deref().map_or(&[][..], Tree::operands);
        1 + descend(|| operands.iter().map(Self::size).sum::<usize>())
    }

    /// A ball around a value that does not vary. It is the whole line for a number that is not
    /// proved to be real, or that is out of range.
    pub(crate) fn enclose(&self, precision: u32) -> Ball {
        let whole = Ball::whole(precision);
        let enclose = |operand: &Self| descend(|| operand.enclose(precision));
        let int = |n| Ball::from_i64(n, precision);
        let ball = match self.tree.as_deref() {
            None => self.to_parameter().map_or(whole.clone(), |x| x.to_ball(precision)),
            Some(Tree::Sum(terms)) => terms.iter().fold(int(0), |sum, x| sum + enclose(x)),
            Some(Tree::Product(factors)) => factors.iter().fold(int(1), |all, x| all * enclose(x)),
            Some(Tree::Power { base, exponent, odd }) => power(&enclose(base), exponent, *odd),
            Some(Tree::Call { function, argument }) => function.enclose(&enclose(argument)),
        };
        let is_zero = ball.is_exact() && ball.contains_zero();
        let is_in_range = (-MOST_BITS..MOST_BITS).contains(&ball.log2_magnitude());
        if is_zero || is_in_range { ball } else { whole }
    }
}
