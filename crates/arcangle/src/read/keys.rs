//! The keys of a JSON input. One that may change the result is honoured or refused, never dropped.

use itertools::Itertools;

use crate::base::error::{Error, quoted};
use crate::base::note::{Note, NoteKind};
use crate::curve::shape::Shape;
use crate::read::json::{Json, Object};
use crate::read::periodic::is_closed;

/// The keys that can hold a curve.
pub(crate) const SOURCE_KEYS: [&str; 5] = ["curve", "bezier", "path", "points", "control_points"];

/// The keys that describe a curve.
pub(crate) const CURVE_KEYS: [&str; 9] =
    ["curve", "domain", "bezier", "path", "points", "control_points", "weights", "degree", "knots"];

/// The keys that are options, beside the curve or under `options`.
pub(crate) const OPTION_KEYS: [&str; 13] = [
    "options",
    "digits",
    "speed",
    "radius",
    "method",
    "continuity",
    "target",
    "pieces",
    "knots",
    "bounds",
    "across_joins",
    "integrator",
    "isolation",
];

/// Keys that say something about a file and nothing about its curve, whatever their values are.
#[rustfmt::skip]
const METADATA_KEYS: [&str; 64] = [
    "id", "name", "title", "label", "caption", "description", "comment", "comments", "note", "notes",
    "remark", "remarks", "source", "origin", "author", "authors", "date", "time", "timestamp", "created",
    "year", "doi", "arxiv", "url", "paper", "reference", "references", "citation", "license", "page",
    "figure", "table", "section", "example", "index", "line", "tags", "keywords", "version", "tool",
    "meta", "metadata", "format", "threads", "equation", "eq", "case", "pages", "volume", "issue",
    "journal", "chapter", "theorem", "color", "colour", "style", "layer", "checked", "verified",
    "reviewed", "status", "group", "category", "seed",
];

/// Keys by which other tools change a curve.
#[rustfmt::skip]
const SHAPING_KEYS: [&str; 36] = [
    "close", "breaks", "wrap", "mult", "mults", "homogeneous", "weighted", "matrix", "scale",
    "rotate", "rotation", "translate", "translation", "offset", "trim", "interval", "range", "trange",
    "tmin", "tmax", "t0", "t1", "start", "end", "interpolate", "interpolation", "interpolating",
    "fitpoints", "tangents", "starttangent", "endtangent", "tension", "reverse", "reversed",
    "ctrlpts", "coefficients",
];

/// Those of the [`SHAPING_KEYS`] for which even 0 changes a curve.
const KEYS_WHERE_ZERO_COUNTS: [&str; 8] =
    ["scale", "tmin", "tmax", "t0", "t1", "start", "end", "tension"];

/// A key that has one of these in its name changes a curve too.
const SHAPING_WORDS: [&str; 4] = ["knot", "multiplicit", "transform", "domain"];

/// A key that has one of these in its name says whether a curve is closed.
const CLOSING_WORDS: [&str; 4] = ["closed", "periodic", "cyclic", "loop"];

/// Systems of coordinates that are not read.
const OTHER_COORDINATES: [&str; 4] = ["polar", "cylindrical", "spherical", "geographic"];

/// Families of curves that control points can stand for, and that are not read.
const OTHER_FAMILIES: [&str; 11] = [
    "lagrange", "fit", "catmull", "cardinal", "hermite", "natural", "interpol", "polyline",
    "polygon", "periodic", "closed",
];

/// The identity as SVG's six numbers, and as a matrix of two or three rows.
const IDENTITIES: [&[f64]; 3] = [
    &[1.0, 0.0, 0.0, 1.0, 0.0, 0.0],
    &[1.0, 0.0, 0.0, 1.0],
    &[1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0],
];

/// A key of this many bytes is too long to be a slip for a known one.
const MAX_SLIP_BYTES: usize = 20;

/// A note lists at most this many keys.
const MAX_LISTED_KEYS: usize = 20;

/// A key in lower case, without the marks between its words.
fn normalized(key: &str) -> String {
    key.to_lowercase().replace(['_', '-', ' '], "")
}

/// Whether a key says something about a file and nothing about its curve, whatever its value is.
pub(crate) fn is_metadata(key: &str) -> bool {
    METADATA_KEYS.contains(&&*normalized(key)) || key.starts_with(['_', '$', '#'])
}

/// Refuses a key that looks like a slip for a known one, since ignoring it would give the figures
/// of another problem.
pub(crate) fn refuse_slip(key: &str, known: &[&[&str]]) -> Result<(), Error> {
    if key.len() >= MAX_SLIP_BYTES || is_metadata(key) {
        return Ok(());
    }
    let typed = normalized(key).replace("vector", "");
    let is_meant = |candidate: &&&str| {
        let candidate = normalized(candidate);
        // Any short key is one edit away from any other.
        let allowed_edits = usize::from(candidate.len() >= 3);
        strsim::osa_distance(&typed, &candidate) <= allowed_edits
            || (typed == "w" && candidate == "weights")
    };
    match known.iter().copied().flatten().find(is_meant) {
        Some(meant) => Err(Error::invalid(format!(
            "the key {} is not known; did you mean `{meant}`?",
            quoted(key)
        ))),
        None => Ok(()),
    }
}

/// Refuses any key but these and metadata.
pub(crate) fn only_keys(object: &Object<'_>, known: &[&str]) -> Result<(), Error> {
    let Some(key) = object.keys().find(|key| !known.contains(key) && !is_metadata(key)) else {
        return Ok(());
    };
    refuse_slip(key, &[known])?;
    Err(Error::invalid(format!("the key {} is not one of: {}", quoted(key), known.join(", "))))
}

/// The value of a key that is not read, as far as a guess at its meaning needs it.
struct UnreadValue {
    /// In lower case, without quotes.
    text: String,
    /// Its numbers, if it has nothing else. Doubles are enough for a guess.
    numbers: Vec<f64>,
}

impl UnreadValue {
    fn new(json: Json<'_>) -> Self {
        let text = json.raw().trim_matches('"').to_lowercase();
        let items = text.split(|c: char| "[],".contains(c) || c.is_whitespace());
        let numbers = items.filter(|x| !x.is_empty()).map(str::parse).try_collect();
        Self { numbers: numbers.unwrap_or_default(), text }
    }

    /// Whether it says no, or is zero throughout. The digits tell that, since a double may underflow.
    fn is_off(&self) -> bool {
        let is_zero = !self.numbers.is_empty() && !self.text.contains(|c| ('1'..='9').contains(&c));
        is_zero || ["false", "none", "no", "", "[]"].contains(&&*self.text)
    }

    fn is_count(&self, count: usize) -> bool {
        self.text.parse() == Ok(count)
    }

    fn may_be_date(&self) -> bool {
        self.numbers.is_empty() && !self.text.contains(['/', '[', '(', ','])
    }

    fn looks_like_knot_vector(&self) -> bool {
        self.numbers.len() > 3 && self.numbers.is_sorted()
    }

    /// Whether it names a family of curves that a Bézier curve, or else a B-spline, belongs to.
    fn names_own_family(&self, is_b_spline: bool) -> bool {
        let is_other = OTHER_FAMILIES.iter().any(|name| self.text.contains(name))
            && !self.text.contains("non");
        let needs_degree = self.text.contains("spline") || self.text.contains("nurbs");
        !is_other && (is_b_spline || !needs_degree)
    }
}

/// Whether a key that is not read agrees with the curve as it was read. `None` means that it says
/// nothing about a curve.
pub(crate) fn agrees(key: &str, object: &Object<'_>, shape: &Shape) -> Option<bool> {
    let value = UnreadValue::new(object.get(key)?);
    let key = normalized(key);
    let key = key.strip_prefix("is").unwrap_or(&key);
    let has_word = |words: &[&str]| words.iter().any(|word| key.contains(word));

    let has_points = !object.has("curve") && !object.has("path");
    let is_b_spline = has_points && object.has("degree");
    // The default knots are clamped and uniform, and a closed spline would need others.
    let has_default_knots = is_b_spline && !object.has("knots");
    let is_closed = || !has_default_knots && is_closed(shape);
    let stated_degree = object.get("degree").and_then(|json| json.text().ok()?.parse().ok());
    let degree: usize = stated_degree.unwrap_or_else(|| shape.degree());

    Some(match key {
        _ if OTHER_COORDINATES.contains(&&*value.text) => false,
        _ if OTHER_COORDINATES.contains(&key) => value.is_off(),
        _ if has_word(&CLOSING_WORDS) => value.is_off() || is_closed(),
        "open" => !value.is_off() || is_closed(),
        "deg" | "k" | "p" if has_points && value.numbers.len() == 1 => value.is_count(degree),
        "order" => !has_points || value.is_count(degree.saturating_add(1)),
        "dimension" | "dim" => value.is_count(shape.dimension()),
        "clamped" | "uniform" => !value.is_off() || !has_default_knots,
        "rational" => !has_points || value.is_off() != object.has("weights"),
        "type" | "kind" | "basis" | "form" | "curvetype" | "spline" | "family" if has_points => {
            value.names_own_family(is_b_spline)
        }
        "scale" if !value.numbers.is_empty() => value.numbers.iter().all(|&x| x == 1.0),
        "transform" | "matrix" if IDENTITIES.contains(&&value.numbers[..]) => true,
        "start" | "end" if value.may_be_date() => return None,
        _ if KEYS_WHERE_ZERO_COUNTS.contains(&key) => false,
        _ if SHAPING_KEYS.contains(&key) || has_word(&SHAPING_WORDS) => value.is_off(),
        // Under any name, these look like a knot vector and like weights.
        _ if has_default_knots && value.looks_like_knot_vector() => false,
        _ if has_points && key.starts_with('w') && value.numbers.len() > 2 => false,
        _ => return None,
    })
}

/// The error for a key that does not [agree](agrees).
pub(crate) fn unhonoured(key: &str) -> Error {
    Error::invalid(format!(
        "the key {} may change the curve, and is not understood; give the curve as it is meant, \
         such as a spline with its `degree`, all its `points` and its full list of `knots`",
        quoted(key)
    ))
}

/// A note on the keys that are not among `used`. Fails unless all of them are harmless.
pub(super) fn note_unused_keys(
    object: &Object<'_>,
    used: &[&str],
    shape: &Shape,
) -> Result<Option<Note>, Error> {
    let unused = object.keys().filter(|key| *key != "id" && !used.contains(key)).collect_vec();
    let is_saved_result = object.has("schema");
    for key in &unused {
        // A saved result has the speed's multiplicities and its own knots.
        let is_figure = is_saved_result && ["multiplicity", "exact_knots"].contains(key);
        let is_harmless = is_figure || OPTION_KEYS.contains(key) || is_metadata(key);
        if !is_harmless && agrees(key, object, shape) == Some(false) {
            return Err(unhonoured(key));
        }
    }
    if unused.is_empty() {
        return Ok(None);
    }
    let keys = unused.iter().take(MAX_LISTED_KEYS).map(|key| quoted(key)).format(", ");
    Ok(Some(Note::new(NoteKind::Input, format!("these keys of the input are not used: {keys}"))))
}
