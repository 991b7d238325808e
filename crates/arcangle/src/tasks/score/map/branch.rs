//! A piece as a function of its root v, exactly and in balls.

use std::sync::Arc;

use arcangle_algebra::{FieldElement, FieldPoly, RealAlgebraic};
use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;

use crate::base::limits::Limits;
use crate::base::parameter::Parameter;
use crate::curve::chart::Chart;
use crate::number::chart_value::ChartValue;
use crate::read::map::piece::Piece;
use crate::tasks::score::map::point::{Computable, Point, exact_value, turned};

/// The function x ↦ (a·x + b)/(c·x + d), with its determinant.
pub(super) struct Mobius {
    top: [Ball; 2],
    bottom: [Ball; 2],
    determinant: Ball,
}

impl Mobius {
    /// x ↦ scale·x + shift.
    pub(super) fn affine(scale: Ball, shift: Ball) -> Self {
        let bottom = [0, 1].map(|n| Ball::from_i64(n, scale.precision()));
        Self { determinant: scale.clone(), top: [scale, shift], bottom }
    }

    /// x ↦ x/(1 + direction·x).
    fn squeeze(direction: i32, precision: u32) -> Self {
        let int = |n: i32| Ball::from_i64(n.into(), precision);
        Self { top: [int(1), int(0)], bottom: [int(direction), int(1)], determinant: int(1) }
    }

    /// x ↦ 1/x.
    pub(super) fn reciprocal(precision: u32) -> Self {
        let int = |n| Ball::from_i64(n, precision);
        Self { top: [int(0), int(1)], bottom: [int(1), int(0)], determinant: int(-1) }
    }

    /// x ↦ tan(angle + atan x), by the addition theorem. With τ = tan(angle/2), the cosine and the
    /// sine are as 1 − τ² and 2τ. The angle must not be near an odd multiple of π.
    pub(super) fn rotation(angle: &Ball) -> Self {
        let tangent = angle.shift(-1).tan();
        let cos = -(tangent.square() - 1);
        let sin = tangent.shift(1);
        let determinant = (tangent.square() + 1).square();
        Self { top: [cos.clone(), sin.clone()], bottom: [-sin, cos], determinant }
    }
}

/// a·p + b·q.
pub(super) fn combined([a, b]: &[Ball; 2], p: &BallPoly, q: &BallPoly) -> BallPoly {
    let pairs = p.coeffs().iter().zip_longest(q.coeffs());
    BallPoly::new(pairs.map(|pair| pair.map_any(|p| p * a, |q| q * b).reduce(|p, q| p + q)))
}

/// The function top/bottom of v, whose derivative is wronskian/bottom².
#[derive(Clone, Debug)]
pub(super) struct Quotient {
    pub(super) top: BallPoly,
    pub(super) bottom: BallPoly,
    pub(super) wronskian: BallPoly,
}

impl Quotient {
    /// This function, followed by a Möbius function.
    pub(super) fn then(&self, mobius: &Mobius) -> Self {
        Self {
            top: combined(&mobius.top, &self.top, &self.bottom),
            bottom: combined(&mobius.bottom, &self.top, &self.bottom),
            wronskian: &self.wronskian * &BallPoly::new([mobius.determinant.clone()]),
        }
    }

    pub(super) fn eval(&self, v: &Ball) -> Ball {
        self.top.eval(v) / self.bottom.eval(v)
    }
}

/// How a piece is moved so that its rounded anchor lies on a zero of the speed.
#[derive(Clone, Debug)]
pub(super) struct Correction {
    pub(super) zero: Point,
    /// The half line in whose variable the anchor was rounded, or else the identity.
    pub(super) chart: Chart,
    /// The v at which the piece stays as it is. It is stretched from there, or else it is shifted.
    pub(super) fixed: Option<RealAlgebraic>,
}

/// A piece in the parameter of the whole curve.
#[derive(Clone, Debug)]
pub(super) struct Branch {
    pub(super) piece: Arc<Piece>,
    /// P′Q − PQ′, for the piece's function P/Q.
    pub(super) wronskian: FieldPoly,
    pub(super) correction: Option<Correction>,
}

/// The value of a branch at a v that is no pole.
#[derive(Debug)]
struct BranchValue {
    branch: Arc<Branch>,
    v: RealAlgebraic,
}

impl Computable for BranchValue {
    fn to_ball(&self, precision: u32) -> Ball {
        let quotient = self.branch.enclose(precision);
        self.branch.parameter(&quotient, &Ball::from_algebraic(&self.v, precision))
    }

    fn exact(&self, limits: &Limits) -> Option<ChartValue> {
        let v = limits.field().adjoin(&self.v).ok().filter(|_| self.branch.piece.turn.is_none())?;
        let function = &self.branch.piece.function;
        let field_degree = (v.field_degree() * function.field_degree()) as u64;
        limits.check_norm(function.degree() as u64, field_degree).ok()?;
        self.branch.exact_value(&v).as_ref().map(exact_value)
    }
}

impl Branch {
    pub(super) fn new(piece: Piece) -> Self {
        let p = piece.function.numerator();
        let q = piece.function.denominator();
        let wronskian = &(&p.derivative() * q) - &(p * &q.derivative());
        Self { piece: Arc::new(piece), wronskian, correction: None }
    }

    /// shift + scale·S(v), if that is exact and is not corrected.
    pub(super) fn exact_value(&self, v: &FieldElement) -> Option<Parameter> {
        let Piece { function, shift, scale, .. } = &*self.piece;
        let value = function.eval(v).ok().filter(|_| self.correction.is_none())?;
        shift.plus_multiple(&value, scale).to_parameter()
    }

    pub(super) fn has_pole_at(&self, v: &RealAlgebraic) -> bool {
        self.piece.function.denominator().has_root(v)
    }

    /// t at a v that is no pole of S.
    pub(super) fn point(self: &Arc<Self>, v: &RealAlgebraic) -> Point {
        let exact = v.as_rational().and_then(|v| self.exact_value(&v.into()));
        match (exact, &self.piece.turn) {
            (Some(t), None) => Point::Exact(t),
            (Some(x), Some(turn)) if x.pi.is_zero() => {
                Point::angle(turn, x.algebraic.to_algebraic())
            }
            _ => Point::Computed(Arc::new(BranchValue { branch: Arc::clone(self), v: v.clone() })),
        }
    }

    /// t, given [the branch in balls](Self::enclose).
    pub(super) fn parameter(&self, quotient: &Quotient, v: &Ball) -> Ball {
        let value = quotient.eval(v);
        self.piece.turn.as_ref().map(|turn| turned(turn, &value)).unwrap_or(value)
    }

    /// t, or the argument of its arctangent.
    pub(super) fn enclose(&self, precision: u32) -> Quotient {
        let Piece { function, shift, scale, .. } = &*self.piece;
        let enclose = |p| BallPoly::from_field_poly(p, precision);
        let own = Quotient {
            top: enclose(function.numerator()),
            bottom: enclose(function.denominator()),
            wronskian: enclose(&self.wronskian),
        };
        let typed = own.then(&Mobius::affine(scale.to_ball(precision), shift.to_ball(precision)));
        let Some(correction) = &self.correction else { return typed };
        let zero = correction.zero.to_ball(precision);
        let one = Ball::from_i64(1, precision);
        match (&correction.chart, &self.piece.turn) {
            (Chart::HalfLine { end, direction }, _) => {
                let end = Ball::from_element(end, precision);
                let x = typed.then(&Mobius::affine(one.clone(), -end.clone()));
                let x = x.then(&Mobius::squeeze(*direction, precision));
                let moved = correction.moved(&x, correction.chart.backward(&zero));
                moved.then(&Mobius::squeeze(-direction, precision)).then(&Mobius::affine(one, end))
            }
            (_, Some(turn)) => {
                let angle = zero - turn.middle.to_ball(precision);
                correction
                    .moved(&typed, (angle / Ball::from_rational(&turn.scale, precision)).tan())
            }
            _ => correction.moved(&typed, zero),
        }
    }
}

impl Correction {
    /// The function x, moved so that it starts at `zero`.
    fn moved(&self, x: &Quotient, zero: Ball) -> Quotient {
        let precision = zero.precision();
        let anchor = x.eval(&Ball::from_i64(0, precision));
        let ratio = self.fixed.as_ref().map_or(Ball::from_i64(1, precision), |v| {
            let far = x.eval(&Ball::from_algebraic(v, precision));
            (&far - &zero) / (far - &anchor)
        });
        let shift = zero - &anchor * &ratio;
        x.then(&Mobius::affine(ratio, shift))
    }
}
