//! The tests of a map's cases, and the part of [0, 1] that each case takes.

use std::collections::{BTreeMap, BTreeSet};

use arcangle_algebra::{FieldElement, FieldFunction};

use crate::base::error::{Error, quoted};
use crate::base::limits::Limit;
use crate::base::side::Side;
use crate::read::lists::{split_outside_brackets, unbracketed};
use crate::read::map::dialect::{ALWAYS, arguments, split_at_sign, split_at_signs};
use crate::read::map::piece::describe;
use crate::read::map::scope::Scope;

/// The signs of comparison, each before any that it starts with, and then those of membership.
#[rustfmt::skip]
pub(super) const RELATIONS: [&str; 21] = [
    "<=", "≤", "⩽", "≦", r"\leqslant", r"\leq", r"\le", ">=", "≥", "⩾", "≧", r"\geqslant", r"\geq",
    r"\ge", "<", r"\lt", ">", r"\gt", "∈", r"\in", "in",
];

const MEMBERSHIPS: [&str; 3] = ["∈", r"\in", "in"];

const CONJUNCTIONS: [&str; 6] = ["&&", "&", "and", "∧", r"\land", r"\wedge"];

/// One end of the interval on which a test holds.
#[derive(Clone)]
struct Bound {
    value: FieldElement,
    is_strict: bool,
}

/// The values of z between two bounds, of which either may be missing.
#[derive(Default)]
pub(super) struct Test {
    bounds: [Option<Bound>; 2],
}

fn unreadable(test: &str) -> Error {
    let test = quoted(test.trim());
    Error::parse(format!("{test} is not a range of z, as `0 <= z <= 1/2` and `z < 1/2` are"))
}

impl Test {
    pub(super) fn read(text: &str, scope: &mut Scope<'_>) -> Result<Self, Error> {
        let mut test = Self::default();
        if !text.is_empty() && !ALWAYS.contains(&text.trim()) {
            test.add(text, 0, scope)?;
        }
        Ok(test)
    }

    /// Adds a bound, of which each side has only one.
    fn bound(&mut self, side: Side, bound: Bound, text: &str) -> Result<(), Error> {
        if bound.value.sign().is_lt() || bound.value > 1.into() {
            let value = describe(&bound.value);
            return Err(Error::invalid(format!(
                "z runs from 0 to 1, but a range ends at {value}; scale the map's variable"
            )));
        }
        self.bounds[side.offset()].replace(bound).map_or(Ok(()), |_| Err(unreadable(text)))
    }

    /// Adds an interval such as `[0, 1/2)`.
    fn add_interval(&mut self, text: &str, scope: &mut Scope<'_>) -> Result<(), Error> {
        let interval = text.replace(r"\left", "").replace(r"\right", "");
        let interval = interval.trim();
        let [low, high] = split_outside_brackets(unbracketed(interval), |c| c == ',')[..] else {
            return Err(unreadable(text));
        };
        let strictness = [interval.starts_with('('), interval.ends_with(')')];
        for (side, end) in Side::BOTH.into_iter().zip([low, high]) {
            let value = scope.value(end)?.to_constant().ok_or_else(|| unreadable(text))?;
            self.bound(side, Bound { value, is_strict: strictness[side] }, text)?;
        }
        Ok(())
    }

    /// Adds a comparison between two sides that are linear in z.
    fn add_comparison(
        &mut self,
        [left, right]: [&str; 2],
        sign: &str,
        text: &str,
        scope: &mut Scope<'_>,
    ) -> Result<(), Error> {
        let is_less = sign.starts_with(['<', '≤', '⩽', '≦']) || sign.starts_with(r"\l");
        let is_strict = ["<", ">", r"\lt", r"\gt"].contains(&sign);
        let left = scope.value(left)?;
        let right = scope.value(right)?;
        let sides = left.as_function().zip(right.as_function());
        let (left, right) = sides.ok_or_else(|| unreadable(text))?;
        let difference = scope.evaluator.expander.add(left, &-right.clone())?;
        let line = difference.numerator();
        if line.degree() != 1 || !difference.denominator().is_constant() {
            return Err(unreadable(text));
        }
        let value = -(&line.coeff(0) * &line.coeff(1).recip()?);
        let side = if is_less == line.coeff(1).sign().is_gt() { Side::Right } else { Side::Left };
        self.bound(side, Bound { value, is_strict }, text)
    }

    /// Adds a conjunction, a chain of comparisons, or an interval. The limit on the depth ends the
    /// recursion.
    fn add(&mut self, text: &str, depth: usize, scope: &mut Scope<'_>) -> Result<(), Error> {
        scope.evaluator.expander.limits.check(Limit::Nesting, depth, "the depth of brackets")?;
        let parts = arguments(text, "And").unwrap_or_else(|| split_at_signs(text, &CONJUNCTIONS));
        if parts.len() > 1 {
            return parts.into_iter().try_for_each(|part| self.add(part, depth + 1, scope));
        }
        let Some((mut left, mut sign, mut rest)) = split_at_sign(text, &RELATIONS) else {
            return match arguments(text, "").as_deref() {
                Some([inside]) => self.add(inside, depth + 1, scope),
                _ => self.add_interval(text, scope),
            };
        };
        if MEMBERSHIPS.contains(&sign) {
            let is_variable = scope.value(left)?.as_function() == Some(&FieldFunction::variable());
            return if is_variable {
                self.add_interval(rest, scope)
            } else {
                Err(unreadable(text))
            };
        }
        let comparisons = &RELATIONS[..RELATIONS.len() - MEMBERSHIPS.len()];
        // Each round takes a sign from the rest.
        while let Some((middle, next_sign, after)) = split_at_sign(rest, comparisons) {
            self.add_comparison([left, middle], sign, text, scope)?;
            left = middle;
            sign = next_sign;
            rest = after;
        }
        self.add_comparison([left, rest], sign, text, scope)
    }

    /// Its end on one side, within [0, 1].
    fn end(&self, side: Side) -> FieldElement {
        self.bounds[side].as_ref().map_or((side.offset() as i32).into(), |x| x.value.clone())
    }

    fn holds_at(&self, z: &FieldElement) -> bool {
        let is_excluded = self.bounds.iter().flatten().any(|x| x.is_strict && x.value == *z);
        !is_excluded && self.end(Side::Left) <= *z && *z <= self.end(Side::Right)
    }
}

/// Who has an end of [0, 1].
#[derive(Clone, Copy)]
enum Owner {
    /// The case that also has the interval beside it.
    Piece,
    /// This case, which has only the point.
    Point(usize),
}

/// What the cases so far have left of [0, 1].
pub(super) struct Ranges {
    /// The end of each interval, by its start.
    free: BTreeMap<FieldElement, FieldElement>,
    /// The inner breakpoints at which no test has held yet.
    open_points: BTreeSet<FieldElement>,
    owners: [Option<Owner>; 2],
    /// Whether a case has taken all that was left.
    has_default: bool,
}

impl Ranges {
    pub(super) fn new() -> Self {
        Self {
            free: [(0.into(), 1.into())].into(),
            open_points: BTreeSet::new(),
            owners: [None; 2],
            has_default: false,
        }
    }

    /// Gives a case the open points at which its test holds. Each must be an end of one of its intervals.
    fn close_points(&mut self, test: &Test, taken: &[[FieldElement; 2]]) -> Result<(), Error> {
        let mut ends = Vec::from_iter(taken.iter().flatten());
        ends.sort();
        let within = self.open_points.range(test.end(Side::Left)..=test.end(Side::Right));
        for z in Vec::from_iter(within.filter(|z| test.holds_at(z)).cloned()) {
            if ends.binary_search(&&z).is_err() {
                return Err(Error::invalid(format!(
                    "it gives r a value at z = {} alone; include that point in a piece beside it",
                    describe(&z)
                )));
            }
            self.open_points.remove(&z);
        }
        Ok(())
    }

    /// The intervals that a case takes, given its index.
    pub(super) fn take(
        &mut self,
        case: usize,
        test: &Test,
        may_overlap: bool,
    ) -> Result<Vec<[FieldElement; 2]>, Error> {
        if self.has_default {
            return Err(Error::invalid("it follows a piece that takes all that is left"));
        }
        self.has_default = test.bounds.iter().all(Option::is_none);
        let [low, high] = Side::BOTH.map(|side| test.end(side));
        let range = || format!("the range from {} to {}", describe(&low), describe(&high));
        let is_inner_point = low == high && !low.is_zero() && low != 1.into();
        if low > high || is_inner_point {
            return Err(Error::invalid(format!("{} has no length", range())));
        }
        let met = self.free.range(..high.clone()).rev().take_while(|(_, end)| **end > low);
        let met: Vec<_> = met.map(|(start, end)| [start.clone(), end.clone()]).collect();
        let mut taken = Vec::new();
        for [start, end] in met.into_iter().filter(|_| low < high) {
            self.free.remove(&start);
            if start < low {
                self.free.insert(start.clone(), low.clone());
                self.open_points.insert(low.clone());
            }
            if high < end {
                self.free.insert(high.clone(), end.clone());
                self.open_points.insert(high.clone());
            }
            taken.push([start.max(low.clone()), end.min(high.clone())]);
        }
        let has_both_bounds = test.bounds.iter().all(Option::is_some) && low < high;
        if has_both_bounds && !may_overlap && taken != [[low.clone(), high.clone()]] {
            return Err(Error::invalid(format!("{} overlaps that of an earlier piece", range())));
        }
        let mut has_end = false;
        for side in Side::BOTH {
            let z = FieldElement::from(side.offset() as i32);
            if self.owners[side].is_none() && test.holds_at(&z) {
                let has_piece = taken.iter().any(|range| range[side] == z);
                let owner = if has_piece { Owner::Piece } else { Owner::Point(case) };
                self.owners[side.offset()] = Some(owner);
                has_end = true;
            }
        }
        // A last case may only give the value outside [0, 1].

        if taken.is_empty() && !has_end && low < high && !self.has_default {
            return Err(Error::invalid(format!("earlier pieces take all of {}", range())));
        }
        self.close_points(test, &taken)?;
        Ok(taken)
    }

    /// Fails if an interval is left. For each end of [0, 1], it gives the case that has only that point.
    pub(super) fn finish(self) -> Result<[Option<usize>; 2], Error> {
        if let Some((start, end)) = self.free.first_key_value() {
            let [start, end] = [start, end].map(describe);
            return Err(Error::invalid(format!("no piece covers z from {start} to {end}")));
        }
        Ok(self.owners.map(|owner| if let Some(Owner::Point(i)) = owner { Some(i) } else { None }))
    }
}
