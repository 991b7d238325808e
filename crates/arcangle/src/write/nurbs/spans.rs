//! p∘r as rational Bézier curves in balls, for any map whose pieces are rational.

use arcangle_algebra::FieldPoly;
use arcangle_integrate::{Ball, BallPoly};
use itertools::{Itertools, izip};

use crate::algorithm::problem::Problem;
use crate::algorithm::speed::{cofactor, common_denominator};
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::side::Side;
use crate::number::certify::{Attempt, Retry};
use crate::number::chart_value::ChartValue;
use crate::write::nurbs::bernstein::{Bernstein, split_all};

/// The bits that the weights at the ends of a span must have before it is judged or cut.
const WEIGHT_BITS: i64 = 32;

/// A piece x = A(u)/B(u) of a map, which rises with u ∈ [0, 1]. That u is affine in z.
#[derive(Clone, Debug)]
pub(crate) struct RationalPiece {
    pub(crate) segment: usize,
    /// Its ends in the z of the whole.
    pub(crate) z: [Ball; 2],
    /// Its ends in the chart's variable.
    pub(crate) x: [ChartValue; 2],
    pub(crate) numerator: Bernstein,
    /// Positive on [0, 1], and of the numerator's degree.
    pub(crate) denominator: Bernstein,
}

/// The parts of an interval before and after a share u of it.
fn split_interval([start, end]: &[Ball; 2], u: &Ball) -> [[Ball; 2]; 2] {
    let cut = (end - start) * u + start;
    [[start.clone(), cut.clone()], [cut, end.clone()]]
}

impl RationalPiece {
    /// Encloses the u of an x inside the piece, by halving for as long as the sign of A − x·B is known.
    fn solve(&self, x: &Ball, attempt: &Attempt<'_>) -> Result<Ball, Error> {
        let excess = &self.numerator - &self.denominator.scaled(x);
        let excess = BallPoly::new(excess.coeffs().iter().cloned());
        let mut low = attempt.int(0);
        let mut high = attempt.int(1);
        // Each end moves by itself, so that a trial which hits the root stops neither.
        for bit in 1..attempt.precision() as i32 - 2 {
            attempt.context.check()?;
            let step = attempt.int(1).shift(-bit);
            let value = |u: &Ball| excess.eval(&(u / -(u - 1)));
            low = Some(&low + &step).filter(|u| value(u).is_negative()).unwrap_or(low);
            high = Some(&high - &step).filter(|u| value(u).is_positive()).unwrap_or(high);
        }
        Ok(low.hull(&high))
    }

    /// The parts before and after an x inside it.
    fn split(&self, x: ChartValue, attempt: &Attempt<'_>) -> Result<[Self; 2], Error> {
        let u = self.solve(&x.to_ball(attempt.precision()), attempt)?;
        let z = split_interval(&self.z, &u);
        let numerator = self.numerator.split(&u);
        let denominator = self.denominator.split(&u);
        Ok(Side::BOTH.map(|side| {
            let mut ends = self.x.clone();
            ends[side.other().offset()] = x.clone();
            Self {
                segment: self.segment,
                z: z[side].clone(),
                x: ends,
                numerator: numerator[side].clone(),
                denominator: denominator[side].clone(),
            }
        }))
    }

    /// Bⁿ·p(A/B) for each polynomial p, by Horner's rule. No p may have a degree above n.
    fn substitute(&self, polys: &[BallPoly], n: usize, attempt: &Attempt<'_>) -> Vec<Bernstein> {
        let mut powers = vec![Bernstein::new([attempt.int(1)])];
        for k in 0..n {
            powers.push(&powers[k] * &self.denominator);
        }
        let substitute = |p: &BallPoly| {
            let falling = p.coeffs().iter().enumerate().rev();
            let terms = falling.map(|(k, c)| powers[n - k].scaled(c));
            let sum = terms.reduce(|sum, term| &(&sum * &self.numerator) + &term);
            sum.unwrap_or_else(|| powers[n].scaled(&attempt.int(0)))
        };
        polys.iter().map(substitute).collect()
    }
}

/// A segment over one denominator.
#[derive(Debug)]
pub(crate) struct Projective<'a> {
    problem: &'a Problem,
    /// The denominator, and then each coordinate's numerator.
    polys: Vec<FieldPoly>,
}

/// A rational Bézier curve with positive weights.
#[derive(Clone, Debug)]
pub(super) struct Span {
    pub(super) segment: usize,
    /// Its ends in the z of the whole.
    pub(super) z: [Ball; 2],
    /// The denominator, and then each coordinate's numerator.
    pub(super) polys: Vec<Bernstein>,
    /// The order to which p′ vanishes at each end. That many control points repeat the one there.
    pub(super) rests: [usize; 2],
}

impl Span {
    fn split(&self, u: &Ball) -> [Self; 2] {
        let z = split_interval(&self.z, u);
        let mut polys = split_all(&self.polys, u);
        Side::BOTH.map(|side| {
            let mut rests = self.rests;
            rests[side.other().offset()] = 0;
            let polys = std::mem::take(&mut polys[side.offset()]);
            Self { segment: self.segment, z: z[side].clone(), polys, rests }
        })
    }

    /// Appends its parts, cut until their weights are positive. Those of a short part are near the
    /// denominator's value, which is positive, so that ends. The limit on the pieces ends it too.
    fn cut_into(self, spans: &mut Vec<Self>, attempt: &Attempt<'_>) -> Result<(), Retry> {
        let mut stack = vec![self];
        while let Some(span) = stack.pop() {
            attempt.context.check()?;
            let weights = &span.polys[0];
            if weights.ends().iter().any(|end| end.accuracy() < WEIGHT_BITS) {
                return Err(Retry::TooWide);
            } else if weights.is_well_positive() {
                spans.push(span);
                continue;
            }
            let subject = "the number of spans that one piece needs for positive weights";
            attempt.options.limits.check(Limit::Pieces, spans.len() + stack.len(), subject)?;
            stack.extend(span.split(&weights.balance()).into_iter().rev());
        }
        Ok(())
    }
}

impl<'a> Projective<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Result<Self, Error> {
        let coordinates = &problem.curve.coordinates;
        let mut polys = vec![common_denominator(coordinates, &problem.options.limits)?];
        for x in &**coordinates {
            polys.push(x.numerator() * &cofactor(&polys[0], x.denominator())?);
        }
        Ok(Self { problem, polys })
    }

    /// Its degree as a rational Bézier curve.
    pub(crate) fn degree(&self) -> usize {
        self.polys.iter().map(FieldPoly::degree).fold(1, usize::max)
    }

    /// The order to which p′ vanishes at x.
    fn rest_at(&self, x: &ChartValue) -> usize {
        let mut roots = self.problem.stationary.iter();
        let root = roots.find(|root| x.cmp_algebraic(root.value()).is_eq());
        root.map_or(0, |root| root.multiplicity() as usize)
    }

    /// A piece, cut where p′ vanishes. Inside a span, any rounding would open a cusp into a sharp
    /// turn. At its end, a cusp is a repeated control point, which rounding keeps.
    fn cut_at_rests(
        &self,
        piece: &RationalPiece,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<RationalPiece>, Error> {
        let mut parts = Vec::new();
        let mut rest = piece.clone();
        for root in &self.problem.stationary {
            let [start, end] = rest.x.each_ref().map(|x| x.cmp_algebraic(root.value()));
            if start.is_lt() && end.is_gt() {
                let [before, after] = rest.split(root.value().clone().into(), attempt)?;
                parts.push(before);
                rest = after;
            }
        }
        parts.push(rest);
        Ok(parts)
    }

    /// The curve on one piece of its map, as spans of this degree.
    pub(super) fn spans(
        &self,
        piece: &RationalPiece,
        degree: usize,
        attempt: &Attempt<'_>,
    ) -> Result<Vec<Span>, Retry> {
        let enclose = |p| BallPoly::from_field_poly(p, attempt.precision());
        let curve = self.polys.iter().map(enclose).collect_vec();
        let mut spans = Vec::new();
        for part in self.cut_at_rests(piece, attempt)? {
            let polys = part.substitute(&curve, self.degree(), attempt);
            let sign = attempt.int(if polys[0].coeffs()[0].is_negative() { -1 } else { 1 });
            let polys = polys.iter().map(|p| p.scaled(&sign).elevated(degree)).collect();
            let rests = if self.problem.is_point() {
                [degree, 0]
            } else {
                part.x.each_ref().map(|x| self.rest_at(x))
            };
            Span { segment: part.segment, z: part.z, polys, rests }
                .cut_into(&mut spans, attempt)?;
        }
        Ok(spans)
    }
}

/// A control point with its weight.
#[derive(Clone, Debug)]
pub(super) struct Control {
    pub(super) point: Vec<Ball>,
    pub(super) weight: Ball,
}

impl Span {
    /// Its control points, scaled so that the first has this weight.
    pub(super) fn controls(&self, first_weight: &Ball) -> Vec<Control> {
        let weights = &self.polys[0];
        let control = |(j, weight): (usize, Ball)| Control {
            point: self.polys[1..].iter().map(|p| &p.coeffs()[j] / &weights.coeffs()[j]).collect(),
            weight: weight / &weights.coeffs()[0] * first_weight,
        };
        izip!(0.., weights.values()).map(control).collect()
    }
}
