//! Judging claimed bounds of the new speed.

use crate::base::error::Error;
use crate::base::side::Side;
use crate::number::extended::Extended;
use crate::read::json::{Json, Object};
use crate::read::keys::only_keys;
use crate::read::restore::infinite_claim;
use crate::tasks::score::map::MapBounds;
use crate::tasks::score::map::laid::SpeedRange;
use crate::tasks::verify::claim::Claim;
use crate::tasks::verify::judge::Judge;
use crate::tasks::verify::keys::refuse_null;
use crate::tasks::verify::verdict::Verdict;

/// A claimed bound is told from the true extreme unless their squares agree to this many bits.
const BOUND_BITS: i32 = 32;

const KEYS: [&str; 2] = ["lower", "upper"];

impl Judge {
    fn bound(&mut self, json: Json<'_>, side: Side, range: &SpeedRange) -> Result<(), Error> {
        let figure = format!("speed_bounds.{}", KEYS[side]);
        let MapBounds { lower, upper } = range.into();
        let ours = &[Extended::Finite(lower), upper][side];
        let is_strict = self.standard.is_strict;
        if side == Side::Right && infinite_claim(json) == Some(Extended::Infinity) {
            self.add_exact(&figure, Extended::Infinity, ours, range.is_unbounded || !is_strict);
            return Ok(());
        }
        let claim = Claim::read(json, &self.parser)?;
        let ends = claim.ends().ok_or_else(|| {
            Error::invalid("a bound is a plain number, and no angle or inequality")
        })?;
        // Every point of a ball must be a bound, and one of ours is exact.
        let inner = &ends[side.other()];
        let holds = match side {
            _ if is_strict && *inner != ends[side] => Some(false),
            Side::Left => range.squares.is_at_least(inner),
            Side::Right if range.is_unbounded => Some(false),
            Side::Right => range.squares.is_at_most(inner),
        };
        self.add(&figure, claim.text, ours, Verdict::of_statement(holds));
        Ok(())
    }

    /// A bound holds if the speed is proved never to pass it, and is wrong if some value does.
    /// `range` finds the extremes to some bits.
    pub(super) fn bounds(
        &mut self,
        object: &Object<'_>,
        range: impl FnOnce(i32) -> Result<SpeedRange, Error>,
    ) -> Result<(), Error> {
        let read = |json| {
            let bounds = Json::object(json)?;
            only_keys(&bounds, &KEYS)?;
            refuse_null(&bounds, KEYS)?;
            match KEYS.map(|key| bounds.has(key)) {
                [false, false] => Err(Error::invalid("it has neither `lower` nor `upper`")),
                _ => Ok(bounds),
            }
        };
        let Some(bounds) = object.read("speed_bounds", read)? else { return Ok(()) };
        let range = range(BOUND_BITS)?;
        for side in Side::BOTH {
            let judged = bounds.read(KEYS[side], |json| self.bound(json, side, &range));
            judged.map_err(|error| error.within("speed_bounds"))?;
        }
        Ok(())
    }
}
