//! Comparing each kind of claim with its certified value.

use std::collections::HashMap;

use arcangle_algebra::{IntPoly, Isolation, RootFinder};
use itertools::Itertools;
use rug::Rational;

use crate::algorithm::figures::Uniformity;
use crate::algorithm::knots::Knot;
use crate::algorithm::problem::Problem;
use crate::base::error::{Error, quoted};
use crate::base::note::{Note, NoteKind};
use crate::base::options::Options;
use crate::base::parameter::Parameter;
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::number::chart_value::ChartValue;
use crate::number::decimal::Decimal;
use crate::number::extended::Extended;
use crate::number::real::Real;
use crate::read::json::{Json, Object};
use crate::read::parser::Parser;
use crate::read::restore::infinite_claim;
use crate::result::fit::Fit;
use crate::tasks::verify::claim::{Claim, Form, most_digits};
use crate::tasks::verify::keys::{Role, account, figure_keys};
use crate::tasks::verify::report::{Finding, Remarks, Verification};
use crate::tasks::verify::truth::{Truth, digits_shown, lies_within};
use crate::tasks::verify::verdict::Verdict;

/// A verification has at most this many notes.
const MOST_NOTES: usize = 100;

/// What the figures of one object are held to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Standard {
    /// Whether it is one of ours, in which no figure may be off at all.
    pub(super) is_strict: bool,
    /// The digits that its options give each figure, if they say.
    pub(super) digits: Option<u32>,
}

/// Collects the findings on one file.
pub(super) struct Judge {
    pub(super) parser: Parser,
    pub(super) standard: Standard,
    /// Where in the file the figures are, such as `segments[2].`.
    pub(super) prefix: String,
    findings: Vec<Finding>,
    /// How many of the findings are about a target or a number of pieces. Those hold of any map that
    /// is found for them, so they alone claim nothing.
    goals: usize,
    /// The first number of digits that a figure had, or the first that differed from the standard.
    digits_met: Option<u32>,
    notes: Vec<Note>,
}

impl Judge {
    pub(super) fn new(options: &Options, is_strict: bool) -> Self {
        Self {
            parser: Parser::new().limits(options.limits.clone()),
            standard: Standard { is_strict, digits: None },
            prefix: String::new(),
            findings: Vec::new(),
            goals: 0,
            digits_met: None,
            notes: Vec::new(),
        }
    }

    /// Fails if no figure was claimed.
    pub(super) fn finish(self) -> Result<Verification, Error> {
        if self.findings.len() == self.goals {
            return Err(Error::invalid(
                "the file claims nothing; give figures under keys such as u_final, T or alpha",
            ));
        }
        Ok(Verification { findings: self.findings, notes: self.notes, is_strict: false })
    }

    /// Adds a note, unless it is there already.
    pub(super) fn note(&mut self, kind: NoteKind, text: impl Into<String>) {
        let note = Note::new(kind, text);
        if self.notes.len() < MOST_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Refuses a key that would be neither used nor judged, and notes the metadata.
    pub(super) fn account(
        &mut self,
        object: &Object<'_>,
        role: Role,
        shape: &Shape,
    ) -> Result<(), Error> {
        for key in account(object, role, shape)? {
            self.note(
                NoteKind::Input,
                format!("the key {} is taken for metadata, and is not judged", quoted(key)),
            );
        }
        Ok(())
    }

    /// The digits that it takes to judge the figures of an object.
    pub(super) fn most_digits(&self, object: &Object<'_>) -> Result<u32, Error> {
        most_digits(figure_keys().filter_map(|key| object.get(key)), &self.parser)
    }

    pub(super) fn add(
        &mut self,
        figure: &str,
        claimed: impl ToString,
        certified: impl ToString,
        verdict: Verdict,
    ) {
        self.findings.push(Finding {
            figure: format!("{}{figure}", self.prefix),
            claimed: claimed.to_string(),
            certified: certified.to_string(),
            verdict,
            remarks: Remarks::default(),
        });
    }

    /// Adds an exact statement, which is right or wrong.
    pub(super) fn add_exact(
        &mut self,
        figure: &str,
        claimed: impl ToString,
        certified: impl ToString,
        is_right: bool,
    ) {
        self.add(figure, claimed, certified, Verdict::of_statement(Some(is_right)));
    }

    /// Whether the radius is as small as the digit contract says. It also notes the digits.
    fn keeps_contract(&mut self, x: &Real) -> bool {
        if x.is_exact() {
            return true;
        }
        let mut exponent = x.mid.exponent;
        if x.mid.mantissa.is_zero() {
            exponent = exponent.min(-(self.standard.digits.unwrap_or(0) as i32));
        } else if self.digits_met.is_none() || self.digits_met == self.standard.digits {
            self.digits_met = Some(x.mid.length());
        }
        x.radius() < Decimal { exponent, ..Decimal::default() }.unit()
    }

    /// Judges whether the figures since the last call have the digits that the options say.
    pub(super) fn close_digits(&mut self) {
        if let Some((digits, met)) = self.standard.digits.zip(self.digits_met.take()) {
            self.add_exact("digits", digits, met, digits == met);
        }
    }

    /// Judges whether the listed segments are those of the curve above them.
    pub(super) fn same_segments(&mut self, listed: &[Segment], curves: &[Segment]) -> bool {
        if listed.len() != curves.len() {
            self.add_exact("length of segments", listed.len(), curves.len(), false);
            return false;
        }
        let Some(i) =
            listed.iter().zip(curves).position(|(a, b)| !a.is_same(b, &self.parser.limits))
        else {
            return true;
        };
        let show = |curve: &Segment| format!("{} on {}", curve.formula, curve.range_text());
        self.add_exact(&format!("segments[{i}].curve"), show(&listed[i]), show(&curves[i]), false);
        false
    }

    /// Judges one number. Where digits cannot tell whether it is an exact value, `equals` may.
    fn number(
        &mut self,
        figure: &str,
        json: Json<'_>,
        truth: &Truth<'_>,
        equals: impl Fn(&Parameter) -> Option<bool>,
    ) -> Result<(), Error> {
        let mut claim = Claim::read(json, &self.parser).map_err(|error| error.within(figure))?;
        let is_shortfall = figure.starts_with("shortfall") || figure == "gap";
        if !self.standard.is_strict && (truth.is_uniformity() || is_shortfall) {
            claim = claim.with_exact_integer();
        }
        let verdict = match (&claim.form, truth.verdict(&claim, self.standard.is_strict)) {
            (Form::Enclosure(x), _) if self.standard.is_strict && !self.keeps_contract(x) => {
                Verdict::of_statement(Some(false))
            }
            (Form::Exact(x), Verdict::Undecided) => {
                Verdict::of_statement(x.to_parameter().and_then(|x| equals(&x)))
            }
            (_, verdict) => verdict,
        };
        self.findings.push(Finding {
            figure: format!("{}{figure}", self.prefix),
            certified: truth.shown(claim.digits()),
            remarks: truth.remarks(&claim, verdict),
            claimed: claim.text,
            verdict,
        });
        Ok(())
    }

    pub(super) fn item(&mut self, figure: &str, json: Json<'_>, truth: &Real) -> Result<(), Error> {
        self.number(figure, json, &truth.into(), |_| None)
    }

    /// Judges a number that may be infinite.
    pub(super) fn extended(
        &mut self,
        figure: &str,
        json: Json<'_>,
        truth: &Extended,
        equals: impl Fn(&Parameter) -> Option<bool>,
    ) -> Result<(), Error> {
        let infinity = infinite_claim(json);
        if let (None, Some(truth)) = (&infinity, truth.finite()) {
            return self.number(figure, json, &truth.into(), equals);
        }
        let claimed = infinity.as_ref().map_or("a finite number".into(), ToString::to_string);
        self.add_exact(figure, claimed, truth, infinity.as_ref() == Some(truth));
        Ok(())
    }

    /// Judges the number under a key, if there is one. Only then is the truth computed.
    pub(super) fn real(
        &mut self,
        object: &Object<'_>,
        key: &str,
        truth: impl FnOnce() -> Result<Real, Error>,
    ) -> Result<(), Error> {
        object.get(key).map_or(Ok(()), |json| self.item(key, json, &truth()?))
    }

    /// Judges the uniformity under a key, if there is one.
    pub(super) fn uniformity(
        &mut self,
        object: &Object<'_>,
        key: &str,
        truth: &Uniformity,
    ) -> Result<(), Error> {
        let Some(json) = object.get(key) else { return Ok(()) };
        self.number(key, json, &truth.into(), |_| None)
    }

    /// Judges each item of a claimed list with `judge`, given its name and its truth. A list of the
    /// wrong length is wrong as a whole.
    pub(super) fn list<T>(
        &mut self,
        object: &Object<'_>,
        key: &str,
        truths: &[T],
        mut judge: impl FnMut(&mut Self, &str, Json<'_>, &T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Some(items) = object.read(key, Json::list)? else { return Ok(()) };
        if items.len() != truths.len() {
            self.add_exact(&format!("length of {key}"), items.len(), truths.len(), false);
            return Ok(());
        }
        for (i, (json, truth)) in items.into_iter().zip(truths).enumerate() {
            judge(self, &format!("{key}[{i}]"), json, truth)?;
        }
        Ok(())
    }

    pub(super) fn reals(
        &mut self,
        object: &Object<'_>,
        key: &str,
        truths: &[Real],
    ) -> Result<(), Error> {
        self.list(object, key, truths, Self::item)
    }

    /// Judges T, whose ends may be infinite. Its values are known exactly.
    pub(super) fn knots(&mut self, object: &Object<'_>, fit: &Fit) -> Result<(), Error> {
        let Problem { curve, options, .. } = &*fit.problem;
        let truths = fit.figures.t.iter().zip(fit.knots.iter()).collect_vec();
        self.list(object, "T", &truths, |judge, figure, json, (truth, knot)| {
            judge.extended(figure, json, truth, |claimed| {
                Some(curve.locate(claimed, &options.limits).ok()?.compare(&knot.value).is_eq())
            })
        })
    }

    /// Judges the formula of a segment's chart, as it is written.
    pub(super) fn chart(&mut self, object: &Object<'_>, curve: &Segment) -> Result<(), Error> {
        if let Some(claimed) = object.read("chart", Json::text)? {
            let variable = curve.chart_variable();
            let truth = curve.chart.formula(variable).unwrap_or_else(|| variable.into());
            self.add_exact(
                "chart",
                &claimed,
                &truth,
                claimed.replace(' ', "") == truth.replace(' ', ""),
            );
        }
        Ok(())
    }

    fn count(&mut self, figure: &str, json: Json<'_>, truth: usize) -> Result<(), Error> {
        let claimed = json.text().and_then(|text| self.parser.number(&text));
        let claimed = claimed.map_err(|error| error.within(figure))?;
        self.add_exact(figure, &claimed, truth, claimed == truth);
        Ok(())
    }

    pub(super) fn multiplicities(
        &mut self,
        object: &Object<'_>,
        knots: &[Knot],
    ) -> Result<(), Error> {
        self.list(object, "multiplicity", knots, |judge, figure, json, knot| {
            judge.count(figure, json, knot.multiplicity() as usize)
        })
    }

    /// Judges the key `pieces` as a claim about a map that was found without it.
    pub(super) fn pieces(&mut self, object: &Object<'_>, truth: usize) -> Result<(), Error> {
        let Some(json) = object.get("pieces") else { return Ok(()) };
        self.goals += 1;
        self.count("pieces", json, truth)
    }

    /// A claimed exact knot as text, and whether it is this one. `known` keeps polynomials that were read.
    fn exact_knot(
        &self,
        json: Json<'_>,
        truth: &ChartValue,
        curve: &Segment,
        finder: &RootFinder,
        known: &mut HashMap<String, IntPoly>,
    ) -> Result<(String, bool), Error> {
        if !json.is_object() {
            let claimed = self.parser.parameter(&json.text()?)?;
            let is_right = curve.locate(&claimed, &self.parser.limits)?.compare(truth).is_eq();
            return Ok((claimed.to_string(), is_right));
        }
        let root = self.parser.json_root(json, known)?;
        let Some(truth) = truth.as_algebraic() else {
            return Ok(("an algebraic number".into(), false));
        };
        let p = &root.polynomial;
        let [low, high] = &root.interval;
        let is_root = !p.is_zero()
            && truth.cmp_rational(low).is_ge()
            && truth.cmp_rational(high).is_le()
            && truth.is_root_of(p);
        // Our own bounds isolate the root of our own polynomial, so any interval within them does.
        let (our_low, our_high) = truth.bounds();
        let is_within_ours = *p == truth.polynomial() && our_low <= *low && *high <= our_high;
        let is_right =
            is_root && (is_within_ours || low == high || finder.roots_in(p, low, high)?.len() == 1);
        Ok((format!("a root of degree {}", p.degree()), is_right))
    }

    pub(super) fn exact_knots(
        &mut self,
        object: &Object<'_>,
        knots: &[(&ChartValue, &Segment)],
        options: &Options,
    ) -> Result<(), Error> {
        let finder = options.root_finder().isolation(Isolation::Descartes);
        let mut known = HashMap::new();
        self.list(object, "exact_knots", knots, |judge, figure, json, &(value, curve)| {
            let outcome = judge.exact_knot(json, value, curve, &finder, &mut known);
            let (claimed, is_right) = outcome.map_err(|error| error.within(figure))?;
            judge.add_exact(figure, claimed, curve.describe(value), is_right);
            Ok(())
        })
    }

    fn target(&mut self, fit: &Fit, target: &Rational) -> Result<(), Error> {
        let claimed = format!("at least {target}");
        if fit.joint.plans.len() == 1 {
            let u = &fit.figures.summary.u_final;
            // No uniformity exceeds 1, so this interval is as good as [target, ∞).
            let verdict = match lies_within(u.value(), &2.into(), &Rational::from(2 - target)) {
                Verdict::Undecided => Verdict::of_statement(fit.joint.standing(target)?.reaches),
                verdict => verdict,
            };
            self.add("target", claimed, u.abridged(digits_shown(12)), verdict);
        } else if fit.index == 0 {
            // Segments that are tied together meet their target together.
            let reaches = fit.joint.standing(target)?.reaches;
            let certified = if reaches == Some(false) { "less" } else { "no less" };
            self.add("target", claimed, certified, Verdict::of_statement(reaches));
        }
        Ok(())
    }

    /// Whether the map meets the target or has the pieces that its options ask for.
    pub(super) fn goal(&mut self, fit: &Fit) -> Result<(), Error> {
        let options = &fit.problem.options;
        let before = self.findings.len();
        if let Some(target) = &options.target {
            self.target(fit, target)?;
        }
        if let Some(pieces) = options.pieces.filter(|_| !fit.problem.needs_no_map()) {
            self.add_exact("pieces", pieces, fit.pieces(), pieces == fit.pieces());
        }
        self.goals += self.findings.len() - before;
        Ok(())
    }
}
