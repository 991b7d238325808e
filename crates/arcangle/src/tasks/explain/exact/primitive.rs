//! Primitives in real form: an algebraic part, logarithms and arctangents.

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly};
use rug::Rational;

use crate::tasks::explain::exact::field::{Field, quotient};
use crate::tasks::explain::exact::linear::{Function, Linear};
use crate::tasks::explain::exact::logarithms::{Logarithm, logarithms};
use crate::tasks::explain::exact::quadratic_root::{RootPrimitive, root_primitive};
use crate::tasks::explain::exact::split::{Centered, decimated};
use crate::tasks::explain::exact::transcendental::{self, Argument, Transcendental};
use crate::tasks::explain::exact::workspace::Workspace;
use crate::tasks::explain::formula::terms::Terms;
use crate::tasks::explain::hermite::Parts;
use crate::tasks::explain::plain::sum;
use crate::tasks::explain::rational::Quotient;

/// A primitive is found only for polynomials of at most this degree, and of this many bits.
const MAX_DEGREE: usize = 64;
const MAX_BITS: u32 = 1024;

/// The same for a root of a quadratic, whose reduction takes a greatest common divisor at each step.
const MAX_ROOT_DEGREE: usize = 24;
const MAX_ROOT_BITS: u32 = 256;

/// A value is found only if its bits, times the degree of its field, are about this many at most.
const MAX_VALUE_SIZE: usize = 1 << 13;

/// Real logarithms are preferred if they take at most twice the bytes of another form, and these.
const ALLOWED_BYTES: usize = 300;

/// (`polynomial` + `rational`/`denominator`)·√`radicand` + `terms`, which is real on the whole domain.
/// The first two are given by their coefficients of 1, γ, γ², ….
pub(crate) struct Primitive {
    polynomial: Vec<FieldPoly>,
    rational: Vec<FieldPoly>,
    denominator: FieldPoly,
    radicand: FieldPoly,
    terms: Vec<Transcendental>,
}

fn is_within(p: &FieldPoly, degree: usize, bits: u32) -> bool {
    p.degree() * p.field_degree().isqrt() <= degree && p.bits() <= bits
}

impl Primitive {
    /// The real form of Hermite's parts. `inside` is any point of the domain. The field grows only
    /// if there is such a form.
    pub(crate) fn of_parts(field: &mut Field, parts: &Parts, inside: &Rational) -> Option<Self> {
        let Parts { polynomial, rational, repeated, logarithmic, squarefree } = parts;
        let mut all = [polynomial, rational, logarithmic].into_iter().flatten();
        // A quadratic needs no factoring, so it may have any size.
        if squarefree.degree() > 2 && !all.all(|p| is_within(p, MAX_DEGREE, MAX_BITS)) {
            return None;
        }
        let mut grown = field.clone();
        let mut adopt_all =
            |list: &[FieldPoly]| list.iter().map(|p| grown.adopt(p)).collect::<Option<Vec<_>>>();
        let logarithmic = adopt_all(logarithmic)?;
        let mut primitive = Self {
            polynomial: adopt_all(polynomial)?,
            rational: adopt_all(rational)?,
            denominator: grown.adopt(repeated)?,
            radicand: FieldPoly::constant(1),
            terms: Vec::new(),
        };
        let squarefree = grown.adopt(squarefree)?;
        for (v, exponent) in logarithmic.iter().zip(0..) {
            for Logarithm { coefficient, function, argument } in
                logarithms(&mut grown, v, &squarefree)?
            {
                let coefficient = FieldPoly::variable().pow(exponent).scaled(&coefficient);
                let argument = argument.into();
                primitive.add(Transcendental { coefficient, function, argument }, inside)?;
            }
        }
        *field = grown;
        Some(primitive)
    }

    /// ∫ g·√f/d, if f is a quadratic in some u = (t − c)ᵏ, and g·dt/d is rational in u.
    pub(crate) fn with_root(
        field: &mut Field,
        g: &FieldPoly,
        f: &FieldPoly,
        d: &FieldPoly,
        inside: &Rational,
    ) -> Option<Self> {
        if ![g, f, d].iter().all(|p| is_within(p, MAX_ROOT_DEGREE, MAX_ROOT_BITS)) {
            return None;
        }
        let f = field.adopt(f)?;
        let centered = Centered::new(&f)?;
        let k = f.degree() / 2;
        let u = centered.y_power(k);
        let in_u = |p: &FieldPoly| {
            Some(decimated(&centered.shifted(p), 0, k)).filter(|outer| outer.compose(&u) == *p)
        };
        let f_in_u = in_u(&f)?;
        let factor =
            FieldFunction::new(field.adopt(g)?, &field.adopt(d)? * &u.derivative()).ok()?;
        let factor = FieldFunction::new(in_u(factor.numerator())?, in_u(factor.denominator())?);

        let RootPrimitive { multiplier, offset, terms } =
            root_primitive(field, &factor.ok()?, &f_in_u)?;
        let mut primitive = Self {
            polynomial: vec![FieldPoly::zero()],
            rational: vec![multiplier.numerator().compose(&u)],
            denominator: multiplier.denominator().compose(&u),
            radicand: f.clone(),
            terms: Vec::new(),
        };
        let offset = offset.compose(&u);
        for Logarithm { coefficient, function, argument: in_w } in terms {
            let mut argument = Argument::substituted(&in_w, &offset, &f);
            let mut add = |argument| {
                let coefficient = coefficient.clone().into();
                primitive.add(Transcendental { coefficient, function, argument }, inside)
            };
            if function == Function::Log && in_w.degree() == 2 {
                // A quadratic in w, over w, is linear in u and √f. And √f − offset is a constant over w.
                argument = argument.times(&-offset.clone(), &f);
                add(Argument::substituted(&FieldPoly::variable(), &offset, &f))?;
            }
            add(argument)?;
        }
        Some(primitive)
    }

    /// Adds a term, with its argument in a standard form by which like terms are collected.
    fn add(&mut self, mut term: Transcendental, inside: &Rational) -> Option<()> {
        if term.function == Function::Log {
            term.argument = term.argument.for_logarithm(&self.radicand, inside)?;
        } else if term.argument.plain.leading().sign().is_lt() {
            term.argument = term.argument.scaled(&(-1).into());
            term.coefficient = -term.coefficient;
        }
        let is_like = |known: &&mut Transcendental| {
            known.function == term.function && known.argument == term.argument
        };
        match self.terms.iter_mut().find(is_like) {
            Some(known) => known.coefficient = &known.coefficient + &term.coefficient,
            None => self.terms.push(term),
        }
        self.terms.retain(|term| !term.coefficient.is_zero());
        Some(())
    }

    /// Its value at x. Both x and γ are numbers of the workspace, whose field has grown from its own.
    pub(crate) fn value(
        &self,
        workspace: &mut Workspace,
        x: &FieldElement,
        gamma: &FieldElement,
    ) -> Option<Linear> {
        let polynomials = self.polynomial.iter().chain(&self.rational).chain([&self.denominator]);
        let bits = polynomials.map(|p| p.bits() as usize + p.degree() * x.bits() as usize).max()?;
        if (bits + gamma.bits() as usize) * x.field_degree() > MAX_VALUE_SIZE {
            return None;
        }
        let at = |parts: &[FieldPoly]| FieldPoly::new(parts.iter().map(|p| p.eval(x))).eval(gamma);
        let root = workspace.field.square_root(&self.radicand.eval(x))?;
        let fraction = quotient(&at(&self.rational), &self.denominator.eval(x))?;
        let mut value = Linear::from(&(&at(&self.polynomial) + &fraction) * &root);
        for Transcendental { coefficient, function, argument } in &self.terms {
            let coefficient = coefficient.eval(gamma);
            if !coefficient.is_zero() {
                let argument = &argument.plain.eval(x) + &(&argument.rooted.eval(x) * &root);
                value = value.plus(&workspace.apply(*function, &argument), &coefficient);
            }
        }
        Some(value)
    }

    /// Its plain formula, unless its logarithms take far more than the bytes of the alternative.
    pub(crate) fn formula(&self, variable: &str, alternative: usize) -> Option<String> {
        let transcendental =
            transcendental::formula(&self.terms, variable, &self.root_formula(variable));
        if transcendental.len() > ALLOWED_BYTES + 2 * alternative {
            return None;
        }
        Some(sum([self.algebraic_formula(variable)?, transcendental]))
    }

    fn root_formula(&self, variable: &str) -> String {
        format!("sqrt({})", Terms::of_polynomial(&self.radicand, variable).spelled_out())
    }

    /// The plain formula of its algebraic part.
    fn algebraic_formula(&self, variable: &str) -> Option<String> {
        let quotient = |numerator: &[FieldPoly], denominator: &FieldPoly| {
            Quotient::new(numerator, denominator, variable).ok()
        };
        if self.radicand.is_one() {
            let polynomial = quotient(&self.polynomial, &FieldPoly::constant(1))?;
            let rational = quotient(&self.rational, &self.denominator)?;
            return Some(sum([polynomial.formula(), rational.formula()]));
        }
        let root = self.root_formula(variable);
        let numerator = self.rational.first()?;
        if let Some(rest) = numerator.checked_div(&self.radicand) {
            let cubed_root = root.replacen("sqrt", "", 1) + "^(3/2)";
            return Some(quotient(&[rest], &self.denominator)?.times(&cubed_root).formula());
        }
        Some(quotient(&self.rational, &self.denominator)?.times(&root).formula())
    }
}
