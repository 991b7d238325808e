//! The primitive of a fraction with simple poles, in real logarithms and arctangents.

use arcangle_algebra::{Cancel, FieldElement, FieldPoly};

use crate::tasks::explain::exact::field::{Field, quotient};
use crate::tasks::explain::exact::linear::Function;
use crate::tasks::explain::exact::split::{Centered, decimated, discriminant, real_factors};
use crate::tasks::explain::hermite::inverse;

/// `coefficient`·`function`(`argument`). The argument of a logarithm is known up to a constant factor.
pub(crate) struct Logarithm {
    pub(crate) coefficient: FieldElement,
    pub(crate) function: Function,
    pub(crate) argument: FieldPoly,
}

/// ∫ v/q for a linear q, or for q = a·t² + b·t + c with gap = 4ac − b² > 0. The latter is
/// v₁/2a·log q + (2a·v₀ − b·v₁)/(a·√gap)·atan(q′/√gap).
fn over_factor(field: &mut Field, v: &FieldPoly, q: &FieldPoly) -> Option<Vec<Logarithm>> {
    let slope = q.derivative();
    let share = quotient(&v.coeff(slope.degree()), &slope.leading())?;
    let rest = (v - &slope.scaled(&share)).coeff(0);
    let mut terms =
        vec![Logarithm { coefficient: share, function: Function::Log, argument: q.clone() }];
    if !rest.is_zero() {
        let scale = field.square_root(&-discriminant(q))?.recip().ok()?;
        terms.push(Logarithm {
            coefficient: &(&rest * &scale) * &2.into(),
            function: Function::Arctan,
            argument: slope.scaled(&scale),
        });
    }
    terms.retain(|term| !term.coefficient.is_zero());
    Some(terms)
}

/// ∫ v/q, for a squarefree q of a higher degree than v.
///
/// Where q is a polynomial in u = yᵏ, the part of v that is one too, times yᵏ⁻¹, is integrated in u.
/// That gives atan(3t²) for 6t/(9t⁴ + 1), where partial fractions give two arctangents and √6.
///
/// The recursion ends because each call lowers the degree of q, or takes terms from v.
pub(crate) fn logarithms(
    field: &mut Field,
    v: &FieldPoly,
    q: &FieldPoly,
) -> Option<Vec<Logarithm>> {
    if v.is_zero() {
        return Some(Vec::new());
    }
    let common = v.gcd(q);
    let v = v.checked_div(&common)?;
    let q = q.checked_div(&common)?;

    let centered = Centered::new(&q)?;
    let v_in_y = centered.shifted(&v);
    let mut periods = (2..q.degree()).rev().filter(|k| centered.period % k == 0);
    if let Some(k) = periods.find(|&k| !decimated(&v_in_y, k - 1, k).is_zero()) {
        let u = centered.y_power(k);
        let v_in_u = decimated(&v_in_y, k - 1, k).scaled(&(1, k as i32).into());
        let mut terms = logarithms(field, &v_in_u, &decimated(&centered.in_y, 0, k))?;
        for term in &mut terms {
            term.argument = term.argument.compose(&u);
        }
        let rest = &v - &(&v_in_u.compose(&u) * &u.derivative());
        terms.extend(logarithms(field, &rest, &q)?);
        return Some(terms);
    }

    let mut terms = Vec::new();
    for factor in real_factors(field, &q)? {
        let reciprocal = inverse(&q.checked_div(&factor)?, &factor, &Cancel::new()).ok()?;
        let (_, numerator) = (&v * &reciprocal).div_rem(&factor).ok()?;
        terms.extend(over_factor(field, &numerator, &factor)?);
    }
    Some(terms)
}
