//! Sines and cosines of multiples of θ, as rational functions of u = tan(θ/2).
//!
//! With (1 + iu)ᵏ = Cₖ + i·Sₖ, cos(kθ/2) is Cₖ·cosᵏ(θ/2), and likewise the sine. So a polynomial of
//! degree at most n, times cosⁿ(θ/2), is a sum of the harmonics k = n, n − 2, … of θ/2.

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly, IntPoly};
use itertools::Itertools;
use rug::{Complete, Integer, Rational};

use crate::base::error::Error;
use crate::base::parameter::multiple;

/// Cₖ and Sₖ.
pub(crate) fn power_parts(k: u32) -> [IntPoly; 2] {
    let coeff = |j: u32| Integer::binomial_u(k, j).complete() * if j % 4 < 2 { 1 } else { -1 };
    [0, 1].map(|parity| {
        IntPoly::new((0..=k).map(|j| if j % 2 == parity { coeff(j) } else { Integer::new() }))
    })
}

/// 1 + u².
pub(crate) fn circle() -> FieldPoly {
    IntPoly::new([1, 0, 1]).into()
}

/// The polynomial of a·cos(kθ/2) + b·sin(kθ/2) in degree n.
pub(crate) fn wave(n: u32, k: u32, [a, b]: [&FieldElement; 2]) -> FieldPoly {
    let [c, s] = power_parts(k).map(FieldPoly::from);
    &(&c.scaled(a) + &s.scaled(b)) * &circle().pow((n - k) / 2)
}

/// A function's numerator and denominator, each as its harmonics k that are not zero, with the
/// coefficients of their cosine and sine.
pub(crate) struct Harmonics([Vec<(u32, [FieldElement; 2])>; 2]);

impl Harmonics {
    /// Modulo 1 + u², only the top harmonic is left, with Cₖ = 2ᵏ⁻¹ and Sₖ = 2ᵏ⁻¹·u.
    pub(crate) fn new(f: &FieldFunction) -> Self {
        Self([f.numerator(), f.denominator()].map(|p| {
            let (mut rest, mut terms) = (p.clone(), Vec::new());
            for k in (0..=f.degree() as u32).rev().step_by(2) {
                let top = rest.div_rem(&circle()).unwrap_or_default().1;
                let scale = (Rational::from(1) >> k.saturating_sub(1)).into();
                let [a, b] = [0, 1].map(|j| &top.coeff(j) * &scale);
                rest = (&rest - &wave(k, k, [&a, &b])).div_rem(&circle()).unwrap_or_default().0;
                terms.extend((!top.is_zero()).then_some((k, [a, b])));
            }
            terms.reverse();
            terms
        }))
    }

    /// The largest g for which it is a function of gθ, or 0 for a constant.
    ///
    /// In lowest terms, that holds just when all the exponents ±k/2 of e^(iθ) agree modulo g.
    pub(crate) fn symmetry(&self) -> Integer {
        let orders = self.0.iter().flatten().map(|term| term.0).collect_vec();
        orders.iter().fold(Integer::new(), |g, &k| g.gcd_u(k).gcd_u(k.abs_diff(orders[0]) / 2))
    }

    /// The function of tan(gθ/2), for a g that divides its symmetry.
    pub(crate) fn folded(&self, g: u32) -> Result<FieldFunction, Error> {
        let n = self.0.iter().flatten().map(|term| term.0 / g).max().unwrap_or(0);
        let [above, below] = self.0.each_ref().map(|terms| {
            terms.iter().fold(FieldPoly::zero(), |sum, (k, coeffs)| {
                &sum + &wave(n, k / g, coeffs.each_ref())
            })
        });
        Ok(FieldFunction::new(above, below)?)
    }

    /// The formula for θ = frequency·variable, with integers above and below the line.
    pub(crate) fn formula(&self, frequency: &Rational, variable: &str) -> String {
        let all = FieldPoly::new(self.0.iter().flatten().flat_map(|term| term.1.clone()))
            .into_primitive();
        let mut coeffs = all.scaled(&all.denominator().into()).coeffs().into_iter();
        let [above, below] = self.0.each_ref().map(|terms| {
            let mut text = String::new();
            for (((k, _), name), c) in
                terms.iter().cartesian_product(["cos", "sin"]).zip(&mut coeffs)
            {
                let (is_negative, angle) =
                    (c.sign().is_lt(), multiple(&(frequency.clone() * k / 2u32), variable));
                let size = if is_negative { -c } else { c }.to_string();
                let size = if size.contains(' ') { format!("({size})") } else { size };
                let sign = [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())]
                    [usize::from(is_negative)];
                text += &match &*size {
                    "0" => continue,
                    _ if *k == 0 => format!("{sign}{size}"),
                    "1" => format!("{sign}{name}({angle})"),
                    _ => format!("{sign}{size}*{name}({angle})"),
                };
            }
            text
        });
        let group = |text: String, marks: &[char]| {
            if text.contains(marks) { format!("({text})") } else { text }
        };
        match (&*above, &*below) {
            ("", _) => "0".into(),
            (_, "1") => above,
            _ => format!("{}/{}", group(above, &[' ']), group(below, &[' ', '*'])),
        }
    }
}
