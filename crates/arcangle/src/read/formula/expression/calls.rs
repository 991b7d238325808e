//! Reads a name in an expression: a function with its arguments, a constant, or the variable.

use std::ops::Range;

use arcangle_algebra::{FieldElement, FieldFunction};

use crate::base::error::{Error, quoted};
use crate::read::formula::expression::Reader;
use crate::read::formula::lexer::{Kind, plain_name, superscript_text};
use crate::read::formula::names::{Circular, Meaning, meaning, objection};
use crate::read::formula::tuple::split;
use crate::read::formula::value::Value;

fn pi_over(divisor: u32) -> Value {
    Value { pi: (1, divisor).into(), ..FieldFunction::constant(0).into() }
}

impl Reader<'_, '_, '_> {
    pub(super) fn named(&mut self, at: usize) -> Result<Value, Error> {
        let is_call = matches!(self.peek(), Some(Kind::Open(_)));
        match self.spelling(at) {
            name if is_call && self.is_constructor(name) => {
                match &split(self.tokens, self.group()?)[..] {
                    [only] => self.whole(only.clone()),
                    [above, below] => {
                        let [above, below] =
                            [self.whole(above.clone())?, self.whole(below.clone())?];
                        self.evaluator.divide(above, below).map_err(|error| self.place(at, error))
                    }
                    _ => Err(self.error(at, "this takes one or two arguments")),
                }
            }
            spelling => match meaning(spelling, is_call) {
                Some(Meaning::Root(order)) => self.root(at, order),
                Some(Meaning::NthRoot(is_real)) => {
                    let [x, order] = self.two_arguments(at)?.map(|range| self.whole(range));
                    self.real_root(at, x?, &order?, is_real)
                }
                Some(Meaning::RootOf) => {
                    // The polynomial has a variable of its own.
                    let (arguments, around) = (self.two_arguments(at)?, self.variable.take());
                    let [p, index] = arguments.map(|range| self.whole(range));
                    self.variable = around;
                    self.evaluator.root_of(&p?, &index?).map_err(|error| self.place(at, error))
                }
                Some(Meaning::Circular(powers, unit)) => self.circular(at, powers, unit),
                _ => self.symbol(at),
            },
        }
    }

    fn two_arguments(&mut self, at: usize) -> Result<[Range<usize>; 2], Error> {
        split(self.tokens, self.group()?)
            .try_into()
            .map_err(|_| self.error(at, "this takes two arguments"))
    }

    fn real_root(
        &mut self,
        at: usize,
        x: Value,
        order: &Value,
        is_real: bool,
    ) -> Result<Value, Error> {
        let order = order.to_rational().filter(|order| order.is_integer() && order.is_positive());
        let order = order
            .ok_or_else(|| self.error(at, "the order of a root must be a positive whole number"))?;
        self.evaluator.root(x, order.numer(), is_real).map_err(|error| self.place(at, error))
    }

    fn root(&mut self, at: usize, order: u32) -> Result<Value, Error> {
        let order = match self.peek() {
            Some(Kind::Open('[')) if self.spelling(at) == r"\sqrt" => self.atom()?,
            _ => FieldElement::from(order).into(),
        };
        let is_sign = !self.spelling(at).is_ascii() && self.peek() == Some(Kind::Number);
        let radicand = if is_sign { self.atom() } else { self.argument() }?;
        self.real_root(at, radicand, &order, true)
    }

    /// An angle without brackets, as in `cos 2t`. It ends with its variable or its π.
    fn bare_angle(&mut self) -> Result<Value, Error> {
        let (at, mut angle) = (self.rest.start, self.power()?);
        let goes_on = |reader: &Self| match reader.peek() {
            Some(Kind::Name) => !matches!(
                meaning(reader.spelling(reader.rest.start), false),
                Some(Meaning::Circular(..))
            ),
            next => matches!(next, Some(Kind::Open(_) | Kind::Frac)),
        };
        while goes_on(self)
            && (angle.to_constant().is_some()
                || (angle.factor.degree() == 0 && self.peek() == Some(Kind::Name)))
        {
            let factor = self.power()?;
            angle =
                self.evaluator.multiply(angle, factor).map_err(|error| self.place(at, error))?;
        }
        match self.tokens[self.rest.clone()] {
            [sign, next, ..] if (sign.kind, next.kind) == (Kind::Divide, Kind::Number) => Err(self
                .error(
                    self.rest.start,
                    "this is ambiguous; add brackets, as in cos(t/2) or cos(t)/2",
                )),
            _ => Ok(angle),
        }
    }

    /// A circular function, perhaps with a power before its angle, as in `cos^3 t`.
    fn circular(&mut self, at: usize, powers: Circular, unit: u32) -> Result<Value, Error> {
        let exponent = match self.peek() {
            Some(kind @ (Kind::Superscript | Kind::Power)) => {
                self.rest.start += 1;
                let exponent = match kind {
                    Kind::Power => self.atom()?,
                    _ => self.number(&superscript_text(self.spelling(at + 1)), at)?,
                };
                let exponent = exponent.to_rational().filter(|x| x.is_integer() && x.is_positive());
                exponent.ok_or_else(|| self.error(at, "only a positive whole power may stand here; an inverse function is not rational"))?
            }
            _ => 1.into(),
        };
        let mut angle =
            if let Some(Kind::Open(_)) = self.peek() { self.atom() } else { self.bare_angle() }?;
        if unit > 0 {
            angle = self
                .evaluator
                .multiply(angle, pi_over(unit))
                .map_err(|error| self.place(at, error))?;
        }
        let value = self.evaluator.circular(powers, &angle);
        value
            .and_then(|value| self.evaluator.raise(value, &exponent))
            .map_err(|error| self.place(at, error))
    }

    /// A constant, or the variable.
    pub(super) fn symbol(&mut self, at: usize) -> Result<Value, Error> {
        match meaning(self.spelling(at), false) {
            Some(Meaning::PiOver(divisor)) => Ok(pi_over(divisor)),
            Some(Meaning::Golden) => {
                let golden = self.evaluator.expander.adjoin(0, |field| {
                    Ok(&(&field.root(&5.into(), 2)? + &1.into()) * &(1, 2).into())
                });
                Ok(golden.map_err(|error| self.place(at, error))?.into())
            }
            Some(Meaning::Infinity) => {
                Err(self.error(at, format!("{} is not a finite number", quoted(self.spelling(at)))))
            }
            Some(_) => Err(self.error(at, "this function needs braces around it")),
            None => self.variable_at(at),
        }
    }

    fn variable_at(&mut self, at: usize) -> Result<Value, Error> {
        if let [open, index, _, ..] = self.tokens[self.rest.clone()]
            && (open.kind, index.kind, open.partner) == (Kind::Open('['), Kind::Number, at + 3)
        {
            return Err(self.error(
                at,
                "this looks like an index; use one plain variable, and `*` for a product",
            ));
        }
        if self.variable.as_deref() != Some(self.spelling(at)) {
            let name = plain_name(self.spelling(at));
            if let Some(message) = objection(&name) {
                return Err(self.error(at, message));
            }
            let is_word = name.chars().take_while(char::is_ascii_alphabetic).count() > 1
                && !plain_name(&format!("\\{name}")).starts_with(char::is_alphabetic);
            match &self.variable {
                Some(known) if *known == name => {}
                _ if is_word && matches!(self.peek(), Some(Kind::Open(_))) => {
                    return Err(self.error(
                        at,
                        format!(
                            "{} is not a known function; only rational formulas are read",
                            quoted(&name)
                        ),
                    ));
                }
                Some(known) if name.strip_prefix('d') == Some(known) => {
                    return Err(self.error(at, format!("leave out {}", quoted(&name))));
                }
                Some(known) => {
                    let lost_power = name
                        .strip_prefix(known.as_str())
                        .filter(|digits| digits.parse::<u8>().is_ok());
                    let advice = lost_power.map_or("put a number in its place".into(), |power| {
                        format!("for a power, write {known}^{power}")
                    });
                    return Err(self.error(
                        at,
                        format!(
                            "{} is a second variable beside {}; {advice}",
                            quoted(&name),
                            quoted(known)
                        ),
                    ));
                }
                None => self.variable = Some(name),
            }
        }
        Ok(FieldFunction::variable().into())
    }
}
