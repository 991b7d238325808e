//! The integrals of a speed over pieces, by any integrator.

use arcangle_algebra::{FieldPoly, IntPoly};
use arcangle_integrate::{Ball, BallPoly, PartialFractions, Product, Span};

use crate::algorithm::knots::Knot;
use crate::algorithm::problem::Problem;
use crate::algorithm::speed::Speed;
use crate::algorithm::summation::Summation;
use crate::base::error::Error;
use crate::base::options::Method;
use crate::curve::harmonics::circle;
use crate::number::certify::Attempt;

/// The interval between two knots, anchored at the zero that a radical removes, or else at its left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece<'a> {
    pub(crate) ends: [&'a Ball; 2],
    /// The index of the anchor γ in `ends`.
    pub(crate) side: usize,
    /// The multiplicity m that the radical removes.
    pub(crate) order: u32,
    anchor: &'a Knot,
}

impl<'a> Piece<'a> {
    /// The piece from knot i to the next, given balls `t` around the knots.
    pub(crate) fn new(knots: &'a [Knot], t: &'a [Ball], i: usize, method: Method) -> Self {
        let side = usize::from(knots[i + 1].order(method) > 0);
        Self {
            ends: [&t[i], &t[i + 1]],
            side,
            order: knots[i + side].order(method),
            anchor: &knots[i + side],
        }
    }

    /// γ.
    pub(crate) fn origin(&self) -> &'a Ball {
        self.ends[self.side]
    }

    /// The signed length h, so that t = γ + h·x for x from 0 to 1.
    pub(crate) fn step(&self) -> Ball {
        self.ends[1 - self.side] - self.origin()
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

/// How to integrate one function.
#[derive(Debug)]
enum Route {
    /// An expansion, and a constant factor unless it is 1.
    Closed(PartialFractions, Option<Ball>),
    Summed(Summation),
}

/// A speed, prepared for integration at one precision.
#[derive(Debug)]
pub(crate) struct Integrals {
    g: FieldPoly,
    f: FieldPoly,
    /// For a half turn, g²·f·(1 + x²), and λ/2. Their product over d² is ω²/c′.
    original: Option<(FieldPoly, Ball)>,
    /// For g·√f/d.
    linear: Route,
    /// For ω².
    square: Route,
}

fn scaled(x: Ball, factor: &Option<Ball>) -> Ball {
    match factor {
        Some(factor) => x * factor,
        None => x,
    }
}

impl Integrals {
    pub(crate) fn new(problem: &Problem, attempt: &Attempt<'_>) -> Result<Self, Error> {
        let (Speed { g, f, d, turning }, context) = (&problem.speed, &attempt.context);
        let summed = |d: &FieldPoly, f: &FieldPoly| Summation::new(d, f, false, attempt);
        let (linear, square) = match summed(d, f)? {
            None => {
                let [linear, square] = match turning {
                    Some([x, y]) => PartialFractions::turning_over_field(x, y, context)?,
                    None => PartialFractions::with_square_over_field(g, d, context)?,
                };
                let factor =
                    (!f.is_one()).then(|| Ball::from_element(&f.leading(), attempt.precision()));
                (
                    Route::Closed(linear, factor.as_ref().map(Ball::sqrt)),
                    Route::Closed(square, factor),
                )
            }
            Some(weight) => {
                let below = d.pow(2);
                let square = match summed(&below, &FieldPoly::constant(1))? {
                    Some(weight) => Route::Summed(weight),
                    None => Route::Closed(
                        PartialFractions::over_field(&(&g.pow(2) * f), &below, context)?,
                        None,
                    ),
                };
                (Route::Summed(weight), square)
            }
        };
        let original = problem.curve.chart.turn().map(|(_, scale)| {
            (&(&g.pow(2) * f) * &circle(), Ball::from_rational(&scale.recip(), attempt.precision()))
        });
        Ok(Self { g: g.clone(), f: f.clone(), original, linear, square })
    }

    /// ∫ ω dt between a and b, in either order, with no zero of the speed between them.
    pub(crate) fn turning(&self, a: &Ball, b: &Ball) -> Result<Ball, Error> {
        Ok(match &self.linear {
            Route::Closed(linear, factor) => scaled(linear.integral(a, b)?, factor).abs(),
            Route::Summed(weight) => weight.integral(&self.g, a, b)?.abs(),
        })
    }

    pub(crate) fn moments(&self, piece: &Piece<'_>) -> Result<Moments, Error> {
        let ([energy, near, b, far], turning) = match &self.square {
            Route::Closed(square, factor) => {
                let span = square.span(piece.ends[0], piece.ends[1])?;
                let turning = match &self.linear {
                    Route::Closed(linear, factor) => {
                        Some(scaled(span.integral(linear)?, factor).abs())
                    }
                    Route::Summed(_) => None,
                };
                let mut moments = closed_moments(&span, square, piece)?;
                if let Some((_, scale)) = &self.original {
                    // 1 + x² = 1 + γ² + 2γ·(x − γ) + (x − γ)².
                    let (gamma, [first, second]) =
                        (piece.origin(), span.moments(square, piece.origin(), [1, 2])?);
                    moments[0] =
                        ((gamma.square() + 1) * &moments[0] + (first * gamma).shift(1) + second)
                            * scale;
                }
                (moments.map(|x| scaled(x, factor)), turning)
            }
            Route::Summed(weight) => {
                let mut moments = self.summed_moments(weight, piece)?;
                if let Some((numerator, scale)) = &self.original {
                    moments[0] = weight.integral(numerator, piece.ends[0], piece.ends[1])? * scale;
                }
                (moments, None)
            }
        };
        // dt = |h|·dx and dσ = k·xᵐ·dx, so W²·dσ = |h|/k · ω²·x⁻ᵐ·dt.
        let scale = piece.step().abs() / i64::from(piece.order + 1);
        let [near, b, far] = [near, b, far].map(|x| x * &scale);
        let (a, c) = if piece.side == 0 { (near, far) } else { (far, near) };
        Ok(Moments { a, b, c, energy, turning })
    }

    /// The same four integrals as [`closed_moments`], each from its own positive integrand.
    fn summed_moments(&self, weight: &Summation, piece: &Piece<'_>) -> Result<[Ball; 4], Error> {
        let (step, precision) = (piece.step(), piece.origin().precision());
        let numerator = Product::from(BallPoly::from_field_poly(&self.f, precision))
            .times(piece.deflated(&self.g)?, 2);
        // ω² is numerator·(h·x)²ᵐ/d², so the kernels are polynomials in x = (t − γ)/h.
        let x_to_m = IntPoly::new([0, 1]).pow(piece.order);
        let sigma = &x_to_m * &IntPoly::new([0, 1]);
        let rest = &IntPoly::constant(1) - &sigma;
        let kernels =
            [x_to_m.clone(), rest.pow(2), (&sigma * &rest).scaled(&2.into()), sigma.pow(2)].map(
                |kernel| {
                    BallPoly::from_int_poly(&(&kernel * &x_to_m), precision)
                        .recentered(&Ball::from_i64(0, 2), &step.recip())
                },
            );
        let integrals = weight.moments(&numerator, piece.origin(), &kernels, piece.ends)?;
        Ok(integrals.map(|x| x * step.pow(2 * piece.order)))
    }
}

/// ∫ ω² dt, and ∫ ω²·x⁻ᵐ·K dt for K = (1 − xᵏ)², 2xᵏ(1 − xᵏ) and x²ᵏ.
///
/// They come from Jⱼ = ∫ ω²·x^(jk − m) dt. J₀ has no pole at γ, because ω² vanishes there to the
/// exact order 2m; the division happens in the partial fractions, never by a rounded t − γ.
fn closed_moments(
    span: &Span,
    square: &PartialFractions,
    piece: &Piece<'_>,
) -> Result<[Ball; 4], Error> {
    let (m, step) = (piece.order, piece.step());
    let [energy, j0, j1, j2] =
        span.moments(square, piece.origin(), [0, -(m as i32), 1, m as i32 + 2])?;
    let (j0, j1, j2) = (j0 * step.pow(m), j1 / &step, j2 / step.pow(m + 2));
    let half_b = &j1 - &j2;
    Ok([energy, j0 - j1 - &half_b, half_b.shift(1), j2])
}
