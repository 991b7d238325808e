//! The running example of §2 to §4. Only the printed figures are stored; the rest is computed.

use std::io::Write;

use arcangle::algebra::{IntPoly, RationalFunction};
use arcangle::{Ball, Curve, Real, Reparameterization};
use itertools::Itertools;

use super::{Claims, solve};
use crate::failure::Failure;

/// ω of a plane curve, up to its sign, from the paper's definition.
pub(super) fn angular_speed(curve: &Curve) -> Result<RationalFunction, Failure> {
    let [x, y] = [0, 1].map(|i| curve.coordinates()[i].derivative());
    let minor = &(&x * &y.derivative()) - &(&y * &x.derivative());
    Ok(&minor * &(&x.pow(2) + &y.pow(2)).recip().map_err(arcangle::Error::from)?)
}

/// A printed formula in one variable.
fn function(printed: &str) -> Result<RationalFunction, Failure> {
    Ok(format!("({printed}, 0)").parse::<Curve>()?.coordinates()[0].clone())
}

fn formulas(result: &Reparameterization) -> Result<Claims, Failure> {
    let mut claims = Claims::new();
    let omega = angular_speed(result.curve())?;
    for (name, printed, computed) in
        [("ω", "6t/(9t^4 + 1)", &omega), ("ω′", "-6(27t^4 - 1)/(9t^4 + 1)^2", &omega.derivative())]
    {
        claims.exact(name, printed, computed, function(printed)? == *computed);
    }
    // With φ(s) = √s, ω(p∘φ) at s = t² is ω(t)/(2t).
    let (printed, computed) = ("3/(9s^2 + 1)", &omega * &function("1/(2t)")?);
    let in_t = function(printed)?
        .compose(&IntPoly::new([0, 0, 1]).into())
        .map_err(arcangle::Error::from)?;
    claims.exact("ω(p∘√s), s = t²", printed, &computed, in_t == computed);
    let multiplicities = result.multiplicity().iter().join(", ");
    claims.exact("multiplicities", "1, 0, 0", &multiplicities, multiplicities == "1, 0, 0");
    Ok(claims)
}

/// Each figure of §2 and §3: its symbol, its key in JSON, what is printed, and its value.
pub(super) fn printed(result: &Reparameterization) -> [(&str, &str, &str, &Real); 19] {
    [
        ("μ", "mu", "1.249", result.mu()),
        ("u(p)", "u_original", "0.846", result.u_original()),
        ("t1", "T[1]", "0.439", &result.t()[1]),
        ("L0", "L[0]", "0.276", &result.l()[0]),
        ("L1", "L[1]", "0.590", &result.l()[1]),
        ("s1", "S[1]", "0.406", &result.s()[1]),
        ("u(p∘φ)", "u_radical", "0.932", result.u_radical()),
        ("A0", "A[0]", "0.258", &result.a()[0]),
        ("B0", "B[0]", "0.229", &result.b()[0]),
        ("C0", "C[0]", "0.193", &result.c()[0]),
        ("A1", "A[1]", "0.518", &result.a()[1]),
        ("B1", "B[1]", "0.317", &result.b()[1]),
        ("C1", "C[1]", "0.159", &result.c()[1]),
        ("M0", "M[0]", "0.274", &result.m()[0]),
        ("M1", "M[1]", "0.529", &result.m()[1]),
        ("α0", "alpha[0]", "0.536", &result.alpha()[0]),
        ("α1", "alpha[1]", "0.643", &result.alpha()[1]),
        ("z1", "Z[1]", "0.419", &result.z()[1]),
        ("u(p∘r)", "u_final", "0.997", result.u_final()),
    ]
}

fn figures(result: &Reparameterization) -> Result<Claims, Failure> {
    let mut claims = Claims::new();
    printed(result)
        .iter()
        .try_for_each(|(name, _, text, value)| claims.figure(name, text, &value.to_ball()))?;
    Ok(claims)
}

/// The coefficients of §4, scaled as the paper scales them: each Möbius denominator is
/// (1 − α)·z̃ + α·(1 − z̃), written as d − e·z.
struct Coefficients {
    t1: Ball,
    s1: Ball,
    z1: Ball,
    /// 1 − α over Δz, for each piece.
    slope: [Ball; 2],
    d: [Ball; 2],
    e: [Ball; 2],
}

impl Coefficients {
    fn new(result: &Reparameterization) -> Self {
        let [t1, s1, z1] = [result.t(), result.s(), result.z()].map(|knots| knots[1].to_ball());
        let alpha = [0, 1].map(|i| Real::to_ball(&result.alpha()[i]));
        let widths = [z1.clone(), -&z1 + 1];
        let slope = [0, 1].map(|i| (-&alpha[i] + 1) / &widths[i]);
        let e = [0, 1].map(|i| (&alpha[i] * 2 - 1) / &widths[i]);
        let d = [alpha[0].clone(), &alpha[1] + &e[1] * &z1];
        Self { t1, s1, z1, slope, d, e }
    }

    /// (a, b) with (a·z + b)/(d − e·z) rising from `start` to 1 on the second piece.
    fn second_numerator(&self, start: &Ball) -> (Ball, Ball) {
        let rise = (-start + 1) * &self.slope[1];
        (&rise - start * &self.e[1], start * &self.d[1] - rise * &self.z1)
    }

    /// The first piece of r is this times √(z/(d − e·z)).
    fn scale(&self) -> Ball {
        &self.t1 * self.slope[0].sqrt()
    }

    fn maps(&self) -> Result<Claims, Failure> {
        let Self { t1, s1, z1, slope, d, e } = self;
        let linear = (-t1 + 1) / (-s1 + 1);
        let ((m_slope, m_constant), (r_slope, r_constant)) =
            (self.second_numerator(s1), self.second_numerator(t1));
        judged([
            ("φ0 = a√s: a", "0.688", t1 / s1.sqrt()),
            ("φ0: range's end", "0.406", s1.clone()),
            ("φ1 = a + bs: a", "0.055", t1 - s1 * &linear),
            ("φ1: b", "0.945", linear),
            ("m0 = az/(c − bz): a", "0.450", s1 * &slope[0]),
            ("m0, r0: b", "0.172", e[0].clone()),
            ("m0, r0: c", "0.536", d[0].clone()),
            ("m0: range's end", "0.049", z1.clone()),
            ("m1 = (az + b)/(d − cz): a", "0.165", m_slope),
            ("m1: b", "0.192", m_constant),
            ("m1, r1: c", "0.492", e[1].clone()),
            ("m1, r1: d", "0.849", d[1].clone()),
            ("r0 = a√(z/(c − bz)): a", "0.462", self.scale()),
            ("r0: range's end", "0.419", z1.clone()),
            ("r1 = (az + b)/(d − cz): a", "0.129", r_slope),
            ("r1: b", "0.228", r_constant),
        ])
    }

    fn composition(&self) -> Result<Claims, Failure> {
        let (Self { d, e, .. }, k, (a, b)) = (self, self.scale(), self.second_numerator(&self.t1));
        // On the first piece ω = 3k²d / ((d − ez)² + 9k⁴z²).
        let lead = e[0].square() + k.pow(4) * 9;
        // On the second, with r = N/E, ω = 6(ad + be)·N·E / (E⁴ + 9N⁴), and E⁴ + 9N⁴ is the
        // product of E² ∓ √6·EN + 3N².
        let factor = |sign: i64| {
            let root = Ball::from_i64(6, k.precision()).sqrt() * sign;
            let top = e[1].square() - &root * &e[1] * &a + a.square() * 3;
            let middle = &d[1] * &e[1] * 2 - &root * (&d[1] * &a - &e[1] * &b) - &a * &b * 6;
            let constant = d[1].square() + &root * &d[1] * &b + b.square() * 3;
            (middle / &top, constant / &top)
        };
        let (first, second) = (factor(-1), factor(1));
        judged([
            ("x0 = −a√z(z − b)/(c − ez)^(3/2): a", "0.079", &k * &e[0]),
            ("x0: b", "3.116", &d[0] / &e[0]),
            ("x0: c", "0.5359", d[0].clone()),
            ("y0 = a(z/(c − ez))^(3/2): a", "0.098", k.pow(3)),
            ("y1 = a((z + b)/(d − cz))³: a", "0.002", a.pow(3)),
            ("y1, ω1: b", "1.771", &b / &a),
            ("ω0 = a/(z² − bz + c): a", "0.781", k.square() * &d[0] * 3 / &lead),
            ("ω0: b", "0.420", &d[0] * &e[0] * 2 / &lead),
            ("ω0: c", "0.655", d[0].square() / &lead),
            ("ω0: range's end", "0.4187", self.z1.clone()),
            (
                "ω1 = −a(z + b)(z − c)/(PQ): a",
                "1.379",
                (&a * &d[1] + &b * &e[1]) * &a * &e[1] * 6 / (e[1].pow(4) + a.pow(4) * 9),
            ),
            ("ω1: c", "1.725", &d[1] / &e[1]),
            ("P = z² − az + b: a", "1.456", first.0),
            ("P: b", "0.899", first.1),
            ("Q = z² − az + b: a", "4.876", second.0),
            ("Q: b", "9.888", second.1),
        ])
    }
}

fn judged<const N: usize>(rows: [(&str, &str, Ball); N]) -> Result<Claims, Failure> {
    let mut claims = Claims::new();
    rows.iter().try_for_each(|(name, printed, value)| claims.figure(name, printed, value))?;
    Ok(claims)
}

pub(super) fn write(out: &mut dyn Write) -> Result<(), Failure> {
    let result = solve("(t, t^3)")?;
    let coefficients = Coefficients::new(&result);
    formulas(&result)?.write(out, "Formulas of §2 and §3")?;
    figures(&result)?.write(out, "Figures of §2 and §3")?;
    coefficients.maps()?.write(out, "Maps of §4")?;
    coefficients.composition()?.write(out, "Curve and speed of §4")
}
