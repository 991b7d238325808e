//! The section on the knots T, each given exactly.

use arcangle_algebra::{IntPoly, RealAlgebraic, RootFinder};
use rug::Rational;

use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::options::Options;
use crate::number::certify::round_exact;
use crate::number::chart_value::ChartValue;
use crate::number::decimal::Decimal;
use crate::tasks::explain::check::Forms;
use crate::tasks::explain::exact::ratio::Ratio;
use crate::tasks::explain::example::{Example, NamedPoint};
use crate::tasks::explain::page::Page;
use crate::tasks::explain::radicals::in_radicals;
use crate::tasks::factors::Factors;

/// A knot whose radicals take more bytes than this is left as the root of its polynomial, unless that
/// is quadratic in a power.
const LONGEST_KNOT: usize = 70;

/// The precision of a knot's ball in a check.
const KNOT_PRECISION: u32 = 191;

/// How a point is given exactly.
enum ExactForm<'a> {
    /// By a plain formula.
    Formula(String),
    /// As the only root of a polynomial within the bounds of this number.
    Root { polynomial: IntPoly, number: &'a RealAlgebraic },
}

/// The exact form of a point. One in radicals is first confirmed, and then stands among the forms.
fn exact_form<'a>(
    point: &'a NamedPoint,
    problem: &Problem,
    factors: &mut Factors,
    forms: &mut Forms,
) -> Result<ExactForm<'a>, Error> {
    let NamedPoint { knot, name, .. } = point;
    if let Some(element) = problem.curve.element(&knot.value) {
        return Ok(ExactForm::Formula(element.to_string()));
    }
    Ok(match &knot.value {
        ChartValue::WithPi(t) => ExactForm::Formula(t.to_string()),
        ChartValue::Tangent(angle) => ExactForm::Formula(format!("tan({angle})")),
        ChartValue::Algebraic(number) => {
            let polynomial = factors.least(number);
            let certified = knot.value.to_ball(KNOT_PRECISION);
            forms.offer(name, in_radicals(&polynomial, number), &certified)?;
            // A root of a fraction keeps the form that its equation gives it.
            if polynomial.coeffs().iter().filter(|c| !c.is_zero()).count() > 2 {
                let element = point.element.clone().map(Ratio::from);
                forms.offer(
                    name,
                    element.and_then(|x| x.formula_within(LONGEST_KNOT)),
                    &certified,
                )?;
            }
            match forms.get(name) {
                Some(formula) => ExactForm::Formula(formula.into()),
                None => ExactForm::Root { polynomial, number },
            }
        }
    })
}

/// A decimal as a plain formula.
fn plain_decimal(x: &Decimal) -> String {
    match x.to_string().split_once('e') {
        Some((digits, exponent)) => format!("{digits}*10^({exponent})"),
        None => x.to_string(),
    }
}

/// Decimals of two digits, or of a few more than are needed, such that an irrational x is the only
/// root of p from the one to the other.
fn isolating_decimals(
    p: &IntPoly,
    x: &RealAlgebraic,
    options: &Options,
) -> Result<[Decimal; 2], Error> {
    let finder = RootFinder::new().cancel_flag(options.cancel.clone());
    let mut digits = 2;
    // This ends because the interval shrinks to x, and the roots of p are apart.
    loop {
        let (low, high) = x.refined(4 * digits + 32).bounds();
        let rough = round_exact(&low.clone().into(), digits, options)?.mid;
        let exponent = rough.exponent + rough.length() as i32 - digits as i32;
        let unit = Decimal { mantissa: 1.into(), exponent }.unit();
        let decimal = |units: Rational| Decimal { mantissa: units.into_numer_denom().0, exponent };
        let low = decimal((low / &unit).floor());
        let high = decimal((high / &unit).ceil());
        if finder.roots_in(p, &low.to_rational(), &high.to_rational())?.len() == 1 {
            return Ok([low, high]);
        }
        digits += 1 + digits / 8;
    }
}

/// The sentence on where the knots come from.
fn provenance(example: &Example<'_>) -> &'static str {
    let uses_paper_knots = example.problem.options.uses_paper_knots();
    if example.fit.pieces() == 1 && (uses_paper_knots || example.problem.keeps_parameter) {
        "They are the ends of the domain."
    } else if uses_paper_knots {
        "They are the ends of the domain, and the solutions of $omega*omega' = 0$."
    } else {
        "They were given or found by a search, and are exact."
    }
}

/// Defines each knot and each other zero, in the example's variable.
fn define_points(page: &mut Page, example: &mut Example<'_>) -> Result<(), Error> {
    let Example { fit, problem, variable, points, factors, .. } = example;
    for point in &*points {
        let NamedPoint { knot, name, .. } = point;
        problem.options.cancel.check()?;
        let decimal = round_exact(&knot.value, fit.figures.digits, &problem.options)?;
        let as_zero = match knot.multiplicity() {
            0 => String::new(),
            multiplicity => format!(", a zero of multiplicity {multiplicity}"),
        };
        match exact_form(point, problem, factors, &mut page.forms)? {
            ExactForm::Formula(formula) => {
                let value = page.notation.typeset(&formula);
                page.set(name, &value);
                page.show_number(name, Some(&value), &decimal, &as_zero);
            }
            ExactForm::Root { polynomial, number } => {
                let [low, high] = isolating_decimals(&polynomial, number, &problem.options)?;
                let polynomial = polynomial.formula(variable);
                let notation = page.notation;
                let root = notation.real_root(
                    &polynomial,
                    variable,
                    &low.to_rational(),
                    &high.to_rational(),
                );
                page.set(name, &root);
                let [low, high] = [&low, &high].map(plain_decimal);
                let remark =
                    format!(", the root of ${polynomial}$ between ${low}$ and ${high}${as_zero}");
                page.show_number(name, None, &decimal, &remark);
            }
        }
    }
    Ok(())
}

/// Defines the user's t at each knot of a chart.
fn define_parameters(page: &mut Page, example: &Example<'_>) {
    let curve = &example.problem.curve;
    for (i, knot) in example.fit.knots.iter().enumerate() {
        let formula = match curve.parameter(&knot.value) {
            Some(t) => t.to_string(),
            None => curve.chart.formula(&format!("x{i}")).unwrap_or_default(),
        };
        page.define_figure(&format!("t{i}"), &formula, &example.fit.figures.t[i]);
    }
}

pub(super) fn write(page: &mut Page, example: &mut Example<'_>) -> Result<(), Error> {
    page.heading("The knots $T$");
    page.say(provenance(example));
    define_points(page, example)?;
    if !example.problem.curve.is_plain() {
        define_parameters(page, example);
    }
    let variable = example.variable;
    for i in 0..example.fit.pieces() {
        page.define(&format!("dt{i}"), &format!("{variable}{} - {variable}{i}", i + 1));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interval_has_the_digits_that_part_its_root_from_the_others() {
        // Two roots of t⁵ − 2(300t − 1)² differ by 3·10⁻⁹.
        let p = IntPoly::new([-2, 1200, -180_000, 0, 0, 1]);
        let intervals = RootFinder::new().roots(&p).unwrap().into_iter().map(|root| {
            let ends = isolating_decimals(&p, root.value(), &Options::new()).unwrap();
            ends.each_ref().map(plain_decimal).join(" ")
        });
        let expected = ["0.003333331 0.003333332", "0.003333334 0.003333335", "56 57"];
        assert_eq!(intervals.collect::<Vec<_>>(), expected);
    }
}
