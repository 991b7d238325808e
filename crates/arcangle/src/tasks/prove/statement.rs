//! The part of a file that a reader audits: the curve, the paper's definitions, and the claims.

use arcangle_algebra::FieldFunction;
use itertools::Itertools;

use crate::base::error::Error;
use crate::base::options::SpeedKind;
use crate::tasks::prove::budget::{ErrorBudget, KnotBounds};
use crate::tasks::prove::figure::enclosure_lemma;
use crate::tasks::prove::stated::StatedFigure;
use crate::tasks::prove::subject::{Subject, definition, term};

/// The comment on the knots of a curve that keeps its parameter.
const KEPT_KNOTS: &str = "\
(* The result keeps the curve's parameter: its r is affine, and its uniformity is u_original.
   So the knots below are not the result's. They only cut the integrals at the zeros of the
   speed, and nothing is claimed of the map that Sections 3.3 and 3.4 define on them. *)";

/// One of the propositions whose conjunction is a file's `claims`.
struct Conjunct {
    proposition: String,
    /// The tactic that proves it from the script's lemmas.
    tactic: String,
}

/// The conjuncts so far, in groups that each start with a comment.
#[derive(Default)]
struct Conjunction {
    conjuncts: Vec<Conjunct>,
    /// The comment of a group that has no conjunct yet.
    comment: Option<&'static str>,
}

impl Conjunction {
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
        let proposition = format!(
            "(forall t, {} ->\n    {HAS_DERIVATIVES} /\\\n    {HAS_SPEED})",
            subject.in_domain()
        );
        self.add(&proposition, "exact the_speed");
    }

    /// Adds the claims on the knots, and returns the definitions of the irrational ones.
    fn add_knots(&mut self, subject: &Subject, budget: &ErrorBudget) -> Result<String, Error> {
        let mut definitions = String::new();
        self.start_group("The knots exist, and rise.");
        for (i, knot) in subject.knots.iter().enumerate().filter(|(_, knot)| knot.is_irrational()) {
            subject.fit.problem.options.cancel.check()?;
            let bounds = budget.knot_bounds(&knot.value);
            let KnotBounds { low, high } = &bounds;
            let j = knot.polynomial;
            definitions += &format!("Definition t{i} := root P{j} ({low}) ({high}).\n");
            self.add(&format!("({})", is_root(i, j, &bounds)), &format!("exact t{i}_root"));
        }
        self.add("Sorted Rlt T", "exact rising");
        if subject.h.is_some() {
            self.start_group("They are Algorithm 1's: the solutions of omega * omega' = 0.");
            let proposition = format!("(forall t, {} ->\n    {IS_KNOT})", subject.in_interior());
            self.add(&proposition, "exact the_knots");
        }
        if !subject.is_straight() {
            self.start_group("Section 5: the division by each zero is exact.");
            self.add(HAS_ORDERS, "exact the_orders");
        }
        Ok(definitions)
    }

    fn add_figures(&mut self, subject: &Subject, budget: &ErrorBudget) {
        self.start_group("The figures.");
        for StatedFigure { figure, decimal, tolerance } in &budget.stated {
            let lemma = enclosure_lemma(figure);
            self.add(
                &format!("Rabs ({figure} - {decimal}) <= {}", tolerance.scientific()),
                &format!("pose proof {lemma}; interval with (i_prec {})", budget.precision),
            );
        }
        if let Some(target) = &subject.target {
            self.start_group(if subject.keeps_parameter {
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

/// The proposition that each coordinate has two derivatives at t.
pub(super) const HAS_DERIVATIVES: &str =
    r"List.Forall (fun x => ex_derive x t /\ ex_derive (Derive x) t) p";

/// The proposition that the speed at t is |g/d|·√f, unless the curve stands still there.
pub(super) const HAS_SPEED: &str =
    "(norm2 p t <> 0 -> omega t = Rabs (poly g t / poly d t) * sqrt (poly f t))";

/// The proposition that the derivative of ω² is zero at t just if t is a knot.
pub(super) const IS_KNOT: &str =
    "Derive (fun t => (poly g t / poly d t)^2 * poly f t) t = 0 <-> In t T";

/// The proposition that each knot has its stated multiplicity as a root of g.
pub(super) const HAS_ORDERS: &str = "Forall2 (has_order g) T multiplicity";

/// The proposition that knot i is a root of `Pj` within these bounds.
pub(super) fn is_root(i: usize, j: usize, KnotBounds { low, high }: &KnotBounds) -> String {
    format!("{low} <= t{i} <= {high} /\\ poly P{j} t{i} = 0")
}

/// The definitions of the curve `p` and of its speed `omega`.
fn define_curve(subject: &Subject) -> String {
    let problem = &subject.fit.problem;
    let function = |x: &FieldFunction| {
        if x.denominator().is_one() {
            format!("fun t => {}", x.numerator())
        } else {
            format!("fun t => ({}) / ({})", x.numerator(), x.denominator())
        }
    };
    let range = problem.curve.range_text();
    let coordinates = problem.curve.coordinates.iter().map(function).join("; ");
    let speed = match problem.options.speed {
        SpeedKind::Length => "(* The speed along it. *)\nDefinition omega t := sqrt (norm2 p t).",
        // A subject is never a blend.
        SpeedKind::Angular | SpeedKind::Blend => {
            "(* Its angular speed. *)\nDefinition omega t := sqrt (minors p t) / norm2 p t."
        }
    };
    format!(
        "(* The curve, for t in {range}. *)\n\
         Definition p : list (R -> R) := [{coordinates}].\n\n\
         {speed}\n"
    )
}

/// The definitions of `T`, `multiplicity` and `N`, given those of the irrational knots.
fn define_knots(subject: &Subject, irrational_knots: &str) -> String {
    let comment = if subject.keeps_parameter { KEPT_KNOTS } else { "(* The knots. *)" };
    let polynomials = subject.define_knot_polynomials(|j| subject.defines_a_knot(j));
    let names = subject.knots.iter().map(|knot| &knot.name).join("; ");
    let multiplicities = subject.knots.iter().map(|knot| knot.multiplicity).join("; ");
    let pieces = subject.fit.pieces();
    format!(
        "{comment}\n{polynomials}{irrational_knots}\
         Definition T : list R := [{names}].\n\
         Definition multiplicity := [{multiplicities}]%nat.\n\
         Definition N := {pieces}%nat.\n"
    )
}

/// The definitions of `g`, `f` and `d`.
fn define_speed_polynomials(subject: &Subject) -> String {
    let speed = &subject.fit.problem.speed;
    let definitions = [("g", &speed.g), ("f", &speed.f), ("d", &subject.d)];
    let definitions = definitions.map(|(name, p)| definition(name, p)).concat();
    format!("(* The polynomials of the speed. *)\n{definitions}")
}

/// What a file claims about one curve.
pub(super) struct Statement {
    /// The definitions, of which the last is `claims`.
    pub(super) text: String,
    /// For each conjunct of `claims`, the tactic that proves it from the script's lemmas.
    pub(super) tactics: Vec<String>,
}

impl Statement {
    pub(super) fn new(subject: &Subject, budget: &ErrorBudget) -> Result<Self, Error> {
        let mut claims = Conjunction::default();
        claims.add_speed(subject);
        let irrational_knots = claims.add_knots(subject, budget)?;
        claims.add_figures(subject, budget);

        let conjunction = claims.conjuncts.iter().map(|x| &x.proposition).join(" /\\\n  ");
        let paragraphs = [
            define_curve(subject),
            define_knots(subject, &irrational_knots),
            format!("(* The paper's definitions. *)\n{}", include_str!("paper.v")),
            define_speed_polynomials(subject),
            format!("Definition claims :=\n  {conjunction}.\n"),
        ];
        let tactics = claims.conjuncts.into_iter().map(|x| x.tactic).collect();
        Ok(Self { text: paragraphs.join("\n"), tactics })
    }
}
