//! Judging the claims in a JSON file against a fresh computation.

pub(crate) mod judge;
pub(crate) mod verdict;

use std::sync::Arc;

use arcangle_algebra::Isolation;
use itertools::Itertools;

use crate::algorithm::fit::Fit;
use crate::algorithm::problem::Problem;
use crate::algorithm::solve;
use crate::base::error::{Error, quoted};
use crate::base::limits::Limit;
use crate::base::note::{Note, NoteKind};
use crate::base::options::{Integrator, Options};
use crate::curve::segment::Curve;
use crate::read::json::{Json, Object};
use crate::read::parser::Parser;
use crate::read::request::{CURVE_KEYS, OPTION_KEYS};
use crate::read::restore::{check_schema, stored_knots};
use crate::result::bounds::speed_bounds;
use crate::result::segment::Reparameterization;
use crate::result::solve::reparameterize_spline;
use crate::result::whole::Totals;
use crate::tasks::verify::judge::Judge;
use crate::tasks::verify::verdict::Verdict;
use crate::write::record::{Record, json_form, notes, schema};

/// The digits computed beyond those claimed. It is below 20, so a value that the digit contract
/// treats as a tie is one here too.
const EXTRA_DIGITS: u32 = 18;

/// The keys whose values are certified numbers or lists of them.
const FIGURE_KEYS: [&str; 14] = [
    "mu",
    "u_original",
    "u_radical",
    "u_final",
    "T",
    "S",
    "Z",
    "alpha",
    "L",
    "A",
    "B",
    "C",
    "M",
    "share",
];

const OTHER_KEYS: [&str; 9] = [
    "schema",
    "id",
    "multiplicity",
    "exact_knots",
    "speed_bounds",
    "segments",
    "notes",
    "note_kinds",
    "y_points_down",
];

/// The verdict on one claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    figure: String,
    claimed: String,
    certified: String,
    verdict: Verdict,
}

impl Finding {
    /// What is claimed about, such as `T[1]` or `length of Z`.
    pub fn figure(&self) -> &str {
        &self.figure
    }

    /// The claim as the file has it.
    pub fn claimed(&self) -> &str {
        &self.claimed
    }

    /// The true value, with a few more digits than the claim.
    pub fn certified(&self) -> &str {
        &self.certified
    }

    /// How the two compare.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }
}

/// What [`verify`] found.
#[derive(Clone, Debug)]
pub struct Verification {
    findings: Vec<Finding>,
    notes: Vec<Note>,
}

impl Verification {
    /// Whether no claim is wrong.
    pub fn is_ok(&self) -> bool {
        !self.findings.iter().any(|finding| finding.verdict.is_wrong())
    }

    /// One finding for each claim. There is at least one.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The route taken, and any keys that were not judged.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}

struct Verifier<'a> {
    parser: Parser,
    base: &'a Options,
    judge: Judge,
    notes: Vec<Note>,
}

impl Verifier<'_> {
    fn note(&mut self, kind: NoteKind, text: String) {
        let note = Note::new(kind, text);
        if self.notes.len() < 100 && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// The options that recompute a file's claims: with more digits, and for one of our own
    /// results by the other route.
    fn options(&mut self, object: &Object<'_>) -> Result<Options, Error> {
        let known = |key: &&str| {
            [&CURVE_KEYS[..], &OPTION_KEYS, &FIGURE_KEYS, &OTHER_KEYS]
                .iter()
                .any(|keys| keys.contains(key))
        };
        for key in object.keys().filter(|key| !known(key)) {
            self.note(
                NoteKind::Input,
                format!("the key {} is not known, and is not judged", quoted(key)),
            );
        }
        let mut options = self.parser.json_options(object, self.base.fresh())?;
        options.check()?;
        options.digits =
            self.judge.most_digits(FIGURE_KEYS.iter().filter_map(|key| object.get(key)))?.max(15);
        options.check_digits()?;
        options.digits += EXTRA_DIGITS;
        for limit in [Limit::Digits, Limit::QuadratureDigits] {
            options.limits = options
                .limits
                .clone()
                .with(limit, options.limits.get(limit).saturating_add(EXTRA_DIGITS.into()));
        }
        options.limits = options
            .limits
            .clone()
            .with(Limit::ResultBytes, options.limits.get(Limit::ResultBytes).saturating_mul(2));
        options.bounds = false;
        if self.judge.is_strict {
            options.isolation = if options.isolation == Isolation::Sturm {
                Isolation::Descartes
            } else {
                Isolation::Sturm
            };
            options.integrator = match options.integrator {
                Integrator::ClosedForm
                    if u64::from(options.digits) > options.limits.get(Limit::QuadratureDigits) =>
                {
                    self.note(NoteKind::Route, "the digits are past the limit `quadrature-digits`, so the closed form is used again".into());
                    Integrator::ClosedForm
                }
                Integrator::ClosedForm => Integrator::Quadrature,
                Integrator::Quadrature => Integrator::ClosedForm,
            };
        }
        Ok(options)
    }

    fn recompute(
        &mut self,
        curve: &Curve,
        options: &Options,
        object: &Object<'_>,
    ) -> Result<Reparameterization, Error> {
        let run = |options: &Options| {
            let problem = Arc::new(Problem::new(curve, options)?);
            match stored_knots(&problem, object, &self.parser)? {
                Some(knots) => Fit::new(&problem, knots, options.digits),
                None => solve(&problem),
            }
        };
        let result = match run(options) {
            Err(error) if error.limit_reached() == Some(Limit::SturmBytes) => {
                let result = run(&options.clone().isolation(Isolation::Descartes));
                self.note(NoteKind::Route, "a Sturm sequence is past the limit `sturm-bytes`, so Descartes' rule is used again".into());
                result
            }
            result => result,
        }?;
        let result = Reparameterization { fit: result, bounds: None, notes: Vec::new() };
        let Options { isolation, integrator, .. } = result.fit.problem.options;
        self.note(
            NoteKind::Route,
            format!(
                "recomputed with the isolation `{}` and the integrator `{}`",
                isolation.name(),
                integrator.name()
            ),
        );
        Ok(result)
    }

    /// Judges the claims about one curve, and returns its recomputed result.
    fn curve(
        &mut self,
        curve: &Curve,
        options: &Options,
        object: &Object<'_>,
    ) -> Result<Reparameterization, Error> {
        let result = self.recompute(curve, options, object)?;
        self.judge.summary(object, result.mu(), &result.fit.figures.u)?;
        for (key, list) in result.fit.figures.lists() {
            self.judge.reals(object, key, list)?;
        }
        self.judge.multiplicities(object, &result)?;
        self.judge.exact_knots(object, &result)?;
        self.judge.goal(&result);
        if let Some(claims) = object.read("speed_bounds", Json::object)? {
            self.judge.bounds(&claims, &speed_bounds(&result.fit)?)?;
        }
        Ok(result)
    }

    fn totals(&mut self, object: &Object<'_>, totals: &Totals) -> Result<(), Error> {
        self.judge.summary(object, &totals.mu, &totals.u)?;
        self.judge.reals(object, "Z", &totals.z)?;
        self.judge.reals(object, "share", &totals.share)
    }

    fn file(&mut self, object: &Object<'_>) -> Result<(), Error> {
        let options = self.options(object)?;
        let Some(segments) =
            object.read("segments", Json::list)?.filter(|segments| !segments.is_empty())
        else {
            let spline = self.parser.json_spline(object)?;
            if let [curve] = spline.segments() {
                return self.curve(curve, &options, object).map(drop);
            }
            return self.totals(
                object,
                &Totals::new(reparameterize_spline(&spline, &options)?.segments(), &options)?,
            );
        };
        options.limits.check(Limit::Segments, segments.len(), "the number of segments")?;
        let (mut results, mut pieces) = (Vec::new(), 0);
        for (i, segment) in segments.into_iter().enumerate() {
            self.judge.prefix = format!("segments[{i}].");
            let mut run = || {
                let object = segment.object()?;
                let (spline, own) = (self.parser.json_spline(&object)?, self.options(&object)?);
                let curve = spline
                    .segments()
                    .iter()
                    .exactly_one()
                    .map_err(|_| Error::invalid("a segment must be a single curve"))?;
                self.curve(curve, &own, &object)
            };
            let result = run().map_err(|error| error.within(format_args!("segment {i}")))?;
            pieces += result.pieces();
            options.limits.check_result(pieces, options.digits.max(result.digits()))?;
            results.push(result);
        }
        self.judge.prefix.clear();
        self.totals(object, &Totals::new(&results, &options)?)
    }
}

/// Judges each figure claimed in a JSON text. Of `options`, only the limits and the cancel flag are used.
///
/// The text is a result of this crate, or an object with a curve, perhaps options, and figures as a
/// paper prints them. One of our own results is recomputed by the other [isolation](Isolation) and
/// the other [integrator](Integrator), and is held to the digit contract.
///
/// ```
/// let claims = r#"{"curve": "(t, t^3)", "u_final": "0.997", "T": ["0", "0.049", "1"]}"#;
/// let verification = arcangle::verify(claims, &arcangle::Options::new())?;
/// let wrong = verification.findings().iter().find(|finding| finding.verdict().is_wrong()).unwrap();
/// assert_eq!((wrong.figure(), wrong.certified()), ("T[1]", "0.43869134"));
/// # Ok::<(), arcangle::Error>(())
/// ```
pub fn verify(text: &str, options: &Options) -> Result<Verification, Error> {
    options.limits.check(Limit::ResultBytes, text.len(), "the number of bytes in the file")?;
    let (object, parser) =
        (Json::parse(text)?.object()?, Parser::new().limits(options.limits.clone()));
    let judge = Judge::new(parser.clone(), check_schema(&object)?);
    let mut verifier = Verifier { parser, base: options, judge, notes: Vec::new() };
    verifier.file(&object)?;
    if verifier.judge.findings.is_empty() {
        return Err(Error::invalid(
            "the file claims nothing; give figures under keys such as u_final, T or alpha",
        ));
    }
    Ok(Verification { findings: verifier.judge.findings, notes: verifier.notes })
}

fn verification_record(verification: &Verification) -> Record<'_> {
    fn finding(finding: &Finding) -> Record<'_> {
        Record::Map(vec![
            ("figure", Record::Name(finding.figure())),
            ("claimed", Record::Name(finding.claimed())),
            ("certified", Record::Name(finding.certified())),
            ("verdict", Record::Name(finding.verdict().name())),
            ("units", Record::Count(finding.verdict().units())),
        ])
    }
    let findings = Record::List(verification.findings().iter().map(finding).collect_vec());
    let mut entries =
        vec![schema(), ("ok", Record::Flag(verification.is_ok())), ("findings", findings)];
    entries.extend(notes(verification.notes()));
    Record::Map(entries)
}

json_form! {
    /// The findings as one line of JSON.
    Verification: verification => verification_record(verification);
}
