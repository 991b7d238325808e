//! A field with the logarithms and arctangents met so far, so that a new one is written by them.
//!
//! Floating point proposes a relation with small whole multipliers. It is accepted only if the
//! product of the arguments is exactly 1, or that of the directions exactly real. A relation that is
//! missed leaves a longer formula, never a wrong one.

use std::f64::consts::PI;

use arcangle_algebra::FieldElement;
use itertools::Itertools;
use rug::Rational;

use crate::tasks::explain::exact::direction::{COUNT_PRECISION, Direction, half_turns};
use crate::tasks::explain::exact::field::{Field, power};
use crate::tasks::explain::exact::linear::{Atom, Function, Linear, Multiple};
use crate::tasks::explain::radicals::prime_powers;

/// The multipliers that are tried for relations with 0, 1, 2 and 3 known atoms.
const MULTIPLIERS: [&[i32]; 4] = [&[1], &[1, -1, 2, -2, 3, -3, 4, -4], &[1, -1, 2, -2], &[1, -1]];

/// A relation is sought among this many of the latest atoms of a kind.
const RECENT: usize = 12;

/// A sum of angles is recognized as a multiple of π over this.
const TURN_DIVISOR: i32 = 120;

/// A relation is proposed if it holds within this, and this many proposals are tried for one atom.
const TOLERANCE: f64 = 1e-11;
const TRIALS: usize = 4;

/// No relation is sought for an argument whose bits, times the degree of its field, are more.
const MAX_ARGUMENT_SIZE: usize = 2048;

/// The logarithm of a fraction of at most this many bits is a sum of those of its small primes.
const FACTORED_BITS: u32 = 128;

/// A function at an argument, with its rough value.
#[derive(Clone)]
struct Known {
    function: Function,
    argument: FieldElement,
    value: f64,
}

/// A term of a relation.
struct Weighted<'a> {
    known: &'a Known,
    weight: i32,
}

/// A field, and atoms in it among which no relation was found.
pub(crate) struct Workspace {
    pub(crate) field: Field,
    independent: Vec<Known>,
    /// The other atoms, each in terms of those.
    dependent: Vec<(Atom, Linear)>,
}

impl Known {
    fn atom(&self) -> Atom {
        Atom::Call(self.function, self.argument.clone())
    }
}

fn weighted_sum(terms: &[Weighted<'_>]) -> Linear {
    let add = |sum: Linear, x: &Weighted<'_>| sum.plus(&x.known.atom().into(), &x.weight.into());
    terms.iter().fold(Linear::default(), add)
}

/// The multiple of π that a sum looks like. For logarithms that can only be 0.
fn proposed_total(terms: &[Weighted<'_>]) -> Option<Rational> {
    let total: f64 = terms.iter().map(|x| x.known.value * f64::from(x.weight)).sum();
    let unit = PI / f64::from(TURN_DIVISOR);
    let count = if terms[0].known.function == Function::Log { 0.0 } else { (total / unit).round() };
    ((total - count * unit).abs() < TOLERANCE).then(|| (count as i32, TURN_DIVISOR).into())
}

/// Whether a sum is exactly this multiple of π.
fn holds(terms: &[Weighted<'_>], total: &Rational) -> bool {
    if terms[0].known.function == Function::Log {
        let product = |sign: i32| {
            let powers =
                terms.iter().map(|x| power(&x.known.argument, (sign * x.weight).max(0) as u32));
            powers.fold(FieldElement::from(1), |product, x| &product * &x)
        };
        return product(1) == product(-1);
    }
    // If n times the sum has a real direction, it is a whole multiple of π, and balls tell which.
    let n = total.denom().to_i32().unwrap_or(TURN_DIVISOR);
    let level = Direction::of_slope(&0.into());
    let direction = terms.iter().fold(level.clone(), |direction, x| {
        direction.turned(&Direction::of_slope(&x.known.argument), x.weight)
    });
    let angle = weighted_sum(terms).to_ball(COUNT_PRECISION) * i64::from(n);
    level.turned(&direction, n).y.is_zero() && half_turns(&angle).as_ref() == Some(total.numer())
}

impl Workspace {
    pub(crate) fn new(field: Field) -> Self {
        Self { field, independent: Vec::new(), dependent: Vec::new() }
    }

    /// A function at one of the field's numbers, in terms of π and the independent atoms.
    pub(crate) fn apply(&mut self, function: Function, x: &FieldElement) -> Linear {
        let mut parts = Linear::of_call(function, x);
        if function == Function::Log
            && x.bits() <= FACTORED_BITS
            && let Some(square) = (x * x).as_rational()
        {
            parts = Linear::default();
            for (n, sign) in [(square.numer(), 1), (square.denom(), -1)] {
                for (prime, count) in prime_powers(n) {
                    let logarithm = Linear::of_call(function, &prime.into());
                    parts = parts.plus(&logarithm, &(sign * count as i32, 2).into());
                }
            }
        }
        parts.multiples().iter().fold(Linear::default(), |sum, Multiple { coefficient, atom }| {
            sum.plus(&self.reduced(atom), coefficient)
        })
    }

    /// A form of any workspace as one of this.
    pub(crate) fn import(&mut self, form: &Linear) -> Option<Linear> {
        let mut imported = Linear::default();
        for Multiple { coefficient, atom } in form.multiples() {
            let own = match atom {
                Atom::Call(function, x) => {
                    let x = self.field.import(x)?;
                    self.apply(*function, &x)
                }
                _ => atom.clone().into(),
            };
            imported = imported.plus(&own, &self.field.import(coefficient)?);
        }
        Some(imported)
    }

    fn reduced(&mut self, atom: &Atom) -> Linear {
        let Atom::Call(function, argument) = atom else { return atom.clone().into() };
        if let Some((_, form)) = self.dependent.iter().find(|(known, _)| known == atom) {
            return form.clone();
        }
        let is_large = argument.bits() as usize * argument.field_degree() > MAX_ARGUMENT_SIZE;
        if is_large || self.independent.iter().any(|known| known.atom() == *atom) {
            return atom.clone().into();
        }
        let value = atom.to_ball(COUNT_PRECISION).to_f64();
        let new = Known { function: *function, argument: argument.clone(), value };
        let Some(form) = self.relation(&new) else {
            self.independent.push(new);
            return atom.clone().into();
        };
        self.dependent.push((atom.clone(), form.clone()));
        form
    }

    /// A new atom in terms of π and at most three known ones.
    fn relation(&self, new: &Known) -> Option<Linear> {
        let alike = self.independent.iter().rev().filter(|known| known.function == new.function);
        let recent = alike.take(RECENT).collect_vec();
        let mut trials = 0;
        for (count, multipliers) in MULTIPLIERS.into_iter().enumerate() {
            let own = multipliers.iter().filter(|weight| **weight > 0).map(|weight| vec![*weight]);
            let extended = |lists: Vec<Vec<i32>>, _| {
                let pairs = lists.iter().cartesian_product(multipliers);
                pairs.map(|(list, next)| [&list[..], &[*next]].concat()).collect()
            };
            let weight_lists = (0..count).fold(own.collect_vec(), extended);
            for others in recent.iter().copied().combinations(count) {
                for weights in &weight_lists {
                    let atoms = [new].into_iter().chain(others.iter().copied());
                    let terms =
                        atoms.zip(weights).map(|(known, &weight)| Weighted { known, weight });
                    let terms = terms.collect_vec();
                    let Some(total) = proposed_total(&terms) else { continue };
                    if holds(&terms, &total) {
                        let multiple = Linear::from(Atom::Pi).scaled(&total.into());
                        let rest = multiple.minus(&weighted_sum(&terms[1..]));
                        return Some(rest.scaled(&(1, weights[0]).into()));
                    }
                    trials += 1;
                    if trials == TRIALS {
                        return None;
                    }
                }
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use rug::Integer;
    use rug::ops::Pow;

    use super::*;

    fn sum_of(function: Function, terms: &[(i32, FieldElement)]) -> String {
        let mut workspace = Workspace::new(Field::new(4));
        let add = |sum: Linear, (weight, x): &(i32, FieldElement)| {
            sum.plus(&workspace.apply(function, x), &(*weight).into())
        };
        terms.iter().fold(Linear::default(), add).terms().formula()
    }

    #[test]
    fn a_relation_is_found_and_a_near_miss_is_not_accepted() {
        let machin = [(4, (1, 5).into()), (-1, (1, 239).into())];
        assert_eq!(sum_of(Function::Arctan, &machin), "pi/4");

        let tiny = FieldElement::from(Rational::from((1, Integer::from(10).pow(50))));
        let near = |n: i32| &tiny + &n.into();
        assert_eq!(sum_of(Function::Arctan, &[(1, 2.into()), (1, 3.into())]), "3*pi/4");
        assert!(sum_of(Function::Arctan, &[(1, 2.into()), (1, near(3))]).contains("atan"));
        assert_eq!(sum_of(Function::Log, &[(2, 3.into()), (-1, 9.into())]), "0");
        assert!(sum_of(Function::Log, &[(2, 3.into()), (-1, near(9))]).contains("log"));
    }
}
