//! Formulas over a number field, such as `2*sqrt(2)*t^3 - 2^(1/3)`.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;
use rug::{Integer, Rational};

use super::extension::{Extension, Origin};
use super::poly::Repr;
use crate::display::{power, quotient, sum};
use crate::{FieldElement, FieldFunction, FieldPoly, RootFinder};

impl Extension {
    /// A positive power of the generator.
    fn power(&self, k: usize) -> String {
        match &self.origin {
            Origin::Root(x, 2) => format!("sqrt({x})"),
            Origin::Root(x, n) if x.as_rational().is_some() => format!("{x}^({k}/{n})"),
            Origin::Root(x, n) => format!("({x})^({k}/{n})"),
            Origin::Cosine(n) => power(&format!("cos(pi/{n})"), k),
            Origin::Other(x) => {
                let roots = RootFinder::new().roots(&x.polynomial()).unwrap_or_default();
                let index = roots.iter().take_while(|root| root.value() < x).count();
                power(&format!("CRootOf({}, {index})", x.polynomial().formula("x")), k)
            }
        }
    }
}

impl FieldPoly {
    /// The coordinates over ℚ that are not zero, each with the factors of its basis element.
    fn coordinates(&self) -> Vec<(Vec<String>, Vec<Rational>)> {
        let Repr::Ext(extension, parts) = &self.0 else {
            return self
                .leaf()
                .filter(|p| !p.is_zero())
                .map(|p| (Vec::new(), p.coeffs()))
                .into_iter()
                .collect();
        };
        let with_power = |(k, part): (usize, &Self)| {
            let name = (k > 0 && !part.is_zero()).then(|| extension.power(k));
            part.coordinates().into_iter().map(move |(factors, coeffs)| {
                (factors.into_iter().chain(name.clone()).sorted().collect(), coeffs)
            })
        };
        parts.iter().enumerate().flat_map(with_power).collect()
    }

    /// The formula in the given variable. `Display` uses `t`.
    ///
    /// The generators are written as SymPy reads them, and in an order that does not depend on how
    /// the field was built.
    pub fn formula(&self, variable: &str) -> String {
        if let Some(p) = self.as_integer() {
            return p.formula(variable);
        }
        let coordinates = self.coordinates().into_iter().sorted().collect_vec();
        let terms = (0..=self.degree()).rev().cartesian_product(&coordinates).filter_map(
            |(k, (factors, coeffs))| {
                let monomial =
                    factors.iter().cloned().chain((k > 0).then(|| power(variable, k))).join("*");
                Some((coeffs.get(k)?.to_string(), monomial))
            },
        );
        sum(terms)
    }

    /// The least common denominator of the coordinates over ℚ.
    pub fn denominator(&self) -> Integer {
        self.fold(Integer::from(1), &|common, _, below| common.lcm(below))
    }
}

impl FieldFunction {
    /// The formula in the given variable, with integers above and below the line. `Display` uses `t`.
    pub fn formula(&self, variable: &str) -> String {
        if let Some((above, below)) =
            self.numerator().as_integer().zip(self.denominator().as_integer())
        {
            return quotient(above.formula(variable), below.formula(variable));
        }
        let scale = self.numerator().denominator().lcm(&self.denominator().denominator()).into();
        let [above, below] =
            [self.numerator(), self.denominator()].map(|p| p.scaled(&scale).formula(variable));
        quotient(above, below)
    }
}

impl Display for FieldElement {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.as_rational() {
            Some(x) => x.fmt(f),
            None => FieldFunction::constant(self.clone()).fmt(f),
        }
    }
}
