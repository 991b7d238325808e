//! The paper's worked example for any curve, with each figure in closed form.
//!
//! An [`Example`] holds what is exact about one segment, and the [`sections`] write it on a [`Page`]
//! in the paper's order. A formula is first put together in the [`plain`] grammar, and then turned
//! into the page's [`Notation`].
//!
//! Each figure has a recipe in terms of earlier ones. Where [`exact`] finds a short value for it, and
//! the [`check`] against the certified balls confirms that, the value follows the recipe.

mod check;
mod exact;
mod example;
mod formula;
mod hermite;
mod integrals;
mod notation;
mod page;
mod plain;
mod radicals;
mod rational;
mod sections;
mod values;

pub use self::notation::Notation;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::options::Continuity;
use crate::result::segment::SegmentReparameterization;
use crate::result::shape::ShapeReparameterization;
use crate::tasks::explain::example::{Effort, Example};
use crate::tasks::explain::page::Page;
use crate::tasks::explain::sections::totals;

/// The imports and helpers of a SymPy script.
const SYMPY_PREAMBLE: &str = "\
from sympy import Abs, CRootOf, Integer, Integral, Lambda, Poly, Rational, RootSum, Symbol
from sympy import atan, cos, log, oo, pi, sqrt, symbols, sympify, tan

t, x, rho, gamma = symbols('t x rho gamma')
root_in = lambda p, low: CRootOf(p, p.count_roots(None, low))";

/// The helpers of a GP script.
///
/// `integral` halves an interval until its middle is three half-widths from each singularity. That
/// ends because the singularities, the roots of f and d, lie off the domain.
const GP_PREAMBLE: &str = "\
t = 't; x = 'x; rho = 'rho; known = Map();
CRootOf(p, k) = polrootsreal(p)[k + 1];
poles(p) = if(!mapisdefined(known, p), mapput(~known, p, polroots(p))); mapget(known, p);
integral(a, b) = my(c = (a + b)/2); if(vecmin(abs([y - c | y <- singular])) < 3*(b - a)/2, integral(a, c) + integral(c, b), intnumgauss(y = a, b, speed(y), rule))";

/// The figures of single pieces are simplified if the whole curve has at most this many.
const MAX_SIMPLIFIED_PIECES: usize = 32;

/// The bits that a GP script adds to the user's precision for any curve.
const GP_LEAST_GUARD: u32 = 128;

/// How many times a GP script adds the guard bits of the figures and the bits of d's coefficients.
/// Its closed forms are not arranged against cancellation, as those of the integrators are.
const GP_GUARD_FACTOR: u32 = 4;

/// The bits beyond the user's with which GP evaluates a segment's closed forms.
fn gp_guard(segment: &SegmentReparameterization) -> u32 {
    let fit = &segment.fit;
    GP_LEAST_GUARD + GP_GUARD_FACTOR * (fit.guard + fit.problem.speed.d.bits())
}

fn begin_script(page: &mut Page, result: &ShapeReparameterization) {
    let guard = result.segments.iter().map(gp_guard).max().unwrap_or(0);
    page.run_in(Notation::Sympy, SYMPY_PREAMBLE);
    page.run_in(
        Notation::Gp,
        &format!(
            "\\\\ The terms cancel, so they are evaluated with more bits.\n\
             bits = default(realbitprecision);\n\
             default(realbitprecision, bits + {guard});\n\
             {GP_PREAMBLE}"
        ),
    );
}

fn end_script(page: &mut Page) {
    page.run_in(Notation::Gp, "\ndefault(realbitprecision, bits)");
}

/// An example for each segment. Fails before any is worked if together they would be too long.
fn examples(result: &ShapeReparameterization) -> Result<Vec<Example<'_>>, Error> {
    let mut examples = Vec::new();
    let mut bytes = 0u64;
    let pieces: usize = result.segments.iter().map(|segment| segment.fit.pieces()).sum();
    let effort = if pieces <= MAX_SIMPLIFIED_PIECES { Effort::Pieces } else { Effort::Totals };
    for segment in &result.segments {
        let example = Example::new(&segment.fit, effort)?;
        bytes = bytes.saturating_add(example.estimated_bytes());
        let what = "the estimated number of bytes in the closed forms";
        result.options().limits.check(Limit::FormulaBytes, bytes, what)?;
        examples.push(example);
    }
    Ok(examples)
}

/// Ends a segment's text with its map r as `reparam` prints it.
fn write_decimal_map(page: &mut Page, segment: &SegmentReparameterization) -> Result<(), Error> {
    page.say("In decimals, and in $t$, it is");
    for line in segment.r()?.to_string().lines() {
        page.indented(line);
    }
    Ok(())
}

impl ShapeReparameterization {
    /// The paper's worked example for this curve: ω, the exact knots, the exact division, and each
    /// figure in closed form. Where a figure has a short elementary value, that follows its recipe. A
    /// μ with the root of more than a quadratic stays an integral.
    ///
    /// A script defines `mu`, `u_original`, `u_radical`, `u_final`, `T`, `S`, `Z` and `alpha`. For
    /// several segments, the last four have a list for each.
    ///
    /// Fails for a continuous speed, whose map has no closed form, and past [`Limit::FormulaBytes`].
    ///
    /// ```
    /// use arcangle::{Notation, Options, Shape};
    ///
    /// let result = "(t, t^3)".parse::<Shape>()?.reparameterize(&Options::new().digits(4))?;
    /// assert!(result.explain(Notation::Text)?.contains("μ = arctan(3) ≐ 1.249"));
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn explain(&self, notation: Notation) -> Result<String, Error> {
        let is_covered = |segment: &SegmentReparameterization| {
            segment.fit.problem.options.continuity == Continuity::C0 && segment.bounds.is_none()
        };
        if !self.segments.iter().all(is_covered) {
            return Err(Error::invalid(
                "an explanation covers neither a continuity other than `c0` nor the bounds of the speed",
            ));
        }
        let examples = examples(self)?;
        let has_several_segments = self.segments.len() > 1;

        let mut page = Page::new(notation);
        begin_script(&mut page, self);
        let mut values = Vec::new();
        for (k, mut example) in examples.into_iter().enumerate() {
            if has_several_segments {
                page.heading(&format!("Segment {k}"));
            }
            values.push(sections::write(&mut page, &mut example)?);
            if notation == Notation::Text {
                write_decimal_map(&mut page, &self.segments[k])?;
            }
            if has_several_segments {
                totals::save_segment(&mut page, &example, k);
            }
        }
        if has_several_segments {
            totals::write(&mut page, self, &values)?;
        }
        end_script(&mut page);
        Ok(page.finish())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use arcangle_integrate::Ball;

    use super::*;
    use crate::algorithm::solution::Solution;
    use crate::base::options::{Options, SpeedKind};
    use crate::curve::shape::Shape;

    /// The error of an explanation whose certified balls have one figure moved in its 19th digit.
    fn error_after_moving(
        curve: &str,
        speed: SpeedKind,
        figure: fn(&mut Solution) -> &mut Ball,
    ) -> String {
        let options = Options::new().digits(3).speed(speed);
        let result = curve.parse::<Shape>().unwrap().reparameterize(&options).unwrap();
        let mut example = examples(&result).unwrap().remove(0);
        let ball = figure(Arc::make_mut(&mut example.solution));
        *ball = &*ball + ball.shift(-63);
        let outcome = sections::write(&mut Page::new(Notation::Text), &mut example);
        outcome.err().map(|error| error.to_string()).unwrap_or_default()
    }

    #[test]
    fn a_form_that_misses_its_ball_is_an_error() {
        let turning = |figure| error_after_moving("(t, t^3)", SpeedKind::Angular, figure);
        let length = |figure| error_after_moving("(t^2, t^3)", SpeedKind::Length, figure);
        for (name, error) in [
            ("mu", turning(|x| &mut x.mu)),
            ("F3", turning(|x| &mut x.l[0])),
            ("F0", turning(|x| &mut x.l[1])),
            ("F1", turning(|x| &mut x.moments[1].b)),
            ("eta", turning(|x| &mut x.eta_original)),
            ("M0", turning(|x| &mut x.m[0])),
            ("alpha0", turning(|x| &mut x.mobius.odds[0])),
            ("G", length(|x| &mut x.mu)),
            ("A0", length(|x| &mut x.moments[0].a)),
            ("K", length(|x| &mut x.s.total)),
        ] {
            assert!(
                error.contains(&format!("`{name}` differs from its certified")),
                "{name}: {error}"
            );
        }
    }

    #[test]
    fn a_kept_parameter_has_no_search_and_no_radical() {
        let options = Options::new().digits(4).target(rug::Rational::from((4, 5)));
        let result = "(t, t^3)".parse::<Shape>().unwrap().reparameterize(&options).unwrap();
        let text = result.explain(Notation::Text).unwrap();
        assert!(text.contains("They are the ends of the domain."), "{text}");
        assert!(text.contains("u(p∘r) = u(p) ≐ 0.8457") && !text.contains("radical"), "{text}");
    }
}
