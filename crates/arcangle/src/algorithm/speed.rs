//! The speed of a curve in the one form |g|·√f / |d|, exactly.

use arcangle_algebra::{FieldFunction, FieldPoly};
use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;
use rug::{Complete, Integer, Rational};

use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::options::{Options, SpeedKind};
use crate::curve::chart::Chart;
use crate::curve::harmonics::circle;
use crate::curve::segment::Segment;

/// The derivative p′ = (common / denominator) · direction.
#[derive(Clone, Debug)]
pub(crate) struct Hodograph {
    /// The paper's Xᵢ. They have no common root.
    pub(crate) direction: Vec<FieldPoly>,
    /// Its roots are the stationary points. It is zero for a curve that is one point.
    pub(crate) common: FieldPoly,
    pub(crate) denominator: FieldPoly,
}

/// The quotient by a polynomial that divides by construction.
pub(crate) fn cofactor(p: &FieldPoly, factor: &FieldPoly) -> Result<FieldPoly, Error> {
    if factor.is_one() {
        return Ok(p.clone());
    }
    Ok(p.checked_div(factor).ok_or(arcangle_algebra::Error::NonzeroRemainder)?)
}

/// The least common multiple of the denominators. It is checked as it grows.
pub(crate) fn common_denominator(
    functions: &[FieldFunction],
    limits: &Limits,
) -> Result<FieldPoly, Error> {
    let mut multiple = FieldPoly::constant(1);
    for next in functions.iter().map(FieldFunction::denominator) {
        if *next != multiple {
            let shared = multiple
                .gcd(next)
                .scaled(&multiple.integer_content().gcd(&next.integer_content()).into());
            multiple = &multiple * &cofactor(next, &shared)?;
            let size = limits.check_size(multiple.degree() as u64, multiple.bits().into());
            size.map_err(|error| error.within("the common denominator"))?;
        }
    }
    Ok(multiple)
}

fn sum_of_squares<'a>(polys: impl IntoIterator<Item = &'a FieldPoly>) -> FieldPoly {
    polys.into_iter().fold(FieldPoly::zero(), |sum, p| &sum + &(p * p))
}

/// The paper's F, the sum of the squared minors XᵢXⱼ′ − XⱼXᵢ′ over i < j, by Lagrange's identity.
/// `norm` is |X|².
fn squared_minors(direction: &[FieldPoly], norm: &FieldPoly) -> FieldPoly {
    let slopes = direction.iter().map(FieldPoly::derivative).collect_vec();
    let dot = direction
        .iter()
        .zip(&slopes)
        .fold(FieldPoly::zero(), |sum, (x, slope)| &sum + &(x * slope));
    &(norm * &sum_of_squares(&slopes)) - &(&dot * &dot)
}

impl Hodograph {
    /// With p = P/w over the common denominator w, and h = gcd(w, w′), p′ = (P′·w/h − P·w′/h) / (w·w/h).
    pub(crate) fn new(curve: &Segment, w: &FieldPoly) -> Result<Self, Error> {
        let repeated = if w.is_constant() { w.clone() } else { w.gcd(&w.derivative()) };
        let simple = cofactor(w, &repeated)?;
        let slope = cofactor(&w.derivative(), &repeated)?;
        let mut direction = Vec::new();
        for x in &*curve.coordinates {
            direction.push(match x.denominator() == w {
                true if w.is_constant() => x.numerator().derivative(),
                _ => {
                    let numerator = x.numerator() * &cofactor(w, x.denominator())?;
                    &(&numerator.derivative() * &simple) - &(&numerator * &slope)
                }
            });
        }
        let content =
            direction.iter().fold(Integer::new(), |content, x| content.gcd(&x.integer_content()));
        let common = direction
            .iter()
            .fold(FieldPoly::zero(), |common, x| common.gcd(x))
            .scaled(&content.into());
        if !common.is_zero() {
            direction = direction.iter().map(|x| cofactor(x, &common)).try_collect()?;
        }
        Ok(Self { direction, common, denominator: w * &simple })
    }
}

/// A speed ω = |g|·√f / |d|, where f is squarefree and positive on the real line, and d has no
/// root in the domain. So the zeros of ω and their multiplicities are those of g.
#[derive(Clone, Debug)]
pub(crate) struct Speed {
    pub(crate) g: FieldPoly,
    pub(crate) f: FieldPoly,
    pub(crate) d: FieldPoly,
    /// A plane vector that turns at the rate g/d, if there is one.
    pub(crate) turning: Option<[FieldPoly; 2]>,
}

impl Speed {
    /// The speed that the options name. A blend must have its radius by now.
    pub(crate) fn new(hodograph: &Hodograph, options: &Options) -> Result<Self, Error> {
        match (options.speed, &options.radius) {
            (SpeedKind::Angular, _) => Ok(Self::angular(hodograph)),
            (SpeedKind::Length, _) => Ok(Self::length(hodograph)),
            (SpeedKind::Blend, Some(radius)) => Self::blend(hodograph, radius),
            (SpeedKind::Blend, None) => {
                Err(Error::invalid("the speed `blend` needs its `radius` here"))
            }
        }
    }

    /// Every speed of a curve that is one point.
    fn zero() -> Self {
        let one = FieldPoly::constant(1);
        Self { g: FieldPoly::zero(), f: one.clone(), d: one, turning: None }
    }

    /// The paper's ω = √F / |X|².
    pub(crate) fn angular(hodograph: &Hodograph) -> Self {
        if hodograph.common.is_zero() {
            return Self::zero();
        }
        let norm = sum_of_squares(&hodograph.direction);
        match &hodograph.direction[..] {
            [x, y] => Self {
                g: &(x * &y.derivative()) - &(y * &x.derivative()),
                f: FieldPoly::constant(1),
                d: norm,
                turning: Some([x.clone(), y.clone()]),
            },
            direction => {
                Self::from_square(&FieldPoly::constant(1), &squared_minors(direction, &norm), norm)
            }
        }
    }

    /// |p′|.
    pub(crate) fn length(hodograph: &Hodograph) -> Self {
        let Hodograph { direction, common, denominator } = hodograph;
        if common.is_zero() {
            return Self::zero();
        }
        Self::from_square(common, &sum_of_squares(direction), denominator.clone())
    }

    /// √(ω² + |p′|²/R²).
    ///
    /// With p′ = (c/w)·X, N = |X|² and R = a/b, its square is ((aw)²·F + (bc)²·N³) / (awN)².
    fn blend(hodograph: &Hodograph, radius: &Rational) -> Result<Self, Error> {
        let Hodograph { direction, common, denominator } = hodograph;
        if common.is_zero() {
            return Ok(Self::zero());
        }
        let norm = sum_of_squares(direction);
        let aw = denominator.scaled(&radius.numer().clone().into());
        let bc = common.scaled(&radius.denom().clone().into());
        let of_turning = &aw.pow(2) * &squared_minors(direction, &norm);
        let of_length = &bc.pow(2) * &norm.pow(3);
        let (g, f) = split_square(&(&of_turning + &of_length));
        let d = &aw * &norm;
        // For sines and cosines, a high power of 1 + x² cancels.
        let shared = g.gcd(&d);
        Ok(Self { g: cofactor(&g, &shared)?, f, d: cofactor(&d, &shared)?, turning: None })
    }

    /// The speed |outside|·√square / |d|. A square that is never negative has only real roots of
    /// even multiplicity, so none stays under the root.
    fn from_square(outside: &FieldPoly, square: &FieldPoly, d: FieldPoly) -> Self {
        let (root, f) = split_square(square);
        Self { g: outside * &root, f, d, turning: None }
    }

    /// Whether the speed is zero throughout, as ω is on a straight line.
    pub(crate) fn is_zero(&self) -> bool {
        self.g.is_zero()
    }

    /// Whether the speed is a positive constant in the parameter t = c(x) of a chart.
    pub(crate) fn is_constant_on(&self, chart: &Chart) -> bool {
        if self.is_zero() || !self.f.is_constant() {
            return false;
        }
        let is_multiple_of_d =
            |p: &FieldPoly| p * &self.d.leading().into() == &self.d * &p.leading().into();
        match chart {
            Chart::Identity => self.g.degree() == self.d.degree() && is_multiple_of_d(&self.g),
            // The speed in t is ω/c′, and c′ is a constant over 1 + x².
            Chart::HalfTurn { .. } => is_multiple_of_d(&(&self.g * &circle())),
            // A constant speed on an infinite domain would have no finite integral.
            Chart::HalfLine { .. } => false,
        }
    }

    /// A polynomial whose roots in the domain are the zeros of ω′ that are not zeros of ω.
    ///
    /// (ω²)′ is g·(2g′fd + gf′d − 2gfd′) / d³. It is zero for a constant speed, which needs no knot.
    pub(crate) fn critical_points(&self) -> Result<FieldPoly, Error> {
        let Self { g, f, d, .. } = self;
        let mut critical = &(&g.derivative() * d) - &(g * &d.derivative());
        if !f.is_constant() {
            critical = &(&critical * f).scaled(&2.into()) + &(&(g * &f.derivative()) * d);
        }
        if critical.is_zero() {
            return Ok(FieldPoly::constant(1));
        }
        // A zero of ω of multiplicity m is a root of multiplicity m − 1, as it is of g′.
        cofactor(&critical, &g.gcd(&g.derivative()))
    }

    /// The factor √f/|d| in balls.
    pub(crate) fn enclose(&self, precision: u32) -> Weight {
        Weight {
            f: BallPoly::from_field_poly(&self.f, precision),
            d: BallPoly::from_field_poly(&self.d, precision),
        }
    }
}

/// Writes p = h²·f with f squarefree. For p = 0, h is 0 and f is 1.
pub(crate) fn split_square(p: &FieldPoly) -> (FieldPoly, FieldPoly) {
    let factors = p.squarefree_factors();
    let content = p.content(&factors);
    let whole = content.as_rational().filter(|x| x.is_integer() && x.numer().is_perfect_square());
    let (mut root, mut rest) = match whole {
        Some(square) => {
            (FieldPoly::constant(square.numer().sqrt_ref().complete()), FieldPoly::constant(1))
        }
        None => (FieldPoly::constant(1), content.into()),
    };
    for (factor, multiplicity) in factors {
        root = &root * &factor.pow(multiplicity / 2);
        rest = &rest * &factor.pow(multiplicity % 2);
    }
    (root, rest)
}

/// The part √f / |d| of a speed, at a precision.
#[derive(Clone, Debug)]
pub(crate) struct Weight {
    pub(crate) f: BallPoly,
    pub(crate) d: BallPoly,
}

impl Weight {
    /// |numerator(t)|·√f(t) / |d(t)|.
    pub(crate) fn times(&self, numerator: &BallPoly, t: &Ball) -> Ball {
        (numerator.eval(t) / self.d.eval(t)).abs() * self.f.eval(t).sqrt()
    }
}
