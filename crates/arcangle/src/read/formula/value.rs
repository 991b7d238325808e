//! What an expression stands for, and the arithmetic on that.

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly, RootFinder};
use rug::{Complete, Integer, Rational};

use crate::base::error::Error;
use crate::base::limits::{Limit, Limits};
use crate::curve::expander::Expander;
use crate::curve::harmonics::{circle, wave};
use crate::read::formula::names::{Circular, PI_ADVICE};

/// The function factor·√radicand, or a number plus a multiple of π.
#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub(crate) factor: FieldFunction,
    pub(crate) radicand: Option<FieldFunction>,
    pub(crate) pi: Rational,
    /// Whether the functions take tan(λt/2) in place of t.
    pub(crate) is_periodic: bool,
}

impl From<FieldFunction> for Value {
    fn from(factor: FieldFunction) -> Self {
        Self { factor, radicand: None, pi: Rational::new(), is_periodic: false }
    }
}

impl From<FieldElement> for Value {
    fn from(x: FieldElement) -> Self {
        FieldFunction::constant(x).into()
    }
}

impl Value {
    fn varies(&self) -> bool {
        self.factor.degree() > 0 || self.radicand.as_ref().is_some_and(|f| f.degree() > 0)
    }

    pub(crate) fn to_constant(&self) -> Option<FieldElement> {
        self.factor.to_constant().filter(|_| self.radicand.is_none() && self.pi.is_zero())
    }

    pub(crate) fn to_rational(&self) -> Option<Rational> {
        self.to_constant()?.as_rational().cloned()
    }

    pub(crate) fn negated(self) -> Self {
        Self { factor: -self.factor, pi: -self.pi, ..self }
    }

    /// Refuses a multiple of π.
    pub(crate) fn algebraic(self) -> Result<Self, Error> {
        if self.pi.is_zero() { Ok(self) } else { Err(Error::parse(PI_ADVICE)) }
    }
}

/// Whether these values are in sines and cosines. Fails if only some are.
pub(crate) fn are_periodic<'v>(values: impl IntoIterator<Item = &'v Value>) -> Result<bool, Error> {
    let kinds = values.into_iter().filter(|value| value.varies()).map(|value| value.is_periodic);
    match kinds.fold([false; 2], |[plain, periodic], is_periodic| {
        [plain || !is_periodic, periodic || is_periodic]
    }) {
        [true, true] => Err(Error::parse(
            "the variable stands both inside and outside sines and cosines, as in a helix or a cycloid; no change of parameter makes that rational",
        )),
        [_, periodic] => Ok(periodic),
    }
}

/// The arithmetic of one input.
#[derive(Debug)]
pub(crate) struct Evaluator<'a> {
    pub(crate) expander: Expander<'a>,
    /// Every radicand met, each of which must not be negative. `None` forbids roots of the variable.
    pub(crate) radicands: Option<Vec<Value>>,
    /// Whether the square root of a number stays a radicand too, and so needs no number field.
    pub(crate) keeps_roots: bool,
    /// The λ that divides every frequency met so far, or 0.
    pub(crate) frequency: Rational,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(limits: &'a Limits) -> Self {
        Self {
            expander: Expander::new(limits),
            radicands: None,
            keeps_roots: false,
            frequency: Rational::new(),
        }
    }

    pub(crate) fn add(&mut self, a: Value, b: Value) -> Result<Value, Error> {
        if a.radicand != b.radicand {
            return Err(Error::parse(
                "only one rational function times one square root is allowed; integrate the terms apart",
            ));
        }
        let (is_periodic, factor) =
            (are_periodic([&a, &b])?, self.expander.add(&a.factor, &b.factor)?);
        let pi = a.pi + b.pi;
        self.expander.limits.check_number(&pi)?;
        Ok(Value { factor, radicand: a.radicand, pi, is_periodic })
    }

    pub(crate) fn multiply(&mut self, a: Value, b: Value) -> Result<Value, Error> {
        let scaled = |x: &Value, y: &Value| match x.pi.is_zero() {
            true => Ok(Rational::new()),
            false => {
                Ok::<_, Error>(y.to_rational().ok_or_else(|| Error::parse(PI_ADVICE))? * &x.pi)
            }
        };
        let (pi, is_periodic) = (scaled(&a, &b)? + scaled(&b, &a)?, are_periodic([&a, &b])?);
        self.expander.limits.check_number(&pi)?;
        let radicand = match (a.radicand, b.radicand) {
            (Some(first), Some(second)) => Some(self.expander.mul(&first, &second)?),
            (first, second) => first.or(second),
        };
        Ok(Value { factor: self.expander.mul(&a.factor, &b.factor)?, radicand, pi, is_periodic })
    }

    pub(crate) fn divide(&mut self, above: Value, below: Value) -> Result<Value, Error> {
        let inverse = self.raise(below, &(-1).into())?;
        self.multiply(above, inverse)
    }

    /// A rational power. Of the variable, it must be whole or half-whole.
    pub(crate) fn raise(&mut self, base: Value, exponent: &Rational) -> Result<Value, Error> {
        let mut base = base.algebraic()?;
        if !exponent.is_integer() {
            base = self.root(base, exponent.denom(), false)?;
        }
        let mut factor = self.expander.pow(&base.factor, exponent.numer())?;
        if let Some(radicand) = &base.radicand {
            let whole_part = self.expander.pow(radicand, &(exponent.numer() >> 1u32).complete())?;
            factor = self.expander.mul(&factor, &whole_part)?;
        }
        Ok(Value { factor, radicand: base.radicand.filter(|_| exponent.numer().is_odd()), ..base })
    }

    /// A root. Systems disagree on an odd one of a negative number, unless it `is_real` by its name.
    pub(crate) fn root(
        &mut self,
        x: Value,
        order: &Integer,
        is_real: bool,
    ) -> Result<Value, Error> {
        let x = x.algebraic()?;
        let is_square =
            |x: &Rational| x.numer().is_perfect_square() && x.denom().is_perfect_square();
        let is_kept =
            self.keeps_roots && *order == 2 && !x.to_rational().is_some_and(|x| is_square(&x));
        match (x.to_constant(), &mut self.radicands) {
            (Some(x), _) if x.sign().is_lt() && order.is_even() => {
                Err(Error::parse("the radicand is negative, so this sqrt is not real"))
            }
            (Some(x), _) if x.sign().is_lt() && !is_real => Err(Error::parse(
                "a fractional power of a negative number is complex in most systems; for the real root, write cbrt(x) or surd(x, n)",
            )),
            (Some(x), _) if !is_kept => {
                // No field holds a root of so high an order, but 0 and 1 are their own.
                let order = order.to_u32().unwrap_or(u32::MAX - 4);
                Ok(self.expander.adjoin(x.bits(), |field| field.root(&x, order))?.into())
            }
            _ if *order != 2 || x.radicand.is_some() => Err(Error::parse(
                "this power of the variable is not rational; use a whole exponent, or a substitution",
            )),
            (_, Some(radicands)) => {
                radicands.push(x.clone());
                Ok(Value { factor: FieldFunction::constant(1), radicand: Some(x.factor), ..x })
            }
            (_, None) => Err(Error::parse(
                "a sqrt of the variable is not rational; a substitution such as t = u^2 may remove it",
            )),
        }
    }

    /// The real root of a polynomial over ℚ that has `index` below it, counted with multiplicity.
    pub(crate) fn root_of(&mut self, p: &Value, index: &Value) -> Result<Value, Error> {
        let plain = p
            .factor
            .to_rational()
            .filter(|_| !p.is_periodic && p.radicand.is_none() && p.pi.is_zero());
        let p = plain
            .and_then(|p| p.to_polynomial())
            .ok_or_else(|| Error::parse("this takes a polynomial with rational coefficients"))?;
        let (p, index) = (
            p.numerator(),
            index.to_rational().filter(Rational::is_integer).and_then(|x| x.numer().to_usize()),
        );
        self.expander
            .charge((p.degree() as u64).pow(3).saturating_mul(64 + u64::from(p.bits())))?;
        let roots = RootFinder::new().roots(p)?;
        let mut all = roots
            .iter()
            .flat_map(|root| std::iter::repeat_n(root.value(), root.multiplicity() as usize));
        let root = index
            .and_then(|index| all.nth(index))
            .ok_or_else(|| Error::parse("there is no such real root; they are counted from 0"))?;
        Ok(self.expander.adjoin(p.bits(), |field| field.adjoin(root))?.into())
    }

    /// The frequency of an angle k·t + b·π.
    fn frequency_of(&self, angle: &Value) -> Result<Rational, Error> {
        let is_line = angle.radicand.is_none() && !(angle.is_periodic && angle.varies());
        let line = angle
            .factor
            .to_rational()
            .and_then(|f| f.to_polynomial())
            .filter(|p| is_line && p.degree() <= 1);
        let coeffs = line.ok_or_else(|| Error::parse("a sine or a cosine is rational only at a rational multiple of the variable, plus one of pi"))?.coeffs();
        if coeffs.first().is_some_and(|phase| !phase.is_zero()) {
            return Err(Error::parse(
                "the sine of a plain number is not algebraic; give an angle or a phase as a rational multiple of pi, or in degrees",
            ));
        }
        let k = coeffs.get(1).cloned().unwrap_or_default();
        let size = k.numer().clone().abs().max(k.denom().clone());
        self.expander.limits.check(
            Limit::Frequency,
            size.to_u64().unwrap_or(u64::MAX),
            "the numerator or denominator of this frequency",
        )?;
        Ok(k)
    }

    /// A circular function of an angle. If λ has to shrink, all that was read before is void, and
    /// this fails with the new λ in place.
    pub(crate) fn circular(&mut self, powers: Circular, angle: &Value) -> Result<Value, Error> {
        let (k, known) = (self.frequency_of(angle)?, self.frequency.clone());
        self.frequency = (
            known.numer().gcd_ref(k.numer()).complete(),
            known.denom().lcm_ref(k.denom()).complete(),
        )
            .into();
        if !known.is_zero() && known != self.frequency {
            return Err(Error::parse("the frequency has changed"));
        }
        let multiple = if k.is_zero() {
            Integer::new()
        } else {
            (k / &self.frequency).into_numer_denom().0 * 2u32
        };
        let order = multiple.as_abs().to_u32().unwrap_or(u32::MAX);
        self.expander.limits.check(
            Limit::Degree,
            order,
            "the degree that the ratio of the frequencies leads to",
        )?;
        self.expander.charge(u64::from(order).pow(3))?;
        let mut total = Value::from(FieldFunction::constant(1));
        // The sine is the cosine a quarter turn later.
        for (power, lag) in
            powers.into_iter().zip([(0, 1), (1, 2)]).filter(|(power, _)| *power != 0)
        {
            let phase = &angle.pi - Rational::from(lag);
            let cos = self.expander.adjoin(0, |field| field.cos_pi(&phase))?;
            let sin = if order == 0 {
                0.into()
            } else {
                self.expander.adjoin(0, |field| field.sin_pi(&phase))?
            };
            let above: FieldPoly =
                wave(order, order, [&cos, &if multiple.is_negative() { sin } else { -sin }]);
            let wave = Value {
                is_periodic: order > 0,
                ..FieldFunction::new(above, circle().pow(order / 2))?.into()
            };
            let part = self.raise(wave, &power.into())?;
            total = self.multiply(total, part)?;
        }
        Ok(total)
    }
}
