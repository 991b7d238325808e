//! The iterator of points. It turns a [rule](super::rule) into [specs](super::spec), and certifies them in batches.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use arcangle_algebra::FieldElement;
use itertools::Itertools;

use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::{Note, NoteKind};
use crate::base::parameter::Parameter;
use crate::number::certify::Retry;
use crate::result::remarks::on_radius;
use crate::tasks::sample::amounts;
use crate::tasks::sample::balls::BallSampler;
use crate::tasks::sample::chords::{CertifiedPolyline, zero_slack};
use crate::tasks::sample::evaluate::evaluate;
use crate::tasks::sample::landmarks::landmarks;
use crate::tasks::sample::points::ShapeSample;
use crate::tasks::sample::rule::{Column, Rule, Sampling};
use crate::tasks::sample::sampler::Sampler;
use crate::tasks::sample::spec::{PointSpec, PointSpecs};
use crate::tasks::sample::steps::{self, StepBound};

/// A batch holds about this many digits in all, which bounds the memory.
const BATCH_DIGITS: usize = 400_000;

/// Beside its own digits, a number takes about the memory of this many.
const OVERHEAD_DIGITS: usize = 100;

/// The cost of one point under a map, in multiplications of balls.
const WORK_BY_MAP: usize = 200;

/// The cost of one point at an amount, for which an equation must be solved.
const WORK_BY_AMOUNT: usize = 2000;

/// The points along a curve, as an iterator. It holds a few hundred at a time, and ends after an error.
pub struct ShapeSamples {
    sampler: Sampler,
    notes: Vec<Note>,
    specs: PointSpecs,
    /// The curve in balls, at each precision that a batch has needed.
    by_precision: HashMap<u32, BallSampler>,
    /// What is left of the latest batch.
    ready: std::vec::IntoIter<ShapeSample>,
}

/// The specs of a polyline within a tolerance. The sampler gets the digits that its points need.
fn chord_specs(
    sampler: &mut Sampler,
    tolerance: &FieldElement,
    bounds: &[StepBound],
    notes: &mut Vec<Note>,
) -> Result<PointSpecs, Error> {
    let limits = &sampler.options.limits;
    steps::prepare(sampler, bounds)?;
    let CertifiedPolyline { vertices, digits } =
        CertifiedPolyline::new(sampler, tolerance, bounds)?;
    limits.check(Limit::Digits, digits, "the number of digits that the tolerance needs")?;
    if digits > sampler.options.digits {
        let text = format!(
            "the points have {digits} digits, as fewer could move them by more than a hundredth of the tolerance"
        );
        notes.push(Note::new(NoteKind::Digits, text));
        sampler.options.digits = digits;
    }
    sampler.zero_slack = Some(zero_slack(tolerance, sampler.dimension()));
    Ok(PointSpecs::listed(vertices))
}

/// The specs at some values of the curve's own parameter.
fn parameter_specs(sampler: &Sampler, parameters: &[Parameter]) -> Result<PointSpecs, Error> {
    let spec = |t: &Parameter| {
        sampler.options.cancel.check()?;
        let (segment, x) = sampler.shape.locate(t, &sampler.offsets, &sampler.options.limits)?;
        Ok::<_, Error>(PointSpec::Exact { segment, x, landmark: None })
    };
    parameters.iter().map(spec).try_collect().map(PointSpecs::listed)
}

/// Where a rule puts its points on the sampler's curve.
fn specs(sampler: &mut Sampler, rule: Rule, notes: &mut Vec<Note>) -> Result<PointSpecs, Error> {
    match rule {
        Rule::EqualZ(count) | Rule::EqualAmounts(count) => {
            let spec = move |k| PointSpec::Z((k, count - 1).into());
            Ok(PointSpecs::new(count, (0..count).map(spec)))
        }
        Rule::AtZ(z) => Ok(PointSpecs::new(z.len() as u64, z.into_iter().map(PointSpec::Z))),
        Rule::EveryAmount(step) => amounts::multiples(sampler, step),
        Rule::AtAmounts(amounts) => amounts::given(sampler, amounts, notes),
        Rule::AtParameters(parameters) => parameter_specs(sampler, &parameters),
        Rule::Landmarks => landmarks(sampler),
        Rule::Polyline(bounds) => {
            let step_bounds = StepBound::of(sampler, &bounds)?;
            match &bounds.tolerance {
                Some(tolerance) => chord_specs(sampler, tolerance, &step_bounds, notes),
                None => steps::within(sampler, &step_bounds),
            }
        }
    }
}

impl ShapeSamples {
    pub(super) fn new(mut sampler: Sampler, sampling: &Sampling) -> Result<Self, Error> {
        let mut notes = std::mem::take(&mut sampler.notes);
        notes.extend(on_radius(&sampler.options));
        let specs = specs(&mut sampler, sampling.rule.clone(), &mut notes)?;
        sampler.options.limits.check(Limit::Samples, specs.total, "the number of points")?;
        sampler.columns = sampling.columns.iter().copied().unique().collect();
        if sampler.wants(Column::Amount) {
            sampler.measure()?;
        }
        sampler.measures().for_each(|measure| measure.expect(specs.total));
        Ok(Self { sampler, notes, specs, by_precision: HashMap::new(), ready: Default::default() })
    }

    /// The number of parts that gaps cut the curve into.
    pub fn subpaths(&self) -> usize {
        self.sampler.subpaths.last().map_or(1, |last| last + 1)
    }

    /// What a user should know about the curve and its map.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The number of points from first to last.
    pub fn total(&self) -> u64 {
        self.specs.total
    }

    /// Certifies the next few points. A retry computes only those that still lack digits.
    fn next_batch(&mut self) -> Result<Vec<ShapeSample>, Error> {
        let Self { sampler, by_precision, specs, .. } = self;
        // A point has z and t beside its coordinates.
        let numbers = sampler.dimension() + 2;
        let digits_per_point = numbers * (sampler.options.digits as usize + OVERHEAD_DIGITS);
        let batch_size = (BATCH_DIGITS / digits_per_point).max(2);
        let specs = specs.remaining.by_ref().take(batch_size).collect_vec();
        if specs.is_empty() {
            return Ok(Vec::new());
        }
        let work = if sampler.map.is_some() { WORK_BY_MAP } else { WORK_BY_AMOUNT };
        let mut samples = vec![None; specs.len()];
        // The retries end because more precision narrows each ball. Where that cannot decide, as for a
        // coordinate that is 0 or a point on the end of a segment, a last resort does.
        sampler.certify(|attempt| {
            let balls = match by_precision.entry(attempt.precision()) {
                Entry::Occupied(entry) => &*entry.into_mut(),
                Entry::Vacant(entry) => &*entry.insert(BallSampler::new(sampler, attempt)?),
            };
            let open = samples.iter().positions(Option::is_none).collect_vec();
            let outcomes = attempt.context.map(open.len(), work, |k| {
                Ok::<_, Error>(evaluate(sampler, balls, &specs[open[k]], attempt))
            })?;
            for (i, outcome) in open.into_iter().zip(outcomes) {
                match outcome {
                    Ok(sample) => samples[i] = Some(sample),
                    Err(Retry::TooWide | Retry::Lacks { .. }) => {}
                    Err(failure) => return Err(failure),
                }
            }
            if samples.iter().all(Option::is_some) { Ok(()) } else { Err(Retry::TooWide) }
        })?;
        Ok(samples.into_iter().flatten().collect())
    }
}

impl Iterator for ShapeSamples {
    type Item = Result<ShapeSample, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.len() == 0 {
            match self.next_batch() {
                Ok(samples) => self.ready = samples.into_iter(),
                Err(error) => {
                    self.specs.remaining = Box::new(std::iter::empty());
                    return Some(Err(error));
                }
            }
        }
        self.ready.next().map(Ok)
    }
}

impl std::fmt::Debug for ShapeSamples {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ShapeSamples").field("notes", &self.notes).finish_non_exhaustive()
    }
}
