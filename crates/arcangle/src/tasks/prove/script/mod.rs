//! The part of a file that only the prover reads: the lemmas about one curve, and the theorem.
//!
//! They go from its [`speed`] and its [`knots`], through the integrals over its [`pieces`] and the
//! theorem about its [`maps`], to its [`figures`].

mod figures;
mod knots;
mod maps;
mod pieces;
mod speed;

use std::fmt::Display;

use arcangle_algebra::FieldPoly;
use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::base::error::Error;
use crate::tasks::prove::budget::ErrorBudget;
use crate::tasks::prove::figure::enclosure_lemma;
use crate::tasks::prove::statement::define_points;
use crate::tasks::prove::subject::{MapKind, Subject, definition};

/// The lemmas that hold for any curve, each file after those that it needs.
pub(super) const GENERAL_LEMMAS: [&str; 7] = [
    include_str!("../lemmas/polynomials.v"),
    include_str!("../lemmas/calculus.v"),
    include_str!("../lemmas/speeds.v"),
    include_str!("../lemmas/maps.v"),
    include_str!("../lemmas/piece.v"),
    include_str!("../lemmas/theorem.v"),
    include_str!("../lemmas/integrals.v"),
];

/// The weights (1 − σ)², 2σ(1 − σ) and σ² of the paper's A, B and C, as the lemmas name them.
const WEIGHTS: [&str; 3] = ["near", "mixed", "far"];

/// The lemmas about one curve so far, and what later ones need to know of them.
struct Lemmas<'a> {
    subject: &'a Subject,
    budget: &'a ErrorBudget,
    /// `Q0`, `Q1`, …: what is left of g and h after the powers of a point's polynomial.
    cofactors: Vec<FieldPoly>,
    /// For each point, the arguments of `deflated` that give g with that point divided out.
    deflations: Vec<String>,
    text: String,
}

/// The tactics that put some lemmas among the hypotheses.
fn using(lemmas: impl IntoIterator<Item = impl Display>) -> String {
    lemmas.into_iter().map(|lemma| format!("pose proof {lemma}. ")).collect()
}

/// The tactics that prove `for_pieces`, given those for each piece.
fn piece_by_piece(pieces: usize, proof: impl Fn(usize) -> String) -> String {
    let steps = (0..pieces).rev().map(|i| format!("\n  apply next_piece. {{ {}. }}", proof(i)));
    steps.collect::<String>() + "\n  apply no_pieces"
}

impl Lemmas<'_> {
    /// Adds a lemma. Its name may be followed by its variables.
    fn add(&mut self, name: &str, proposition: &str, proof: &str) {
        self.text += &format!("Lemma {name} : {proposition}.\nProof. {proof}. Qed.\n");
    }

    /// Adds the lemma `{name}_in`, which encloses a term within `slack` times ε of its value.
    fn add_enclosure(&mut self, name: &str, term: &str, value: &Ball, slack: i64, proof: &str) {
        self.add(&enclosure_lemma(name), &self.budget.enclosure(term, value, slack), proof);
    }

    /// The tactics that put the bounds of some points among the hypotheses. A rational one needs none.
    fn using_points(&self, indices: impl IntoIterator<Item = usize>) -> String {
        let points = indices.into_iter().map(|j| &self.subject.points[j]);
        let irrational = points.filter(|point| point.is_irrational());
        using(irrational.map(|point| format!("(proj1 {}_root)", point.name)))
    }

    /// The function that lists the points, at which the integral of the speed is cut.
    fn cut_function(&self) -> &'static str {
        if self.subject.kind == MapKind::Positive { "knot" } else { "cut" }
    }

    /// The definitions and tactics that the lemmas use, and that the statement does not have.
    fn preamble(&self) -> String {
        let subject = self.subject;
        let mut text = subject.define_polynomials(|j| !subject.defines_a_knot(j));
        let mut names = (0..subject.polynomials.len()).map(|j| format!("P{j}")).collect_vec();
        if subject.kind != MapKind::Positive {
            text +=
                &define_points(subject.points.iter().filter(|point| !point.is_knot), self.budget);
            let points = subject.points.iter().map(|point| &point.name).join("; ");
            text += &format!("Definition cut i := nth i [{points}] 0.\n");
            names.push("cut".into());
        }
        let mut define = |name: String, p: &FieldPoly| {
            text += &definition(&name, p);
            names.push(name);
        };
        define("w".into(), &subject.w);
        if let Some(h) = &subject.h {
            define("h".into(), h);
        }
        for (k, cofactor) in self.cofactors.iter().enumerate() {
            define(format!("Q{k}"), cofactor);
        }
        for n in &subject.radicands {
            text += &format!(
                "Lemma square_{n} : sqrt {n} * sqrt {n} = {n}.\nProof. apply sqrt_sqrt. lra. Qed.\n"
            );
        }
        text + &self.tactics(&names.join(" "))
    }

    /// Defines the four tactics of the lemmas, given the names that the preamble defines.
    ///
    /// `expand` unfolds down to arithmetic, `identity` proves an equation of rational functions, `bound`
    /// proves an inequality of numbers, and `everywhere t` proves one for all t in an interval.
    fn tactics(&self, names: &str) -> String {
        let precision = self.budget.precision;
        let squares = match &self.subject.radicands[..] {
            [] => String::new(),
            radicands => {
                format!(" [{}]", radicands.iter().map(|n| format!("square_{n}")).join(" "))
            }
        };
        format!(
            "Ltac expand := cbv [knot order nth T multiplicity N share sigma way power near mixed far INR\n  \
             deflated quot poly poly' poly'' \
             X X' X_minors sum fold_right g f d {names}].\n\
             Ltac identity := expand; field{squares}.\n\
             Ltac bound := interval with (i_prec {precision}).\n\
             Ltac everywhere t := expand;\n  \
             (interval with (i_prec {precision}, i_bisect t, i_taylor t, i_degree 8, i_depth {precision}) ||\n   \
             interval with (i_prec {precision}, i_bisect t, i_autodiff t, i_depth {precision})).\n\n"
        )
    }
}

/// The lemmas that prove the claims about a curve.
pub(super) fn write(subject: &Subject, budget: &ErrorBudget) -> Result<String, Error> {
    let mut lemmas = Lemmas {
        subject,
        budget,
        cofactors: Vec::new(),
        deflations: Vec::new(),
        text: String::new(),
    };
    lemmas.add_speed()?;
    lemmas.add_knots()?;
    lemmas.add_given_curve();
    if !subject.is_straight() {
        lemmas.add_integrals()?;
    }
    lemmas.add_maps();
    lemmas.add_figures();
    Ok(lemmas.preamble() + &lemmas.text)
}
