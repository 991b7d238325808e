//! Judging a formula for the speed ω, exactly.
//!
//! A claim is ω just if its square is ω², which is an identity of rational functions, and if it is
//! nowhere negative on the domain.

use std::sync::Arc;

use arcangle_algebra::{FieldFunction, FieldPoly};
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::knots::between;
use crate::algorithm::problem::Problem;
use crate::algorithm::speed::Speed;
use crate::base::error::{Error, quoted};
use crate::base::limits::Limits;
use crate::base::options::Options;
use crate::base::parameter::Parameter;
use crate::curve::cut::cut;
use crate::curve::formula::{Formula, embed};
use crate::curve::harmonics::power_parts;
use crate::number::chart_value::ChartValue;
use crate::read::json::{Json, Object};
use crate::read::map::piece::inverse;
use crate::tasks::verify::judge::Judge;

/// The key of such a formula.
const OMEGA: &str = "omega";

/// ω² in the curve's own parameter, as a formula with one coordinate.
fn squared_speed(Problem { curve, speed, .. }: &Problem) -> Result<Formula, Error> {
    let Speed { g, f, d, .. } = speed;
    let in_x = FieldFunction::new(&g.pow(2) * f, d.pow(2))?;
    let in_t = &in_x * &curve.chart.slope()?.recip()?.pow(2);
    let square = in_t.compose(&inverse(&curve.chart.argument()?)?)?;
    Ok(Formula { coordinates: [square].into(), ..Formula::clone(&curve.formula) })
}

/// ω as text.
fn speed_text(problem: &Problem, square: &Formula) -> String {
    let variable = &square.variable;
    let Speed { g, f, d, .. } = &problem.speed;
    let outside = FieldFunction::new(g.clone(), d.clone()).ok();
    let Some(outside) = outside.filter(|x| problem.curve.is_plain() && x.degree() > 0) else {
        return format!("sqrt({})", square.texts(variable)[0]);
    };
    let root = if f.is_one() { String::new() } else { format!("*sqrt({})", f.formula(variable)) };
    format!("abs({}){root}", outside.formula(variable))
}

/// A function of tan(nθ), as one of tan θ.
fn of_multiple(f: &FieldFunction, n: &Rational, limits: &Limits) -> Result<FieldFunction, Error> {
    let n = n.numer().to_u32().unwrap_or(u32::MAX);
    // A squared speed has up to eight times the degree of its curve.
    limits.check_size((u64::from(n) * f.degree() as u64).div_ceil(8), 0)?;
    let [cos, sin] = power_parts(n).map(FieldPoly::from);
    Ok(f.compose(&FieldFunction::new(sin, cos)?)?)
}

/// Whether two formulas with one coordinate are the same function of t.
fn is_identical(a: &Formula, b: &Formula, limits: &Limits) -> Result<bool, Error> {
    let mut field = limits.field();
    let first = embed(&mut field, &a.coordinates[0])?;
    let second = embed(&mut field, &b.coordinates[0])?;
    match (&a.frequency, &b.frequency) {
        _ if first.degree().min(second.degree()) == 0 => Ok(first == second),
        (None, None) => Ok(first == second),
        (Some(a), Some(b)) => {
            let (m, n) = Rational::from(a / b).into_numer_denom();
            Ok(of_multiple(&first, &m.into(), limits)? == of_multiple(&second, &n.into(), limits)?)
        }
        _ => Ok(false),
    }
}

/// Whether any function of a formula is negative somewhere on a range.
fn is_negative_on(
    formula: Formula,
    range: [Parameter; 2],
    options: &Options,
) -> Result<bool, Error> {
    for chart in cut(&Arc::new(formula), range, &options.limits)? {
        for function in &*chart.coordinates {
            let signed = function.numerator() * function.denominator();
            let roots = chart.roots(&signed, options)?.into_iter();
            let cuts =
                roots.map(|root| ChartValue::from(root.into_value())).chain(chart.ends.clone());
            let mut intervals = cuts.sorted().dedup().tuple_windows();
            if intervals.any(|(a, b)| signed.sign_at(&between(&a, &b)).is_lt()) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

impl Judge {
    fn speed_claim(
        &mut self,
        text: &str,
        problem: &Problem,
        range: [&Parameter; 2],
    ) -> Result<(), Error> {
        let claimed = self.parser.speed_formula(text)?.formula;
        let truth = squared_speed(problem)?;
        let square = &claimed.coordinates[0].pow(2) * &claimed.coordinates[1];
        if square.degree() > 0 && claimed.variable != truth.variable {
            let [claimed, own] = [&claimed.variable, &truth.variable].map(|name| quoted(name));
            return Err(Error::invalid(format!(
                "this is a formula in {claimed}, but the curve's parameter is {own}"
            )));
        }
        let square = Formula { coordinates: [square].into(), ..claimed.clone() };
        let is_right = is_identical(&square, &truth, &self.parser.limits)?
            && !is_negative_on(claimed, range.map(Clone::clone), &problem.options)?;
        self.add_exact(
            OMEGA,
            text.split_whitespace().join(" "),
            speed_text(problem, &truth),
            is_right,
        );
        Ok(())
    }

    /// Judges the formula of the speed on a range of t, if there is one. `problem` gives that of any
    /// chart of the curve's formula.
    pub(super) fn speed(
        &mut self,
        object: &Object<'_>,
        range: [&Parameter; 2],
        problem: impl FnOnce() -> Result<Arc<Problem>, Error>,
    ) -> Result<(), Error> {
        let judge = |json: Json<'_>| self.speed_claim(&json.text()?, &*problem()?, range);
        object.read(OMEGA, judge).map(drop)
    }
}
