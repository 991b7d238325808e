//! §5: dividing an irrational zero out exactly.

use std::io::Write;

use arcangle::algebra::{IntPoly, RatPoly, RootQuotient};
use itertools::Itertools;

use super::examples::angular_speed;
use super::{Claims, SHOWN, heading, rounded, solve};
use crate::failure::Failure;
use crate::table::{self, row};

pub(super) fn write(out: &mut dyn Write) -> Result<(), Failure> {
    let result = solve("(t, t^4 - 3*t^2)")?;
    let square = angular_speed(result.curve())?.pow(2);
    let zeros =
        result.exact_knots().zip(result.multiplicity()).enumerate().filter(|(_, (_, m))| *m > 0);
    heading(out, &format!("Exact division of §5, for p = {}", result.curve()))?;
    for (i, (gamma, multiplicity)) in zeros {
        // The quotient exists only if the remainder over ℚ[γ] is zero.
        let quotient = RootQuotient::new(square.numerator(), &gamma.polynomial(), 2 * multiplicity);
        let quotient = quotient.map_err(arcangle::Error::from)?;
        let terms = quotient.coeffs().iter().enumerate().rev().map(|(power, c)| match power {
            0 => c.formula("γ"),
            _ => format!("{}*{}", c.formula("γ"), IntPoly::new([0, 1]).pow(power as u32)),
        });
        let rounded_zero = RatPoly::from(IntPoly::new([-707, 1000]).pow(2 * multiplicity));
        let (_, remainder) = RatPoly::from(square.numerator().clone())
            .div_rem(&rounded_zero)
            .map_err(arcangle::Error::from)?;
        let rows = [
            row!["G, the numerator of ω²", square.numerator()],
            row![
                "γ",
                format!(
                    "a root of {}, of multiplicity {multiplicity} in ω",
                    gamma.polynomial().formula("γ")
                )
            ],
            row![format!("Q(t, γ) = G/(t − γ)^{}", 2 * multiplicity), terms.format(" + ")],
            row!["remainder over ℚ[γ]", 0],
            row!["remainder with 0.707 for γ", remainder],
            row![format!("L{i}, on the piece after γ"), rounded(&result.l()[i].to_ball(), SHOWN)?],
            row!["u(p∘r)", rounded(&result.u_final().to_ball(), SHOWN)?],
        ];
        table::write(out, &rows)?;
        let mut claims = Claims::new();
        claims.figure("γ", "0.707", &result.t()[i].to_ball())?;
        writeln!(out)?;
        table::write(out, &claims.0)?;
    }
    Ok(())
}
