//! What is exact about one segment, under the names that its explanation uses.

use std::sync::Arc;

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly};
use arcangle_integrate::Ball;
use rug::Rational;

use crate::algorithm::knots::{Knot, between, merge};
use crate::algorithm::problem::Problem;
use crate::algorithm::solution::Solution;
use crate::base::error::Error;
use crate::base::side::Side;
use crate::curve::segment::Segment;
use crate::number::certify::certify;
use crate::result::fit::Fit;
use crate::tasks::explain::check::{CHECK_DIGITS, confirms};
use crate::tasks::explain::exact::field::Field;
use crate::tasks::explain::exact::split::{MAX_NORM_DEGREE, solve};
use crate::tasks::explain::formula::evaluate::{Definition, Scope};
use crate::tasks::factors::Factors;

/// The coefficients of 1, γ, γ², … in the three primitives for pieces without a radical: 1 + 2 + 3.
const REGULAR_COEFFICIENTS: usize = 6;

/// The most that the degree of a field of simplified forms may be, unless the curve's own is near it.
pub(super) const FIELD_DEGREE: usize = 16;

/// How far the figures are simplified.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    /// μ, η and u(p), and the primitives that need at most one square root.
    Totals,
    /// The knots and the figures of each piece too.
    Pieces,
}

/// A knot, or a zero of the speed that is no knot, with its name in the formulas.
pub(super) struct NamedPoint {
    pub(super) knot: Knot,
    /// `t0`, `t1`, … or `x0`, `x1`, … for the knots, and `gamma0`, `gamma1`, … for the other zeros.
    pub(super) name: String,
    /// Its value in a field of its own, if it is in the curve's field or was found in radicals.
    pub(super) element: Option<FieldElement>,
}

/// An end of the domain, or a zero at which g changes its sign. For any primitive G of g·√f/d,
/// μ is the sum of `weight`·G over these.
pub(super) struct WeightedPoint<'a> {
    pub(super) point: &'a NamedPoint,
    /// ±1 at an end, and ±2 at a zero.
    pub(super) weight: i32,
}

/// The end of a piece from which its integrals are taken: the zero γ that its radical removes, or
/// else its left end.
#[derive(Clone, Copy)]
pub(super) struct Anchor {
    pub(super) side: Side,
    /// Its index among the knots.
    pub(super) knot: usize,
    /// The multiplicity m that the radical removes, or 0.
    pub(super) order: u32,
    /// The index of the piece's [`Family`].
    pub(super) family: usize,
}

/// Pieces whose integrals come from the same primitives, which hold their anchor as a symbol γ.
#[derive(PartialEq)]
pub(super) enum Family {
    /// The pieces without a radical. Their γ is any number.
    Regular,
    /// The pieces anchored at a root of `modulus`, each a zero of the speed of this multiplicity.
    Radical { order: u32, modulus: FieldPoly },
}

impl Family {
    /// The multiplicity m that the radicals of its pieces remove.
    pub(super) fn order(&self) -> u32 {
        match self {
            Self::Regular => 0,
            Self::Radical { order, .. } => *order,
        }
    }

    /// How many powers of γ its three primitives have together.
    fn coefficients(&self) -> usize {
        match self {
            Self::Regular => REGULAR_COEFFICIENTS,
            Self::Radical { order, modulus } => {
                // The numerators are reduced by the modulus, and two are of degree 1 and m + 2 in γ.
                modulus.degree() + 2 + modulus.degree().min(*order as usize + 3)
            }
        }
    }
}

/// One segment's result, prepared to be worked as the paper works its example.
pub(super) struct Example<'a> {
    pub(super) fit: &'a Fit,
    pub(super) problem: &'a Problem,
    /// `t`, or `x` on a chart.
    pub(super) variable: &'static str,
    /// The g of the speed |g|·√f/|d|, with g/d in lowest terms.
    pub(super) g: FieldPoly,
    /// The d of that quotient.
    pub(super) d: FieldPoly,
    /// The knots and the other zeros, in rising order.
    pub(super) points: Vec<NamedPoint>,
    /// One for each piece.
    pub(super) anchors: Vec<Anchor>,
    /// The first is [`Family::Regular`], even if no piece belongs to it.
    pub(super) families: Vec<Family>,
    pub(super) factors: Factors,
    pub(super) effort: Effort,
    /// A point of the domain at which the speed is not zero, unless it is so throughout.
    pub(super) inside: Rational,
    /// The certified balls against which simplified forms are checked.
    pub(super) solution: Arc<Solution>,
}

/// Whether t is unbounded, so that the chart's variable counts as the original parameter.
pub(super) fn is_unbounded(curve: &Segment) -> bool {
    curve.range.iter().any(|end| end.infinity != 0)
}

fn named_points(fit: &Fit, variable: &str) -> Vec<NamedPoint> {
    let mut points = Vec::new();
    let mut other_zeros = 0;
    for knot in merge(fit.knots.to_vec(), fit.problem.zeros.clone()) {
        let name = match fit.knots.binary_search_by(|other| other.value.cmp(&knot.value)) {
            Ok(i) => format!("{variable}{i}"),
            Err(_) => {
                other_zeros += 1;
                format!("gamma{}", other_zeros - 1)
            }
        };
        let element = fit.problem.curve.element(&knot.value);
        points.push(NamedPoint { knot, name, element });
    }
    points
}

impl<'a> Example<'a> {
    pub(super) fn new(fit: &'a Fit, effort: Effort) -> Result<Self, Error> {
        let problem = &*fit.problem;
        let variable = if problem.curve.is_plain() { "t" } else { "x" };
        let reduced = FieldFunction::new(problem.speed.g.clone(), problem.speed.d.clone())?;
        let breaks = problem.ends_and_zeros();

        let solution = certify(&problem.options, CHECK_DIGITS, fit.guard, |attempt| {
            Ok(fit.solution(attempt)?)
        })?;
        let mut example = Self {
            fit,
            problem,
            variable,
            g: reduced.numerator().clone(),
            d: reduced.denominator().clone(),
            points: named_points(fit, variable),
            anchors: Vec::new(),
            families: vec![Family::Regular],
            factors: Factors::default(),
            effort,
            inside: between(&breaks[0].value, &breaks[1].value),
            solution,
        };
        for i in 0..fit.pieces() {
            example.add_anchor(i);
        }
        if effort == Effort::Pieces {
            for i in 0..example.points.len() {
                problem.options.cancel.check()?;
                example.solve_point(i)?;
            }
        }
        Ok(example)
    }

    /// The field of the speed's coefficients, with room to grow.
    pub(super) fn field(&self) -> Field {
        self.field_within(FIELD_DEGREE)
    }

    /// The same, with room for this degree, and in any case for one square root.
    pub(super) fn field_within(&self, max_degree: usize) -> Field {
        let polynomials = [&self.g, &self.d, &self.problem.speed.f];
        let own_degree = polynomials.iter().map(|p| p.field_degree()).max().unwrap_or(1);
        let mut field = Field::new(max_degree.max(2 * own_degree));
        for p in polynomials {
            // Whatever is not taken over here is adopted again where it is needed.
            field.adopt(p);
        }
        field
    }

    /// Looks for the point with this index in radicals.
    fn solve_point(&mut self, i: usize) -> Result<(), Error> {
        let NamedPoint { knot, element: None, .. } = &self.points[i] else { return Ok(()) };
        let Some(x) = knot.value.as_algebraic() else { return Ok(()) };
        let speed = &self.problem.speed;
        let mut polynomial = FieldPoly::from(self.factors.least(x));
        // Over the curve's field, the point may have a polynomial of a lower degree.
        if speed.g.field_degree().max(speed.d.field_degree()) > 1
            && polynomial.degree() <= MAX_NORM_DEGREE
        {
            let own =
                if knot.zero.is_some() { speed.g.clone() } else { speed.critical_points()? };
            polynomial = Some(own.gcd(&polynomial)).filter(|p| p.has_root(x)).unwrap_or(polynomial);
        }
        self.points[i].element = solve(&self.field(), &polynomial, x);
        Ok(())
    }

    /// The value of knot i, if it is in the curve's field or was found in radicals.
    pub(super) fn knot_element(&self, i: usize) -> Option<&FieldElement> {
        let name = format!("{}{i}", self.variable);
        self.points[i..].iter().find(|point| point.name == name)?.element.as_ref()
    }

    /// A ball around a named point, a step Δt, or the t of a knot on a chart.
    fn enclose(&self, name: &str, precision: u32) -> Option<Ball> {
        let knot = |i: usize| Some(self.fit.knots.get(i)?.value.to_ball(precision));
        if let Some(point) = self.points.iter().find(|point| point.name == name) {
            Some(point.knot.value.to_ball(precision))
        } else if let Some(index) = name.strip_prefix("dt") {
            let i: usize = index.parse().ok()?;
            Some(knot(i + 1)? - knot(i)?)
        } else {
            Some(self.problem.curve.chart.forward(&knot(name.strip_prefix('t')?.parse().ok()?)?))
        }
    }

    /// [`confirms`] for a plain formula in the points, the steps and some functions.
    pub(super) fn confirms(
        &self,
        name: &str,
        formula: &str,
        definitions: &[Definition<'_>],
        certified: &Ball,
    ) -> Result<bool, Error> {
        confirms(name, certified, |precision| {
            let enclose = |name: &str| self.enclose(name, precision);
            Scope::new(precision, definitions, &enclose).evaluate(formula)
        })
    }

    /// Lists the anchor of piece i, and its family if that is new.
    fn add_anchor(&mut self, i: usize) {
        let knots = &self.fit.knots;
        let method = self.problem.method();
        let side = if knots[i + 1].order(method) > 0 { Side::Right } else { Side::Left };
        let knot = i + side.offset();
        let order = knots[knot].order(method);
        let own = match knots[knot].value.as_algebraic() {
            Some(zero) if order > 0 => {
                Family::Radical { order, modulus: self.factors.within(&self.g, zero) }
            }
            _ => Family::Regular,
        };
        let family = self.families.iter().position(|known| *known == own).unwrap_or_else(|| {
            self.families.push(own);
            self.families.len() - 1
        });
        self.anchors.push(Anchor { side, knot, order, family });
    }

    /// The sign of p just after the start of the domain, for a p whose roots in the domain are zeros
    /// of the speed.
    pub(super) fn first_sign(&self, p: &FieldPoly) -> i32 {
        p.sign_at(&self.inside) as i32
    }

    pub(super) fn weighted_points(&self) -> Vec<WeightedPoint<'_>> {
        let points = &self.points;
        let last = points.len() - 1;
        // The sign of g/d, from left to right.
        let mut sign = self.first_sign(&self.g) * self.first_sign(&self.d);
        let mut weighted = vec![WeightedPoint { point: &points[0], weight: -sign }];
        for point in points[1..last].iter().filter(|point| point.knot.multiplicity() % 2 == 1) {
            weighted.push(WeightedPoint { point, weight: 2 * sign });
            sign = -sign;
        }
        weighted.push(WeightedPoint { point: &points[last], weight: sign });
        weighted
    }

    /// A guess of the length of the primitives, which make up most of a long explanation.
    pub(super) fn estimated_bytes(&self) -> u64 {
        let polynomials = self.families.iter().map(Family::coefficients).sum();
        let terms_of_each = self.d.degree() + self.g.degree() / 4 + 1;
        let field_degree = self.g.field_degree().max(self.d.field_degree());

        // A coefficient has about as many bits as the resultant of d and d′.
        let poles = self.d.squarefree_part();
        let pole_terms = poles.coeffs().iter().filter(|c| !c.is_zero()).count();
        let resultant_bits = 2 * pole_terms * (poles.bits() as usize + 4) * field_degree;
        let numerator_bits = 2 * self.g.bits() as usize + self.problem.speed.f.bits() as usize;

        let factors = [polynomials, terms_of_each, field_degree, resultant_bits + numerator_bits];
        let bits = factors.into_iter().fold(1u64, |product, x| product.saturating_mul(x as u64));
        // A digit holds more than three bits, and the rest allows for signs and symbols.
        bits / 2
    }
}
