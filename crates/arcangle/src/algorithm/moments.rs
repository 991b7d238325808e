//! The integrals of a speed over pieces, by any integrator.

use arcangle_algebra::{FieldPoly, IntPoly};
use arcangle_integrate::{Ball, BallPoly, PartialFractions, Product, Span};

use crate::algorithm::knots::Knot;
use crate::algorithm::plan::Plan;
use crate::algorithm::problem::Problem;
use crate::algorithm::speed::Speed;
use crate::algorithm::summation::Summation;
use crate::base::error::Error;
use crate::base::side::Side;
use crate::curve::harmonics::circle;
use crate::number::certify::Attempt;

/// The interval between two knots, anchored at the zero that a radical removes, or else at its left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece<'a> {
    pub(crate) ends: [&'a Ball; 2],
    /// The end that is the anchor γ.
    pub(crate) side: Side,
    /// The multiplicity m that the radical removes.
    pub(crate) order: u32,
    anchor: &'a Knot,
}

impl<'a> Piece<'a> {
    /// The piece from knot i to the next, given balls `t` around the knots.
    pub(crate) fn new(plan: &'a Plan, t: &'a [Ball], i: usize) -> Self {
        let method = plan.problem.method();
        let side = if plan.knots[i + 1].order(method) > 0 { Side::Right } else { Side::Left };
        let anchor = &plan.knots[i + side.offset()];
        Self { ends: [&t[i], &t[i + 1]], side, order: anchor.order(method), anchor }
    }

    /// γ.
    pub(crate) fn origin(&self) -> &'a Ball {
        self.ends[self.side]
    }

    /// The signed length h, so that t = γ + h·x for x from 0 to 1.
    pub(crate) fn step(&self) -> Ball {
        self.ends[self.side.other()] - self.origin()
    }

    /// g(t) / (t − γ)ᵐ.
    pub(crate) fn deflated(&self, g: &FieldPoly) -> Result<BallPoly, Error> {
        if self.order == 0 {
            return Ok(BallPoly::from_field_poly(g, self.origin().precision()));
        }
        self.anchor.deflate(g, self.origin())
    }

    /// The polynomial q with ω·|dt/dσ| = |q|·√f/|d|.
    pub(crate) fn numerator(&self, g: &FieldPoly) -> Result<BallPoly, Error> {
        Ok(&self.deflated(g)? * &BallPoly::new([self.gain()]))
    }

    /// The factor |h|ᵏ/k, with k = m + 1. With σ = xᵏ, ω·|dt/dσ| is this times |deflated|·√f/|d|.
    pub(crate) fn gain(&self) -> Ball {
        self.step().abs().pow(self.order + 1) / i64::from(self.order + 1)
    }
}

/// What one piece contributes. With σ rising from 0 to 1 along it, and W = ω·dt/dσ:
#[derive(Clone, Debug)]
pub(crate) struct Moments {
    /// ∫ W²·(1 − σ)² dσ, the paper's Aᵢ·Δsᵢ.
    pub(crate) a: Ball,
    /// ∫ W²·2σ(1 − σ) dσ, the paper's Bᵢ·Δsᵢ.
    pub(crate) b: Ball,
    /// ∫ W²·σ² dσ, the paper's Cᵢ·Δsᵢ.
    pub(crate) c: Ball,
    /// ∫ ω² dt, in the [original parameter](crate::curve::segment::Segment::original_chart).
    pub(crate) energy: Ball,
    /// |∫ g·√f/d dt|, if it came at no extra cost.
    pub(crate) turning: Option<Ball>,
}

/// The integrals of ω² over a piece, seen from its anchor, with x = (t − γ)/h and k = m + 1.
struct AnchoredMoments {
    /// ∫ ω² dt.
    energy: Ball,
    /// ∫ ω²·x⁻ᵐ·(1 − xᵏ)² dt.
    near: Ball,
    /// ∫ ω²·x⁻ᵐ·2xᵏ(1 − xᵏ) dt.
    mixed: Ball,
    /// ∫ ω²·x⁻ᵐ·x²ᵏ dt.
    far: Ball,
}

/// One function, prepared for integration.
#[derive(Debug)]
enum Prepared {
    Closed {
        fractions: PartialFractions,
        /// A constant factor, unless it is 1.
        factor: Option<Ball>,
    },
    Summed(Summation),
}

/// On a half turn, the integrand ω²/c′ of the energy in t is `scale`·`numerator`/d².
#[derive(Debug)]
struct OriginalEnergy {
    /// g²·f·(1 + x²).
    numerator: FieldPoly,
    /// λ/2.
    scale: Ball,
}

/// ∫ω alone, at one precision.
#[derive(Debug)]
pub(crate) struct SpeedIntegral {
    g: FieldPoly,
    /// g·√f/d.
    linear: Prepared,
}

/// A speed and its square, prepared for integration at one precision.
#[derive(Debug)]
pub(crate) struct Integrals {
    g: FieldPoly,
    f: FieldPoly,
    original: Option<OriginalEnergy>,
    /// g·√f/d.
    linear: Prepared,
    /// ω².
    square: Prepared,
}

fn scaled(x: Ball, factor: &Option<Ball>) -> Ball {
    match factor {
        Some(factor) => x * factor,
        None => x,
    }
}

/// The closed forms of ω and of ω², for a constant f. They share their poles.
fn closed_forms(speed: &Speed, attempt: &Attempt<'_>) -> Result<[Prepared; 2], Error> {
    let Speed { g, f, d, turning } = speed;
    let [linear, square] = match turning {
        Some([x, y]) => PartialFractions::turning_over_field(x, y, &attempt.context)?,
        None => PartialFractions::with_square_over_field(g, d, &attempt.context)?,
    };
    let factor = (!f.is_one()).then(|| Ball::from_element(&f.leading(), attempt.precision()));
    Ok([
        Prepared::Closed { fractions: linear, factor: factor.as_ref().map(Ball::sqrt) },
        Prepared::Closed { fractions: square, factor },
    ])
}

impl Prepared {
    /// The size of the integral between a and b. A sum takes g for its numerator.
    fn size_between(&self, g: &FieldPoly, a: &Ball, b: &Ball) -> Result<Ball, Error> {
        Ok(match self {
            Self::Closed { fractions, factor } => scaled(fractions.integral(a, b)?, factor).abs(),
            Self::Summed(weight) => weight.integral(g, a, b)?.abs(),
        })
    }
}

impl SpeedIntegral {
    /// A way that sums aims at `accuracy` bits.
    pub(crate) fn new(
        problem: &Problem,
        accuracy: u32,
        attempt: &Attempt<'_>,
    ) -> Result<Self, Error> {
        let Speed { g, f, d, .. } = &problem.speed;
        let way = problem.route(attempt.digits()).turning;
        let linear = match Summation::new(d, f, way, accuracy, attempt)? {
            Some(weight) => Prepared::Summed(weight),
            None => {
                let [linear, _square] = closed_forms(&problem.speed, attempt)?;
                linear
            }
        };
        Ok(Self { g: g.clone(), linear })
    }

    /// ∫ ω dt between a and b, in either order, with no zero of the speed between them.
    pub(crate) fn between(&self, a: &Ball, b: &Ball) -> Result<Ball, Error> {
        self.linear.size_between(&self.g, a, b)
    }
}

impl Integrals {
    pub(crate) fn new(problem: &Problem, attempt: &Attempt<'_>) -> Result<Self, Error> {
        let Speed { g, f, d, .. } = &problem.speed;
        let route = problem.route(attempt.digits());
        let accuracy = attempt.positive_sum_accuracy();
        let [linear, square] = match Summation::new(d, f, route.turning, accuracy, attempt)? {
            None => closed_forms(&problem.speed, attempt)?,
            Some(weight) => {
                let d_squared = d.pow(2);
                let one = FieldPoly::constant(1);
                let square =
                    match Summation::new(&d_squared, &one, route.energy, accuracy, attempt)? {
                        Some(weight) => Prepared::Summed(weight),
                        None => {
                            let numerator = &g.pow(2) * f;
                            let fractions = PartialFractions::over_field(
                                &numerator,
                                &d_squared,
                                &attempt.context,
                            )?;
                            Prepared::Closed { fractions, factor: None }
                        }
                    };
                [Prepared::Summed(weight), square]
            }
        };
        let original = problem.curve.chart.turn().map(|turn| OriginalEnergy {
            numerator: &(&g.pow(2) * f) * &circle(),
            scale: Ball::from_rational(&turn.scale.recip(), attempt.precision()),
        });
        Ok(Self { g: g.clone(), f: f.clone(), original, linear, square })
    }

    /// ∫ ω dt between a and b, in either order, with no zero of the speed between them.
    pub(crate) fn turning(&self, a: &Ball, b: &Ball) -> Result<Ball, Error> {
        self.linear.size_between(&self.g, a, b)
    }

    /// The integrals over one piece.
    pub(crate) fn moments(&self, piece: &Piece<'_>) -> Result<Moments, Error> {
        let [from, to] = piece.ends;
        let mut turning = None;
        let AnchoredMoments { energy, near, mixed, far } = match &self.square {
            Prepared::Closed { fractions, factor } => {
                let span = fractions.span(from, to)?;
                // The logarithms of this span serve the turning too.
                if let Prepared::Closed { fractions, factor } = &self.linear {
                    turning = Some(scaled(span.integral(fractions)?, factor).abs());
                }
                self.closed_moments(&span, fractions, factor, piece)?
            }
            Prepared::Summed(weight) => self.summed_moments(weight, piece)?,
        };
        // dt = |h|·dx and dσ = k·xᵐ·dx, so W²·dσ = |h|/k · ω²·x⁻ᵐ·dt.
        let scale = piece.step().abs() / i64::from(piece.order + 1);
        let [near, b, far] = [near, mixed, far].map(|x| x * &scale);
        Ok(match piece.side {
            Side::Left => Moments { a: near, b, c: far, energy, turning },
            Side::Right => Moments { a: far, b, c: near, energy, turning },
        })
    }

    /// The moments from Jⱼ = ∫ ω²·x^(jk − m) dt.
    ///
    /// J₀ has no pole at γ, because ω² vanishes there to the exact order 2m. The division happens in
    /// the partial fractions, never by a rounded t − γ.
    fn closed_moments(
        &self,
        span: &Span,
        square: &PartialFractions,
        factor: &Option<Ball>,
        piece: &Piece<'_>,
    ) -> Result<AnchoredMoments, Error> {
        let m = piece.order;
        let step = piece.step();
        let gamma = piece.origin();
        let [mut energy, j0, j1, j2] =
            span.moments(square, gamma, [0, -(m as i32), 1, m as i32 + 2])?;
        let j0 = j0 * step.pow(m);
        let j1 = j1 / &step;
        let j2 = j2 / step.pow(m + 2);
        if let Some(original) = &self.original {
            // 1 + x² = 1 + γ² + 2γ·(x − γ) + (x − γ)².
            let [first, second] = span.moments(square, gamma, [1, 2])?;
            let weighted = (gamma.square() + 1) * &energy + (first * gamma).shift(1) + second;
            energy = weighted * &original.scale;
        }
        let half_mixed = &j1 - &j2;
        Ok(AnchoredMoments {
            energy: scaled(energy, factor),
            near: scaled(j0 - j1 - &half_mixed, factor),
            mixed: scaled(half_mixed.shift(1), factor),
            far: scaled(j2, factor),
        })
    }

    /// The moments, each from its own positive integrand.
    fn summed_moments(
        &self,
        weight: &Summation,
        piece: &Piece<'_>,
    ) -> Result<AnchoredMoments, Error> {
        let step = piece.step();
        let precision = piece.origin().precision();
        let numerator = Product::from(BallPoly::from_field_poly(&self.f, precision))
            .times(piece.deflated(&self.g)?, 2);
        // ω² is numerator·(h·x)²ᵐ/d², so the kernels are polynomials in x = (t − γ)/h.
        let x_to_m = IntPoly::new([0, 1]).pow(piece.order);
        let sigma = &x_to_m * &IntPoly::new([0, 1]);
        let rest = &IntPoly::constant(1) - &sigma;
        let kernels =
            [x_to_m.clone(), rest.pow(2), (&sigma * &rest).scaled(&2.into()), sigma.pow(2)];
        let kernels = kernels.map(|kernel| {
            let in_x = BallPoly::from_int_poly(&(&kernel * &x_to_m), precision);
            in_x.recentered(&Ball::from_i64(0, 2), &step.recip())
        });
        let integrals = weight.moments(&numerator, piece.origin(), &kernels, piece.ends)?;
        let [mut energy, near, mixed, far] = integrals.map(|x| x * step.pow(2 * piece.order));
        if let Some(OriginalEnergy { numerator, scale }) = &self.original {
            energy = weight.integral(numerator, piece.ends[0], piece.ends[1])? * scale;
        }
        Ok(AnchoredMoments { energy, near, mixed, far })
    }
}
