//! The arithmetic on values: sums, products, roots, and sines and cosines.

use std::collections::HashMap;

use arcangle_algebra::{FieldFunction, RootFinder};
use rug::{Complete, Integer, Rational};

use crate::base::error::Error;
use crate::base::limits::{Limit, Limits};
use crate::curve::expander::{Expander, WORK_PER_WORD};
use crate::curve::harmonics::{Harmonic, circle};
use crate::number::decimal::Decimal;
use crate::read::formula::names::{Circular, OddRoot, PI_ADVICE};
use crate::read::formula::tree::{Function, Tree};
use crate::read::formula::value::{Value, are_periodic};

/// Stands for any order of a root that is too high for a `u32`. No field holds a root of this order,
/// but 0 and 1 are their own roots. It is odd, so that −1 is too.
const HUGE_ORDER: u32 = u32::MAX - 4;

/// Which square roots stay under a root sign, as the radicand of a [`Value`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeptRoots {
    /// A root of the variable is refused, and a root of a number joins the number field.
    None,
    OfVariable,
    /// Those of numbers too, which then need no number field.
    All,
    /// Any root of the variable stays a [`Tree`], and so does all else that is not rational.
    AsTrees,
}

/// A constant that a text has defined.
#[derive(Clone, Debug)]
pub(crate) struct Named {
    pub(crate) value: Value,
    /// The one decimal in its definition.
    pub(crate) decimal: Option<Decimal>,
}

/// A rational number that is a term of a sum.
#[derive(Clone, Debug)]
pub(crate) struct Summand {
    /// Its absolute value.
    pub(crate) size: Rational,
    /// The decimal as which it was typed, if it was.
    pub(crate) decimal: Option<Decimal>,
}

/// The arithmetic of one input.
#[derive(Debug)]
pub(crate) struct Evaluator<'a> {
    pub(crate) expander: Expander<'a>,
    kept_roots: KeptRoots,
    /// Every radicand that was kept, none of which may be negative.
    pub(crate) radicands: Vec<Value>,
    /// The λ that divides every frequency met so far, or 0.
    pub(crate) frequency: Rational,
    /// The constants that the text has defined, by their plain names.
    pub(crate) names: HashMap<String, Named>,
    /// Beside trees, each number that was typed with a point or an exponent.
    pub(crate) decimals: Vec<Decimal>,
    /// The numbers that are added to a tree, the outermost first.
    pub(crate) summands: Vec<Summand>,
}

/// The multiple of π in a product that comes from that of `with_pi`.
fn pi_part(with_pi: &Value, other: &Value) -> Result<Rational, Error> {
    if with_pi.pi.is_zero() {
        return Ok(Rational::new());
    }
    Ok(other.to_rational().ok_or_else(|| Error::parse(PI_ADVICE))? * &with_pi.pi)
}

/// The largest rational of which both are whole multiples.
fn rational_gcd(a: &Rational, b: &Rational) -> Rational {
    let numerator = a.numer().gcd_ref(b.numer()).complete();
    let denominator = a.denom().lcm_ref(b.denom()).complete();
    (numerator, denominator).into()
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(limits: &'a Limits, kept_roots: KeptRoots) -> Self {
        Self {
            expander: Expander::new(limits),
            kept_roots,
            radicands: Vec::new(),
            frequency: Rational::new(),
            names: HashMap::new(),
            decimals: Vec::new(),
            summands: Vec::new(),
        }
    }

    pub(super) fn keeps_trees(&self) -> bool {
        self.kept_roots == KeptRoots::AsTrees
    }

    /// A power as a tree, if trees are kept and it is not rational.
    fn power_tree(
        &mut self,
        base: &mut Value,
        exponent: &Rational,
        odd: OddRoot,
    ) -> Result<Option<Value>, Error> {
        let is_rational = |f: &FieldFunction| exponent.is_integer() || f.degree() == 0;
        if !self.keeps_trees() || base.as_function().is_some_and(is_rational) {
            return Ok(None);
        }
        let height = exponent.numer().clone().abs().max(exponent.denom().clone());
        let subject = "the numerator or denominator of this exponent";
        self.expander.limits.check(Limit::Degree, height.to_u64().unwrap_or(u64::MAX), subject)?;
        self.expander.charge(0)?;
        let base = std::mem::replace(base, Value::rational(0));
        Ok(Some(Tree::Power { base, exponent: exponent.clone(), odd }.into()))
    }

    pub(crate) fn add(&mut self, a: Value, b: Value) -> Result<Value, Error> {
        if a.tree.is_some() || b.tree.is_some() {
            return self.expander.charge(0).map(|()| Tree::sum(a, b));
        }
        if a.radicand != b.radicand {
            return Err(Error::parse(
                "only one rational function times one square root is allowed; integrate the terms apart",
            ));
        }
        let is_periodic = are_periodic([&a, &b])?;
        let factor = self.expander.add(&a.factor, &b.factor)?;
        let pi = a.pi + b.pi;
        self.expander.limits.check_number(&pi)?;
        Ok(Value { factor, radicand: a.radicand, pi, is_periodic, tree: None })
    }

    pub(super) fn multiply(&mut self, a: Value, b: Value) -> Result<Value, Error> {
        let has_stray_pi = || pi_part(&a, &b).and(pi_part(&b, &a)).is_err();
        if self.keeps_trees() && (a.tree.is_some() || b.tree.is_some() || has_stray_pi()) {
            return self.expander.charge(0).map(|()| Tree::product(a, b));
        }
        let pi = pi_part(&a, &b)? + pi_part(&b, &a)?;
        let is_periodic = are_periodic([&a, &b])?;
        self.expander.limits.check_number(&pi)?;
        let radicand = match (a.radicand, b.radicand) {
            (Some(first), Some(second)) => Some(self.expander.mul(&first, &second)?),
            (first, second) => first.or(second),
        };
        let factor = self.expander.mul(&a.factor, &b.factor)?;
        Ok(Value { factor, radicand, pi, is_periodic, tree: None })
    }

    pub(super) fn divide(&mut self, numerator: Value, denominator: Value) -> Result<Value, Error> {
        let inverse = self.raise(denominator, &(-1).into())?;
        self.multiply(numerator, inverse)
    }

    /// A rational power. Of the variable, it must be whole or half-whole.
    pub(super) fn raise(&mut self, mut base: Value, exponent: &Rational) -> Result<Value, Error> {
        if let Some(tree) = self.power_tree(&mut base, exponent, OddRoot::Ambiguous)? {
            return Ok(tree);
        }
        base = base.without_pi()?;
        if !exponent.is_integer() {
            base = self.root(base, exponent.denom(), OddRoot::Ambiguous)?;
        }
        let power = exponent.numer();
        let mut factor = self.expander.pow(&base.factor, power)?;
        if let Some(radicand) = &base.radicand {
            // (√f)ⁿ is f^⌊n/2⌋, times √f if n is odd.
            let outside_root = self.expander.pow(radicand, &(power >> 1u32).complete())?;
            factor = self.expander.mul(&factor, &outside_root)?;
        }
        Ok(Value { factor, radicand: base.radicand.filter(|_| power.is_odd()), ..base })
    }

    /// A real root of any order of a number, or a square root of a function.
    pub(super) fn root(
        &mut self,
        mut x: Value,
        order: &Integer,
        odd: OddRoot,
    ) -> Result<Value, Error> {
        if let Some(tree) = self.power_tree(&mut x, &Rational::from(order).recip(), odd)? {
            return Ok(tree);
        }
        let x = x.without_pi()?;
        if let Some(number) = x.to_constant() {
            let is_negative = number.sign().is_lt();
            if is_negative && order.is_even() {
                return Err(Error::parse("the radicand is negative, so this sqrt is not real"));
            }
            if is_negative && odd == OddRoot::Ambiguous {
                return Err(Error::parse(
                    "a fractional power of a negative number is complex in most systems; for the real root, write cbrt(x) or surd(x, n)",
                ));
            }
            let is_square =
                |x: &Rational| x.numer().is_perfect_square() && x.denom().is_perfect_square();
            let is_kept = self.kept_roots == KeptRoots::All
                && *order == 2
                && !number.as_rational().is_some_and(is_square);
            if !is_kept {
                let order = order.to_u32().unwrap_or(HUGE_ORDER);
                return Ok(self
                    .expander
                    .adjoin(number.bits(), |field| field.root(&number, order))?
                    .into());
            }
        }
        if *order != 2 || x.radicand.is_some() {
            return Err(Error::parse(
                "this power of the variable is not rational; use a whole exponent, or a substitution",
            ));
        }
        if self.kept_roots == KeptRoots::None {
            return Err(Error::parse(
                "a sqrt of the variable is not rational; a substitution such as t = u^2 may remove it",
            ));
        }
        self.radicands.push(x.clone());
        Ok(Value { factor: FieldFunction::constant(1), radicand: Some(x.factor), ..x })
    }

    /// The real root of a polynomial over ℚ that has `index` roots below it, counted with multiplicity.
    pub(super) fn root_of(&mut self, polynomial: &Value, index: &Value) -> Result<Value, Error> {
        let polynomial = polynomial
            .polynomial_part()
            .filter(|_| !polynomial.is_periodic && polynomial.pi.is_zero())
            .ok_or_else(|| Error::parse("this takes a polynomial with rational coefficients"))?;
        let p = polynomial.numerator();
        let isolation_work = (p.degree() as u64).pow(3).saturating_mul(64 + u64::from(p.bits()));
        self.expander.charge(isolation_work)?;
        let roots = RootFinder::new().roots(p)?;
        let mut with_repeats = roots
            .iter()
            .flat_map(|root| std::iter::repeat_n(root.value(), root.multiplicity() as usize));
        let root = index
            .to_rational()
            .filter(Rational::is_integer)
            .and_then(|index| with_repeats.nth(index.numer().to_usize()?))
            .ok_or_else(|| Error::parse("there is no such real root; they are counted from 0"))?;
        Ok(self.expander.adjoin(p.bits(), |field| field.adjoin(root))?.into())
    }

    /// The frequency k of an angle k·t + b·π.
    fn frequency_of(&self, angle: &Value) -> Result<Rational, Error> {
        let Some(line) = angle.polynomial_part().filter(|p| p.degree() <= 1) else {
            return Err(Error::parse(
                "a sine or a cosine is rational only at a rational multiple of the variable, plus one of pi",
            ));
        };
        let mut coefficients = line.coeffs().into_iter();
        let phase = coefficients.next().unwrap_or_default();
        let frequency = coefficients.next().unwrap_or_default();
        if !phase.is_zero() {
            return Err(Error::parse(
                "the sine of a plain number is not algebraic; give an angle or a phase as a rational multiple of pi, or in degrees",
            ));
        }
        let height = frequency.numer().clone().abs().max(frequency.denom().clone());
        let subject = "the numerator or denominator of this frequency";
        self.expander.limits.check(
            Limit::Frequency,
            height.to_u64().unwrap_or(u64::MAX),
            subject,
        )?;
        Ok(frequency)
    }

    /// The whole number of times that λ goes into a frequency. If λ has to shrink for that, all that
    /// was read before is void, and this fails with the new λ in place.
    fn multiple_of_frequency(&mut self, frequency: Rational) -> Result<Integer, Error> {
        let common = rational_gcd(&self.frequency, &frequency);
        let earlier = std::mem::replace(&mut self.frequency, common);
        if !earlier.is_zero() && earlier != self.frequency {
            return Err(Error::parse("the frequency has changed"));
        }
        if frequency.is_zero() {
            return Ok(Integer::new());
        }
        let (multiple, _) = (frequency / &self.frequency).into_numer_denom();
        Ok(multiple)
    }

    /// cos(±`order`·λt/2 + `phase`·π), as a function of tan(λt/2). The order is even.
    fn cosine(&mut self, order: u32, is_backward: bool, phase: &Rational) -> Result<Value, Error> {
        let cos = self.expander.adjoin(0, |field| field.cos_pi(phase))?;
        let sin = if order == 0 {
            0.into()
        } else {
            self.expander.adjoin(0, |field| field.sin_pi(phase))?
        };
        let harmonic = Harmonic { order, cos, sin: if is_backward { sin } else { -sin } };
        let function = FieldFunction::new(harmonic.polynomial(order), circle().pow(order / 2))?;
        Ok(Value { is_periodic: order > 0, ..function.into() })
    }

    /// A circular function of an angle. It fails if [λ shrinks](Self::multiple_of_frequency), so that
    /// the whole text is read again.
    pub(super) fn circular(&mut self, function: Circular, angle: &Value) -> Result<Value, Error> {
        // A tangent stays as it is, since that of a chart's end can need too large a field.
        let is_algebraic = angle.to_parameter().is_some_and(|x| x.algebraic.is_zero());
        let is_tangent = [Circular::TANGENT, Circular::COTANGENT].contains(&function);
        if self.keeps_trees() && (!is_algebraic || is_tangent) {
            self.expander.charge(WORK_PER_WORD * angle.size() as u64)?;
            let function = Function::Circular(function);
            return Ok(Tree::Call { function, argument: angle.clone() }.into());
        }
        let multiple = self.multiple_of_frequency(self.frequency_of(angle)?)?;
        let order = (multiple.clone().abs() * 2u32).to_u32().unwrap_or(u32::MAX);
        let subject = "the degree that the ratio of the frequencies leads to";
        self.expander.limits.check(Limit::Degree, order, subject)?;
        self.expander.charge(u64::from(order).saturating_pow(3))?;

        // The sine is the cosine a quarter turn later.
        let sine_phase = &angle.pi - Rational::from((1, 2));
        let mut product = Value::rational(1);
        for (power, phase) in [(function.cos_power, &angle.pi), (function.sin_power, &sine_phase)] {
            if power != 0 {
                let wave = self.cosine(order, multiple.is_negative(), phase)?;
                let factor = self.raise(wave, &power.into())?;
                product = self.multiply(product, factor)?;
            }
        }
        Ok(product)
    }
}
