//! Every key of a file is input that is used, a claim that is judged, harmless metadata, or an error.

use crate::base::error::{Error, quoted};
use crate::base::options::{Continuity, Method, SpeedKind};
use crate::curve::shape::Shape;
use crate::read::foreign::further_keys;
use crate::read::json::{Json, Object};
use crate::read::keys::{CURVE_KEYS, OPTION_KEYS, agrees, is_metadata, refuse_slip, unhonoured};
use crate::result::whole::SUMMARY_KEYS;
use crate::tasks::score::SCORE_KEYS;

/// The uniformity on the same knots without radicals, and with either continuous speed.
pub(super) const VARIANT_KEYS: [&str; 3] = ["u_mobius_only", "u_c1", "u_c1_near"];

/// The lists of certified numbers that a curve of any number of segments has.
const SHARE_KEYS: [&str; 2] = ["Z", "share"];

/// Those that only one segment has.
const LIST_KEYS: [&str; 8] = ["T", "S", "alpha", "L", "A", "B", "C", "M"];

/// The other claims about one segment.
const SEGMENT_KEYS: [&str; 4] = ["multiplicity", "exact_knots", "chart", "joined"];

const FRAME_KEYS: [&str; 5] = ["schema", "id", "notes", "note_kinds", "y_points_down"];

/// The keys whose values are certified numbers or lists of them.
pub(super) const FIGURE_KEYS: [&[&str]; 6] =
    [&SUMMARY_KEYS, &["length"], &VARIANT_KEYS, &SHARE_KEYS, &LIST_KEYS, &SCORE_KEYS];

/// What an object is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A curve of one segment.
    Single,
    /// One item of `segments`.
    Segment,
    Several,
    Score,
}

impl Role {
    /// Why a known key cannot be judged here.
    fn objection(self, key: &str) -> Option<&'static str> {
        let is_own = [&VARIANT_KEYS[..], &LIST_KEYS, &SEGMENT_KEYS].concat().contains(&key);
        let is_score = key == "map" || SCORE_KEYS[1..].contains(&key);
        let is_claim = is_own
            || ["segments", "speed_bounds"].contains(&key)
            || FIGURE_KEYS.concat().contains(&key);
        match self {
            Self::Score if is_claim && !SCORE_KEYS.contains(&key) => {
                Some("is not judged beside `map`; a score has u_final, u_optimal and gap")
            }
            Self::Score => None,
            _ if is_score => Some(
                "belongs to a score, which needs its `map` at the top of the file; run `score` again",
            ),
            Self::Several if is_own => {
                Some("belongs to one segment, but this curve has several; put it under `segments`")
            }
            Self::Segment if key == "segments" => Some("cannot stand inside a segment"),
            _ => None,
        }
    }
}

/// Whether a value is words, and not a number, a formula or the name of an option.
fn is_prose(json: Json<'_>) -> bool {
    let Some(text) = json.text().ok().filter(|_| json.raw().starts_with('"')) else { return false };
    let text = text.to_lowercase();
    let is_choice = text.parse::<Method>().is_ok()
        || text.parse::<SpeedKind>().is_ok()
        || text.parse::<Continuity>().is_ok();
    // A bracket after a space opens an aside, and one after a letter an argument.
    let has_signs = text.replace(" (", "").contains(|c| "=<>≤≥≈^*/([{√".contains(c));
    let is_amount = text.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_numeric());
    text.is_empty()
        || (text.contains(char::is_alphabetic)
            && !(is_choice || has_signs || is_amount || ["pi", "π"].contains(&&*text)))
}

/// Refuses a key that would not be accounted for. Returns the metadata, which is not judged.
pub(super) fn account<'a>(
    object: &'a Object<'_>,
    role: Role,
    spline: &Shape,
) -> Result<Vec<&'a str>, Error> {
    let known = [
        &[
            &CURVE_KEYS[..],
            &OPTION_KEYS,
            &FRAME_KEYS,
            &SEGMENT_KEYS,
            &["segments", "map", "speed_bounds"],
        ],
        &FIGURE_KEYS[..],
    ]
    .concat();
    object.read("y_points_down", Json::boolean)?;
    let mut metadata = Vec::new();
    for (key, json) in object.keys().filter_map(|key| Some((key, object.get(key)?))) {
        if further_keys(object).contains(&key) {
            continue;
        } else if known.iter().any(|keys| keys.contains(&key)) {
            role.objection(key)
                .map_or(Ok(()), |why| Err(Error::invalid(format!("the key `{key}` {why}"))))?;
            continue;
        }
        refuse_slip(key, &known)?;
        match agrees(key, object, spline) {
            Some(false) => return Err(unhonoured(key)),
            None if !is_metadata(key) && !is_prose(json) => {
                return Err(Error::invalid(format!(
                    "the key {} is not known, so it can be neither used nor judged; remove it, or put it under `metadata`",
                    quoted(key)
                )));
            }
            _ => metadata.push(key),
        }
    }
    Ok(metadata)
}
