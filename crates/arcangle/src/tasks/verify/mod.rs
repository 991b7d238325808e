//! Judging the claims in a JSON file against a fresh computation.
//!
//! A file is about a [`result`], a [`uniform`] map, a [`score`] or the formula of a [`map`]. Its [`keys`] are accounted for, its figures are
//! computed again by a [`route`], and the [`judge`] gives each [`claim`] its [`verdict`].

mod bounds;
mod claim;
mod judge;
mod keys;
mod map;
pub(crate) mod report;
mod result;
mod route;
mod score;
mod speed;
mod truth;
mod uniform;
pub(crate) mod verdict;

use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limit;
use crate::base::note::{Note, NoteKind};
use crate::base::options::Options;
use crate::read::json::{Json, Object};
use crate::tasks::uniform::json::MARK;
use crate::tasks::verify::map::verify_map;
use crate::tasks::verify::report::Verification;
use crate::tasks::verify::result::{Pieces, has_ambiguous_pieces, verify_result};
use crate::tasks::verify::score::verify_score;
use crate::tasks::verify::uniform::verify_uniform;

/// How far a reading is from fitting: its wrong claims, and then those that are off.
fn misfit(verification: &Verification) -> [usize; 2] {
    ["wrong", "off"]
        .map(|name| verification.findings.iter().filter(|x| x.verdict.name() == name).count())
}

/// Judges a file in which `pieces` may ask for a map, or may count the pieces of the one that the
/// other keys describe. The reading that fits better is reported, and a note says which that is.
fn verify_both_readings(object: &Object<'_>, options: &Options) -> Result<Verification, Error> {
    const AS_OPTION: &str = "as an option, which asks for the best map found with that many";
    const AS_CLAIM: &str = "as a claim about the map that the other keys describe";
    let as_option = match verify_result(object, Pieces::Option, options) {
        Err(error) if error.kind() != ErrorKind::Invalid => return Err(error),
        outcome => outcome,
    };
    let as_claim = verify_result(object, Pieces::Claim, options);
    let (mut chosen, reading, other) = match (as_option, as_claim) {
        (Err(error), Err(_)) => return Err(error),
        (Ok(option), Ok(claim)) if misfit(&claim) < misfit(&option) => {
            (claim, AS_CLAIM, Ok(option))
        }
        (Ok(option), other) => (option, AS_OPTION, other),
        (other, Ok(claim)) => (claim, AS_CLAIM, other),
    };
    let other_reading = if reading == AS_OPTION { AS_CLAIM } else { AS_OPTION };
    let outcome = match other.as_ref().map(misfit) {
        Err(error) => format!("the file is refused: {error}"),
        Ok([0, 0]) => "the file fits too".into(),
        Ok([wrong, off]) => format!("{wrong} claims are wrong and {off} are off"),
    };
    let fit = if chosen.is_ok() { "fits" } else { "fits under neither reading, and is judged" };
    let text = format!("the key `pieces` {fit} {reading}; {other_reading}, {outcome}");
    chosen.notes.push(Note::new(NoteKind::Reading, text));
    Ok(chosen)
}

/// Judges each figure claimed in a JSON text. Of `options`, only the limits and the cancel flag are used.
///
/// The text is a result, a uniform map or a score of this crate, or an object with a curve, perhaps options, and figures as a
/// paper prints them. One of our own results is recomputed by the other [isolation](crate::Isolation) and
/// the other [integrator](crate::Integrator), and is held to the digit contract.
///
/// A figure is a decimal, a percentage, digits that go on as in `0.9965...`, an inequality such as `> 0.99`, or an
/// exact value such as `arctan(3)`. The key `omega` claims a formula for the speed, and `map` gives a map's
/// [formula](crate::Shape::score_map), whose figures are then the ones that are claimed.
///
/// Every key is input that is used or a claim that is judged. Any other is an error, unless it is
/// plainly metadata, such as `id`, `notes` or `title`. So is a file that claims no figure.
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
    let object = Json::parse(text)?.object()?;
    let verification = match object.get("map") {
        _ if object.has(MARK) => verify_uniform(&object, options),
        Some(map) if map.is_object() => {
            verify_score(&object, &object.require("map", Json::object)?, options)
        }
        Some(_) => verify_map(&object, options),
        None if has_ambiguous_pieces(&object) => verify_both_readings(&object, options),
        None => verify_result(&object, Pieces::Option, options),
    }?;
    let is_strict = object.read("strict", Json::boolean)? == Some(true);
    Ok(if is_strict { verification.strict() } else { verification })
}
