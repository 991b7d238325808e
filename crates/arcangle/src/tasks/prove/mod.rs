//! Files for the Rocq (Coq) prover. Nothing here is trusted: a mistake makes the check fail.
//!
//! A [`Subject`] holds what is exact about a result. [`statement`] writes what a reader audits.
//! [`script`] proves it from the general lemmas, within the enclosures that an [`ErrorBudget`] chooses.
//!
//! | File in `lemmas/` | Proves, for any curve |
//! | --- | --- |
//! | `polynomials.v` | derivatives, roots, and the division by a root |
//! | `calculus.v` | sums over pieces, finitely many exceptions, the chain rule for two derivatives |
//! | `speeds.v` | that each speed obeys ω(p∘r) = ω(p)(r)·r′, and has the form \|g/d\|·√f |
//! | `maps.v` | that Möbius maps and radicals rise, and that their pieces join to a bijection |
//! | `piece.v` | the new speed on one piece and its integrals, for any speed with that law |
//! | `theorem.v` | the uniformity under any map on the knots, and that the paper's map is the best |
//! | `integrals.v` | that a speed of that form meets the theorem's hypotheses |

mod budget;
mod cancellation;
mod figure;
mod script;
mod stated;
mod statement;
mod subject;

use std::fmt;

use itertools::Itertools;

use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::result::shape::ShapeReparameterization;
use crate::tasks::prove::budget::ErrorBudget;
use crate::tasks::prove::figure::{Figure, PaperList};
use crate::tasks::prove::stated::StatedFigure;
use crate::tasks::prove::statement::claims::Claims;
use crate::tasks::prove::subject::Subject;

/// The comment that a file starts with.
const HEAD: &str = "\
(* Check this file with coqc. It needs Coquelicot and Interval.

   To audit it, read as far as the line `Proofs`. The theorem at the end is `claims`, as it is
   defined before that line. The file assumes nothing of its own, and a check that succeeds ends by
   listing the axioms of the libraries.

   The definitions are those of Hong, Wang and Yang, Improving Angular Speed Uniformity by
   Piecewise Radical Reparameterization, arXiv:2401.11910. No result of that paper is assumed. *)

";

/// What a file ends with, after its theorem.
const TAIL: &str = "\
Goal True. Proof. idtac \"All claims are proved. They rest on these axioms of the libraries.\". exact I. Qed.
Print Assumptions all_claims.
";

/// Each side of the line `Proofs`, at which a reader may stop.
const RULE: &str = "----------------------------------------";

/// The lemmas about a piece are about this many times as long as its figures in a result.
const LEMMAS_TO_FIGURES: usize = 3;

/// What a file says about one curve.
#[derive(Clone, Debug)]
struct CurveProof {
    /// The definitions and claims, which stand before the line `Proofs`.
    statement: String,
    /// The lemmas and the theorem, which stand after it.
    script: String,
}

/// A self-contained file for Rocq (Coq), with Coquelicot and Interval. `Display` prints it.
///
/// ```
/// use arcangle::{Options, Proof, Shape};
///
/// let result = "(t, t^3)".parse::<Shape>()?.reparameterize(&Options::new().digits(6))?;
/// assert!(Proof::new().figures(&result)?.to_string().contains("Rabs (u_final - 0.996508) <= 5e-7"));
/// assert!(Proof::new().claims(&result, &[("alpha[1]", "0.643")]).is_ok());
/// assert!(Proof::new().claims(&result, &[("alpha[1]", "0.644")]).is_err());
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Proof {
    curves: Vec<CurveProof>,
}

impl Proof {
    /// A file with no curve yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a curve with the theorem about its map r, and with its μ, its three uniformities, Z and α
    /// to the result's digits.
    ///
    /// The file defines r, and each uniformity from the derivatives of the composed curve. It proves that
    /// r is a rising, continuous bijection; that the new speed is positive, or without radicals vanishes
    /// just where the old one does; and that no other S, Z and α are better on these knots, or else that
    /// r is affine. It also proves the form of the speed, the knots and their multiplicities, that a
    /// target is reached, and that the result is worse than the input if it is.
    ///
    /// Fails, and names the cause, unless the result is a `c0` map of one segment on a rational domain,
    /// with coefficients that need only square roots of integers.
    pub fn figures(self, result: &ShapeReparameterization) -> Result<Self, Error> {
        let subject = Subject::new(result)?;
        let summary = result.summary();
        let printed = [
            (Figure::Mu, &summary.mu),
            (Figure::UOriginal, summary.u_original.value()),
            (Figure::URadical, summary.u_radical.value()),
            (Figure::UFinal, summary.u_final.value()),
        ];
        let figures = &subject.fit.figures;
        let entry = |list| move |(i, value)| (Figure::Entry(list, i), value);
        // The claim that Z is admissible has its ends, 0 and 1.
        let inner_z = figures.z.iter().enumerate().take(subject.fit.pieces()).skip(1);
        let stated = printed
            .into_iter()
            .chain(inner_z.map(entry(PaperList::Z)))
            .chain(figures.alpha.iter().enumerate().map(entry(PaperList::Alpha)))
            .map(|(figure, value)| StatedFigure::printed(figure, value, figures.digits))
            .collect();
        self.add(&subject, stated)
    }

    /// Adds a curve with the same theorem and with figures of your choice, each a name and a decimal.
    /// The file proves that each decimal is its figure, correctly rounded.
    ///
    /// A name is `mu`, `u_original`, `u_radical`, `u_final`, or an entry such as `L[0]` of `T`, `S`,
    /// `Z`, `alpha`, `L`, `A`, `B`, `C` or `M`. An affine map does not have the last five lists.
    ///
    /// Fails for an unknown name, for a decimal that is not correctly rounded, and for a result that
    /// [`figures`](Self::figures) does not cover.
    pub fn claims(
        self,
        result: &ShapeReparameterization,
        claims: &[(&str, &str)],
    ) -> Result<Self, Error> {
        let subject = Subject::new(result)?;
        let stated = claims
            .iter()
            .map(|(name, decimal)| StatedFigure::typed(name, decimal, &subject))
            .try_collect()?;
        self.add(&subject, stated)
    }

    fn add(mut self, subject: &Subject, stated: Vec<StatedFigure>) -> Result<Self, Error> {
        let fit = &subject.fit;
        let limits = &fit.problem.options.limits;
        limits.check_result(LEMMAS_TO_FIGURES * fit.pieces(), fit.figures.digits)?;
        let budget = ErrorBudget::new(subject, stated)?;
        let claims = Claims::new(subject, &budget)?;
        let statement = statement::write(subject, &budget, &claims);
        let script = script::write(subject, &budget)? + "\n" + &claims.theorem();
        let bytes = statement.len() + script.len();
        limits.check(Limit::ResultBytes, bytes, "the number of bytes in the proof")?;
        self.curves.push(CurveProof { statement, script });
        Ok(self)
    }

    /// Writes what a reader audits. Several curves get a module each.
    fn write_statements(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [only] = &self.curves[..] {
            return write!(f, "\n{}", only.statement);
        }
        for (curve, k) in self.curves.iter().zip(1..) {
            write!(f, "\nModule Curve{k}.\n\n{}\nEnd Curve{k}.\n", curve.statement)?;
        }
        Ok(())
    }

    /// Writes what only the prover reads. Several curves get a module each, and one theorem for all.
    fn write_scripts(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [only] = &self.curves[..] {
            return write!(f, "\n{}", only.script);
        }
        for (curve, k) in self.curves.iter().zip(1..) {
            write!(f, "\nModule Proof{k}. Import Curve{k}.\n\n{}\nEnd Proof{k}.\n", curve.script)?;
        }
        let numbers = 1..=self.curves.len();
        let proofs = numbers.clone().map(|k| format!("Proof{k}.all_claims")).rev();
        let Some(proof) = proofs.reduce(|later, first| format!("(conj {first} {later})")) else {
            return writeln!(f, "\nTheorem all_claims : True.\nProof. exact I. Qed.");
        };
        let claims = numbers.map(|k| format!("Curve{k}.claims")).join(" /\\ ");
        writeln!(f, "\nTheorem all_claims : {claims}.\nProof. exact {proof}. Qed.")
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{HEAD}{}", statement::NOTATION)?;
        self.write_statements(f)?;
        write!(f, "\n(* {RULE} Proofs {RULE} *)\n\n{}", script::GENERAL_LEMMAS.join("\n"))?;
        self.write_scripts(f)?;
        write!(f, "\n{TAIL}")
    }
}

impl ShapeReparameterization {
    /// A file for Rocq (Coq) that proves a theorem about this result's map, and its figures to their digits.
    ///
    /// [`Proof::figures`] says what else it proves, and which results are refused.
    pub fn prove(&self) -> Result<String, Error> {
        Ok(Proof::new().figures(self)?.to_string())
    }
}
