//! One curve under each kind of map: a row of the table that a paper on a new method would print.

use itertools::Itertools;

use crate::base::error::Error;
use crate::base::note::{Note, NoteKind};
use crate::base::options::{Continuity, Method, Options};
use crate::curve::shape::Shape;
use crate::result::shape::ShapeReparameterization;
use crate::write::syntax::Syntax;

/// What [`Shape::compare`] finds. Each result is the one that [`Shape::reparameterize`] gives with
/// its method and continuity.
#[derive(Clone, Debug)]
pub struct Comparison {
    mobius_only: ShapeReparameterization,
    radical: ShapeReparameterization,
    c1: ShapeReparameterization,
    c1_near: ShapeReparameterization,
}

impl Comparison {
    /// The earlier method, without radicals.
    pub fn mobius_only(&self) -> &ShapeReparameterization {
        &self.mobius_only
    }

    /// The paper's method. It is Algorithm 1, unless the options ask for other knots.
    pub fn radical(&self) -> &ShapeReparameterization {
        &self.radical
    }

    /// The paper's method under [`Continuity::C1`].
    pub fn c1(&self) -> &ShapeReparameterization {
        &self.c1
    }

    /// The paper's method under [`Continuity::C1Near`].
    pub fn c1_near(&self) -> &ShapeReparameterization {
        &self.c1_near
    }

    /// Whether the knots are Algorithm 1's.
    #[doc(hidden)]
    pub fn has_paper_knots(&self) -> bool {
        self.radical.segments.iter().all(|segment| segment.fit.problem.options.uses_paper_knots())
    }

    /// The notes that a table of the figures needs: how the input was read, and where a speed
    /// that should be continuous jumps.
    #[doc(hidden)]
    pub fn table_notes(&self) -> Vec<Note> {
        use NoteKind::{Input, Jump, Knot, Reading, Rounded, Skipped};
        let is_needed =
            |note: &&Note| matches!(note.kind(), Input | Jump | Knot | Reading | Rounded | Skipped);
        let mut notes = self.c1.notes().iter().filter(is_needed).cloned().collect_vec();
        let (start, end) = self.radical.shape.domain();
        if start.infinity != 0 || end.infinity != 0 {
            let text =
                "on an infinite domain, the uniformity as given is that in the charts' variable";
            notes.push(Note::new(Reading, text));
        }
        notes
    }

    /// The curve's formula in t, for LaTeX's math mode. A spline of several segments has none.
    #[doc(hidden)]
    pub fn latex_formula(&self) -> Option<String> {
        let shape = &self.radical.shape;
        let coordinates = shape.is_one_formula().then(|| shape.segments[0].formula.texts("t"))?;
        Some(format!("({})", coordinates.iter().map(|x| Syntax::Latex.translate(x)).format(", ")))
    }

    /// The curve's domain, for LaTeX's math mode.
    #[doc(hidden)]
    pub fn latex_domain(&self) -> String {
        let (start, end) = self.radical.shape.domain();
        let [start, end] = [start, end].map(|t| Syntax::Latex.translate(&t.to_string()));
        format!("[{start}, {end}]")
    }
}

/// Refuses an option that a comparison sets itself, or has no place for.
fn check_options(options: &Options) -> Result<(), Error> {
    let is_refused = |key: &&str| ["method", "continuity", "bounds"].contains(key);
    match options.differences(&Options::new()).find(is_refused) {
        Some(key) => Err(Error::invalid(format!(
            "a comparison takes no `{key}`: it gives the uniformity under every method and continuity"
        ))),
        None => options.check_form(),
    }
}

impl Shape {
    /// The curve's map with Möbius pieces only, by the paper's method, and with either continuous speed.
    ///
    /// Knots, a target or a number of pieces apply to each of the four, and
    /// [`across_joins`](Options::across_joins) to the last two. Fails if the options set a method, a
    /// continuity or bounds, and where [`reparameterize`](Self::reparameterize) does.
    ///
    /// ```
    /// use arcangle::{Options, Shape};
    ///
    /// let comparison = "(t, t^3)".parse::<Shape>()?.compare(&Options::new().digits(4))?;
    /// assert_eq!(comparison.mobius_only().u_final().to_string(), "0.9704");
    /// assert_eq!(comparison.radical().u_final().to_string(), "0.9965");
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn compare(&self, options: &Options) -> Result<Comparison, Error> {
        check_options(options)?;
        let options = options.settled_for(self)?.into_owned();
        let with_jumps = options.clone().across_joins(false);
        // A fault of the curve shows in the first. A later one is about its own kind of map.
        let radical = self.reparameterize(&with_jumps)?;
        let solve = |name: &str, options: Options| {
            self.reparameterize(&options).map_err(|error| error.within(name))
        };
        Ok(Comparison {
            radical,
            mobius_only: solve("with Möbius pieces only", with_jumps.method(Method::Mobius))?,
            c1: solve("under c1", options.clone().continuity(Continuity::C1))?,
            c1_near: solve("under c1-near", options.continuity(Continuity::C1Near))?,
        })
    }
}
