//! The integrals of ω² from which the figures follow, as differences of the primitives F₀, F₁, ….

use arcangle_integrate::Ball;

use crate::algorithm::moments::Moments;
use crate::base::side::Side;
use crate::tasks::explain::example::{Anchor, Example};
use crate::tasks::explain::plain::{power, times};

/// One of the three integrals over a piece, of which the paper's L, A, B and C are combinations.
///
/// Each is Δt/(m + 1)·∫ ω²·xᵉ dt, where x is the share of the way from the anchor.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PieceIntegral {
    /// The paper's L, with e = −m.
    L,
    /// The one with e = 1.
    U,
    /// The one with e = m + 2.
    V,
}

impl PieceIntegral {
    pub(super) const ALL: [Self; 3] = [Self::L, Self::U, Self::V];

    /// Its e, for a radical that removes this multiplicity.
    pub(super) fn exponent(self, order: u32) -> i64 {
        match self {
            Self::L => -i64::from(order),
            Self::U => 1,
            Self::V => i64::from(order) + 2,
        }
    }

    pub(super) fn letter(self) -> &'static str {
        match self {
            Self::L => "L",
            Self::U => "U",
            Self::V => "V",
        }
    }

    /// The name of its primitive in the family with this index.
    pub(super) fn primitive(self, family: usize) -> String {
        format!("F{}", Self::ALL.len() * family + self as usize)
    }

    /// Its certified value on piece i.
    pub(super) fn certified(self, example: &Example<'_>, i: usize) -> Ball {
        let Moments { a, b, c, .. } = &example.solution.moments[i];
        let far = if example.anchors[i].side == Side::Left { c } else { a };
        match self {
            Self::L => example.solution.l[i].clone(),
            Self::U => far + b.shift(-1),
            Self::V => far.clone(),
        }
    }

    /// Its value on piece i, as a plain formula.
    pub(super) fn on_piece(self, example: &Example<'_>, i: usize) -> String {
        let Anchor { side, knot, order, family } = example.anchors[i];
        let variable = example.variable;
        let exponent = self.exponent(order);
        let primitive = self.primitive(family);
        let at = |end: usize| format!("{primitive}({variable}{end}, {variable}{knot})");

        // From a right anchor the step h is −Δt, so an odd power of it changes the sign.
        let mut formula = if side == Side::Right && exponent % 2 != 0 {
            format!("({} - {})", at(i), at(i + 1))
        } else {
            format!("({} - {})", at(i + 1), at(i))
        };
        // It remains to multiply by Δt^(1 − e)/(m + 1).
        let step_power = |exponent: i64| power(&format!("dt{i}"), exponent.max(0) as u32);
        if exponent < 1 {
            formula = format!("{}*{formula}", step_power(1 - exponent));
        }
        match times(&(order + 1).into(), &step_power(exponent - 1)).as_str() {
            "1" if exponent == 1 => formula[1..formula.len() - 1].into(),
            "1" => formula,
            divisor if divisor.contains('*') => format!("{formula}/({divisor})"),
            divisor => format!("{formula}/{divisor}"),
        }
    }
}

/// The η of the curve as given, as a plain formula.
pub(super) fn original_eta(example: &Example<'_>) -> String {
    let variable = example.variable;
    let last = example.fit.pieces();
    // With γ = 0, the regular family's primitives are those of ω², ω²·x and ω²·x².
    let over_domain = |integral: PieceIntegral| {
        let primitive = integral.primitive(0);
        format!("{primitive}({variable}{last}, 0) - {primitive}({variable}0, 0)")
    };
    let energy = over_domain(PieceIntegral::L);
    match example.problem.curve.chart.turn() {
        // Here dt/dx = scale/(1 + x²), so the integrand in t is ω²·(1 + x²)/scale.
        Some(turn) => {
            let second_moment = over_domain(PieceIntegral::V);
            let scaled = format!("(t{last} - t0)*({energy} + {second_moment})");
            times(&turn.scale.recip().into(), &scaled)
        }
        None => format!("({variable}{last} - {variable}0)*({energy})"),
    }
}
