//! The propositions that a file claims, each with the tactic that proves it.

use itertools::Itertools;

use crate::base::error::Error;
use crate::tasks::prove::budget::{ErrorBudget, KnotBounds};
use crate::tasks::prove::figure::enclosure_lemma;
use crate::tasks::prove::stated::StatedFigure;
use crate::tasks::prove::subject::{MapKind, Point, Subject, term};

/// The proposition that the curve has two derivatives at t, and that its speed there is |g/d|·√f
/// unless it stands still.
pub(crate) const HAS_SPEED: &str = "smooth p t /\\\n    \
    (norm2 p t <> 0 -> speed p t = Rabs (poly g t / poly d t) * sqrt (poly f t))";

/// The proposition that the derivative of ω² is zero at t just if t is a knot.
pub(crate) const IS_KNOT: &str =
    "Derive (fun t => (poly g t / poly d t)^2 * poly f t) t = 0 <-> In t T";

/// The proposition that each knot has its stated multiplicity as a root of g.
pub(crate) const HAS_ORDERS: &str = "Forall2 (has_order g) T multiplicity";

/// The proposition that no other S gives p∘φ a higher uniformity.
const NO_BETTER_PHI: &str = "\
(forall s', is_partition N s' 0 1 ->
    let q := after p (any_phi s') in has_uniformity speed q /\\ uniformity (speed q) <= u_radical)";

/// The proposition that no other S, Z and α give p∘r a higher uniformity.
const NO_BETTER_R: &str = "\
(forall s' z' alpha', is_partition N s' 0 1 -> is_admissible N z' alpha' ->
    let q := after p (any_r s' z' alpha') in has_uniformity speed q /\\ uniformity (speed q) <= u_final)";

/// The proposition that an irrational point is a root of its polynomial within these bounds.
pub(crate) fn is_root(point: &Point, KnotBounds { low, high }: &KnotBounds) -> String {
    let Point { name, polynomial, .. } = point;
    format!("{low} <= {name} <= {high} /\\ poly P{polynomial} {name} = 0")
}

/// The proposition that holds of the new speed y where a map reaches the parameter `t`.
pub(crate) fn is_value(kind: MapKind, t: &str) -> String {
    match kind {
        MapKind::Positive => "0 < y".into(),
        MapKind::Vanishing | MapKind::Affine => format!("0 <= y /\\ (y = 0 <-> poly g {t} = 0)"),
    }
}

/// One of the propositions whose conjunction is a file's `claims`.
struct Conjunct {
    proposition: String,
    /// The tactic that proves it from the script's lemmas.
    tactic: String,
}

/// The conjuncts, in groups that each start with a comment.
#[derive(Default)]
pub(crate) struct Claims {
    conjuncts: Vec<Conjunct>,
    /// The comment of a group that has no conjunct yet.
    comment: Option<&'static str>,
}

impl Claims {
    pub(crate) fn new(subject: &Subject, budget: &ErrorBudget) -> Result<Self, Error> {
        let mut claims = Self::default();
        claims.add_speed(subject);
        claims.add_knots(subject, budget)?;
        claims.add_bijections(subject);
        claims.add_new_speeds(subject);
        claims.add_figures(budget);
        claims.add_comparisons(subject, budget);
        Ok(claims)
    }

    /// The definition of `claims`.
    pub(super) fn definition(&self) -> String {
        let conjunction = self.conjuncts.iter().map(|x| &x.proposition).join(" /\\\n  ");
        format!("Definition claims :=\n  {conjunction}.\n")
    }

    /// The theorem `all_claims`, which needs the script's lemmas.
    pub(crate) fn theorem(&self) -> String {
        let mut text = "Theorem all_claims : claims.\nProof.\n  unfold claims.\n".to_owned();
        if let Some((last, earlier)) = self.conjuncts.split_last() {
            for Conjunct { tactic, .. } in earlier {
                text += &format!("  split; [{tactic} |].\n");
            }
            text += &format!("  {}.\n", last.tactic);
        }
        text + "Qed.\n"
    }

    fn start_group(&mut self, comment: &'static str) {
        self.comment = Some(comment);
    }

    fn add(&mut self, proposition: &str, tactic: &str) {
        let proposition = match self.comment.take() {
            Some(comment) => format!("(* {comment} *)\n  {proposition}"),
            None => proposition.into(),
        };
        self.conjuncts.push(Conjunct { proposition, tactic: tactic.into() });
    }

    fn add_speed(&mut self, subject: &Subject) {
        self.start_group("The curve has its derivatives, and where it moves, this speed.");
        self.add(&format!("(forall t, {} -> {HAS_SPEED})", subject.in_domain()), "exact the_speed");
    }

    fn add_knots(&mut self, subject: &Subject, budget: &ErrorBudget) -> Result<(), Error> {
        self.start_group("The knots exist, and rise from one end of the domain to the other.");
        for knot in subject.knots().filter(|knot| knot.is_irrational()) {
            subject.fit.problem.options.cancel.check()?;
            let proposition = is_root(knot, &budget.knot_bounds(&knot.value));
            self.add(&format!("({proposition})"), &format!("exact {}_root", knot.name));
        }
        self.add(&format!("is_partition N knot {}", subject.ends()), "exact rising");
        if subject.h.is_some() {
            self.start_group("They are Algorithm 1's: the zeros of the speed and of its slope.");
            let proposition = format!("(forall t, {} ->\n    {IS_KNOT})", subject.in_interior());
            self.add(&proposition, "exact the_knots");
        }
        if !subject.is_straight() {
            self.start_group("Section 5: the division by each zero is exact.");
            self.add(HAS_ORDERS, "exact the_orders");
        }
        Ok(())
    }

    fn add_bijections(&mut self, subject: &Subject) {
        self.start_group("S, Z and alpha are such as the paper admits.");
        self.add("is_partition N s 0 1", "exact s_rises");
        self.add("is_admissible N z alpha", "exact admissible");
        self.start_group(
            "phi and r are rising, continuous bijections onto the domain, which take S and Z to T.",
        );
        for (map, breakpoint) in [("phi", "s"), ("r", "z")] {
            let proposition = format!(
                "(is_bijection {map} 0 1 {} /\\ for_pieces N (fun i => {map} ({breakpoint} i) = knot i))",
                subject.ends()
            );
            self.add(&proposition, &format!("exact (any_bijection plan {map}_follows)"));
        }
    }

    fn add_new_speeds(&mut self, subject: &Subject) {
        self.start_group(match subject.kind {
            MapKind::Positive => {
                "The paper's main theorem: the speeds of p o phi and p o r are positive inside each piece,\n     \
                 and have positive limits at its ends."
            }
            MapKind::Vanishing | MapKind::Affine => {
                "Without radicals, the speeds of p o phi and p o r vanish just where that of p does."
            }
        });
        for (map, breakpoint) in [("phi", "s"), ("r", "z")] {
            let from = format!("{breakpoint} i");
            let to = format!("{breakpoint} (S i)");
            let proposition = format!(
                "for_pieces N (fun i => forall x, {from} <= x <= {to} ->\n    \
                 exists y, has_speed speed p {map} ({from}) ({to}) x y /\\ {})",
                is_value(subject.kind, &format!("({map} x)"))
            );
            self.add(&proposition, &format!("exact (any_speed plan {map}_follows)"));
        }
    }

    fn add_figures(&mut self, budget: &ErrorBudget) {
        self.start_group("The three uniformities exist.");
        for (map, stage) in [("affine", "original"), ("phi", "radical"), ("r", "final")] {
            let proposition = format!("has_uniformity speed (after p {map})");
            self.add(&proposition, &format!("exact (proj1 {stage}_energy)"));
        }
        self.start_group("The figures.");
        for StatedFigure { figure, decimal, tolerance } in &budget.stated {
            let lemma = enclosure_lemma(figure);
            self.add(
                &format!("Rabs ({figure} - {decimal}) <= {}", tolerance.scientific()),
                &format!("pose proof {lemma}; bound"),
            );
        }
    }

    /// Adds how the result stands to other maps, to its target and to its input.
    fn add_comparisons(&mut self, subject: &Subject, budget: &ErrorBudget) {
        if subject.kind == MapKind::Affine {
            self.start_group("r is affine.");
            self.add("(forall x, 0 <= x <= 1 -> r x = affine x)", "exact r_is_affine");
        } else {
            self.start_group("On these knots, no other S, Z and alpha are better.");
            self.add(NO_BETTER_PHI, "exact no_better_phi");
            self.add(NO_BETTER_R, "exact no_better_r");
        }
        if let Some(target) = &subject.target {
            self.start_group(if subject.kind == MapKind::Affine {
                "The curve reaches the target as it is."
            } else {
                "The target is reached."
            });
            let u = subject.final_uniformity();
            let tactic = format!("pose proof {}; lra", enclosure_lemma(u));
            self.add(&format!("{} <= {u}", term(target)), &tactic);
        }
        if budget.is_worse {
            self.start_group("The result is less uniform than the input.");
            let tactic = "pose proof u_final_in; pose proof u_original_in; lra";
            self.add("u_final < u_original", tactic);
        }
    }
}
