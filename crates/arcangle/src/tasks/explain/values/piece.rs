//! The exact integrals over one piece, and its α and M.

use arcangle_algebra::FieldElement;

use crate::base::side::Side;
use crate::tasks::explain::exact::field::{Field, power, quotient};
use crate::tasks::explain::exact::linear::Linear;
use crate::tasks::explain::exact::primitive::Primitive;
use crate::tasks::explain::exact::workspace::Workspace;
use crate::tasks::explain::example::{Anchor, Example, FIELD_DEGREE};
use crate::tasks::explain::integrals::PieceIntegral;

/// The primitives of one family that have a real form, with the field of their numbers.
pub(crate) struct Primitives {
    pub(crate) field: Field,
    /// In the order of [`PieceIntegral::ALL`].
    pub(crate) list: [Option<Primitive>; 3],
}

/// The paper's A, B and C, each times Δs.
pub(crate) struct ExactMoments {
    pub(crate) a: Linear,
    pub(crate) b: Linear,
    pub(crate) c: Linear,
}

/// What is known exactly about a piece.
#[derive(Default)]
pub(crate) struct ExactPiece {
    /// L, U and V, in the order of [`PieceIntegral::ALL`].
    pub(crate) integrals: Vec<Option<Linear>>,
    pub(crate) moments: Option<ExactMoments>,
    pub(crate) alpha: Option<FieldElement>,
    pub(crate) m: Option<Linear>,
}

/// The way between two knots, in a workspace that holds both and the primitives.
pub(crate) struct Interval<'a> {
    primitives: &'a Primitives,
    workspace: Workspace,
    from: FieldElement,
    to: FieldElement,
}

impl<'a> Interval<'a> {
    pub(crate) fn new(
        example: &Example<'_>,
        primitives: &'a Primitives,
        from: usize,
        to: usize,
    ) -> Option<Self> {
        let from = example.knot_element(from)?;
        let to = example.knot_element(to)?;
        let mut field = primitives.field.clone();
        let from = field.import(from)?;
        let to = field.import(to)?;
        Some(Self { primitives, workspace: Workspace::new(field), from, to })
    }

    /// The increase of an integral's primitive.
    pub(crate) fn increase(
        &mut self,
        integral: PieceIntegral,
        gamma: &FieldElement,
    ) -> Option<Linear> {
        let primitive = self.primitives.list[integral as usize].as_ref()?;
        let start = primitive.value(&mut self.workspace, &self.from, gamma)?;
        Some(primitive.value(&mut self.workspace, &self.to, gamma)?.minus(&start))
    }

    /// Δt/(m + 1)·∫ ω²·((t − γ)/h)ᵉ dt, where h is the signed step from the anchor γ.
    fn integral(&mut self, integral: PieceIntegral, anchor: Anchor) -> Option<Linear> {
        let width = &self.to - &self.from;
        let gamma = if anchor.side == Side::Left { &self.from } else { &self.to }.clone();
        let increase = self.increase(integral, &gamma)?;

        let step = if anchor.side == Side::Left { width.clone() } else { -width.clone() };
        let step_power = |exponent: i64| power(&step, exponent.max(0) as u32);
        let exponent = integral.exponent(anchor.order);
        let divisor = &step_power(exponent) * &(anchor.order + 1).into();
        Some(increase.scaled(&quotient(&(&width * &step_power(-exponent)), &divisor)?))
    }
}

impl ExactMoments {
    fn new(integrals: &[Option<Linear>], side: Side) -> Option<Self> {
        let [Some(l), Some(u), Some(v)] = integrals else { return None };
        let b = u.clone().minus(v).scaled(&2.into());
        let near = l.clone().minus(&b).minus(v);
        let far = v.clone();
        Some(if side == Side::Left {
            Self { a: near, b, c: far }
        } else {
            Self { a: far, b, c: near }
        })
    }

    /// √(C/A), if it is algebraic, in a field of its own.
    fn root_ratio(&self) -> Option<FieldElement> {
        let mut field = Field::new(FIELD_DEGREE);
        let ratio = field.import(&self.c.over(&self.a)?)?;
        field.square_root(&ratio)
    }
}

impl ExactPiece {
    pub(crate) fn new(example: &Example<'_>, families: &[Primitives], i: usize) -> Self {
        let anchor = example.anchors[i];
        let Some(mut interval) = Interval::new(example, &families[anchor.family], i, i + 1) else {
            return Self::default();
        };
        let integrals = PieceIntegral::ALL.map(|integral| interval.integral(integral, anchor));
        let moments = ExactMoments::new(&integrals, anchor.side);
        let root = moments.as_ref().and_then(ExactMoments::root_ratio);
        let alpha = root.as_ref().and_then(|root| (root + &1.into()).recip().ok());
        // M = 2√(ac) + b.
        let m = moments.as_ref().zip(root).and_then(|(ExactMoments { a, b, .. }, root)| {
            Some(b.clone().plus(a, &(&interval.workspace.field.import(&root)? * &2.into())))
        });
        Self { integrals: integrals.into(), moments, alpha, m }
    }

    pub(crate) fn l(&self) -> Option<&Linear> {
        self.integrals.first()?.as_ref()
    }
}
