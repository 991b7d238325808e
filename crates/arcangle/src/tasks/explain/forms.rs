//! Exact numbers and functions, in the form that a person would write.

use arcangle_algebra::{FieldElement, FieldPoly, IntPoly, RealAlgebraic};
use itertools::Itertools;
use rug::{Complete, Integer, Rational};

use crate::base::error::Error;
use crate::tasks::explain::page::Page;
use crate::tasks::explain::primitive::Reduction;

/// A polynomial in t and γ, as its coefficients of 1, γ, γ², ….
pub(super) type InGamma = Vec<FieldPoly>;

/// Exchanges the two variables of a polynomial in both.
pub(super) fn transposed(p: &[FieldPoly]) -> InGamma {
    let count = p.iter().map(FieldPoly::degree).max().unwrap_or(0) + 1;
    (0..count).map(|k| FieldPoly::new(p.iter().map(|c| c.coeff(k)).collect_vec())).collect()
}

/// Joins terms, which may start with a minus sign.
pub(super) fn sum(terms: impl IntoIterator<Item = String>) -> String {
    let text = terms.into_iter().filter(|term| term != "0").join(" + ").replace("+ -", "- ");
    if text.is_empty() { "0".into() } else { text }
}

/// A multiple of a formula that is one factor.
pub(super) fn times(factor: &FieldElement, formula: &str) -> String {
    if let Some(x) = factor.as_rational().filter(|x| !x.is_integer() && formula != "1") {
        return format!("{}/{}", times(&x.numer().clone().into(), formula), x.denom());
    }
    match factor.to_string() {
        text if text == "0" || formula == "1" => text,
        text if text == "1" || text == "-1" => text.replace('1', formula),
        text if text.contains(' ') => format!("({text})*{formula}"),
        text => format!("{text}*{formula}"),
    }
}

pub(super) fn power(base: &str, exponent: u32) -> String {
    match exponent {
        0 => "1".into(),
        1 => base.into(),
        _ => format!("{base}^{exponent}"),
    }
}

/// √n = k·√rest, with the squares of small numbers taken out.
fn split_root(n: &Integer) -> (Integer, Integer) {
    let (mut outside, mut rest) = (Integer::from(1), n.clone());
    for k in 2..1000u32 {
        while rest.is_divisible_u(k * k) {
            (outside, rest) = (outside * k, rest / (k * k));
        }
    }
    if rest.is_perfect_square() { (outside * rest.sqrt(), 1.into()) } else { (outside, rest) }
}

/// factor·√x, for a positive x.
pub(super) fn surd(factor: &FieldElement, x: &FieldElement) -> String {
    let Some(x) = x.as_rational() else { return times(factor, &format!("sqrt({x})")) };
    let (outside, rest) = split_root(&(x.numer() * x.denom()).complete());
    times(
        &(factor * &Rational::from((outside, x.denom())).into()),
        &if rest == 1 { "1".into() } else { format!("sqrt({rest})") },
    )
}

/// A root of p in radicals, if p is linear or quadratic in a power of its variable.
pub(super) fn radicals(p: &IntPoly, x: &RealAlgebraic) -> Option<String> {
    let exponents = p.coeffs().iter().positions(|c| !c.is_zero());
    let k = exponents.fold(Integer::new(), |gcd, k| gcd.gcd_u(k as u32)).to_usize()?;
    let sign = if x.cmp_rational(&0.into()).is_lt() { "-" } else { "" };
    let is_flipped = !sign.is_empty() && k % 2 == 1;
    let inner = match p.coeffs().iter().step_by(k).collect_vec()[..] {
        [c, a] if k == 2 => {
            return Some(surd(
                &if sign.is_empty() { 1 } else { -1 }.into(),
                &Rational::from((c, a)).abs().into(),
            ));
        }
        [c, a] if *c.as_abs() == 1 => return Some(format!("{sign}{}^(-1/{k})", *a.as_abs())),
        [c, a] => Rational::from((c, a)).abs().to_string(),
        [c, b, a] => {
            // 2a·xᵏ + b is one of the two square roots of the discriminant.
            let line = &IntPoly::new([0, 1]).pow(k as u32).scaled(&(a * 2u32).complete())
                + &IntPoly::constant(b);
            let scale =
                Rational::from((if is_flipped && k > 1 { -1 } else { 1 }, (a * 2u32).complete()));
            let root = surd(
                &(scale.clone() * (x.sign_of(&line) as i32)).into(),
                &(b.square_ref().complete() - (a * c).complete() * 4u32).into(),
            );
            sum([(-scale * b).to_string(), root])
        }
        _ => return None,
    };
    Some(match k {
        1 => inner,
        2 => format!("{sign}sqrt({inner})"),
        _ => format!("{sign}{}^(1/{k})", Page::group(&inner)),
    })
}

/// A polynomial in a variable and γ, over a common denominator.
fn polynomial(p: &[FieldPoly], variable: &str) -> String {
    let term = |(c, k): (&FieldPoly, u32)| match (c.formula(variable), power("gamma", k)) {
        (text, _) if k == 0 || c.is_zero() => text,
        (_, gamma) if c.is_constant() => times(&c.leading(), &gamma),
        (text, gamma) if text.contains(' ') => format!("({text})*{gamma}"),
        (text, gamma) => format!("{text}*{gamma}"),
    };
    sum(p.iter().zip(0..).map(term))
}

impl Page {
    /// A polynomial as a constant times the powers of its factors.
    pub(super) fn factored(&self, p: &FieldPoly, variable: &str) -> String {
        let split = |(factor, order): (FieldPoly, u32)| match factor.as_integer() {
            Some(factor) => factor.split().into_iter().map(|part| (part.into(), order)).collect(),
            None => vec![(factor, order)],
        };
        let factors: Vec<(FieldPoly, u32)> =
            p.squarefree_factors().into_iter().flat_map(split).collect();
        let content = p.content(&factors);
        let bracket = |(factor, order): &(FieldPoly, u32)| match factor.formula(variable) {
            text if text == variable
                || (factors.len() == 1 && *order == 1 && content == 1.into()) =>
            {
                power(&text, *order)
            }
            text => power(&format!("({text})"), *order),
        };
        self.math(&times(
            &content,
            &if factors.is_empty() { "1".into() } else { factors.iter().map(bracket).join("*") },
        ))
    }

    /// p/q with integers above and below the line, and a sign before it.
    pub(super) fn quotient(
        &self,
        p: &[FieldPoly],
        q: &FieldPoly,
        variable: &str,
    ) -> Result<String, Error> {
        let Some(first) = p.iter().find(|c| !c.is_zero()) else { return Ok("0".into()) };
        let common = p.iter().fold(q.clone(), |common, c| common.gcd(c));
        let all: Vec<FieldPoly> =
            p.iter().chain([q]).map(|c| c.div_rem(&common).map(|x| x.0)).try_collect()?;
        let scale = all.iter().fold(Integer::from(1), |scale, c| scale.lcm(&c.denominator()));
        let all = all.iter().map(|c| c.scaled(&scale.clone().into())).collect_vec();
        let content =
            all.iter().fold(Integer::new(), |content, c| content.gcd(&c.integer_content()));
        let (signs, mut all) = ([first, q].map(|c| c.leading().sign() as i32), all);
        let below = all
            .pop()
            .unwrap_or_default()
            .scaled(&Rational::from((signs[1], content.clone())).into());
        let sign = if below.is_one() { signs[1] } else { signs[0] };
        let above = all
            .iter()
            .map(|c| c.scaled(&Rational::from((sign, content.clone())).into()))
            .collect_vec();
        let fraction = self
            .fraction(&self.math(&polynomial(&above, variable)), &self.factored(&below, variable));
        Ok(if sign == signs[1] { fraction } else { format!("-{fraction}") })
    }

    /// A signed formula times one factor.
    fn signed(&self, formula: String, factor: &str) -> String {
        match formula.strip_prefix('-') {
            _ if formula == "0" => formula,
            Some(size) if !size.contains(' ') => format!("-{}", self.product(size, factor)),
            _ => self.product(&formula, factor),
        }
    }

    /// A primitive of N/D. Over a quadratic with no real root, its logarithms are written as real ones.
    pub(super) fn primitive(
        &self,
        numerator: &[FieldPoly],
        reduction: &Reduction,
        variable: &str,
    ) -> Result<String, Error> {
        let parts: Vec<[FieldPoly; 3]> =
            numerator.iter().map(|c| reduction.reduce(c)).try_collect()?;
        let [whole, above, rest] =
            [0, 1, 2].map(|k| parts.iter().map(|part| part[k].clone()).collect_vec());
        let mut terms = vec![
            self.quotient(&whole, &FieldPoly::constant(1), variable)?,
            self.quotient(&above, &reduction.below, variable)?,
        ];
        let simple = reduction.simple.clone().into_primitive();
        let scale = &simple.leading() * &reduction.simple.leading().recip()?;
        let rest = rest.iter().map(|c| c.scaled(&scale)).collect_vec();
        let [c, b, a] = [0, 1, 2].map(|k| simple.coeff(k));
        let (twice, gap) = (&a * &2.into(), &(&(&a * &c) * &4.into()) - &(&b * &b));
        if simple.degree() == 2 && gap.sign().is_gt() {
            let each = |part: &dyn Fn(&FieldPoly) -> FieldElement| {
                rest.iter().map(|v| part(v).into()).collect_vec()
            };
            let log = self.quotient(&each(&|v| v.coeff(1)), &twice.clone().into(), variable)?;
            terms.push(self.signed(log, &self.math(&format!("log({})", simple.formula(variable)))));
            let root = surd(&1.into(), &gap);
            let exact = root.parse::<Rational>().ok().map(FieldElement::from);
            let (below, outside) =
                exact.clone().map_or((&a * &gap, root), |root| (&a * &root, "1".into()));
            let factor = self.quotient(
                &each(&|v| &(&twice * &v.coeff(0)) - &(&b * &v.coeff(1))),
                &below.into(),
                variable,
            )?;
            let argument = match exact {
                Some(root) => simple.derivative().scaled(&root.recip()?).formula(variable),
                None => format!("({})/({outside})", simple.derivative().formula(variable)),
            };
            let angle =
                self.product(&self.math(&outside), &self.math(&format!("atan({argument})")));
            terms.push(self.signed(factor, &angle));
        } else if rest.iter().any(|c| !c.is_zero()) {
            let residue = self.quotient(&rest, &simple.derivative(), "rho")?;
            let body = self.signed(residue, &self.math(&format!("log({variable} - rho)")));
            terms.push(self.root_sum(&self.math(&simple.formula("rho")), &body));
        }
        Ok(sum(terms))
    }
}
