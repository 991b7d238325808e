//! What a verification found.

use itertools::Itertools;

use crate::base::note::Note;
use crate::tasks::verify::verdict::Verdict;
use crate::write::record::{Record, json_form, notes, schema};

/// The verdict on one claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(super) figure: String,
    pub(super) claimed: String,
    pub(super) certified: String,
    pub(super) verdict: Verdict,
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

/// What [`verify`](crate::verify) found.
#[derive(Clone, Debug)]
pub struct Verification {
    pub(super) findings: Vec<Finding>,
    pub(super) notes: Vec<Note>,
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

    /// The route taken, and any metadata that was not judged.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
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
