//! Verifying the figures of a map that is given by its formula.

use std::sync::Arc;

use itertools::Itertools;

use crate::algorithm::figures::{Uniformity, shortfall};
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::note::NoteKind;
use crate::base::options::Options;
use crate::curve::shape::Shape;
use crate::read::json::{Json, Object};
use crate::read::keys::{SOURCE_KEYS, only_keys};
use crate::read::parser::Parser;
use crate::read::restore::check_schema;
use crate::result::remarks::on_radius;
use crate::tasks::score::map::flaw::Flaw;
use crate::tasks::score::map::laid::LaidMap;
use crate::tasks::score::map::map_options;
use crate::tasks::verify::claim::most_digits;
use crate::tasks::verify::judge::Judge;
use crate::tasks::verify::keys::{Role, has_option, refuse_null};
use crate::tasks::verify::report::Verification;
use crate::tasks::verify::result::length;
use crate::tasks::verify::route::Recomputation;

/// The options that choose a map, and so contradict one that is given.
const CHOOSING: [&str; 6] = ["method", "continuity", "target", "pieces", "knots", "across_joins"];

/// The keys of a flaw. All but the first are numbers.
const FLAW_KEYS: [&str; 6] = ["kind", "z_from", "z_to", "t_from", "t_to", "size"];

/// The digits of a flaw in a note.
const NOTE_DIGITS: u32 = 6;

/// The text of a map, as one string or as a list of its pieces.
fn map_text(json: Json<'_>) -> Result<String, Error> {
    let pieces = if json.is_list() { json.list()? } else { vec![json] };
    pieces.into_iter().map(Json::text).process_results(|mut texts| texts.join(";\n"))
}

/// The curve of a file, or the one that its `segments` make up.
fn shape(object: &Object<'_>, parser: &Parser) -> Result<Shape, Error> {
    let Some(items) = object.read("segments", Json::list)? else {
        return parser.json_shape(object);
    };
    if SOURCE_KEYS.iter().chain(&["domain", "weights", "degree"]).any(|key| object.has(key)) {
        return Err(Error::invalid("beside `map`, give either the curve or its `segments`"));
    }
    parser.limits.check(Limit::Segments, items.len(), "the number of segments")?;
    let segment = |json: Json<'_>| {
        let own = json.object()?;
        only_keys(&own, &["curve", "domain"])?;
        let several = |_| Error::invalid("a segment must be a single curve");
        parser.json_shape(&own)?.segments.into_iter().exactly_one().map_err(several)
    };
    let named =
        |(i, json)| segment(json).map_err(|error| error.within(format_args!("segment {i}")));
    Shape::joined(items.into_iter().enumerate().map(named).try_collect()?)
}

/// The digits that it takes to judge the claimed flaws.
fn digits_of_flaws(object: &Object<'_>, parser: &Parser) -> Result<u32, Error> {
    let items = object.read("flaws", Json::list)?.unwrap_or_default();
    let flaws = items.into_iter().filter_map(|item| item.object().ok());
    most_digits(
        flaws.flat_map(|flaw| FLAW_KEYS[1..].iter().filter_map(move |key| flaw.get(key))),
        parser,
    )
}

impl Judge {
    fn flaw(&mut self, figure: &str, json: Json<'_>, flaw: &Flaw) -> Result<(), Error> {
        let claimed = json.object()?;
        only_keys(&claimed, &FLAW_KEYS)?;
        refuse_null(&claimed, FLAW_KEYS)?;
        let [kind, z_from, z_to, t_from, t_to, size] = FLAW_KEYS;
        let name = claimed.require(kind, Json::text)?;
        let truth = flaw.kind().name();
        self.add_exact(&format!("{figure}.{kind}"), &name, truth, name == truth);
        for (key, truth) in [(z_from, flaw.z_from()), (z_to, flaw.z_to())] {
            if let Some(json) = claimed.get(key) {
                self.item(&format!("{figure}.{key}"), json, truth)?;
            }
        }
        for (key, truth) in [(t_from, flaw.t_from()), (t_to, flaw.t_to()), (size, flaw.size())] {
            if let Some(json) = claimed.get(key) {
                self.extended(&format!("{figure}.{key}"), json, truth, |_| None)?;
            }
        }
        Ok(())
    }

    /// Judges the list of flaws. If there is none, each flaw gets a note.
    fn flaws(&mut self, object: &Object<'_>, map: &LaidMap) -> Result<(), Error> {
        let Some(claimed) = object.read("flaws", Json::list)? else {
            for flaw in map.flaws(NOTE_DIGITS)? {
                self.note(NoteKind::Flaw, flaw.to_string());
            }
            return Ok(());
        };
        let flaws = map.flaws(map.options.digits)?;
        if claimed.is_empty() && flaws.is_empty() {
            self.add_exact("length of flaws", 0, 0, true);
        }
        self.list(object, "flaws", &flaws, |judge, figure, json, flaw| {
            judge.flaw(figure, json, flaw).map_err(|error| error.within(figure))
        })
    }

    /// Judges what is claimed about the curve, whatever its map.
    fn curve(
        &mut self,
        object: &Object<'_>,
        shape: &Shape,
        recomputation: &Recomputation,
    ) -> Result<(), Error> {
        self.speed(object, shape.domain().into(), || {
            recomputation.problem(&shape.segments[0]).map(Arc::new)
        })?;
        if ["mu", "u_original", "length"].iter().any(|key| object.has(key)) {
            let result = shape.reparameterize(&recomputation.options)?;
            self.real(object, "mu", || Ok(result.mu().clone()))?;
            self.uniformity(object, "u_original", &result.summary().u_original)?;
            self.real(object, "length", || length(&result.fits(), recomputation))?;
        }
        Ok(())
    }
}

/// Judges a file whose `map` is a formula. Of `base`, only the limits and the cancel flag are used.
pub(super) fn verify_map(object: &Object<'_>, base: &Options) -> Result<Verification, Error> {
    let mut judge = Judge::new(base, check_schema(object)?);
    let is_ours = judge.standard.is_strict;
    let shape = shape(object, &judge.parser)?;
    let options = judge.parser.json_options(object, base.fresh())?;
    judge.account(object, Role::Map, &shape)?;
    if let Some(key) = options.differences(&Options::new()).find(|key| CHOOSING.contains(key)) {
        return Err(Error::invalid(format!(
            "the key `{key}` has no meaning beside a map's formula"
        )));
    }
    judge.standard.digits = has_option(object, "digits").then_some(options.digits);
    let options = map_options(&shape, &options)?;
    if let Some(note) = on_radius(&options).filter(|_| !has_option(object, "radius")) {
        judge.note(note.kind(), note.to_string());
    }
    let digits = judge.most_digits(object)?.max(digits_of_flaws(object, &judge.parser)?);
    let recomputation = Recomputation::new(options, digits, is_ours)?;

    let mut map = LaidMap::new(&shape, &object.require("map", map_text)?, &recomputation.options)?;
    map.is_halved = is_ours;
    let isolation = map.options.isolation.name();
    let panels = if is_ours { " on other panels" } else { "" };
    judge.note(
        NoteKind::Route,
        format!("recomputed with the isolation `{isolation}` and quadrature{panels}"),
    );
    for note in &map.notes {
        judge.note(note.kind(), note.to_string());
    }
    if object.has("u_final") {
        let u = map.certify(|u, attempt| Uniformity::round(u, false, attempt))?;
        judge.uniformity(object, "u_final", &u)?;
    }
    judge.real(object, "shortfall_final", || map.certify(shortfall))?;
    judge.bounds(object, |bits| map.speed_range(bits))?;
    judge.flaws(object, &map)?;
    judge.curve(object, &shape, &recomputation)?;
    judge.close_digits();
    judge.finish()
}
