//! What the formulas of one map share: their variable, their field and their named constants.

use itertools::Itertools;

use crate::base::error::{Error, quoted};
use crate::base::limits::Limit;
use crate::read::formula::evaluator::{Evaluator, KeptRoots, Named, Summand};
use crate::read::formula::expression::Reader;
use crate::read::formula::names::{Meaning, plain_name};
use crate::read::formula::value::Value;
use crate::read::parser::Parser;

/// Reads the formulas of one map, on one account of work.
pub(super) struct Scope<'a> {
    parser: &'a Parser,
    pub(super) evaluator: Evaluator<'a>,
    variable: Option<String>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(parser: &'a Parser) -> Self {
        let evaluator = Evaluator::new(&parser.limits, KeptRoots::AsTrees);
        Self { parser, evaluator, variable: None }
    }

    /// Reads one formula.
    pub(super) fn value(&mut self, text: &str) -> Result<Value, Error> {
        self.parser.with_tokens(text.trim(), |tokens| {
            self.evaluator.decimals.clear();
            self.evaluator.summands.clear();
            let mut reader = Reader::new(tokens, &mut self.evaluator);
            reader.variable.clone_from(&self.variable);
            let value = reader.expression(tokens.all())?;
            self.variable = reader.variable;
            Ok(value)
        })
    }

    /// The numbers that the last formula adds to its root, the outermost first.
    pub(super) fn summands(&self) -> &[Summand] {
        &self.evaluator.summands
    }

    /// Replaces the named constants by those of some texts such as `z1 = 0.419`.
    pub(super) fn define(&mut self, definitions: &[String]) -> Result<(), Error> {
        self.evaluator.names.clear();
        for definition in definitions {
            let malformed = || {
                Error::parse(format!(
                    "{} does not define a number, as `z1 = 0.419` does",
                    quoted(definition.trim())
                ))
            };
            let (name, formula) = definition.split_once('=').ok_or_else(malformed)?;
            let name = plain_name(name.trim());
            let value = self.value(formula)?;
            let is_name = name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || c == '_')
                && Meaning::of_name(&name).is_none();
            if value.varies() || !is_name {
                return Err(malformed());
            }
            self.parser.limits.check(Limit::Nesting, value.size(), "the size of a named number")?;
            let decimal = self.evaluator.decimals.iter().exactly_one().ok().cloned();
            let named = Named { value, decimal };
            if self.evaluator.names.insert(name.clone(), named).is_some() {
                return Err(Error::parse(format!("{} is defined twice", quoted(&name))));
            }
        }
        Ok(())
    }
}
