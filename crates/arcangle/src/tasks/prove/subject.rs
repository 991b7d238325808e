//! The exact data that a proof is about, and what is refused.

use arcangle_algebra::{FieldFunction, FieldPoly, RealAlgebraic};
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::knots::{Knot, between, separate};
use crate::algorithm::plan::Plan;
use crate::algorithm::problem::Problem;
use crate::algorithm::speed::common_denominator;
use crate::base::error::Error;
use crate::base::options::{Continuity, Method};
use crate::beyond::joint::Joint;
use crate::result::fit::Fit;
use crate::result::shape::ShapeReparameterization;
use crate::tasks::factors::Factors;
use crate::tasks::prove::figure::Figure;

/// A knot as the file knows it.
pub(super) struct NamedKnot {
    pub(super) value: RealAlgebraic,
    /// Its term: the number itself if it is rational, and otherwise `t1`, `t2`, ….
    pub(super) name: String,
    /// Its multiplicity as a zero of the speed.
    pub(super) multiplicity: u32,
    /// The j of the polynomial `Pj` of which it is a root.
    pub(super) polynomial: usize,
}

impl NamedKnot {
    pub(super) fn is_irrational(&self) -> bool {
        self.value.as_rational().is_none()
    }
}

/// A result that a proof covers, with the polynomials that the file names. Its speed is |g/d|·√f.
pub(super) struct Subject {
    /// The result's own fit, unless the curve keeps its parameter. Then it is the paper's map on the
    /// required knots, which serve only to cut the integrals into pieces.
    pub(super) fit: Fit,
    pub(super) keeps_parameter: bool,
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
    pub(super) knots: Vec<NamedKnot>,
    /// `P0`, `P1`, …, which have the knots as roots.
    pub(super) knot_polynomials: Vec<FieldPoly>,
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

/// Refuses a kind of curve or of map that `paper.v` does not define.
fn check_kind(result: &ShapeReparameterization) -> Result<(), Error> {
    let Problem { curve, options, .. } = &*result.segments[0].fit.problem;
    let what = if curve.formula.frequency.is_some() {
        "sines and cosines"
    } else if !curve.is_plain() {
        "an infinite domain"
    } else if result.segments.len() > 1 {
        "a spline or a path of several segments; prove each segment's formula"
    } else if options.method != Method::Radical {
        "the method `mobius`"
    } else if options.continuity != Continuity::C0 {
        "a continuity other than `c0`"
    } else if options.radius.is_some() {
        "the speed `blend`"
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

/// The paper's map of a segment on its ends and zeros, and one knot between any two zeros.
fn on_required_knots(fit: &Fit) -> Result<Fit, Error> {
    let problem = Problem { keeps_parameter: false, ..Problem::clone(&fit.problem) };
    let knots = separate(problem.ends_and_zeros(), problem.method());
    Ok(Fit::of_joint(Joint::alone(Plan::new(problem, knots)))?.swap_remove(0))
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
        let own = &result.segments[0].fit;
        let Problem { curve, options, speed, keeps_parameter, .. } = &*own.problem;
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
            fit: if *keeps_parameter { on_required_knots(own)? } else { own.clone() },
            keeps_parameter: *keeps_parameter,
            target: options.target.clone(),
            start,
            end,
            d,
            w,
            h: knots_are_zeros_of_h.then_some(h),
            knots: Vec::new(),
            knot_polynomials: Vec::new(),
            radicands,
        };
        let mut factors = Factors::default();
        for knot in subject.fit.knots.clone().iter() {
            options.cancel.check()?;
            subject.add_knot(knot, &mut factors)?;
        }
        Ok(subject)
    }

    /// Lists the next knot, and its polynomial if that is new.
    ///
    /// All roots of that polynomial have the knot's multiplicities in g and in h, so that its powers
    /// divide those exactly.
    fn add_knot(&mut self, knot: &Knot, factors: &mut Factors) -> Result<(), Error> {
        let value = knot.value.as_algebraic().ok_or_else(|| refuse("a knot with pi"))?.clone();
        let g = &self.fit.problem.speed.g;
        let own = match (&self.h, &knot.zero) {
            _ if value.as_rational().is_some() => factors.least(&value).into(),
            (None, None) => factors.least(&value).into(),
            (None, Some(_)) => factors.within(g, &value),
            (Some(h), zero) => {
                let source = if zero.is_some() { g } else { h };
                factors.within(source, &value).gcd(&factors.within(h, &value))
            }
        };
        let polynomial = index_in(&mut self.knot_polynomials, own);
        let name = value.as_rational().map_or(format!("t{}", self.knots.len()), term);
        self.knots.push(NamedKnot { value, name, multiplicity: knot.multiplicity(), polynomial });
        Ok(())
    }

    /// Whether the result has this figure, and the file's definition of it is the result's.
    pub(super) fn has(&self, figure: Figure) -> bool {
        match figure {
            Figure::Mu | Figure::UOriginal => true,
            Figure::URadical | Figure::UFinal => !self.keeps_parameter,
            Figure::Entry(list, i) => self.has_map() && i < list.length(self.fit.pieces()),
        }
    }

    /// The figure that is the uniformity of the result.
    pub(super) fn final_uniformity(&self) -> Figure {
        if self.keeps_parameter { Figure::UOriginal } else { Figure::UFinal }
    }

    /// Whether the speed is zero throughout.
    pub(super) fn is_straight(&self) -> bool {
        self.fit.problem.speed.is_zero()
    }

    /// Whether the result is the map that the paper's L, A, B and C define, and not just affine.
    pub(super) fn has_map(&self) -> bool {
        !self.is_straight() && !self.keeps_parameter
    }

    /// A rational inside piece i.
    pub(super) fn inside_piece(&self, i: usize) -> Rational {
        between(&self.fit.knots[i].value, &self.fit.knots[i + 1].value)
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
    pub(super) fn define_knot_polynomials(&self, is_wanted: impl Fn(usize) -> bool) -> String {
        let wanted = self.knot_polynomials.iter().enumerate().filter(|(j, _)| is_wanted(*j));
        wanted.map(|(j, p)| definition(format_args!("P{j}"), p)).collect()
    }

    /// Whether `Pj` defines an irrational knot, so that a reader has to see it.
    pub(super) fn defines_a_knot(&self, j: usize) -> bool {
        self.knots.iter().any(|knot| knot.is_irrational() && knot.polynomial == j)
    }
}

/// The index of a polynomial in a list, to which it is added if it is new.
pub(super) fn index_in(list: &mut Vec<FieldPoly>, p: FieldPoly) -> usize {
    list.iter().position(|known| *known == p).unwrap_or_else(|| {
        list.push(p);
        list.len() - 1
    })
}
