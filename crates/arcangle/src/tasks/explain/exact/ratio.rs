//! Quotients of products of linear forms, such as a uniformity μ²/η.

use arcangle_algebra::FieldElement;
use itertools::Itertools;

use crate::tasks::explain::exact::field::quotient;
use crate::tasks::explain::exact::linear::{Atom, Linear, Multiple};
use crate::tasks::explain::exact::workspace::Workspace;
use crate::tasks::explain::formula::terms::{Term, Terms};
use crate::tasks::explain::formula::tree::Tree;
use crate::tasks::explain::plain::power;

/// A formula of more bytes than this is no simpler than its recipe.
pub(crate) const LONGEST_VALUE: usize = 120;

/// μ is the figure that is most often quoted, and may be longer.
pub(crate) const LONGEST_TOTAL: usize = 300;

/// A value with more numbers than this in its coefficients is not short either.
const MAX_MONOMIALS: usize = 24;

/// An algebraic number times some forms over others. None of them is algebraic, and none above is
/// in proportion to one below.
#[derive(Clone)]
pub(crate) struct Ratio {
    coefficient: FieldElement,
    numerator: Vec<Linear>,
    denominator: Vec<Linear>,
}

impl From<FieldElement> for Ratio {
    fn from(coefficient: FieldElement) -> Self {
        Self { coefficient, numerator: Vec::new(), denominator: Vec::new() }
    }
}

impl From<Linear> for Ratio {
    fn from(form: Linear) -> Self {
        match form.multiples() {
            [] => FieldElement::default().into(),
            [Multiple { coefficient, atom: Atom::One }] => coefficient.clone().into(),
            [Multiple { coefficient, atom }] => {
                Self { numerator: vec![atom.clone().into()], ..coefficient.clone().into() }
            }
            _ => Self { numerator: vec![form], ..FieldElement::from(1).into() },
        }
    }
}

/// The product of some forms, with equal ones as a power.
fn product(forms: &[Linear]) -> Term {
    let mut product = Term { coefficient: 1.into(), factors: Vec::new() };
    for form in forms {
        let Term { coefficient, factors } = form.collected(LONGEST_VALUE).terms().factored();
        product.coefficient *= coefficient;
        product.factors.extend(factors);
    }
    let all = std::mem::take(&mut product.factors);
    for factor in all.iter().unique() {
        let count = all.iter().filter(|other| *other == factor).count() as u32;
        let is_power = matches!(Tree::read(factor), Some(Tree::Power { .. }));
        let base = if is_power { format!("({factor})") } else { factor.clone() };
        product = product.times(&if count == 1 { factor.clone() } else { power(&base, count) });
    }
    product
}

impl Ratio {
    pub(crate) fn as_algebraic(&self) -> Option<&FieldElement> {
        (self.numerator.is_empty() && self.denominator.is_empty()).then_some(&self.coefficient)
    }

    /// The product of two ratios of one workspace.
    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut product = Self::from(&self.coefficient * &other.coefficient);
        product.denominator = [&self.denominator[..], &other.denominator].concat();
        for form in self.numerator.iter().chain(&other.numerator) {
            let mut below = product.denominator.iter().enumerate();
            match below.find_map(|(i, divisor)| Some((i, form.over(divisor)?))) {
                Some((i, factor)) => {
                    product.denominator.remove(i);
                    product.coefficient = &product.coefficient * &factor;
                }
                None => product.numerator.push(form.clone()),
            }
        }
        product
    }

    /// The quotient of two ratios of one workspace.
    pub(crate) fn over(&self, other: &Self) -> Option<Self> {
        Some(self.times(&Self {
            coefficient: quotient(&1.into(), &other.coefficient)?,
            numerator: other.denominator.clone(),
            denominator: other.numerator.clone(),
        }))
    }

    /// The same ratio in another workspace.
    pub(crate) fn imported(&self, workspace: &mut Workspace) -> Option<Self> {
        let mut ratio = Self::from(workspace.field.import(&self.coefficient)?);
        for form in &self.numerator {
            ratio = ratio.times(&workspace.import(form)?.into());
        }
        for form in &self.denominator {
            ratio = ratio.over(&workspace.import(form)?.into())?;
        }
        Some(ratio)
    }

    /// Its plain formula, if that is short.
    pub(crate) fn formula(&self) -> Option<String> {
        self.formula_within(LONGEST_VALUE)
    }

    /// Its plain formula, if that has at most this many bytes.
    pub(crate) fn formula_within(&self, bytes: usize) -> Option<String> {
        let coefficient = Linear::from(self.coefficient.clone());
        let forms = || self.numerator.iter().chain(&self.denominator).chain([&coefficient]);
        let multiples = forms().flat_map(Linear::multiples);
        let monomials: usize = multiples.map(|x| x.coefficient.monomials().len()).sum();
        if monomials > MAX_MONOMIALS || !forms().all(Linear::is_small) {
            return None;
        }
        let formula = match (&self.numerator[..], &self.denominator[..]) {
            ([], []) => coefficient.terms().formula(),
            ([form], []) => form.scaled(&self.coefficient).collected(bytes).terms().formula(),
            (_, [form]) => {
                // The coefficient may be shorter below the line.
                let denominator = vec![form.scaled(&self.coefficient.recip().ok()?)];
                let moved = Self { coefficient: 1.into(), denominator, ..self.clone() };
                std::cmp::min_by_key(self.fraction(), moved.fraction(), String::len)
            }
            _ => self.fraction(),
        };
        (formula.len() <= bytes).then_some(formula)
    }

    fn fraction(&self) -> String {
        let mut above = Terms::of_number(&self.coefficient).factored();
        let numerator = product(&self.numerator);
        let mut below = product(&self.denominator);
        let scale = above.coefficient * numerator.coefficient / below.coefficient;
        above.coefficient = scale.numer().into();
        above.factors.extend(numerator.factors);
        below.coefficient = scale.denom().into();
        match below.factors.len() + usize::from(below.coefficient != 1) {
            0 => above.formula(),
            1 => format!("{}/{}", above.formula(), below.formula()),
            _ => format!("{}/({})", above.formula(), below.formula()),
        }
    }
}
