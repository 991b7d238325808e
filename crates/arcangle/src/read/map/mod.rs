//! Reading a map in pieces, as a paper, this crate or a computer algebra system prints it.
//!
//! A `document` has a section for each segment. The text of each is a list of `cases`, whose tests
//! share out [0, 1] in `ranges`. `radical` brings the formula of each case into the one form of a
//! [`piece`], over the numbers of `combination`.

mod cases;
pub(crate) mod combination;
pub(crate) mod dialect;
mod document;
pub(crate) mod form;
pub(crate) mod piece;
mod radical;
mod ranges;
mod scope;

use arcangle_algebra::FieldFunction;
use itertools::Itertools;

use crate::base::error::{Error, quoted};
use crate::base::limits::Limit;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::read::map::cases::{Case, cases};
use crate::read::map::document::{Section, Share, sections};
use crate::read::map::piece::Piece;
use crate::read::map::radical::pieces_of;
use crate::read::map::ranges::{Ranges, Test};
use crate::read::map::scope::Scope;
use crate::read::parser::Parser;

/// What a case may give where the map has no value.
const UNDEFINED: [&str; 7] =
    ["nan", "NaN", "NAN", "None", "Indeterminate", "Undefined", "undefined"];

/// Names the case of a failure, where there are several.
fn blame(index: usize, cases: &[Case]) -> impl Fn(Error) -> Error + use<> {
    let is_named = cases.len() > 1;
    move |error| if is_named { error.within(format_args!("piece {}", index + 1)) } else { error }
}

impl Parser {
    /// The number that a case gives, which may be infinite.
    fn number_of(&self, case: &Case) -> Option<Parameter> {
        self.parameter(case.value.trim().trim_matches(['(', ')'])).ok()
    }

    /// The value of a case that holds at one end of [0, 1] alone.
    fn end_value(&self, case: &Case, end: Side, scope: &mut Scope<'_>) -> Result<Parameter, Error> {
        if let Some(number) = self.number_of(case) {
            return Ok(number);
        }
        let value = scope.value(&case.value)?;
        let at_end = |f: &FieldFunction| f.eval(&(end.offset() as i32).into()).ok();
        let number = value.to_parameter().or_else(|| at_end(value.as_function()?).map(Into::into));
        number.ok_or_else(|| {
            Error::invalid(format!(
                "{} holds at one point only, so it must be a number",
                quoted(case.value.trim())
            ))
        })
    }

    /// The pieces of one section, on its own [0, 1].
    fn section(&self, section: &Section, scope: &mut Scope<'_>) -> Result<Vec<Piece>, Error> {
        scope.define(&section.definitions)?;
        let cases = cases(&section.formula)?;
        self.limits.check(Limit::Pieces, cases.len().saturating_sub(2), "the number of pieces")?;
        let mut ranges = Ranges::new();
        let mut pieces = Vec::new();
        for (i, case) in cases.iter().enumerate() {
            let mut read = || {
                let own = ranges.take(i, &Test::read(&case.test, scope)?, case.may_overlap)?;
                // A case that takes no interval is read all the same, so that no slip passes.
                let is_undefined = UNDEFINED.contains(&case.value.trim());
                if !own.is_empty() || !(is_undefined || self.number_of(case).is_some()) {
                    // The roots in one case's numbers are of no use to the next, and would add up.
                    let shared_field = scope.evaluator.expander.field.clone();
                    let value = scope.value(&section.parameter(&case.value))?;
                    for range in own {
                        pieces.extend(pieces_of(&value, range, scope)?);
                    }
                    scope.evaluator.expander.field = shared_field;
                }
                Ok(())
            };
            read().map_err(blame(i, &cases))?;
        }
        let owners = ranges.finish()?;
        pieces.sort_by(|a, b| a.range[Side::Left].cmp(&b.range[Side::Left]));
        for end in Side::BOTH {
            if let Some(i) = owners[end] {
                let value = self.end_value(&cases[i], end, scope).map_err(blame(i, &cases))?;
                let outermost = end.offset() * (pieces.len() - 1);
                pieces[outermost].end_values[end.offset()] = Some(value);
            }
        }
        Ok(pieces)
    }

    /// The pieces of a map, which follow each other from z = 0 to z = 1.
    pub(crate) fn map_pieces(&self, text: &str) -> Result<Vec<Piece>, Error> {
        self.check_length(text.len())?;
        let mut scope = Scope::new(self);
        let mut pieces: Vec<Piece> = Vec::new();
        for section in sections(text)? {
            let Some(Share { segment, ends }) = &section.share else {
                pieces.extend(self.section(&section, &mut scope)?);
                continue;
            };
            let ends: Vec<_> = ends.iter().map(|end| self.number(end)).try_collect()?;
            // A segment that takes no share of z is jumped over.
            if ends[0] < ends[1] {
                let own = self.section(&section, &mut scope);
                for piece in own.map_err(|error| error.within(format_args!("segment {segment}")))? {
                    pieces.push(piece.in_whole(*segment, [&ends[0], &ends[1]])?);
                }
            }
        }
        let ends = pieces.iter().flat_map(|piece| piece.range.clone());
        let ends = [0.into()].into_iter().chain(ends).chain([1.into()]);
        if ends.tuples().any(|(end, start)| end != start) {
            return Err(Error::invalid("the segments' shares of z do not make up [0, 1]"));
        }
        Ok(pieces)
    }
}
