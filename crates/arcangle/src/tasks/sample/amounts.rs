//! The [specs](super::spec) of the rules that go by amounts: the multiples of a step, and a given list.
//! Each compares its amounts with the curve's total in balls.

use itertools::Itertools;
use rug::Rational;

use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::{Note, NoteKind};
use crate::base::parameter::Parameter;
use crate::number::certify::Retry;
use crate::result::solve::typed_knots::{MEANING_DIGITS, half_unit};
use crate::tasks::sample::sampler::Sampler;
use crate::tasks::sample::spec::{PointSpec, PointSpecs};

/// How many whole times a positive amount goes into the total. A multiple that cannot be told from the total counts.
fn times_in_total(sampler: &Sampler, amount: &Parameter) -> Result<u64, Error> {
    let floor = |x: Rational| x.floor().numer().to_u64().unwrap_or(u64::MAX);
    // The retries end because the ratio's ball leaves every integer behind, unless the ratio is
    // one. Then the last resort takes it.
    sampler.certify(|attempt| {
        let ratio =
            sampler.measure()?.balls(attempt)?.total() / amount.to_ball(attempt.precision());
        let (low, high) = ratio.bounds().ok_or(Retry::TooWide)?;
        let least = floor(low.max(0.into()));
        let most = floor(high);
        let is_tie =
            most - least == 1 && attempt.is_last_resort() && attempt.require([&ratio]).is_ok();
        if least == most || is_tie { Ok(most) } else { Err(Retry::TooWide) }
    })
}

/// The start, and each multiple of a step that is on the curve.
pub(super) fn multiples(sampler: &Sampler, step: Parameter) -> Result<PointSpecs, Error> {
    let last = times_in_total(sampler, &step)?;
    let multiple = move |k: u64| PointSpec::Amount(step.affine(&k.into(), &0.into()));
    Ok(PointSpecs::new(last.saturating_add(1), (0..=last).map(multiple)))
}

/// Whether a finite amount is not proved to pass the total.
fn is_reached(sampler: &Sampler, amount: &Parameter) -> Result<bool, Error> {
    Ok(*amount == Parameter::default() || times_in_total(sampler, amount)? > 0)
}

/// Whether an amount beyond the total is that total, rounded up as a result prints it.
fn is_rounded_total(sampler: &Sampler, amount: &Parameter) -> Result<bool, Error> {
    let least_digits = MEANING_DIGITS.min(sampler.options.digits);
    let Some(typed) = amount.as_rational() else { return Ok(false) };
    let Some(rounding) = half_unit(typed, least_digits) else { return Ok(false) };
    let lowest: Rational = typed - rounding;
    is_reached(sampler, &lowest.into())
}

fn off_the_curve(sampler: &Sampler, amount: &Parameter) -> Error {
    match sampler.measure() {
        Ok(measure) => Error::invalid(format!(
            "the amount {amount} is not on the curve, which runs from 0 to {}",
            measure.total
        )),
        Err(error) => error,
    }
}

/// The least of the amounts that pass the total. Fails unless each of those is the total, rounded up.
fn least_beyond_total(
    sampler: &Sampler,
    amounts: &[Parameter],
) -> Result<Option<Parameter>, Error> {
    let mut least = None;
    for amount in amounts.iter().sorted().rev().dedup() {
        if is_reached(sampler, amount)? {
            break;
        }
        if !is_rounded_total(sampler, amount)? {
            return Err(off_the_curve(sampler, amount));
        }
        least = Some(amount);
    }
    Ok(least.cloned())
}

/// The points at some amounts. One that is the total, rounded up, means the end, and gets a note.
pub(super) fn given(
    sampler: &Sampler,
    amounts: Vec<Parameter>,
    notes: &mut Vec<Note>,
) -> Result<PointSpecs, Error> {
    let limits = &sampler.options.limits;
    limits.check(Limit::Samples, amounts.len(), "the number of points")?;
    amounts.iter().try_for_each(|amount| limits.check_parameter(amount))?;
    if amounts.is_empty() {
        return Err(Error::invalid("give at least one amount"));
    }
    let is_impossible = |x: &&Parameter| **x < Parameter::default() || x.infinity != 0;
    if let Some(amount) = amounts.iter().find(is_impossible) {
        return Err(off_the_curve(sampler, amount));
    }
    let least_beyond = least_beyond_total(sampler, &amounts)?;
    if least_beyond.is_some() {
        let text = "an amount is the total, rounded up, and is taken to mean the end of the curve";
        notes.push(Note::new(NoteKind::Rounded, text));
    }
    let spec = move |amount: Parameter| match &least_beyond {
        Some(least) if amount >= *least => PointSpec::Z(1.into()),
        _ => PointSpec::Amount(amount),
    };
    Ok(PointSpecs::new(amounts.len() as u64, amounts.into_iter().map(spec)))
}
