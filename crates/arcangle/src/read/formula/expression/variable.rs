//! Reads the variable, and explains a name that cannot be it.

use arcangle_algebra::FieldFunction;

use crate::base::error::{Error, quoted};
use crate::read::formula::expression::Reader;
use crate::read::formula::names::{is_circular, is_usual_variable, is_word, objection, plain_name};
use crate::read::formula::token::{Bracket, Kind, Tokens};
use crate::read::formula::value::Value;

/// The evidence that a name is the variable and no constant. Earlier fields weigh more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    /// Whether the text has its differential, such as `dx`.
    has_differential: bool,
    is_usual: bool,
    /// Whether it starts the angle of a circular function.
    is_angle: bool,
    occurrences: usize,
}

/// The tokens that spell a plain name.
fn occurrences(tokens: &Tokens<'_>, name: &str) -> Vec<usize> {
    let is_name =
        |&i: &usize| tokens[i].kind == Kind::Name && plain_name(tokens.spelling(i)) == name;
    tokens.all().filter(is_name).collect()
}

impl Evidence {
    fn gather(tokens: &Tokens<'_>, name: &str) -> Self {
        let places = occurrences(tokens, name);
        let is_angle = |&place: &usize| {
            let before = (0..place).rev().find(|&i| !matches!(tokens[i].kind, Kind::Open(_)));
            before.is_some_and(|function| is_circular(tokens.spelling(function)))
        };
        Self {
            has_differential: !occurrences(tokens, &format!("d{name}")).is_empty(),
            is_usual: is_usual_variable(name),
            is_angle: places.iter().any(is_angle),
            occurrences: places.len(),
        }
    }
}

/// The error for the name `second` at the token `index`, where `first` has been the variable so far.
/// It asks for a number in place of the one that looks less like a variable.
fn second_variable(tokens: &Tokens<'_>, index: usize, first: &str, second: &str) -> Error {
    let beside = |index, constant: &str, variable: &str, advice: &str| {
        let constant = quoted(constant);
        let variable = quoted(variable);
        tokens.error(index, format!("{constant} is a second variable beside {variable}; {advice}"))
    };
    if second.strip_prefix('d') == Some(first) {
        return tokens.error(index, format!("leave out {}", quoted(second)));
    }
    if let Some(power) = second.strip_prefix(first).filter(|digits| digits.parse::<u8>().is_ok()) {
        return beside(index, second, first, &format!("for a power, write {first}^{power}"));
    }
    let advice = "put a number in its place";
    if Evidence::gather(tokens, second) > Evidence::gather(tokens, first) {
        let earlier = occurrences(tokens, first).into_iter().rfind(|&earlier| earlier < index);
        beside(earlier.unwrap_or(index), first, second, advice)
    } else {
        beside(index, second, first, advice)
    }
}

impl Reader<'_, '_, '_> {
    /// Whether a number in square brackets comes next, as in `x[1]`.
    fn is_before_index(&self) -> bool {
        let mut next = self.tokens.kinds(self.rest.clone());
        next.next() == Some(Kind::Open(Bracket::Square))
            && next.next() == Some(Kind::Number)
            && matches!(next.next(), Some(Kind::Close(_)))
    }

    /// Takes the name at `index` for the variable, unless it cannot be that.
    fn adopt_variable(&mut self, index: usize) -> Result<(), Error> {
        let name = plain_name(self.tokens.spelling(index));
        if let Some(message) = objection(&name) {
            return Err(self.tokens.error(index, message));
        }
        if self.variable.as_ref() == Some(&name) {
            return Ok(());
        }
        if is_word(&name) && self.is_before_bracket() {
            let only =
                if self.evaluator.keeps_trees() { "" } else { "; only rational formulas are read" };
            let message = format!("{} is not a known function{only}", quoted(&name));
            return Err(self.tokens.error(index, message));
        }
        if let Some(first) = &self.variable {
            return Err(second_variable(self.tokens, index, first, &name));
        }
        self.variable = Some(name);
        Ok(())
    }

    /// The variable, whose name at `index` has just been taken.
    pub(super) fn variable(&mut self, index: usize) -> Result<Value, Error> {
        if self.is_before_index() {
            let message = "this looks like an index; use one plain variable, and `*` for a product";
            return Err(self.tokens.error(index, message));
        }
        if !self.spells_variable(index) {
            self.adopt_variable(index)?;
        }
        Ok(FieldFunction::variable().into())
    }

    /// Whether a token is the known variable, letter for letter.
    pub(super) fn spells_variable(&self, index: usize) -> bool {
        self.variable.as_deref() == Some(self.tokens.spelling(index))
    }
}
