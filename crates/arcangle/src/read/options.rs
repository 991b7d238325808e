//! The options in a JSON object, beside its curve or under the key `options`.

use std::str::FromStr;

use arcangle_algebra::Isolation;

use crate::base::error::Error;
use crate::base::options::{Options, SpeedKind};
use crate::read::json::{Json, Object};
use crate::read::keys::{OPTION_KEYS, only_keys};
use crate::read::parser::Parser;

/// Whether the key `knots` is a spline's, and so no option.
pub(super) fn has_spline_knots(object: &Object<'_>) -> bool {
    object.has("points") || object.has("control_points")
}

/// Sets an option to the converted value of a key, if the object has that key.
fn set<'a, T>(
    option: &mut T,
    object: &Object<'a>,
    key: &str,
    convert: impl FnOnce(Json<'a>) -> Result<T, Error>,
) -> Result<(), Error> {
    if let Some(value) = object.read(key, convert)? {
        *option = value;
    }
    Ok(())
}

/// The choice that a string names.
fn choice<T: FromStr<Err = Error>>(json: Json<'_>) -> Result<T, Error> {
    json.text()?.parse()
}

/// The object under the key `options`, which may hold nothing but options.
fn nested_options(json: Json<'_>) -> Result<Object<'_>, Error> {
    let nested = json.object()?;
    let allowed: Vec<&str> = OPTION_KEYS.into_iter().filter(|key| *key != "options").collect();
    only_keys(&nested, &allowed)?;
    Ok(nested)
}

impl Parser {
    /// Sets the options that an object has among its own keys.
    fn apply_options(&self, object: &Object<'_>, options: &mut Options) -> Result<(), Error> {
        set(&mut options.digits, object, "digits", |json| self.json_count(json, u32::MAX))?;
        let inherited_speed = options.speed;
        set(&mut options.speed, object, "speed", choice)?;
        // Another speed replaces a blend together with its radius.
        if inherited_speed == SpeedKind::Blend && options.speed != SpeedKind::Blend {
            options.radius = None;
        }
        set(&mut options.radius, object, "radius", |json| self.json_number(json).map(Some))?;
        set(&mut options.method, object, "method", choice)?;
        set(&mut options.continuity, object, "continuity", choice)?;
        set(&mut options.integrator, object, "integrator", choice)?;
        set(&mut options.isolation, object, "isolation", |json| {
            Ok(json.text()?.parse::<Isolation>()?)
        })?;
        set(&mut options.bounds, object, "bounds", Json::boolean)?;
        set(&mut options.across_joins, object, "across_joins", Json::boolean)?;
        if !has_spline_knots(object) {
            set(&mut options.knots, object, "knots", |json| self.json_parameters(json).map(Some))?;
        }
        // A target and a number of pieces exclude each other, so either replaces both.
        let target = object.read("target", |json| self.json_number(json))?;
        let pieces = object.read("pieces", |json| self.json_count(json, usize::MAX))?;
        if target.is_some() || pieces.is_some() {
            options.target = target;
            options.pieces = pieces;
        }
        Ok(())
    }

    /// The options of an object, over the given ones. Fails if one of its own keys and those under
    /// `options` disagree.
    pub(crate) fn json_options(
        &self,
        object: &Object<'_>,
        mut options: Options,
    ) -> Result<Options, Error> {
        let nested = object.read("options", nested_options)?;
        self.apply_options(object, &mut options)?;
        let Some(nested) = nested else { return Ok(options) };
        let outer = options.clone();
        self.apply_options(&nested, &mut options)?;
        let is_outer_option =
            |key: &&str| object.has(key) && !(*key == "knots" && has_spline_knots(object));
        match outer.differences(&options).find(is_outer_option) {
            Some(key) => {
                Err(Error::invalid(format!("the key `{key}` disagrees with those under `options`")))
            }
            None => Ok(options),
        }
    }

    /// The options in a JSON object such as `{"digits": 30, "target": "0.999"}`, over the given ones.
    pub fn options(&self, text: &str, options: &Options) -> Result<Options, Error> {
        self.check_length(text.len())?;
        self.json_options(&Json::parse(text)?.object()?, options.clone())
    }
}
