//! Every key of a file is input that is used, a claim that is judged, harmless metadata, or an error.

use crate::algorithm::figures::Summary;
use crate::base::error::{Error, quoted};
use crate::base::options::{Continuity, Method, SpeedKind};
use crate::curve::shape::Shape;
use crate::read::foreign::further_keys;
use crate::read::json::{Json, Object};
use crate::read::keys::{CURVE_KEYS, OPTION_KEYS, agrees, is_metadata, refuse_slip, unhonoured};
use crate::tasks::score::Score;

/// The uniformity on the same knots without radicals, and with either continuous speed.
pub(super) const VARIANT_KEYS: [&str; 3] = ["u_mobius_only", "u_c1", "u_c1_near"];

/// The certified numbers and lists that a curve of any number of segments has.
const WHOLE_KEYS: [&[&str]; 3] =
    [&Summary::KEYS, &Summary::SHORTFALL_KEYS, &["length", "Z", "share"]];

/// Those that only one segment has.
const OWN_KEYS: [&[&str]; 2] = [&VARIANT_KEYS, &["T", "S", "alpha", "L", "A", "B", "C", "M"]];

/// Those of a score.
const SCORE_KEYS: [&[&str]; 2] = [&Score::KEYS, &Score::SHORTFALL_KEYS];

/// What else is said of one segment.
const SEGMENT_KEYS: [&str; 5] = ["multiplicity", "exact_knots", "chart", "joined", "identity"];

/// The keys whose values are objects with claims, or lists of them.
const NESTING_KEYS: [&str; 4] = ["segments", "map", "speed_bounds", "flaws"];

/// The figures that may stand beside a map's formula.
const MAP_KEYS: [&str; 9] = [
    "map",
    "u_final",
    "shortfall_final",
    "speed_bounds",
    "flaws",
    "segments",
    "mu",
    "u_original",
    "length",
];

/// A formula for the speed, and the choice to let no claim be off.
const OTHER_KEYS: [&str; 2] = ["omega", "strict"];

/// What our own files have beside their figures.
const FRAME_KEYS: [&str; 5] = ["schema", "id", "notes", "note_kinds", "y_points_down"];

fn is_among(key: &str, lists: &[&[&str]]) -> bool {
    lists.iter().any(|keys| keys.contains(&key))
}

/// The keys whose values are certified numbers or lists of them.
pub(super) fn figure_keys() -> impl Iterator<Item = &'static str> {
    WHOLE_KEYS.into_iter().chain(OWN_KEYS).chain(SCORE_KEYS).flatten().copied()
}

/// Whether an option stands under the key `options`.
pub(super) fn is_nested_option(object: &Object<'_>, key: &str) -> bool {
    let nested = object.get("options").and_then(|json| json.object().ok());
    nested.is_some_and(|nested| nested.get(key).is_some())
}

/// Whether an option is given, beside the curve or under `options`.
pub(super) fn has_option(object: &Object<'_>, key: &str) -> bool {
    let is_knot_vector =
        key == "knots" && object.get("points").or(object.get("control_points")).is_some();
    (object.get(key).is_some() && !is_knot_vector) || is_nested_option(object, key)
}

/// Refuses a claim that is `null`. For input that means the default, but a claim has none.
pub(super) fn refuse_null<'a>(
    object: &Object<'_>,
    claims: impl IntoIterator<Item = &'a str>,
) -> Result<(), Error> {
    let is_null = |key: &&str| object.get(key).is_none() && object.keys().any(|own| own == *key);
    match claims.into_iter().find(is_null) {
        Some(key) => Err(Error::invalid(format!(
            "the key `{key}` is null, so it cannot be judged; give its value, or remove it"
        ))),
        None => Ok(()),
    }
}

/// What an object is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A curve of one segment.
    Single,
    /// One item of `segments`.
    Segment,
    /// A curve of several segments.
    Several,
    /// A curve with a map that is given by its T, Z and α.
    Score,
    /// A curve with a map that is given by its formula.
    Map,
}

impl Role {
    /// Why a known key cannot be judged here.
    fn objection(self, key: &str, shape: &Shape) -> Option<&'static str> {
        let is_own = is_among(key, &OWN_KEYS) || SEGMENT_KEYS.contains(&key);
        let is_whole = is_among(key, &WHOLE_KEYS) || ["segments", "speed_bounds"].contains(&key);
        let is_score = key == "map" || is_among(key, &SCORE_KEYS);
        match self {
            Self::Map if (is_own || is_whole || is_score) && !MAP_KEYS.contains(&key) => Some(
                "is not judged beside a map's formula, which has u_final, speed_bounds and flaws",
            ),
            Self::Map | Self::Several if key == "omega" && !shape.is_one_formula() => {
                Some("needs a curve of one formula, or must stand under `segments` without a `map`")
            }
            Self::Map => None,
            _ if key == "flaws" => Some("belongs to a map's formula, which needs the key `map`"),
            Self::Score if (is_own || is_whole) && !is_score => {
                Some("is not judged beside `map`; a score has u_final, u_optimal and gap")
            }
            Self::Score => None,
            _ if is_score && !is_whole => Some(
                "belongs to a score, which needs its `map` at the top of the file; run `score` again",
            ),
            Self::Several if is_own => {
                Some("belongs to one segment, but this curve has several; put it under `segments`")
            }
            Self::Segment if ["segments", "strict"].contains(&key) => {
                Some("cannot stand inside a segment")
            }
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
    shape: &Shape,
) -> Result<Vec<&'a str>, Error> {
    let others: [&[&str]; 6] =
        [&CURVE_KEYS, &OPTION_KEYS, &FRAME_KEYS, &SEGMENT_KEYS, &NESTING_KEYS, &OTHER_KEYS];
    let known = [&others[..], &WHOLE_KEYS, &OWN_KEYS, &SCORE_KEYS].concat();
    refuse_null(
        object,
        figure_keys().chain(SEGMENT_KEYS).chain(NESTING_KEYS).chain(["omega", "schema"]),
    )?;
    object.read("y_points_down", Json::boolean)?;
    let mut metadata = Vec::new();
    for key in object.keys().filter(|key| !further_keys(object).contains(key)) {
        if is_among(key, &known) {
            if let Some(objection) = role.objection(key, shape) {
                return Err(Error::invalid(format!("the key `{key}` {objection}")));
            }
            continue;
        }
        refuse_slip(key, &known)?;
        let is_harmless = is_metadata(key) || object.get(key).is_none_or(is_prose);
        match agrees(key, object, shape) {
            Some(false) => return Err(unhonoured(key)),
            None if !is_harmless => {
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
