//! The section on the exact division of §5, and on the primitives from which the figures follow.
//!
//! Take a piece with the anchor γ, the multiplicity m and the signed step h. Each of its integrals is
//! a difference of a primitive of ω²·(t − γ)ᵉ, over hᵉ. The primitives are named F₀, F₁, …, three for
//! each [`Family`].

use arcangle_algebra::FieldPoly;
use itertools::Itertools;

use crate::base::error::Error;
use crate::tasks::explain::exact::primitive::Primitive;
use crate::tasks::explain::example::{Effort, Example, Family};
use crate::tasks::explain::formula::evaluate::Definition;
use crate::tasks::explain::hermite::{Parts, Reduction};
use crate::tasks::explain::integrals::{PieceIntegral, original_eta};
use crate::tasks::explain::page::Page;
use crate::tasks::explain::plain::power;
use crate::tasks::explain::values::piece::Primitives;

/// One of a family's primitives.
struct Integrated {
    integral: PieceIntegral,
    parts: Parts,
    /// Its plain formula in real form, if that is short.
    real: Option<String>,
}

/// From the coefficients of 1, t, t², … of a polynomial in t and γ, those of 1, γ, γ², ….
fn transposed(p: &[FieldPoly]) -> Vec<FieldPoly> {
    let degree = p.iter().map(FieldPoly::degree).max().unwrap_or(0);
    let coefficient = |k| FieldPoly::new(p.iter().map(|c| c.coeff(k)).collect_vec());
    (0..=degree).map(coefficient).collect()
}

/// p·(t − γ), where p and the product are given by their coefficients of 1, t, t², ….
fn times_distance(p: &[FieldPoly], family: &Family) -> Result<Vec<FieldPoly>, Error> {
    let mut product = vec![FieldPoly::zero()];
    product.extend_from_slice(p);
    for (coefficient, own) in product.iter_mut().zip(p) {
        *coefficient = &*coefficient - &(own * &FieldPoly::variable());
    }
    if let Family::Radical { modulus, .. } = family {
        for coefficient in &mut product {
            (_, *coefficient) = coefficient.div_rem(modulus)?;
        }
    }
    Ok(product)
}

/// `square`·(t − γ)ᵉ for a family's γ, by its coefficients of 1, γ, γ², ….
fn numerator(square: &FieldPoly, family: &Family, exponent: i64) -> Result<Vec<FieldPoly>, Error> {
    if let Family::Radical { modulus, .. } = family
        && exponent < 0
    {
        return Ok(transposed(&square.divide_by_root(modulus, exponent.unsigned_abs() as u32)?));
    }
    let mut product = square.coeffs().into_iter().map(FieldPoly::from).collect_vec();
    for _ in 0..exponent {
        product = times_distance(&product, family)?;
    }
    Ok(transposed(&product))
}

/// Shows the paper's Q(t, γ) for a family with radicals: `square` over (t − γ)²ᵐ.
fn show_division(
    page: &mut Page,
    square: &FieldPoly,
    family: &Family,
    variable: &str,
) -> Result<(), Error> {
    let Family::Radical { order, modulus } = family else { return Ok(()) };
    let exponent = 2 * order;
    let quotient = numerator(square, family, -i64::from(exponent))?;
    let modulus = modulus.formula("gamma");
    page.say(&format!(
        "For a zero $gamma$ with ${modulus} = 0$, the numerator of $omega^2$ over \
         $({variable} - gamma)^{exponent}$ is"
    ));
    let formula = page.notation.quotient(&quotient, &FieldPoly::constant(1), variable)?;
    page.show(&format!("Q({variable}, gamma)"), &formula, ", with no remainder.");
    Ok(())
}

/// ω²·(t − γ)ᵉ, as a plain formula.
fn integrand(variable: &str, exponent: i64) -> String {
    let distance = power(&format!("({variable} - gamma)"), exponent.unsigned_abs() as u32);
    match exponent {
        ..0 => format!("omega^2/{distance}"),
        0 => "omega^2".into(),
        1.. => format!("omega^2*{distance}"),
    }
}

/// Whether the real form of one of a family's primitives gives the certified integrals over the
/// family's first and last piece. A family without pieces serves only η.
fn is_confirmed(
    example: &Example<'_>,
    family: usize,
    all: &[Integrated],
    integral: PieceIntegral,
) -> Result<bool, Error> {
    let parameters = [example.variable, "gamma"];
    let definitions = all.iter().filter_map(|Integrated { integral, real, .. }| {
        let name = integral.primitive(family);
        Some(Definition { name, parameters: &parameters, body: real.as_deref()? })
    });
    let definitions = definitions.collect_vec();
    let name = integral.primitive(family);
    let pieces = example.anchors.iter().positions(|anchor| anchor.family == family);
    let Some((first, last)) = pieces.minmax().into_option() else {
        let eta = &example.solution.eta_original;
        return Ok(integral != PieceIntegral::U
            && example.confirms(&name, &original_eta(example), &definitions, eta)?);
    };
    for i in [first, last].into_iter().dedup() {
        let certified = integral.certified(example, i);
        if !example.confirms(&name, &integral.on_piece(example, i), &definitions, &certified)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Defines the primitives, and returns those of each family that have a real form, however long.
pub(super) fn write(page: &mut Page, example: &Example<'_>) -> Result<Vec<Primitives>, Error> {
    let Example { problem, variable, g, d, .. } = example;
    let cancel = &problem.options.cancel;
    // ω² is this over d².
    let square = &g.pow(2) * &problem.speed.f;
    let reduction = Reduction::new(&d.pow(2), cancel)?;
    let field =
        if example.effort == Effort::Pieces { example.field() } else { example.field_within(1) };
    let mut families = Vec::new();

    page.heading("Exact division, and primitives");
    for (index, family) in example.families.iter().enumerate() {
        show_division(page, &square, family, variable)?;
        // Even if no piece is regular, the η as given needs F₀, and on a half turn also F₂.
        let has_pieces = example.anchors.iter().any(|anchor| anchor.family == index);
        let integrals = match problem.curve.chart.turn() {
            _ if has_pieces => &PieceIntegral::ALL[..],
            Some(_) if page.notation.is_script() => &PieceIntegral::ALL[..],
            Some(_) => &[PieceIntegral::L, PieceIntegral::V],
            None => &[PieceIntegral::L],
        };
        let mut primitives = Primitives { field: field.clone(), list: Default::default() };
        let mut all = Vec::new();
        for &integral in integrals {
            cancel.check()?;
            let numerator = numerator(&square, family, integral.exponent(family.order()))?;
            let parts = reduction.parts(&numerator)?;
            let primitive = Primitive::of_parts(&mut primitives.field, &parts, &example.inside);
            let real = primitive.as_ref().and_then(|x| x.formula(variable, parts.sum_bytes()));
            primitives.list[integral as usize] = primitive;
            all.push(Integrated { integral, parts, real });
        }
        for Integrated { integral, parts, real } in &all {
            let body = match real {
                Some(real) if is_confirmed(example, index, &all, *integral)? => {
                    page.notation.typeset(real)
                }
                _ => page.notation.primitive(parts, variable)?,
            };
            let integrand = integrand(variable, integral.exponent(family.order()));
            let remark = format!(", a primitive of ${integrand}$");
            page.define_function(&integral.primitive(index), &[variable, "gamma"], &body, &remark);
        }
        families.push(primitives);
    }
    Ok(families)
}
