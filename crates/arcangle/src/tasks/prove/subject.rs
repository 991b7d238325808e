//! The exact data that a proof is about, and what is refused.

use arcangle_algebra::{FieldFunction, FieldPoly, RealAlgebraic};
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::knots::{Knot, between, merge, separate};
use crate::algorithm::problem::Problem;
use crate::algorithm::speed::common_denominator;
use crate::base::error::Error;
use crate::base::options::{Continuity, Method};

use crate::result::fit::Fit;
use crate::result::shape::ShapeReparameterization;
use crate::tasks::factors::Factors;
use crate::tasks::prove::figure::{Figure, PaperList};

/// What a file can claim of a result's map.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MapKind {
    /// The best on its knots, with a radical at each zero of the speed. So the new speed is positive.
    Positive,
    /// The best on its knots without radicals, for a speed that has a zero.
    Vanishing,
    /// The affine map, of a straight line or of a curve that reaches its target as it is.
    Affine,
}

/// A point at which the file cuts the integral of the speed: a knot, a zero, or one between two zeros.
pub(super) struct Point {
    pub(super) value: RealAlgebraic,
    /// Its term: the number itself if it is rational, and otherwise `t1`, `t2`, … for a knot, or
    /// `zero1`, `zero2`, ….
    pub(super) name: String,
    pub(super) is_knot: bool,
    /// Its multiplicity as a zero of the speed.
    pub(super) multiplicity: u32,
    /// The j of the polynomial `Pj` of which it is a root.
    pub(super) polynomial: usize,
}

impl Point {
    pub(super) fn is_irrational(&self) -> bool {
        self.value.as_rational().is_none()
    }
}

/// A result that a proof covers, with the polynomials that the file names. Its speed is |g/d|·√f.
pub(super) struct Subject {
    pub(super) fit: Fit,
    pub(super) kind: MapKind,
    /// The uniformity that the result is claimed to reach.
    pub(super) target: Option<Rational>,
    /// The left end of the domain.
    pub(super) start: Rational,
    /// Its right end.
    pub(super) end: Rational,
    /// The speed's d, with the sign that makes it positive on the domain.
    pub(super) d: FieldPoly,
    /// The coordinates' common denominator, with the sign that makes it positive on the domain.
    pub(super) w: FieldPoly,
    /// d³ times the derivative of ω², if the knots are claimed to be its zeros.
    pub(super) h: Option<FieldPoly>,
    /// They rise. For a [positive](MapKind::Positive) map they are just the knots.
    pub(super) points: Vec<Point>,
    /// Where among those the knots are.
    pub(super) knot_indices: Vec<usize>,
    /// `P0`, `P1`, …, which have the points as roots.
    pub(super) polynomials: Vec<FieldPoly>,
    /// The integers whose square roots are among the coefficients.
    pub(super) radicands: Vec<String>,
}

/// A rational as a term of the prover's language.
pub(super) fn term(x: &Rational) -> String {
    if x.is_integer() && !x.is_negative() { x.to_string() } else { format!("({x})") }
}

/// A polynomial as the prover's list of its coefficients.
pub(super) fn coefficient_list(p: &FieldPoly) -> String {
    format!("[{}]", p.coeffs().iter().format("; "))
}

/// The line that gives a name to the coefficients of a polynomial.
pub(super) fn definition(name: impl std::fmt::Display, p: &FieldPoly) -> String {
    format!("Definition {name} : list R := {}.\n", coefficient_list(p))
}

fn refuse(what: &str) -> Error {
    Error::invalid(format!("a proof does not cover {what}"))
}

/// Refuses a kind of curve or of map that the statement does not define.
fn check_kind(result: &ShapeReparameterization) -> Result<(), Error> {
    let Problem { curve, options, .. } = &*result.segments[0].fit.problem;
    let what = if curve.formula.frequency.is_some() {
        "sines and cosines"
    } else if !curve.is_plain() {
        "an infinite domain"
    } else if result.segments.len() > 1 {
        "a spline or a path of several segments; prove each segment's formula"
    } else if options.continuity != Continuity::C0 {
        "a continuity other than `c0`"
    } else if options.bounds {
        "the bounds of the speed"
    } else {
        return Ok(());
    };
    Err(refuse(what))
}

/// The integers under the square roots in the coordinates' formulas. Refuses any other irrational.
fn radicands(coordinates: &[FieldFunction]) -> Result<Vec<String>, Error> {
    let refusal = || refuse("algebraic coefficients other than square roots of integers");
    let mut radicands = Vec::new();
    for formula in coordinates.iter().map(|x| x.formula("t")) {
        if ["^(", "cos", "CRootOf"].iter().any(|other_root| formula.contains(other_root)) {
            return Err(refusal());
        }
        for after_root in formula.split("sqrt(").skip(1) {
            let radicand = after_root.split(')').next().unwrap_or(after_root);
            if !radicand.bytes().all(|c| c.is_ascii_digit()) {
                return Err(refusal());
            }
            radicands.push(radicand.to_owned());
        }
    }
    Ok(radicands.into_iter().sorted().dedup().collect())
}

impl MapKind {
    fn of(problem: &Problem) -> Self {
        if problem.needs_no_map() {
            Self::Affine
        } else if problem.method() == Method::Radical || problem.zeros.is_empty() {
            Self::Positive
        } else {
            Self::Vanishing
        }
    }
}

/// d³ times the derivative of g²f/d², which is g·(2f·(g′d − gd′) + g·f′·d).
fn slope_of_square(g: &FieldPoly, f: &FieldPoly, d: &FieldPoly) -> FieldPoly {
    let quotient_rule = &(&g.derivative() * d) - &(g * &d.derivative());
    let from_quotient = (&quotient_rule * f).scaled(&2.into());
    let from_f = &(g * &f.derivative()) * d;
    g * &(&from_quotient + &from_f)
}

impl Subject {
    pub(super) fn new(result: &ShapeReparameterization) -> Result<Self, Error> {
        check_kind(result)?;
        let fit = &result.segments[0].fit;
        let Problem { curve, options, speed, zeros, keeps_parameter, .. } = &*fit.problem;
        let [Some(start), Some(end)] = curve.range.each_ref().map(|x| x.as_rational().cloned())
        else {
            return Err(refuse("a domain with an irrational end"));
        };
        let radicands = radicands(&curve.coordinates)?;

        let made_positive = |p: FieldPoly| if p.sign_at(&start).is_lt() { -p } else { p };
        let w = made_positive(common_denominator(&curve.coordinates, &options.limits)?);
        let d = made_positive(speed.d.clone());
        let h = slope_of_square(&speed.g, &speed.f, &d);
        let knots_are_zeros_of_h = options.uses_paper_knots() && !keeps_parameter && !h.is_zero();

        let mut subject = Self {
            fit: fit.clone(),
            kind: MapKind::of(&fit.problem),
            target: options.target.clone(),
            start,
            end,
            d,
            w,
            h: knots_are_zeros_of_h.then_some(h),
            points: Vec::new(),
            knot_indices: Vec::new(),
            polynomials: Vec::new(),
            radicands,
        };
        let mut factors = Factors::default();
        let knots_and_zeros = merge(fit.knots.iter().cloned(), zeros.iter().cloned());
        for point in separate(knots_and_zeros, Method::Radical) {
            options.cancel.check()?;
            subject.add_point(&point, &mut factors)?;
        }
        Ok(subject)
    }

    /// Lists the next point, and its polynomial if that is new.
    ///
    /// All roots of that polynomial have the point's multiplicities in g and in h, so that its powers
    /// divide those exactly.
    fn add_point(&mut self, point: &Knot, factors: &mut Factors) -> Result<(), Error> {
        let value = point.value.as_algebraic().ok_or_else(|| refuse("a knot with pi"))?.clone();
        let g = &self.fit.problem.speed.g;
        let own = match (&self.h, &point.zero) {
            _ if value.as_rational().is_some() => factors.least(&value).into(),
            (None, None) => factors.least(&value).into(),
            (None, Some(_)) => factors.within(g, &value),
            (Some(h), zero) => {
                let source = if zero.is_some() { g } else { h };
                factors.within(source, &value).gcd(&factors.within(h, &value))
            }
        };
        let polynomial = index_in(&mut self.polynomials, own);

        let next_knot = self.knot_indices.len();
        let is_knot = self.fit.knots[next_knot].value.cmp(&point.value).is_eq();
        let name = match value.as_rational() {
            Some(rational) => term(rational),
            None if is_knot => format!("t{next_knot}"),
            None => format!("zero{}", self.points.len()),
        };
        if is_knot {
            self.knot_indices.push(self.points.len());
        }
        let multiplicity = point.multiplicity();
        self.points.push(Point { value, name, is_knot, multiplicity, polynomial });
        Ok(())
    }

    pub(super) fn knots(&self) -> impl Iterator<Item = &Point> {
        self.points.iter().filter(|point| point.is_knot)
    }

    /// Whether the result has this figure, and the file defines it.
    pub(super) fn has(&self, figure: Figure) -> bool {
        let Figure::Entry(list, i) = figure else { return true };
        let defines_the_map =
            matches!(list, PaperList::T | PaperList::S | PaperList::Z | PaperList::Alpha);
        (defines_the_map || self.kind != MapKind::Affine) && i < list.length(self.fit.pieces())
    }

    /// The figure that is to reach the target.
    pub(super) fn final_uniformity(&self) -> Figure {
        if self.kind == MapKind::Affine { Figure::UOriginal } else { Figure::UFinal }
    }

    /// Whether the speed is zero throughout.
    pub(super) fn is_straight(&self) -> bool {
        self.fit.problem.speed.is_zero()
    }

    /// A rational between point j and the next.
    pub(super) fn after_point(&self, j: usize) -> Rational {
        let value = |j: usize| self.points[j].value.clone().into();
        between(&value(j), &value(j + 1))
    }

    /// The terms of the domain's ends.
    pub(super) fn ends(&self) -> String {
        format!("{} {}", term(&self.start), term(&self.end))
    }

    /// The proposition that t is in the domain.
    pub(super) fn in_domain(&self) -> String {
        format!("{} <= t <= {}", term(&self.start), term(&self.end))
    }

    /// The proposition that t is in the domain, and is neither of its ends.
    pub(super) fn in_interior(&self) -> String {
        format!("{} < t < {}", term(&self.start), term(&self.end))
    }

    /// The definitions of those `Pj` whose index passes a test.
    pub(super) fn define_polynomials(&self, is_wanted: impl Fn(usize) -> bool) -> String {
        let wanted = self.polynomials.iter().enumerate().filter(|(j, _)| is_wanted(*j));
        wanted.map(|(j, p)| definition(format_args!("P{j}"), p)).collect()
    }

    /// Whether `Pj` defines an irrational knot, so that a reader has to see it.
    pub(super) fn defines_a_knot(&self, j: usize) -> bool {
        self.knots().any(|knot| knot.is_irrational() && knot.polynomial == j)
    }
}

/// The index of a polynomial in a list, to which it is added if it is new.
pub(super) fn index_in(list: &mut Vec<FieldPoly>, p: FieldPoly) -> usize {
    list.iter().position(|known| *known == p).unwrap_or_else(|| {
        list.push(p);
        list.len() - 1
    })
}
