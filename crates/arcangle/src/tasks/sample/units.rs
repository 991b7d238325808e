//! Reads the angles and lengths of a [rule](super::rule) from text, with their units.

use arcangle_algebra::FieldElement;

use crate::base::error::{Error, quoted};
use crate::base::limits::Limit;
use crate::base::options::SpeedKind;
use crate::base::parameter::Parameter;
use crate::read::parser::Parser;
use crate::tasks::sample::rule::{Bounds, Rule, Sampling};

/// The text of an angle's number, by the unit that followed it.
enum TypedAngle<'a> {
    Degrees(&'a str),
    Radians(&'a str),
}

impl<'a> TypedAngle<'a> {
    /// `None` if the text does not end in a unit of angle.
    fn new(text: &'a str) -> Option<Self> {
        let without = |units: &[&str]| units.iter().find_map(|unit| text.trim().strip_suffix(unit));
        match without(&["degrees", "degree", "deg", "°"]) {
            Some(number) => Some(Self::Degrees(number)),
            None => without(&["radians", "radian", "rad"]).map(Self::Radians),
        }
    }
}

/// Whether a text is a unit of angle and nothing else.
fn is_unit(text: &str) -> bool {
    matches!(TypedAngle::new(text), Some(TypedAngle::Degrees("") | TypedAngle::Radians("")))
}

impl Parser {
    /// A bound on each step's turning, with its unit: `5deg`, `5°` or `0.1rad`.
    pub fn max_angle(&self, text: &str) -> Result<Sampling, Error> {
        Ok(Rule::max_angle(self.angle(text, "")?).into())
    }

    /// The polyline within those of the three bounds that a front end was given, if there is any.
    #[doc(hidden)]
    pub fn polyline(
        &self,
        angle: Option<&str>,
        length: Option<Parameter>,
        tolerance: Option<FieldElement>,
    ) -> Result<Option<Sampling>, Error> {
        let angle = angle.map(|text| self.angle(text, "")).transpose()?;
        let bounds = Bounds { angle, length, tolerance };
        Ok((bounds != Bounds::default()).then(|| Rule::Polyline(bounds).into()))
    }

    /// An angle in radians. Only zero and a multiple of π need no unit. `advice` ends the message for a missing one.
    fn angle(&self, text: &str, advice: &str) -> Result<Parameter, Error> {
        match TypedAngle::new(text) {
            Some(TypedAngle::Degrees(number)) => {
                Ok(Parameter::pi_times(self.number(number)? / 180u32))
            }
            Some(TypedAngle::Radians(number)) => self.parameter(number),
            None => match self.parameter(text) {
                Ok(angle) if angle.algebraic.is_zero() && angle.infinity == 0 => Ok(angle),
                _ => Err(Error::parse(format!(
                    "the angle {} needs a unit, as in 5deg or 0.1rad{advice}",
                    quoted(text)
                ))),
            },
        }
    }

    /// A list of [angles](Self::max_angle), or of lengths for that speed. The amounts of a blend
    /// count as radians do, and take a unit of angle or none.
    pub fn amounts(&self, text: &str, speed: SpeedKind) -> Result<Vec<Parameter>, Error> {
        self.limits.check(Limit::InputBytes, text.len(), "the number of bytes in the input")?;
        let items = match Self::items(text)[..] {
            // A space may stand before the unit.
            [_, unit] if is_unit(unit) => vec![text],
            ref items => items.to_vec(),
        };
        if speed == SpeedKind::Angular {
            let advice = "; for a length, set the option `speed` to length";
            return items.iter().map(|item| self.angle(item, advice)).collect();
        }
        if speed == SpeedKind::Blend {
            let amount = |item: &&str| match TypedAngle::new(item) {
                Some(_) => self.angle(item, ""),
                None => self.parameter(item),
            };
            return items.iter().map(amount).collect();
        }
        if let Some(angle) = items.iter().find(|item| TypedAngle::new(item).is_some()) {
            let angle = quoted(angle);
            return Err(Error::invalid(format!(
                "{angle} is an angle, but the speed is the length"
            )));
        }
        self.each_parameter(items)
    }
}
