//! The reparameterized curve p∘r.

pub(crate) mod floats;

use arcangle_integrate::{Ball, BallPoly};
use itertools::Itertools;

use crate::algorithm::fit::Fit;
use crate::algorithm::moments::Piece;
use crate::algorithm::solution::Solution;
use crate::algorithm::speed::Weight;
use crate::base::error::Error;
use crate::curve::segment::Curve;
use crate::result::composed::floats::FloatCurve;
use crate::result::map::Stage;
use crate::result::map::balls::{BallMap, hull_over};
use crate::result::segment::Reparameterization;

/// A curve's numerators and denominators at a precision.
#[derive(Clone, Debug)]
pub(crate) struct BallCurve(Vec<[BallPoly; 2]>);

impl BallCurve {
    pub(crate) fn new(curve: &Curve, precision: u32) -> Self {
        let parts = curve.coordinates().iter().map(|x| [x.numerator(), x.denominator()]);
        Self(parts.map(|pair| pair.map(|p| BallPoly::from_int_poly(p, precision))).collect())
    }

    pub(crate) fn point(&self, t: &Ball) -> Vec<Ball> {
        self.0.iter().map(|[above, below]| above.eval(t) / below.eval(t)).collect()
    }
}

/// p∘r and its speed, in balls.
#[derive(Clone, Debug)]
pub(crate) struct BallComposed {
    pub(crate) map: BallMap,
    pub(crate) curve: BallCurve,
    pub(crate) weight: Weight,
    /// For each piece, the polynomial q with ω·|dt/dσ| = |q(t)|·√f(t)/|d(t)|.
    pub(crate) numerators: Vec<BallPoly>,
}

impl BallComposed {
    pub(crate) fn new(fit: &Fit, solution: &Solution) -> Result<Self, Error> {
        let (problem, precision) = (&fit.problem, solution.t[0].precision());
        let numerator = |i| {
            let piece = Piece::new(&fit.knots, &solution.t, i, problem.options.method);
            Ok::<_, Error>(&piece.deflated(&problem.speed.g)? * &BallPoly::new([piece.gain()]))
        };
        Ok(Self {
            map: BallMap::new(fit, solution, Stage::R),
            curve: BallCurve::new(&problem.curve, precision),
            weight: problem.speed.enclose(precision),
            numerators: (0..fit.pieces()).map(numerator).try_collect()?,
        })
    }

    /// The speed by the formula of piece i.
    pub(crate) fn speed_on(&self, i: usize, z: &Ball) -> Ball {
        let piece = &self.map.pieces[i];
        self.weight.times(&self.numerators[i], &piece.eval(z)) * piece.sigma_slope(z)
    }
}

/// The reparameterized curve p∘r on [0, 1], in balls and in `f64`.
///
/// ```
/// let result = arcangle::reparameterize(&"(t, t^3)".parse()?, &arcangle::Options::new())?;
/// let curve = result.composed()?;
///
/// let mut points = [0.0; 6];
/// curve.points_f64(&[0.0, 0.5, 1.0], &mut points)?;
/// assert_eq!(points[..2], [0.0, 0.0]);
/// assert!((points[3] - points[2].powi(3)).abs() < 4.0 * curve.error_bound_f64(0.5));
///
/// // The speed of p is 0 at its inflection. That of p∘r is not.
/// assert!(curve.speed(&arcangle::Ball::from_i64(0, 64)).is_positive());
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Composed {
    balls: BallComposed,
    floats: FloatCurve,
}

impl Composed {
    pub(crate) fn new(fit: &Fit) -> Result<Self, Error> {
        let coeffs = fit.problem.curve.coordinates().len() * (fit.problem.curve.degree() + 1);
        fit.problem
            .options
            .limits
            .check_result(fit.pieces().saturating_mul(coeffs) / 40, fit.figures.digits)?;
        fit.certify(fit.figures.digits, |solution, attempt| {
            let balls = BallComposed::new(fit, solution)?;
            Ok(Self { floats: FloatCurve::new(&balls, &attempt.context)?, balls })
        })
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.balls.curve.0.len()
    }

    /// Encloses the point p(r(z)). See [`Map::eval`](crate::Map::eval) for z outside [0, 1].
    pub fn point(&self, z: &Ball) -> Vec<Ball> {
        self.balls.curve.point(&self.balls.map.eval(z))
    }

    /// Encloses the speed of p∘r. At a knot, where it may jump, the ball holds both limits.
    pub fn speed(&self, z: &Ball) -> Ball {
        hull_over(&self.balls.map.inputs, z, |i| self.balls.speed_on(i, z))
    }

    /// The point in `f64`, with z clamped to [0, 1]. See [`error_bound_f64`](Self::error_bound_f64).
    pub fn point_f64(&self, z: f64) -> Vec<f64> {
        let mut point = vec![0.0; self.dimension()];
        self.floats.points(&[z], &mut point);
        point
    }

    /// Writes the points at `z` into `out`, one after another. Rising z is fastest.
    ///
    /// Fails unless `out` has [`dimension`](Self::dimension) numbers for each z.
    pub fn points_f64(&self, z: &[f64], out: &mut [f64]) -> Result<(), Error> {
        let needed = z.len().saturating_mul(self.dimension());
        if out.len() != needed {
            return Err(Error::invalid(format!(
                "the output has room for {} numbers, not {needed}",
                out.len()
            )));
        }
        self.floats.points(z, out);
        Ok(())
    }

    /// A bound of each coordinate's error in the `f64` point at z, against the exact p(r(z′)) at
    /// some z′ within 2⁻⁵⁰ of z. It is infinite where `f64` cannot resolve the curve.
    ///
    /// No bound without z′ can hold, because p∘r has an infinite slope where a radical starts.
    pub fn error_bound_f64(&self, z: f64) -> f64 {
        self.floats.error_bound(z)
    }

    /// The speed of p∘r in `f64`, for plots. It carries no stated bound.
    pub fn speed_f64(&self, z: f64) -> f64 {
        self.floats.speed(z)
    }
}

impl Reparameterization {
    /// The reparameterized curve p∘r.
    pub fn composed(&self) -> Result<Composed, Error> {
        Composed::new(&self.fit)
    }
}
