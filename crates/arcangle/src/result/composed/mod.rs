//! The reparameterized curve p∘r: the one evaluator of a whole curve.
//!
//! z finds its segment, then its piece, then its [cell](cells), on which p is expanded. Python
//! calls this, and the scripts print the same plan.

pub(crate) mod cells;
pub(crate) mod floats;

use arcangle_integrate::Ball;
use itertools::Itertools;
use once_cell::race::OnceBox;

use crate::algorithm::solution::{Partition, is_exact_zero};
use crate::base::error::Error;
use crate::base::work;
use crate::result::balls::composed::BallComposed;
use crate::result::balls::map::{candidates, hull, hull_over};
use crate::result::composed::floats::{FloatCells, FloatCurve};
use crate::result::fits::Fits;
use crate::result::map::floats::{Breakpoints, FloatMap};
use crate::result::segment::SegmentReparameterization;
use crate::result::shape::ShapeReparameterization;

/// The reparameterized curve p∘r on [0, 1], in balls and in `f64`.
///
/// The points at 0 and 1 are the ends of the curve, also where its first or last segment takes no
/// share of z.
///
/// ```
/// let result = "(t, t^3)".parse::<arcangle::Shape>()?.reparameterize(&Default::default())?;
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
    fits: Fits,
    shares: Partition,
    balls: Vec<BallComposed>,
    pub(crate) floats: FloatCurve,
    /// Each segment's cells for its speed, once that is asked for.
    speeds: Vec<OnceBox<Result<FloatCells, Error>>>,
}

/// Fails unless an output has room for just this many points.
pub(crate) fn check_room(points: usize, dimension: usize, out: &[f64]) -> Result<(), Error> {
    let needed = points.saturating_mul(dimension);
    if out.len() == needed {
        return Ok(());
    }
    Err(Error::invalid(format!("the output has room for {} numbers, not {needed}", out.len())))
}

impl Composed {
    fn new(fits: Fits) -> Result<Self, Error> {
        let (shares, balls, starts, maps) = fits.certify(fits.options().digits, |attempt| {
            let solutions = fits.solutions(attempt)?;
            let prepare = |i: usize| BallComposed::new(&fits[i], &solutions[i]);
            let balls = attempt.context.map(fits.len(), work::PREPARING_A_SEGMENT, prepare)?;
            let maps: Vec<_> =
                balls.iter().map(|segment| FloatMap::new(&segment.map)).try_collect()?;
            let shares = fits.shares(&solutions);
            let starts = Breakpoints::new(&shares.points)?;
            Ok((shares, balls, starts, maps))
        })?;
        let floats = FloatCurve::new(&fits, starts, maps)?;
        let speeds = fits.iter().map(|_| OnceBox::new()).collect();
        Ok(Self { fits, shares, balls, floats, speeds })
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.floats.dimension()
    }

    /// Each segment with a share of z that z may lie in, and the z of its own there.
    fn locals<'a>(&'a self, z: &'a Ball) -> impl Iterator<Item = (usize, Ball)> + 'a {
        let Partition { points, steps, .. } = &self.shares;
        let local =
            move |i: usize| if steps.len() == 1 { z.clone() } else { (z - &points[i]) / &steps[i] };
        let moving = candidates(points, z).filter(|&i| !self.is_passed_over(i));
        moving
            .map(move |i| (i, local(i)))
            .filter(|(_, z)| !z.is_negative() && !(z - 1).is_positive())
    }

    fn is_passed_over(&self, segment: usize) -> bool {
        is_exact_zero(&self.shares.steps[segment])
    }

    /// Encloses the point p(r(z)). See [`Map::eval`](crate::Map::eval) for z outside [0, 1]. Where
    /// the curve jumps between two segments, the balls hold both limits.
    pub fn point(&self, z: &Ball) -> Vec<Ball> {
        let ends = [(0, 0), (self.balls.len() - 1, 1)]
            .map(|(i, end)| (i, Ball::from_i64(end, z.precision())));
        let mut places = ends.into_iter().filter(|(_, end)| z.overlaps(end)).collect_vec();
        if places.is_empty() || !z.is_exact() {
            places.extend(self.locals(z));
        }
        let points =
            places.iter().map(|(i, z)| self.balls[*i].curve.point(&self.balls[*i].map.eval(z)));
        points
            .reduce(|a, b| a.iter().zip(&b).map(|(a, b)| a.hull(b)).collect())
            .unwrap_or_else(|| vec![Ball::whole(z.precision()); self.dimension()])
    }

    /// Encloses the speed of p∘r. At a knot, where it may jump, the ball holds both limits.
    pub fn speed(&self, z: &Ball) -> Ball {
        let speed = |(i, z): (usize, Ball)| {
            let segment = &self.balls[i];
            hull_over(&segment.map.inputs, &z, |piece| segment.speed_on(piece, &z))
                / &self.shares.steps[i]
        };
        hull(self.locals(z).map(speed), z.precision())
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
        check_room(z.len(), self.dimension(), out)?;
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
        let (mut i, local) = self.floats.segment_at(z);
        // At an end, a segment without a share gives way to the nearest one that has some.
        if self.is_passed_over(i) {
            let mut moving = (0..self.fits.len()).filter(|&i| !self.is_passed_over(i));
            i = if z > 0.5 { moving.next_back() } else { moving.next() }.unwrap_or(i);
        }
        match self.speeds[i].get_or_init(|| Box::new(FloatCells::of_speed(&self.fits[i]))) {
            Ok(cells) => {
                cells.speed(&self.floats.segments[i].map, local) / self.shares.steps[i].to_f64()
            }
            Err(_) => self.speed(&Ball::from_f64(z.clamp(0.0, 1.0), 64)).to_f64(),
        }
    }
}

impl SegmentReparameterization {
    /// The reparameterized curve p∘r of this segment, on its own [0, 1].
    pub fn composed(&self) -> Result<Composed, Error> {
        Composed::new(Fits::from(&self.fit))
    }
}

impl ShapeReparameterization {
    /// The reparameterized curve p∘r, with each segment on its share of z.
    ///
    /// ```
    /// let path: arcangle::Shape = arcangle::Parser::new().svg_path_shape("M0 0 Q1 1 2 0 L5 5")?;
    /// let curve = path.reparameterize(&Default::default())?.composed()?;
    /// assert_eq!([0.0, 1.0].map(|z| curve.point_f64(z)), [[0.0, 0.0], [5.0, 5.0]]);
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn composed(&self) -> Result<Composed, Error> {
        Composed::new(self.fits())
    }
}
