//! The value of a plain formula in balls.

use std::collections::HashMap;

use arcangle_integrate::Ball;

use crate::read::parser::Parser;
use crate::tasks::explain::formula::tree::Tree;

/// A function that an explanation defines. Its body calls no other such function.
pub(crate) struct Definition<'a> {
    pub(crate) name: String,
    pub(crate) parameters: &'a [&'a str],
    /// A plain formula.
    pub(crate) body: &'a str,
}

/// What the names in a formula stand for, at one precision.
pub(crate) struct Scope<'a> {
    precision: u32,
    definitions: &'a [Definition<'a>],
    /// Encloses a name that is not yet among the values.
    enclose: &'a dyn Fn(&str) -> Option<Ball>,
    values: HashMap<String, Ball>,
}

impl<'a> Scope<'a> {
    pub(crate) fn new(
        precision: u32,
        definitions: &'a [Definition<'a>],
        enclose: &'a dyn Fn(&str) -> Option<Ball>,
    ) -> Self {
        Self { precision, definitions, enclose, values: HashMap::new() }
    }

    /// A ball around a formula, or `None` if it has an unknown name. Outside the domain of a real
    /// logarithm or root, the ball is infinite.
    pub(crate) fn evaluate(&mut self, formula: &str) -> Option<Ball> {
        self.value(&Tree::read(formula)?)
    }

    fn remembered(&mut self, name: &str, enclose: impl Fn() -> Option<Ball>) -> Option<Ball> {
        if !self.values.contains_key(name) {
            self.values.insert(name.into(), enclose()?);
        }
        self.values.get(name).cloned()
    }

    fn values_of(&mut self, trees: &[Tree]) -> Option<Vec<Ball>> {
        trees.iter().map(|tree| self.value(tree)).collect()
    }

    fn value(&mut self, tree: &Tree) -> Option<Ball> {
        let Self { precision, enclose, .. } = *self;
        Some(match tree {
            Tree::Word(word) if word == "pi" => Ball::pi(precision),
            Tree::Word(word) => match word.parse() {
                Ok(integer) => Ball::from_integer(&integer, precision),
                Err(_) => self.remembered(word, || enclose(word))?,
            },
            Tree::Call { name, text, .. } if name == "CRootOf" || name == "cos" => self
                .remembered(text, || {
                    Some(Parser::new().parameter(text).ok()?.to_ball(precision))
                })?,
            Tree::Call { name, arguments, .. } => {
                let arguments = self.values_of(arguments)?;
                self.call(name, arguments)?
            }
            Tree::Bracketed(inside) => self.value(inside)?,
            Tree::Negated(inside) => -self.value(inside)?,
            Tree::Sum(terms) => self.values_of(terms)?.into_iter().reduce(|a, b| a + b)?,
            Tree::Product(factors) => self.values_of(factors)?.into_iter().reduce(|a, b| a * b)?,
            Tree::Quotient { numerator, denominator } => {
                self.value(numerator)? / self.value(denominator)?
            }
            Tree::Power { base, exponent } => {
                let mut root = self.value(base)?;
                if !exponent.is_integer() {
                    root = positive(root).root(exponent.denom().to_u32()?);
                }
                let power = root.pow(exponent.numer().as_abs().to_u32()?);
                if exponent.is_negative() { power.recip() } else { power }
            }
        })
    }

    fn call(&mut self, name: &str, arguments: Vec<Ball>) -> Option<Ball> {
        match (name, &arguments[..]) {
            ("sqrt", [x]) => return Some(positive(x.clone()).sqrt()),
            ("log", [x]) => return Some(positive(x.clone()).ln()),
            ("atan", [x]) => return Some(x.atan()),
            _ => {}
        }
        let Definition { parameters, body, .. } =
            self.definitions.iter().find(|definition| definition.name == name)?;
        let mut inner = Scope::new(self.precision, &[], &|_| None);
        inner.values = parameters.iter().map(ToString::to_string).zip(arguments).collect();
        inner.evaluate(body)
    }
}

/// The ball if it is positive, and otherwise the whole line.
fn positive(x: Ball) -> Ball {
    if x.is_positive() { x } else { Ball::whole(x.precision()) }
}
