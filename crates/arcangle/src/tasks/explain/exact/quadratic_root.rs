//! The primitive of a rational function times the root of a quadratic.
//!
//! The derivative of Y·√f is (Y′f + Yf′/2)/√f. So terms of Y take the multiple poles, those at the
//! roots of f, and the positive powers out of R/√f. Euler's substitution makes the rest rational.

use arcangle_algebra::{Cancel, FieldElement, FieldFunction, FieldPoly};

use crate::tasks::explain::exact::field::{Field, quotient};
use crate::tasks::explain::exact::logarithms::{Logarithm, logarithms};
use crate::tasks::explain::hermite::inverse;

/// The primitive `multiplier`·√f + `terms`. Their arguments are polynomials in w = `offset` + √f.
pub(crate) struct RootPrimitive {
    pub(crate) multiplier: FieldFunction,
    pub(crate) offset: FieldPoly,
    pub(crate) terms: Vec<Logarithm>,
}

/// The term B/Vⁿ of Y that lowers the order m of the poles of R at the roots of V.
///
/// If V is coprime to f, then n = m − 1, and the term's derivative starts with −n·B·V′·f/Vᵐ. If
/// V divides f, then n = m, and it starts with (1/2 − m)·B·f′/Vᵐ.
fn lowering(r: &FieldFunction, f: &FieldPoly, v: &FieldPoly, m: u32) -> Option<FieldFunction> {
    let divides_f = f.checked_div(v).is_some();
    let n = if divides_f { m } else { m - 1 };
    let start = if divides_f {
        f.derivative().scaled(&(1 - 2 * m as i32, 2).into())
    } else {
        (&v.derivative() * f).scaled(&(-i64::from(n)).into())
    };
    let other_poles = r.denominator().checked_div(&v.pow(m))?;
    let reciprocal = inverse(&(&start * &other_poles), v, &Cancel::new()).ok()?;
    let (_, b) = (r.numerator() * &reciprocal).div_rem(v).ok()?;
    FieldFunction::new(b, v.pow(n)).ok()
}

/// The next term of Y. It is zero once R is bounded at infinity, with only simple poles off the roots of f.
fn next_term(r: &FieldFunction, f: &FieldPoly) -> Option<FieldFunction> {
    for (poles, order) in r.denominator().squarefree_factors() {
        let shared = poles.gcd(f);
        if !shared.is_constant() {
            return lowering(r, f, &shared, order);
        }
        if order > 1 {
            return lowering(r, f, &poles, order);
        }
    }
    // The derivative of tⁿ⁻¹·√f starts with n·a·tⁿ/√f, for f = a·t² + ….
    let (polynomial, _) = r.numerator().div_rem(r.denominator()).ok()?;
    let n = polynomial.degree() as u32;
    if n == 0 {
        return Some(FieldFunction::constant(0));
    }
    let coefficient = quotient(&polynomial.leading(), &(&f.leading() * &n.into()))?;
    Some(FieldPoly::variable().pow(n - 1).scaled(&coefficient).into())
}

/// ∫ `factor`·√f, for a squarefree f = a·t² + b·t + c with a > 0.
pub(crate) fn root_primitive(
    field: &mut Field,
    factor: &FieldFunction,
    f: &FieldPoly,
) -> Option<RootPrimitive> {
    let radicand = FieldFunction::from(f.clone());
    let half_slope = FieldFunction::from(f.derivative().scaled(&(1, 2).into()));
    let mut r = factor * &radicand;
    let mut multiplier = FieldFunction::constant(0);
    // This ends because each term lowers the order of a pole, or else the degree at infinity.
    loop {
        let term = next_term(&r, f)?;
        if term.is_zero() {
            break;
        }
        r = &r - &(&(&term.derivative() * &radicand) + &(&term * &half_slope));
        multiplier = &multiplier + &term;
    }
    if r.is_zero() {
        return Some(RootPrimitive { multiplier, offset: FieldPoly::zero(), terms: Vec::new() });
    }

    // With h = f′/(2√a), f is h² + δ. Then w = h + √f gives h = (w² − δ)/2w and dt/√f = dw/(√a·w).
    let root_a = field.square_root(&f.leading())?;
    let offset = f.derivative().scaled(&(&root_a * &2.into()).recip().ok()?);
    let h0 = offset.coeff(0);
    let delta = &f.coeff(0) - &(&h0 * &h0);
    let scaled_w = FieldPoly::variable().scaled(&root_a);
    let t_numerator = FieldPoly::new([-delta, &h0 * &(-2).into(), FieldElement::from(1)]);
    let t = FieldFunction::new(t_numerator, scaled_w.scaled(&2.into())).ok()?;
    let in_w = &r.compose(&t).ok()? * &FieldFunction::from(scaled_w).recip().ok()?;
    let terms = logarithms(field, in_w.numerator(), in_w.denominator())?;
    Some(RootPrimitive { multiplier, offset, terms })
}
