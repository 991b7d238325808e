//! JSON objects that describe a curve, and the numbers and points in them.

use std::borrow::Cow;

use arcangle_algebra::FieldElement;
use itertools::Itertools;
use rug::Rational;

use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::options::Options;
use crate::base::parameter::Parameter;
use crate::curve::control_points::ControlPoints;
use crate::curve::shape::Shape;
use crate::read::foreign::further_keys;
use crate::read::json::{Json, Object, is_json_object};
use crate::read::keys::{CURVE_KEYS, OPTION_KEYS, SOURCE_KEYS, note_unused_keys, refuse_slip};
use crate::read::options::has_spline_knots;
use crate::read::parser::Parser;
use crate::result::solve::typed_knots::refuse_knot_vector;

/// The text of each item of a JSON list, or of one string that lists them.
fn item_texts(json: Json<'_>) -> Result<Vec<Cow<'_, str>>, Error> {
    if json.is_list() {
        return json.list()?.into_iter().map(Json::text).collect();
    }
    Ok(Parser::items(&json.text()?).into_iter().map(|item| item.to_owned().into()).collect())
}

/// A knot's multiplicity. One too large for a `u32` saturates, so that a limit refuses it.
fn multiplicity(count: &FieldElement) -> Result<u32, Error> {
    match count.as_rational().filter(|x| x.is_integer() && x.is_positive()) {
        Some(count) => Ok(count.numer().to_u32().unwrap_or(u32::MAX)),
        None => Err(Error::invalid("a multiplicity is a whole number, 1 or more")),
    }
}

impl Parser {
    pub(super) fn json_number(&self, json: Json<'_>) -> Result<Rational, Error> {
        self.number(&json.text()?)
    }

    /// A list of real algebraic numbers.
    pub(crate) fn json_elements(&self, json: Json<'_>) -> Result<Vec<FieldElement>, Error> {
        self.each_element(item_texts(json)?)
    }

    /// A list of values of the parameter.
    pub(super) fn json_parameters(&self, json: Json<'_>) -> Result<Vec<Parameter>, Error> {
        self.each_parameter(item_texts(json)?)
    }

    /// A whole number. One that does not fit becomes `too_large`, so that a limit refuses it.
    pub(crate) fn json_count<T: TryFrom<u64>>(
        &self,
        json: Json<'_>,
        too_large: T,
    ) -> Result<T, Error> {
        let (count, denominator) = self.json_number(json)?.into_numer_denom();
        if denominator != 1 || count.is_negative() {
            return Err(Error::invalid("this must be a whole number, 0 or more"));
        }
        Ok(count.to_u64().and_then(|count| count.try_into().ok()).unwrap_or(too_large))
    }

    /// The count under a key, if the object has that key.
    pub(super) fn count_under(
        &self,
        key: &str,
        object: &Object<'_>,
    ) -> Result<Option<usize>, Error> {
        object.read(key, |json| self.json_count(json, usize::MAX))
    }

    /// A list of lists of numbers, or one string that lists points.
    pub(super) fn json_points(&self, json: Json<'_>) -> Result<ControlPoints, Error> {
        if !json.is_list() {
            return self.point_list(&json.text()?);
        }
        let points = json.list()?;
        let max_order = self.limits.get(Limit::Degree).saturating_add(1);
        let least_spans = (points.len() as u64).saturating_sub(max_order);
        self.limits.check(Limit::Segments, least_spans, "the number of spans")?;
        // All the numbers are read together, so that they share one field.
        let points: Vec<Vec<Json<'_>>> = points.into_iter().map(Json::list).try_collect()?;
        let texts: Vec<_> = points.iter().flatten().map(|x| x.text()).try_collect()?;
        let mut numbers = self.each_element(texts)?.into_iter();
        let points = points.iter().map(|point| numbers.by_ref().take(point.len()).collect_vec());
        Ok(ControlPoints::algebraic(points).limits(self.limits.clone()))
    }

    /// The knots of a spline's object, each as often as its multiplicity says.
    fn spline_knots(&self, object: &Object<'_>) -> Result<Option<Vec<FieldElement>>, Error> {
        let knots = object.read("knots", |json| self.json_elements(json))?;
        let Some(counts) = object.read("multiplicities", |json| self.json_elements(json))? else {
            return Ok(knots);
        };
        let Some(knots) = knots.filter(|knots| knots.len() == counts.len()) else {
            return Err(Error::invalid("`multiplicities` needs `knots`, with one knot for each"));
        };
        let counts: Vec<u32> = counts.iter().map(multiplicity).try_collect()?;
        let total: u64 = counts.iter().copied().map(u64::from).sum();
        let max_end_knots = self.limits.get(Limit::Degree).saturating_add(1).saturating_mul(2);
        self.limits.check(
            Limit::Segments,
            total.saturating_sub(max_end_knots),
            "the number of spans",
        )?;
        let repeated = |(knot, count)| std::iter::repeat_n(knot, count as usize);
        Ok(Some(knots.into_iter().zip(counts).flat_map(repeated).collect()))
    }

    /// The Bézier curve or the B-spline whose control points stand under `key`.
    fn control_point_shape(&self, key: &str, object: &Object<'_>) -> Result<Shape, Error> {
        let mut points = object.require(key, |json| self.json_points(json))?;
        points.weights = object.read("weights", |json| self.json_elements(json))?;
        let knots = if has_spline_knots(object) { self.spline_knots(object)? } else { None };
        let Some(degree) = self.count_under("degree", object)? else {
            return match knots {
                None => points.bezier_shape(),
                Some(_) => Err(Error::invalid("a spline with knots needs the key degree")),
            };
        };
        if has_spline_knots(object) && object.read("periodic", Json::flag)? == Some(true) {
            return self.periodic_shape(&points, degree, knots);
        }
        match knots {
            Some(knots) => points.b_spline_shape(degree, knots),
            None => points.uniform_b_spline(degree),
        }
    }

    /// The curve under one of our own keys, on its default domain.
    fn own_shape(&self, object: &Object<'_>) -> Result<Shape, Error> {
        let Ok(key) = SOURCE_KEYS.into_iter().filter(|key| object.has(key)).exactly_one() else {
            return Err(Error::invalid(
                "the object needs exactly one of the keys curve, bezier, path and points",
            ));
        };
        let shape = match key {
            "curve" | "path" if object.has("weights") => {
                return Err(Error::invalid("weights go with control points only"));
            }
            "curve" => object.require(key, |json| self.shape(&json.formula()?))?,
            "path" => object.require(key, |json| self.svg_path_shape(&json.text()?))?,
            _ => return self.control_point_shape(key, object),
        };
        if self.count_under("degree", object)?.is_some_and(|degree| degree != shape.degree()) {
            return Err(Error::invalid(
                "the key `degree` goes with control points, and is not this curve's",
            ));
        }
        Ok(shape)
    }

    /// The ends of an interval, as a list or in one string.
    fn json_range(&self, json: Json<'_>) -> Result<(Parameter, Parameter), Error> {
        if json.is_list() {
            Self::pair(self.json_parameters(json)?)
        } else {
            self.range(&json.text()?)
        }
    }

    /// The curve that an object describes, on its domain.
    pub(crate) fn json_shape(&self, object: &Object<'_>) -> Result<Shape, Error> {
        let shape = match self.foreign_shape(object)? {
            Some(shape) => shape,
            None => self.own_shape(object)?,
        };
        match object.read("domain", |json| self.json_range(json))? {
            Some((start, end)) => shape.with_domain(start, end),
            None => Ok(shape),
        }
    }

    /// The curve, with a note on any key that neither describes it nor is among `also_used`.
    pub(super) fn noted_shape(
        &self,
        object: &Object<'_>,
        also_used: &[&str],
    ) -> Result<Shape, Error> {
        let mut curve_keys = [&CURVE_KEYS[..], further_keys(object)].concat();
        // A slip in a key comes before the errors that it causes.
        for key in
            object.keys().filter(|key| !curve_keys.contains(key) && !OPTION_KEYS.contains(key))
        {
            refuse_slip(key, &[&CURVE_KEYS, &OPTION_KEYS])?;
        }
        let mut shape = self.json_shape(object)?;
        if !has_spline_knots(object) {
            curve_keys.retain(|key| *key != "knots");
            let knots = object.read("knots", |json| self.json_parameters(json))?;
            refuse_knot_vector(&shape, &knots.unwrap_or_default())?;
        }
        let note = note_unused_keys(object, &[&curve_keys, also_used].concat(), &shape)?;
        shape.notes.extend(note);
        Ok(shape)
    }

    /// A curve and its options, from a bare formula or from a JSON object such as
    /// `{"curve": "(t, t^3)", "digits": 30}`. The object's options override the given ones.
    ///
    /// In place of `curve` it may have `bezier`, `path`, or a B-spline's `points`, `degree` and
    /// `knots`. Any other key but `id` gets a note in the result, or an error if it may change the
    /// curve.
    pub fn shape_request(&self, text: &str, options: &Options) -> Result<(Shape, Options), Error> {
        self.request_with_keys(text, options, &[])
    }

    /// A [request](Self::shape_request) with further keys, which the caller uses.
    #[doc(hidden)]
    pub fn request_with_keys(
        &self,
        text: &str,
        options: &Options,
        own_keys: &[&str],
    ) -> Result<(Shape, Options), Error> {
        self.check_length(text.len())?;
        if !is_json_object(text) {
            return Ok((self.shape(text)?, options.clone()));
        }
        let object = Json::parse(text)?.object()?;
        let shape = self.noted_shape(&object, &[&OPTION_KEYS, own_keys].concat())?;
        Ok((shape, self.json_options(&object, options.clone())?))
    }
}
