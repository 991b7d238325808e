//! The logarithms and arctangents of a primitive, and how they are written.

use arcangle_algebra::{FieldElement, FieldPoly};
use arcangle_integrate::Ball;
use itertools::Itertools;
use rug::Rational;

use crate::base::parameter::sign_of;
use crate::tasks::explain::exact::field::rational_content;
use crate::tasks::explain::exact::linear::Function;
use crate::tasks::explain::formula::terms::{Term, Terms, content};
use crate::tasks::explain::plain::{grouped, sum};

/// `plain` + `rooted`·√f, for polynomials in the variable.
#[derive(Clone, PartialEq)]
pub(crate) struct Argument {
    pub(crate) plain: FieldPoly,
    pub(crate) rooted: FieldPoly,
}

/// A logarithm or an arctangent, times a polynomial in γ.
pub(crate) struct Transcendental {
    pub(crate) coefficient: FieldPoly,
    pub(crate) function: Function,
    pub(crate) argument: Argument,
}

impl From<FieldPoly> for Argument {
    fn from(plain: FieldPoly) -> Self {
        Self { plain, rooted: FieldPoly::zero() }
    }
}

impl Argument {
    /// Its product with `offset` + √f.
    pub(crate) fn times(&self, offset: &FieldPoly, f: &FieldPoly) -> Self {
        let Self { plain, rooted } = self;
        Self { plain: &(plain * offset) + &(rooted * f), rooted: &(rooted * offset) + plain }
    }

    /// p(`offset` + √f), by Horner's rule.
    pub(crate) fn substituted(p: &FieldPoly, offset: &FieldPoly, f: &FieldPoly) -> Self {
        p.coeffs().into_iter().rev().fold(FieldPoly::zero().into(), |sum: Self, c| {
            let Self { plain, rooted } = sum.times(offset, f);
            Self { plain: &plain + &c.into(), rooted }
        })
    }

    pub(crate) fn scaled(&self, factor: &FieldElement) -> Self {
        Self { plain: self.plain.scaled(factor), rooted: self.rooted.scaled(factor) }
    }

    /// The multiple with coprime integer coordinates in which this coefficient is rational.
    fn primitive_by(&self, coefficient: &FieldElement) -> Option<Self> {
        let monic = self.scaled(&coefficient.recip().ok()?);
        let coeffs = [monic.plain.coeffs(), monic.rooted.coeffs()].concat();
        Some(
            monic.scaled(
                &content(&coeffs.iter().map(rational_content).collect_vec()).recip().into(),
            ),
        )
    }

    /// The shortest multiple that is positive on the domain, where it has no zero.
    pub(crate) fn for_logarithm(&self, f: &FieldPoly, inside: &Rational) -> Option<Self> {
        let multiples = [&self.plain, &self.rooted].map(|p| self.primitive_by(&p.leading()));
        let length = |x: &Self| x.terms("t", "r").spelled_out().len();
        let shortest = multiples.into_iter().flatten().min_by_key(length)?;
        let sign = sign_of(|precision| {
            let at_inside = |p: &FieldPoly| Ball::from_element(&p.eval(&inside.into()), precision);
            at_inside(&shortest.plain) + at_inside(&shortest.rooted) * at_inside(f).sqrt()
        });
        Some(shortest.scaled(&(sign as i32).into()))
    }

    fn terms(&self, variable: &str, root: &str) -> Terms {
        let rooted = Terms::of_polynomial(&self.rooted, variable).factored().times(root);
        Terms::of_polynomial(&self.plain, variable).into_iter().chain([rooted]).collect()
    }
}

/// The sum of a function at some arguments, less its sum at others, as one factor.
fn combined(function: Function, added: &[Terms], subtracted: &[Terms]) -> String {
    let product =
        |factors: &[Terms]| factors.iter().map(|factor| grouped(&factor.spelled_out())).join("*");
    match (function, added, subtracted) {
        (Function::Log, [only], []) => format!("log({})", only.spelled_out()),
        (Function::Log, _, []) => format!("log({})", product(added)),
        (Function::Log, _, [only]) => format!("log({}/({}))", product(added), only.spelled_out()),
        (Function::Log, _, _) => format!("log({}/({}))", product(added), product(subtracted)),
        (Function::Arctan, _, _) => {
            let angle = |argument: &Terms| format!("atan({})", argument.formula());
            let negated = subtracted.iter().map(|argument| format!("-{}", angle(argument)));
            grouped(&sum(added.iter().map(angle).chain(negated)))
        }
    }
}

/// The plain formula of some terms, given that of √f.
/// Those with one coefficient, up to sign, are written as one.
pub(crate) fn formula(terms: &[Transcendental], variable: &str, root: &str) -> String {
    let mut left = terms.iter().sorted_by_key(|term| term.function).collect_vec();
    let mut groups = Vec::new();
    // This ends because the first term that is left belongs to its own group.
    while let Some(&first) = left.first() {
        let mut take = |coefficient: &FieldPoly| {
            let is_like = |term: &mut &Transcendental| {
                term.function == first.function && term.coefficient == *coefficient
            };
            let taken = left.extract_if(.., is_like);
            taken.map(|term| term.argument.terms(variable, root)).collect_vec()
        };
        let mut coefficient = first.coefficient.clone();
        let mut added = take(&coefficient);
        let mut subtracted = take(&-coefficient.clone());
        if !subtracted.is_empty() && coefficient.leading().sign().is_lt() {
            coefficient = -coefficient;
            std::mem::swap(&mut added, &mut subtracted);
        }
        let combined = combined(first.function, &added, &subtracted);
        groups.push(Terms::of_polynomial(&coefficient, "gamma").factored().times(&combined));
    }
    sum(groups.iter().map(Term::formula))
}
