//! A uniform map as JSON, and back.

use std::sync::Arc;

use arcangle_integrate::Ball;
use itertools::{Itertools, izip};
use rug::Rational;

use crate::algorithm::knots::Knot;
use crate::algorithm::plan::Plan;
use crate::algorithm::problem::Problem;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::options::Options;
use crate::base::side::Side;
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::number::chart_value::ChartValue;
use crate::number::decimal::{exact_text, is_decimal, power_of_ten};
use crate::read::json::{Json, Object};
use crate::read::keys::only_keys;
use crate::read::parser::Parser;
use crate::read::restore::{check_schema, stored_notes};
use crate::result::solve::plan_each;
use crate::tasks::uniform::accuracy::Accuracy;
use crate::tasks::uniform::build::END_DIGITS;
use crate::tasks::uniform::map::{PolynomialPiece, UniformMap};
use crate::write::record::{Entries, Record, json_form, notes, schema, texts};

/// The key by which a file is known for a uniform map.
pub(crate) const MARK: &str = "speed_error";

const KEYS: [&str; 16] = [
    "schema",
    "curve",
    "domain",
    "segments",
    "options",
    "error",
    "order",
    "mu",
    MARK,
    "pieces",
    "notes",
    "note_kinds",
    "y_points_down",
    "id",
    "metadata",
    "strict",
];
const OPTION_KEYS: [&str; 5] = ["digits", "speed", "radius", "integrator", "isolation"];
const SEGMENT_KEYS: [&str; 3] = ["curve", "domain", "chart"];
const PIECE_KEYS: [&str; 6] = ["segment", "z", "x", "anchor", "root", "coefficients"];

/// The names of the sides.
const SIDES: [&str; 2] = ["left", "right"];

fn decimals<'a, 'b>(numbers: impl IntoIterator<Item = &'b Rational>) -> Record<'a> {
    texts(numbers.into_iter().map(exact_text))
}

fn segment_record<'a>(curve: &Segment) -> Record<'a> {
    let mut entries =
        vec![("curve", Record::Text(curve.formula.to_string())), ("domain", texts(&curve.range))];
    entries.extend(
        curve.chart.formula(curve.chart_variable()).map(|chart| ("chart", Record::Text(chart))),
    );
    Record::Map(entries)
}

fn options_record(options: &Options) -> Record<'_> {
    let mut entries = vec![
        ("digits", Record::Count(options.digits.into())),
        ("speed", Record::Name(options.speed.name())),
        ("integrator", Record::Name(options.integrator.name())),
        ("isolation", Record::Name(options.isolation.name())),
    ];
    entries.extend(options.radius.as_ref().map(|x| ("radius", Record::Text(x.to_string()))));
    Record::Map(entries)
}

fn piece_record<'a>(map: &UniformMap, piece: &PolynomialPiece) -> Record<'a> {
    let constant_term = Rational::new();
    Record::Map(vec![
        ("segment", Record::Count(piece.segment as u64)),
        ("z", decimals(&piece.z)),
        ("x", decimals(&piece.x)),
        ("anchor", Record::Name(SIDES[map.anchor(piece)])),
        ("root", Record::Count(map.root(piece).into())),
        ("coefficients", decimals(std::iter::once(&constant_term).chain(&piece.coefficients))),
    ])
}

fn record(map: &UniformMap) -> Record<'_> {
    let shape = &map.shape;
    let mut entries: Entries<'_> = vec![schema()];
    if let Some(formula) = shape.formula() {
        entries.extend([
            ("curve", Record::Text(formula)),
            ("domain", texts(<[_; 2]>::from(shape.domain()))),
        ]);
    }
    entries.extend([
        ("options", options_record(map.options())),
        ("error", Record::Text(exact_text(&map.error))),
        ("order", Record::Count(map.order.into())),
        ("mu", Record::Real(&map.mu)),
        (MARK, Record::Real(&map.speed_error)),
        ("segments", Record::List(shape.segments.iter().map(segment_record).collect())),
        ("pieces", Record::List(map.pieces.iter().map(|piece| piece_record(map, piece)).collect())),
    ]);
    entries.extend(notes(&map.notes));
    entries.extend(shape.y_points_down.then_some(("y_points_down", Record::Flag(true))));
    Record::Map(entries)
}

json_form! {
    /// The map as one line of JSON. It echoes its input, so it can be verified from that alone.
    UniformMap: map => record(map);
}

/// Why a file gives no map.
#[derive(Debug)]
pub(crate) enum Fault {
    Unreadable(Error),
    /// Its pieces are read, but do not make a continuous map from end to end. The text says where.
    Flaw(String),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Unreadable(error)
    }
}

/// A piece as a file has it.
struct StoredPiece {
    piece: PolynomialPiece,
    constant_term: Rational,
    anchor: Side,
    root: u32,
}

impl StoredPiece {
    fn read(json: Json<'_>, parser: &Parser) -> Result<Self, Error> {
        let object = json.object()?;
        only_keys(&object, &PIECE_KEYS)?;
        let numbers = |json: Json<'_>| -> Result<Vec<Rational>, Error> {
            let items = json.list()?;
            parser.limits.check(Limit::Order, items.len().saturating_sub(1), "the order")?;
            items.into_iter().map(|item| Ok(parser.decimal(&item.text()?)?.to_rational())).collect()
        };
        let pair =
            |key| object.require(key, |json| Parser::pair(numbers(json)?).map(<[_; 2]>::from));
        let anchor = object.require("anchor", |json| {
            let name = json.text()?;
            Side::BOTH
                .into_iter()
                .find(|&side| SIDES[side] == name)
                .ok_or_else(|| Error::invalid("this is `left` or `right`"))
        })?;
        let mut coefficients = object.require("coefficients", numbers)?.into_iter();
        Ok(Self {
            constant_term: coefficients.next().unwrap_or_default(),
            piece: PolynomialPiece {
                segment: object.require("segment", |json| parser.json_count(json, usize::MAX))?,
                index: 0,
                z: pair("z")?,
                x: pair("x")?,
                coefficients: coefficients.collect(),
            },
            anchor,
            root: object.require("root", |json| parser.json_count(json, u32::MAX))?,
        })
    }

    /// What keeps it from joining its own two ends, if anything.
    fn flaw(&self) -> Option<&'static str> {
        let PolynomialPiece { z, x, coefficients, .. } = &self.piece;
        if z[Side::Left] >= z[Side::Right] || x[Side::Left] >= x[Side::Right] {
            Some("its ends do not rise")
        } else if self.constant_term != 0 || coefficients.iter().sum::<Rational>() != 1 {
            Some("its polynomial does not run from 0 to 1")
        } else {
            None
        }
    }

    fn has_radical_at(&self, side: Side) -> bool {
        self.root > 1 && self.anchor == side
    }
}

/// Whether a decimal is an exact point, or that point rounded to the digits that an end has.
fn stands_for(printed: &Rational, exact: &ChartValue) -> bool {
    if let Some(decimal) = exact.as_rational().filter(|x| is_decimal(x)) {
        return decimal == printed;
    }
    let (low, high) = exact.bounds(8 * END_DIGITS);
    let reach = low.clone().abs() / power_of_ten(END_DIGITS - 1);
    low - &reach <= *printed && *printed <= high + reach
}

/// The zero that is nearest to a decimal, if the decimal stands for it.
fn zero_at(problem: &Problem, printed: &Rational) -> Option<Knot> {
    let precision = printed.numer().significant_bits() + printed.denom().significant_bits() + 64;
    let after = problem.zeros.partition_point(|zero| zero.value < printed.clone().into());
    let beside = &problem.zeros[after.saturating_sub(1)..problem.zeros.len().min(after + 1)];
    let distance = |zero: &&Knot| {
        let gap = zero.value.to_ball(precision) - Ball::from_rational(printed, precision);
        gap.abs().midpoint().to_rational()
    };
    beside.iter().min_by_key(distance).filter(|zero| stands_for(printed, &zero.value)).cloned()
}

/// The knots of one segment's pieces, of which there must be one. `first` is the number of the first.
fn stored_knots(
    problem: &Problem,
    stored: &[StoredPiece],
    first: usize,
) -> Result<Vec<Knot>, Fault> {
    let flaw = |i: usize, text: &str| Fault::Flaw(format!("piece {}: {text}", first + i));
    let mut knots = Vec::new();
    for i in 0..=stored.len() {
        let before = i.checked_sub(1).map(|i| &stored[i]);
        let after = stored.get(i);
        let own = i.min(stored.len() - 1);
        let printed = &stored[own].piece.x[if after.is_some() { Side::Left } else { Side::Right }];
        if before.is_some_and(|before| before.piece.x[Side::Right] != *printed) {
            return Err(flaw(own, "it does not start where the one before it ends"));
        }
        let end = Side::BOTH
            .into_iter()
            .find(|&side| [before, after][side].is_none())
            .map(|side| &problem.curve.ends[side]);
        let is_anchor = before.is_some_and(|x| x.has_radical_at(Side::Right))
            || after.is_some_and(|x| x.has_radical_at(Side::Left));
        let knot = match end {
            _ if is_anchor => zero_at(problem, printed)
                .ok_or_else(|| flaw(own, "its radical is at no zero of the speed"))?,
            Some(end) => Knot::plain(end.clone()),
            None => Knot::plain(printed.clone()),
        };
        if end.is_some_and(|end| *end != knot.value || !stands_for(printed, end)) {
            return Err(flaw(own, "it misses the end of its segment"));
        }
        knots.push(knot);
    }
    for (i, (piece, (left, right))) in izip!(stored, knots.iter().tuple_windows()).enumerate() {
        let ends = [left, right];
        let has_right_form = piece.root == ends[piece.anchor].multiplicity() + 1
            && ends[piece.anchor.other()].zero.is_none()
            && (piece.root > 1 || piece.anchor == Side::Left);
        if left.value >= right.value {
            return Err(flaw(i, "its ends do not rise"));
        } else if !has_right_form {
            return Err(flaw(i, "its anchor and its root are not those of the zeros at its ends"));
        }
    }
    Ok(knots)
}

/// Checks that the pieces join up in z.
fn check_pieces(stored: &[StoredPiece]) -> Result<(), Fault> {
    let mut reached = &Rational::new();
    for (i, own) in stored.iter().enumerate() {
        let gap = (own.piece.z[Side::Left] != *reached)
            .then_some("it does not start at the z that is reached before it");
        if let Some(text) = gap.or_else(|| own.flaw()) {
            return Err(Fault::Flaw(format!("piece {i}: {text}")));
        }
        reached = &own.piece.z[Side::Right];
    }
    if *reached == 1 { Ok(()) } else { Err(Fault::Flaw("the pieces do not end at z = 1".into())) }
}

/// The curve of a file.
fn stored_shape(object: &Object<'_>, parser: &Parser) -> Result<Shape, Error> {
    let items = object.require("segments", Json::list)?;
    parser.limits.check(Limit::Segments, items.len(), "the number of segments")?;
    let segments: Vec<_> = items.into_iter().map(Json::object).try_collect()?;
    segments.iter().try_for_each(|segment| only_keys(segment, &SEGMENT_KEYS))?;
    if object.has("domain") && !object.has("curve") {
        return Err(Error::invalid("the key `domain` needs the key `curve`"));
    }
    let y_points_down = object.read("y_points_down", Json::boolean)?.unwrap_or(false);
    Ok(Shape { y_points_down, ..parser.listed_shape(object, &segments)? })
}

/// The map in a file, with its figures as they stand. Of `base`, only the limits and the cancel flag are used.
pub(crate) fn read_map(object: &Object<'_>, base: &Options) -> Result<UniformMap, Fault> {
    if !check_schema(object)? || !object.has(MARK) {
        return Err(Error::invalid(format!(
            "this is not a uniform map, which has the keys `schema` and `{MARK}`"
        ))
        .into());
    }
    only_keys(object, &KEYS)?;
    let parser = &Parser::new().limits(base.limits.clone());
    let shape = stored_shape(object, parser)?;
    let options = object.require("options", |json| {
        let own = json.object()?;
        only_keys(&own, &OPTION_KEYS)?;
        parser.json_options(&own, base.fresh())
    })?;
    let order = object.require("order", |json| parser.json_count(json, u32::MAX))?;
    let error = object.require("error", |json| parser.number(&json.text()?))?;
    let error = Accuracy::new(error).order(order).checked_error(&base.limits)?;
    let read_piece = |(i, json)| {
        StoredPiece::read(json, parser).map_err(|error| error.within(format_args!("piece {i}")))
    };
    let mut stored: Vec<_> = object
        .require("pieces", Json::list)?
        .into_iter()
        .enumerate()
        .map(read_piece)
        .try_collect()?;
    check_pieces(&stored)?;

    let mut plans = Vec::new();
    let mut first = 0;
    for (segment, plan) in
        plan_each(&shape, &options, |problem| Ok(problem.ends().into()))?.into_iter().enumerate()
    {
        let count = stored[first..].iter().take_while(|own| own.piece.segment == segment).count();
        base.limits.check(Limit::Pieces, count, "the number of pieces")?;
        let own = &mut stored[first..first + count];
        own.iter_mut().enumerate().for_each(|(index, own)| own.piece.index = index);
        plans.push(match own {
            [] if plan.problem.is_point() => plan,
            [] => return Err(Fault::Flaw(format!("segment {segment} has no piece in its turn"))),
            own => Plan::new(Arc::clone(&plan.problem), stored_knots(&plan.problem, own, first)?),
        });
        first += count;
    }
    if first < stored.len() {
        return Err(Fault::Flaw(format!("piece {first}: its segment is out of turn")));
    }
    Ok(UniformMap {
        shape,
        plans: plans.into(),
        pieces: stored.into_iter().map(|own| own.piece).collect(),
        error,
        order,
        mu: object.require("mu", |json| parser.json_real(json))?,
        speed_error: object.require(MARK, |json| parser.json_real(json))?,
        notes: stored_notes(object)?,
    })
}

impl UniformMap {
    /// Reads what [`to_json`](Self::to_json) wrote. Of `options`, only the limits and the cancel flag are used.
    ///
    /// The pieces must join up. μ and the bound are taken as they stand; [`verify`](crate::verify) checks them.
    pub fn from_json(text: &str, options: &Options) -> Result<Self, Error> {
        options.limits.check(Limit::ResultBytes, text.len(), "the number of bytes in the map")?;
        read_map(&Json::parse(text)?.object()?, options).map_err(|fault| match fault {
            Fault::Unreadable(error) => error,
            Fault::Flaw(text) => Error::invalid(text),
        })
    }
}

/// Reads from any self-describing format, within the default limits.
#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for UniformMap {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = serde_json::Value::deserialize(deserializer)?.to_string();
        Self::from_json(&text, &Options::new()).map_err(serde::de::Error::custom)
    }
}
