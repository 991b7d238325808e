//! Rational curves.

use std::fmt;

use arcangle_algebra::RationalFunction;
use itertools::Itertools;
use rug::Rational;

use crate::base::error::{Error, ErrorKind};

/// A rational curve p(t) in two or more dimensions, on a closed interval.
///
/// `FromStr` reads a formula with [`Parser::curve`](crate::Parser::curve), and `Display` prints it as it was understood.
///
/// ```
/// use arcangle::Curve;
///
/// let curve = "x = 2s, y = s(1 − s)²/3".parse::<Curve>()?.with_domain(-1, (1, 2))?;
/// assert_eq!(curve.to_string(), "(2*s, (s^3 - 2*s^2 + s)/3)");
/// assert_eq!(curve.domain().1.to_string(), "1/2");
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug, Eq)]
pub struct Curve {
    coordinates: Vec<RationalFunction>,
    pub(crate) domain: [Rational; 2],
    pub(crate) variable: String,
    /// The number of its control points, if they came without a knot vector.
    pub(crate) bare_points: Option<usize>,
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        (&self.coordinates, &self.domain, &self.variable)
            == (&other.coordinates, &other.domain, &other.variable)
    }
}

/// Refuses a domain whose ends are not in rising order.
pub(crate) fn check_order(a: &Rational, b: &Rational) -> Result<(), Error> {
    if a < b {
        Ok(())
    } else {
        Err(Error::invalid(format!("the domain [{a}, {b}] must start below its end")))
    }
}

impl Curve {
    /// The curve with these coordinates on [0, 1]. Fails if there are fewer than two.
    pub fn new<C: Into<RationalFunction>>(
        coordinates: impl IntoIterator<Item = C>,
    ) -> Result<Self, Error> {
        let coordinates = coordinates.into_iter().map(Into::into).collect_vec();
        if coordinates.len() < 2 {
            return Err(Error::invalid(
                "a curve needs at least two coordinates; write the graph of f as (t, f(t))",
            ));
        }
        Ok(Self {
            coordinates,
            domain: [0.into(), 1.into()],
            variable: "t".into(),
            bare_points: None,
        })
    }

    /// The same formulas on [a, b]. Fails unless a < b.
    pub fn with_domain(
        self,
        a: impl Into<Rational>,
        b: impl Into<Rational>,
    ) -> Result<Self, Error> {
        let (a, b) = (a.into(), b.into());
        check_order(&a, &b)?;
        Ok(Self { domain: [a, b], ..self })
    }

    /// The coordinates.
    pub fn coordinates(&self) -> &[RationalFunction] {
        &self.coordinates
    }

    /// The ends of the parameter's range.
    pub fn domain(&self) -> (&Rational, &Rational) {
        (&self.domain[0], &self.domain[1])
    }

    /// The parameter's name.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    /// The largest degree of a numerator or a denominator.
    pub fn degree(&self) -> usize {
        self.coordinates.iter().map(RationalFunction::degree).max().unwrap_or(0)
    }

    /// The exact point p(t). Fails at a pole.
    pub fn point(&self, t: &Rational) -> Result<Vec<Rational>, Error> {
        let pole = |_| {
            Error::new(ErrorKind::Pole, format!("the curve has a pole at {} = {t}", self.variable))
        };
        self.coordinates.iter().map(|x| x.eval(t).map_err(pole)).collect()
    }

    /// Refuses knots of the map that look like the knot vector of the curve's control points: they
    /// have an inner value, and repeat their ends as a B-spline's do.
    pub(crate) fn refuse_knot_vector(&self, knots: &[Rational]) -> Result<(), Error> {
        let (Some(points), [first, .., last]) = (self.bare_points, knots) else { return Ok(()) };
        let [start, end] =
            [first, last].map(|end| knots.iter().filter(|&knot| knot == end).count());
        let (most, least) = (start.max(end), start.min(end));
        // The degree is `most` − 1, or `most` where the outermost two knots are left out.
        let fits = knots.len() == points + most || knots.len() + 1 == points + most;
        let is_clamped = least >= 3 || (fits && (least >= 2 || most >= 3));
        if !is_clamped || !knots.is_sorted() || start + end >= knots.len() {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "these knots look like a B-spline's knot vector, but they would be taken for knots of the map; \
             give a spline as one JSON object or dict, {{\"degree\": {}, \"points\": […], \"knots\": […]}}, \
             or list each knot of the map once",
            if knots.len() + 1 == points + most { most } else { most - 1 }
        )))
    }

    pub(crate) fn width(&self) -> Rational {
        Rational::from(&self.domain[1] - &self.domain[0])
    }
}

impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.coordinates.iter().map(|x| x.formula(&self.variable)).format(", "))
    }
}
