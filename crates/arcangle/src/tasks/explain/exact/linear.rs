//! Linear forms in 1, π, arctangents and logarithms of algebraic numbers.

use arcangle_algebra::FieldElement;
use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::base::parameter::Parameter;
use crate::tasks::explain::exact::field::quotient;
use crate::tasks::explain::formula::terms::{Term, Terms};

/// One of the two functions of a real primitive.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Function {
    Arctan,
    Log,
}

/// A positive number that a form has a multiple of.
#[derive(Clone, PartialEq)]
pub(crate) enum Atom {
    One,
    Pi,
    /// An arctangent of a positive number, or a logarithm of one above 1.
    Call(Function, FieldElement),
}

/// `coefficient`·`atom`.
#[derive(Clone)]
pub(crate) struct Multiple {
    pub(crate) coefficient: FieldElement,
    pub(crate) atom: Atom,
}

/// A sum of multiples of distinct atoms, none of them zero. All its numbers lie in one field.
#[derive(Clone, Default)]
pub(crate) struct Linear(Vec<Multiple>);

impl Atom {
    pub(crate) fn to_ball(&self, precision: u32) -> Ball {
        match self {
            Self::One => Ball::from_i64(1, precision),
            Self::Pi => Ball::pi(precision),
            Self::Call(Function::Arctan, x) => Ball::from_element(x, precision).atan(),
            Self::Call(Function::Log, x) => Ball::from_element(x, precision).ln(),
        }
    }

    pub(crate) fn bits(&self) -> u32 {
        if let Self::Call(_, x) = self { x.bits() } else { 0 }
    }

    fn formula(&self) -> String {
        match self {
            Self::One => "1".into(),
            Self::Pi => "pi".into(),
            Self::Call(Function::Arctan, x) => format!("atan({})", Terms::of_number(x).formula()),
            Self::Call(Function::Log, x) => format!("log({})", Terms::of_number(x).formula()),
        }
    }

    /// The place of its kind in a formula.
    fn rank(&self) -> u8 {
        match self {
            Self::One => 0,
            Self::Pi => 1,
            Self::Call(function, _) => 2 + *function as u8,
        }
    }
}

impl From<Atom> for Linear {
    fn from(atom: Atom) -> Self {
        Self(vec![Multiple { coefficient: 1.into(), atom }])
    }
}

impl From<FieldElement> for Linear {
    fn from(x: FieldElement) -> Self {
        Self::from(Atom::One).scaled(&x)
    }
}

impl Linear {
    /// `None` for an infinity.
    pub(crate) fn of_parameter(t: &Parameter) -> Option<Self> {
        let algebraic = Self::from(t.algebraic.clone());
        (t.infinity == 0).then(|| algebraic.plus(&Atom::Pi.into(), &t.pi.clone().into()))
    }

    /// A function at any number of its domain, as a multiple of an atom.
    pub(crate) fn of_call(function: Function, x: &FieldElement) -> Self {
        let neutral = FieldElement::from(if function == Function::Log { 1 } else { 0 });
        let sign = x.cmp(&neutral);
        let argument = match function {
            _ if sign.is_ge() => x.clone(),
            Function::Arctan => -x.clone(),
            Function::Log => x.recip().unwrap_or_default(),
        };
        Self::from(Atom::Call(function, argument)).scaled(&(sign as i32).into())
    }

    pub(crate) fn multiples(&self) -> &[Multiple] {
        &self.0
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The bits of its longest number.
    pub(crate) fn bits(&self) -> u32 {
        self.0.iter().map(|x| x.coefficient.bits().max(x.atom.bits())).max().unwrap_or(0)
    }

    /// self + `factor`·`other`.
    pub(crate) fn plus(mut self, other: &Self, factor: &FieldElement) -> Self {
        for Multiple { coefficient, atom } in &other.0 {
            let coefficient = coefficient * factor;
            match self.0.iter_mut().find(|known| known.atom == *atom) {
                Some(known) => known.coefficient = &known.coefficient + &coefficient,
                None => self.0.push(Multiple { coefficient, atom: atom.clone() }),
            }
        }
        self.0.retain(|multiple| !multiple.coefficient.is_zero());
        self
    }

    pub(crate) fn minus(self, other: &Self) -> Self {
        self.plus(other, &(-1).into())
    }

    pub(crate) fn scaled(&self, factor: &FieldElement) -> Self {
        Self::default().plus(self, factor)
    }

    /// self/`other`, if their coefficients are in proportion.
    pub(crate) fn over(&self, other: &Self) -> Option<FieldElement> {
        let first = other.0.first().filter(|_| self.0.len() == other.0.len())?;
        let own = self.0.iter().find(|multiple| multiple.atom == first.atom)?;
        let cross = self.scaled(&first.coefficient).minus(&other.scaled(&own.coefficient));
        cross.is_zero().then(|| quotient(&own.coefficient, &first.coefficient))?
    }

    pub(crate) fn to_ball(&self, precision: u32) -> Ball {
        self.0.iter().fold(Ball::from_i64(0, precision), |sum, Multiple { coefficient, atom }| {
            sum + Ball::from_element(coefficient, precision) * atom.to_ball(precision)
        })
    }

    pub(crate) fn terms(&self) -> Terms {
        let terms_of = |Multiple { coefficient, atom }: &Multiple| -> Vec<Term> {
            let terms = Terms::of_number(coefficient);
            match atom {
                Atom::One => terms.into_iter().collect(),
                _ => vec![terms.factored().times(&atom.formula())],
            }
        };
        self.0.iter().sorted_by_key(|multiple| multiple.atom.rank()).flat_map(terms_of).collect()
    }
}
