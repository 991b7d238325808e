//! The keys of a JSON input. One that may change the result is honoured or refused, never dropped.

use itertools::Itertools;

use crate::base::error::{Error, quoted};
use crate::base::note::{Note, NoteKind};
use crate::curve::shape::Shape;
use crate::read::json::Object;

/// The keys that can hold a curve.
pub(crate) const SOURCE_KEYS: [&str; 5] = ["curve", "bezier", "path", "points", "control_points"];

/// The keys that describe a curve.
pub(crate) const CURVE_KEYS: [&str; 9] =
    ["curve", "domain", "bezier", "path", "points", "control_points", "weights", "degree", "knots"];

/// The keys that are options, beside the curve or under `options`.
pub(crate) const OPTION_KEYS: [&str; 12] = [
    "options",
    "digits",
    "speed",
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
const METADATA: [&str; 64] = [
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
const SHAPING: [&str; 36] = [
    "close", "breaks", "wrap", "mult", "mults", "homogeneous", "weighted", "matrix", "scale",
    "rotate", "rotation", "translate", "translation", "offset", "trim", "interval", "range", "trange",
    "tmin", "tmax", "t0", "t1", "start", "end", "interpolate", "interpolation", "interpolating",
    "fitpoints", "tangents", "starttangent", "endtangent", "tension", "reverse", "reversed",
    "ctrlpts", "coefficients",
];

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

fn plain(key: &str) -> String {
    key.to_lowercase().replace(['_', '-', ' '], "")
}

pub(crate) fn is_metadata(key: &str) -> bool {
    METADATA.contains(&&*plain(key)) || key.starts_with(['_', '$', '#'])
}

/// Refuses a key that looks like a slip for a known one, since ignoring it would give the figures
/// of another problem.
pub(crate) fn refuse_slip(key: &str, known: &[&[&str]]) -> Result<(), Error> {
    let typed = plain(key).replace("vector", "");
    let is_meant = |known: &&&str| match plain(known) {
        known if known.len() < 3 => typed == known,
        known => strsim::osa_distance(&typed, &known) <= 1 || (typed == "w" && known == "weights"),
    };
    match known
        .iter()
        .copied()
        .flatten()
        .filter(|_| key.len() < 20 && !is_metadata(key))
        .find(is_meant)
    {
        Some(known) => Err(Error::invalid(format!(
            "the key {} is not known; did you mean `{known}`?",
            quoted(key)
        ))),
        None => Ok(()),
    }
}

/// Refuses any key but these.
pub(crate) fn only_keys(object: &Object<'_>, known: &[&str]) -> Result<(), Error> {
    let Some(key) = object.keys().find(|key| !known.contains(key) && !is_metadata(key)) else {
        return Ok(());
    };
    refuse_slip(key, &[known])?;
    Err(Error::invalid(format!("the key {} is not one of: {}", quoted(key), known.join(", "))))
}

/// Whether a key that is not read agrees with the curve as it was read. `None` means that it says
/// nothing about a curve.
pub(crate) fn agrees(key: &str, object: &Object<'_>, spline: &Shape) -> Option<bool> {
    let (value, key) = (object.get(key)?.raw().trim_matches('"').to_lowercase(), plain(key));
    let key = key.strip_prefix("is").unwrap_or(&key);
    // A guess at what a value is, for which doubles are enough.
    let items = value.split(|c: char| "[],".contains(c) || c.is_whitespace());
    let numbers: Vec<f64> =
        items.filter(|x| !x.is_empty()).map(str::parse).try_collect().unwrap_or_default();
    let is_off = ["false", "none", "no", "", "[]"].contains(&&*value)
        || (!numbers.is_empty() && !value.contains(|c| ('1'..='9').contains(&c)));
    let has = |key: &str| object.get(key).is_some();
    let has_points = !has("curve") && !has("path");
    let (is_spline, degree) = (has_points && has("degree"), Some(spline.degree()));
    // Without its knots, a closed or unclamped spline would need others than the default ones.
    let is_complete = !is_spline || has("knots");
    let is_closed =
        || spline.segments[spline.segments.len() - 1].meets(&spline.segments[0]) == Ok(true);
    let declared = object.get("degree").and_then(|json| json.text().ok()?.parse().ok()).or(degree);
    Some(match key {
        _ if ["closed", "periodic", "cyclic", "loop"].iter().any(|part| key.contains(part)) => {
            is_off || (is_complete && is_closed())
        }
        "open" => !is_off || (is_complete && is_closed()),
        "deg" | "k" | "p" if has_points && numbers.len() == 1 => value.parse().ok() == declared,
        "scale" if !numbers.is_empty() => numbers.iter().all(|&x| x == 1.0),
        "transform" | "matrix" if IDENTITIES.contains(&&numbers[..]) => true,
        // These may be dates.
        "start" | "end" if numbers.is_empty() && !value.contains(['/', '[', '(', ',']) => {
            return None;
        }
        "clamped" | "uniform" => !is_off || is_complete,
        "rational" => is_off != has("weights") || !has_points,
        "order" => value.parse().ok() == declared.map(|degree| degree + 1) || !has_points,
        "dimension" | "dim" => value.parse() == Ok(spline.dimension()),
        "type" | "kind" | "basis" | "form" | "curvetype" | "spline" | "family" if has_points => {
            let needs_degree = value.contains("spline") || value.contains("nurbs");
            !OTHER_FAMILIES.iter().any(|name| value.contains(name) && !value.contains("non"))
                && (is_spline || !needs_degree)
        }
        _ if SHAPING.contains(&key)
            || ["knot", "multiplicit", "transform", "domain"]
                .iter()
                .any(|part| key.contains(part)) =>
        {
            is_off
                && !["scale", "tmin", "tmax", "t0", "t1", "start", "end", "tension"].contains(&key)
        }
        // Under any name, these look like a knot vector and like weights.
        _ if is_spline && !has("knots") && numbers.len() > 3 && numbers.is_sorted() => false,
        _ if has_points && key.starts_with('w') && numbers.len() > 2 => false,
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

/// A note on the keys that are not among `used`, if all of them are harmless.
pub(crate) fn unused_keys(
    object: &Object<'_>,
    used: &[&[&str]],
    spline: &Shape,
) -> Result<Option<Note>, Error> {
    let unused = object
        .keys()
        .filter(|key| *key != "id" && !used.iter().any(|keys| keys.contains(key)))
        .collect_vec();
    for key in unused.iter().filter(|key| !OPTION_KEYS.contains(key)) {
        // A saved result has the speed's multiplicities and its own knots.
        let is_figure =
            object.get("schema").is_some() && ["multiplicity", "exact_knots"].contains(key);
        if !is_figure && !is_metadata(key) && agrees(key, object, spline) == Some(false) {
            return Err(unhonoured(key));
        }
    }
    let keys = unused.iter().take(20).map(|key| quoted(key));
    Ok((!unused.is_empty()).then(|| {
        Note::new(
            NoteKind::Input,
            format!("these keys of the input are not used: {}", keys.format(", ")),
        )
    }))
}
