//! A NURBS as it is handed out.

use itertools::Itertools;

use crate::base::error::Error;
use crate::base::note::Note;
use crate::number::real::Real;

/// The reparameterized curve p∘r as a clamped NURBS, for z in [0, 1].
///
/// Its numbers are exact decimals, and its weights are positive. It is the curve that was given, up to
/// their rounding, and what the map promises of its speed holds for these very numbers.
///
/// ```
/// use arcangle::{Options, Shape};
///
/// let parabola: Shape = "(t, t^2)".parse()?;
/// let nurbs = parabola.reparameterize(&Options::new().pieces(4))?.to_nurbs()?;
/// assert_eq!((nurbs.degree(), nurbs.points().len()), (2, 9));
/// assert!(nurbs.distance_f64()?.to_f64() < 1e-15);
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Nurbs {
    pub(super) degree: usize,
    pub(super) knots: Vec<Real>,
    pub(super) points: Vec<Vec<Real>>,
    pub(super) weights: Vec<Real>,
    pub(super) distance: Real,
    /// The distance in doubles, or why those will not do.
    pub(super) in_doubles: Result<Real, Error>,
    pub(super) notes: Vec<Note>,
}

/// Appends some numbers as a JSON list.
fn write_list(numbers: &[Real], text: &mut String) {
    text.push('[');
    for (i, x) in numbers.iter().enumerate() {
        text.push_str(if i > 0 { "," } else { "" });
        x.mid.write(true, text);
    }
    text.push(']');
}

impl Nurbs {
    /// The degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The knots, from 0 to 1. An inner one is repeated as often as the degree says. An end is
    /// repeated once more, and so is a gap in the curve.
    pub fn knots(&self) -> &[Real] {
        &self.knots
    }

    /// The control points, which are not multiplied by their weights.
    pub fn points(&self) -> &[Vec<Real>] {
        &self.points
    }

    /// One for each control point.
    pub fn weights(&self) -> &[Real] {
        &self.weights
    }

    /// Whether all weights are 1, so that it is a plain B-spline.
    pub fn is_polynomial(&self) -> bool {
        self.weights.iter().all_equal()
    }

    /// A proved bound of the Fréchet distance from the curve that was given.
    pub fn distance(&self) -> &Real {
        &self.distance
    }

    /// That bound once each number is taken [as a double](Real::to_f64). Fails unless the doubles
    /// too are proved to keep what the map promises.
    pub fn distance_f64(&self) -> Result<&Real, Error> {
        self.in_doubles.as_ref().map_err(Error::clone)
    }

    /// What a user should know: the distance, and what another program may not take.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// One line of JSON with `degree`, `knots`, `points` and `weights`, which a
    /// [`Parser`](crate::Parser) reads back.
    pub fn to_json(&self) -> String {
        let mut text = format!(r#"{{"degree":{},"knots":"#, self.degree);
        write_list(&self.knots, &mut text);
        text += r#","points":["#;
        for (i, point) in self.points.iter().enumerate() {
            text += if i > 0 { "," } else { "" };
            write_list(point, &mut text);
        }
        text += r#"],"weights":"#;
        write_list(&self.weights, &mut text);
        text + "}"
    }
}
