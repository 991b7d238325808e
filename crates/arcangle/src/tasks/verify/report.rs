//! What a verification found.

use itertools::Itertools;

use crate::base::note::Note;
use crate::tasks::verify::verdict::Verdict;
use crate::write::record::{Record, json_form, notes, schema};

/// The summary names at most this many overstated uniformities.
const MOST_NAMED: usize = 10;

/// What a verdict alone does not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Remarks {
    pub(super) is_truncated: bool,
    pub(super) overstates: bool,
    /// The digits that an undecided exact value shares with the true one.
    pub(super) agreeing_digits: Option<u32>,
}

/// The verdict on one claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(super) figure: String,
    pub(super) claimed: String,
    pub(super) certified: String,
    pub(super) verdict: Verdict,
    pub(super) remarks: Remarks,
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

    /// Whether a decimal that is off or wrong is the true value, cut off instead of rounded.
    pub fn is_truncated(&self) -> bool {
        self.remarks.is_truncated
    }

    /// Whether a claim that is off or wrong puts a uniformity higher than it is.
    pub fn overstates(&self) -> bool {
        self.remarks.overstates
    }

    /// The verdict in words, with what else is known.
    pub fn explanation(&self) -> String {
        let verdict = self.verdict;
        match self.remarks {
            Remarks { is_truncated: true, .. } => {
                format!("{verdict}: it is the true value truncated")
            }
            Remarks { agreeing_digits: Some(digits), .. } => {
                format!("{verdict}: {digits} digits agree")
            }
            _ => verdict.to_string(),
        }
    }
}

/// What [`verify`](crate::verify) found.
#[derive(Clone, Debug)]
pub struct Verification {
    pub(super) findings: Vec<Finding>,
    pub(super) notes: Vec<Note>,
    pub(super) is_strict: bool,
}

impl Verification {
    /// The same findings, of which one that is off or undecided fails too.
    ///
    /// ```
    /// let claims = r#"{"curve": "(t, t^3)", "u_final": "0.998"}"#;
    /// let verification = arcangle::verify(claims, &arcangle::Options::new())?;
    /// assert!(verification.is_ok() && verification.findings()[0].overstates());
    /// assert!(!verification.strict().is_ok());
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn strict(self) -> Self {
        Self { is_strict: true, ..self }
    }

    fn count(&self, name: &str) -> usize {
        self.findings.iter().filter(|finding| finding.verdict.name() == name).count()
    }

    /// Whether no claim is wrong, or if it is [strict](Self::strict), whether all are correct.
    pub fn is_ok(&self) -> bool {
        if self.is_strict {
            self.count("correct") == self.findings.len()
        } else {
            self.count("wrong") == 0
        }
    }

    /// A line that counts the verdicts, and one for each uniformity that is overstated.
    pub fn summary(&self) -> String {
        let others = ["undecided", "off", "wrong"].into_iter().filter(|name| self.count(name) > 0);
        let others = others.map(|name| format!(", {} {name}", self.count(name))).join("");
        let mut lines = vec![format!(
            "{} of {} claims correct{others}",
            self.count("correct"),
            self.findings.len()
        )];
        let overstated = self.findings.iter().filter(|finding| finding.overstates()).collect_vec();
        lines.extend(overstated.iter().take(MOST_NAMED).map(|Finding { figure, claimed, certified, .. }| {
            format!("{figure} overstates the uniformity: it claims {claimed}, but the true value is only {certified}")
        }));
        if overstated.len() > MOST_NAMED {
            lines.push(format!("so do {} more claims", overstated.len() - MOST_NAMED));
        }
        if !self.is_ok() && self.count("wrong") == 0 {
            lines.push("the check is strict, so a claim that is off or undecided fails".into());
        }
        lines.join("\n")
    }

    /// One finding for each claim. There is at least one.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The route taken, and any metadata that was not judged.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}

fn verification_record(verification: &Verification) -> Record<'_> {
    fn finding(finding: &Finding) -> Record<'_> {
        let mut entries = vec![
            ("figure", Record::Name(finding.figure())),
            ("claimed", Record::Name(finding.claimed())),
            ("certified", Record::Name(finding.certified())),
            ("verdict", Record::Name(finding.verdict().name())),
            ("units", Record::Count(finding.verdict().units())),
        ];
        let Remarks { is_truncated, overstates, agreeing_digits } = finding.remarks;
        entries.extend(is_truncated.then_some(("truncated", Record::Flag(true))));
        entries.extend(overstates.then_some(("overstates", Record::Flag(true))));
        entries.extend(
            agreeing_digits.map(|digits| ("agreeing_digits", Record::Count(digits.into()))),
        );
        Record::Map(entries)
    }
    let findings = Record::List(verification.findings().iter().map(finding).collect_vec());
    let mut entries =
        vec![schema(), ("ok", Record::Flag(verification.is_ok())), ("findings", findings)];
    entries.push(("summary", Record::Text(verification.summary())));
    entries.extend(notes(verification.notes()));
    Record::Map(entries)
}

json_form! {
    /// The findings as one line of JSON.
    Verification: verification => verification_record(verification);
}
