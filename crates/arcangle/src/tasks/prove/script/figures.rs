//! The lemmas that enclose the figures, by arithmetic on the integrals.

use arcangle_integrate::Ball;
use itertools::Itertools;

use crate::algorithm::solution::sum;
use crate::tasks::prove::budget::slack;
use crate::tasks::prove::figure::{Figure, PaperList, enclosure_lemma};
use crate::tasks::prove::script::{Lemmas, WEIGHTS, using};
use crate::tasks::prove::subject::MapKind;

/// What to unfold so that a sum over the pieces is written out.
const SUMS: &str = "roots total N sum seq fold_right";

/// The lists of which the lemma `entries` has an equation each, in its order.
const BY_MOMENTS: [PaperList; 6] =
    [PaperList::L, PaperList::A, PaperList::B, PaperList::C, PaperList::M, PaperList::Alpha];

/// The terms `{name} 0`, `{name} 1`, …, this many of them.
fn numbered(name: &str, count: usize) -> Vec<String> {
    (0..count).map(|i| format!("{name} {i}")).collect()
}

/// The terms of the three moments of piece i.
fn moments_of(i: usize) -> Vec<String> {
    WEIGHTS.iter().map(|weight| format!("moments {i} {weight}")).collect()
}

impl Lemmas<'_> {
    pub(super) fn add_figures(&mut self) {
        let budget = self.budget;
        self.add_totals();
        self.add_uniformity(Figure::UOriginal, "original", "energy");
        if self.subject.kind == MapKind::Affine {
            self.add_uniformity(Figure::URadical, "radical", "energy");
            self.add_uniformity(Figure::UFinal, "final", "energy");
        } else {
            self.add_roots(PaperList::L, &budget.solution.s.total);
            self.add_roots(PaperList::M, &budget.solution.mobius.z.total);
            self.add_uniformity(Figure::URadical, "radical", "roots L N");
            self.add_uniformity(Figure::UFinal, "final", "roots M N");
        }
        for figure in budget.stated.iter().map(|stated| stated.figure).unique() {
            if let Figure::Entry(list, i) = figure {
                self.add_stated_entry(list, i);
            }
        }
    }

    /// Encloses a term that the tactics `steps` turn into plain arithmetic in enclosed operands.
    fn add_derived(
        &mut self,
        term: &str,
        value: &Ball,
        slack: i64,
        steps: &str,
        operands: &[String],
    ) {
        let hypotheses = using(operands.iter().map(enclosure_lemma));
        self.add_enclosure(term, term, value, slack, &format!("{steps}. {hypotheses}bound"));
    }

    /// Encloses ∫ω and ∫ω² over the domain, and μ.
    fn add_totals(&mut self) {
        let solution = &self.budget.solution;
        let split =
            |lemma: &str, name: &str| format!("rewrite ({lemma} : {name} = _). cbv [{SUMS}]");
        if self.subject.is_straight() {
            let steps = "rewrite (straight_turning speed_form domain : turning = _)";
            self.add_derived("turning", &solution.mu, slack::SUM, steps, &[]);
        } else {
            let function = self.cut_function();
            let partition = if function == "knot" { "rising" } else { "cuts_rise" };
            let steps = split(&format!("total_turning speed_form {partition}"), "turning");
            let parts = numbered("turning", self.budget.turning.len());
            self.add_derived("turning", &solution.mu, slack::SUM, &steps, &parts);

            let energy = sum(solution.moments.iter().map(|x| &x.energy));
            let steps = split("total_energy speed_form rising", "energy");
            let parts = numbered("energy", solution.moments.len());
            self.add_derived("energy", &energy, slack::SUM, &steps, &parts);
        }
        let proof = "unfold mu. rewrite (proj1 (proj2 original_energy)). exact turning_in";
        self.add_enclosure("mu", "mu", &solution.mu, slack::SUM, proof);
    }

    /// Encloses an entry by its equation in the moments of its piece, and in these other operands.
    fn add_by_moments(&mut self, list: PaperList, i: usize, slack: i64, others: &[String]) {
        let figure = Figure::Entry(list, i);
        let pattern = BY_MOMENTS.map(|known| if known == list { "->" } else { "_" }).join(" & ");
        let steps = format!("destruct (entries {i} ltac:(unfold N; lia)) as ({pattern})");
        let operands = [&moments_of(i), others].concat();
        let value = figure.value(&self.budget.solution);
        self.add_derived(&figure.to_string(), &value, slack, &steps, &operands);
    }

    /// Encloses each entry of L or of M, and then the sum of their square roots.
    ///
    /// Each point of S or Z needs all of those entries. So they get a tactic, such as `recall_L`, which
    /// keeps the file's length linear in the pieces.
    fn add_roots(&mut self, list: PaperList, total: &Ball) {
        let pieces = self.subject.fit.pieces();
        for i in 0..pieces {
            self.add_by_moments(list, i, slack::SUM, &[]);
        }
        let name = list.function();
        let recall = |entry| format!("pose proof {}", enclosure_lemma(entry));
        let recall_all = numbered(name, pieces).into_iter().map(recall).join("; ");
        self.text += &format!("Ltac recall_{name} := {recall_all}.\n");
        let steps = format!("cbv [{SUMS}]. recall_{name}");
        self.add_derived(&format!("roots {name} N"), total, slack::SUM, &steps, &[]);
    }

    /// Encloses a uniformity, from ∫ω and from the term that the η of its stage is made of.
    fn add_uniformity(&mut self, figure: Figure, stage: &str, operand: &str) {
        // The definition has one case for μ = 0 and one for any other μ.
        let cases = if self.subject.is_straight() {
            "[lra | exfalso; lra]".into()
        } else {
            // An affine map's η also holds the ends of the domain.
            let expand_ends = if operand == "energy" { "expand; " } else { "" };
            format!("[exfalso; lra | pose proof {}; {expand_ends}bound]", enclosure_lemma(operand))
        };
        let name = figure.to_string();
        let proof = format!(
            "unfold {name}. rewrite (proj2 (proj2 {stage}_energy)). unfold ratio.\n  \
             pose proof turning_in. destruct (Req_EM_T turning 0); {cases}"
        );
        let value = figure.value(&self.budget.solution);
        self.add_enclosure(&name, &name, &value, slack::UNIFORMITY, &proof);
    }

    /// Encloses an entry that is plain arithmetic in knot i and the ends of the domain.
    fn add_by_knot(&mut self, list: PaperList, i: usize) {
        let figure = Figure::Entry(list, i);
        let bounds = self.using_points([self.subject.knot_indices[i]]);
        let proof = format!("{bounds}unfold z, s, alpha. expand. bound");
        let term = figure.to_string();
        self.add_enclosure(
            &term,
            &term,
            &figure.value(&self.budget.solution),
            slack::GIVEN,
            &proof,
        );
    }

    /// Encloses a point of S or Z, whose steps are in proportion to the roots of the entries of `lengths`.
    fn add_breakpoint(&mut self, list: PaperList, i: usize, lengths: PaperList) {
        let figure = Figure::Entry(list, i);
        let value = figure.value(&self.budget.solution);
        let steps = format!("cbv [{} {SUMS}]. recall_{}", list.function(), lengths.function());
        self.add_derived(&figure.to_string(), &value, slack::PARTITION, &steps, &[]);
    }

    /// Encloses an entry about which there is a claim, unless the uniformities needed it already.
    fn add_stated_entry(&mut self, list: PaperList, i: usize) {
        match list {
            PaperList::T => self.add_by_knot(list, i),
            _ if self.subject.kind == MapKind::Affine => self.add_by_knot(list, i),
            PaperList::S => self.add_breakpoint(list, i, PaperList::L),
            PaperList::Z => self.add_breakpoint(list, i, PaperList::M),
            PaperList::Alpha => self.add_by_moments(list, i, slack::ALPHA, &[]),
            PaperList::A | PaperList::B | PaperList::C => {
                let step = [format!("L {i}"), "roots L N".into()];
                self.add_by_moments(list, i, slack::MOMENT, &step);
            }
            PaperList::L | PaperList::M => {}
        }
    }
}
