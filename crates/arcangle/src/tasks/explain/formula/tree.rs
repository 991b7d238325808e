//! A plain formula, read back into its parts.

use rug::Rational;

use crate::write::translate::first_token;

/// A formula, or a part of one.
pub(crate) enum Tree {
    /// An integer or a name.
    Word(String),
    /// A function at its arguments.
    Call {
        name: String,
        arguments: Vec<Tree>,
        text: String,
    },
    Bracketed(Box<Tree>),
    Negated(Box<Tree>),
    Sum(Vec<Tree>),
    Product(Vec<Tree>),
    Quotient {
        numerator: Box<Tree>,
        denominator: Box<Tree>,
    },
    Power {
        base: Box<Tree>,
        exponent: Rational,
    },
}

/// What is still to be read of a formula. Each loop and each recursion ends because it takes a token.
struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn takes(&mut self, symbol: char) -> bool {
        self.0.trim_start().strip_prefix(symbol).map(|rest| self.0 = rest).is_some()
    }

    fn word(&mut self) -> Option<&'a str> {
        let (word, rest) = first_token(self.0.trim_start())?;
        self.0 = rest;
        word.starts_with(char::is_alphanumeric).then_some(word)
    }

    fn sum(&mut self) -> Option<Tree> {
        let mut terms = Vec::new();
        loop {
            if self.takes('-') {
                terms.push(Tree::Negated(self.product()?.into()));
            } else if terms.is_empty() || self.takes('+') {
                terms.push(self.product()?);
            } else {
                return if terms.len() == 1 { terms.pop() } else { Some(Tree::Sum(terms)) };
            }
        }
    }

    fn product(&mut self) -> Option<Tree> {
        let joined = |mut factors: Vec<Tree>| match factors.len() {
            1 => factors.remove(0),
            _ => Tree::Product(factors),
        };
        let mut factors = vec![self.power()?];
        loop {
            if self.takes('*') {
                factors.push(self.power()?);
            } else if self.takes('/') {
                let numerator = joined(factors).into();
                factors = vec![Tree::Quotient { numerator, denominator: self.power()?.into() }];
            } else {
                return Some(joined(factors));
            }
        }
    }

    fn power(&mut self) -> Option<Tree> {
        let base = self.operand()?;
        if !self.takes('^') {
            return Some(base);
        }
        let exponent = if self.takes('(') {
            let (inside, rest) = self.0.split_once(')')?;
            self.0 = rest;
            inside
        } else {
            self.word()?
        };
        Some(Tree::Power { base: base.into(), exponent: exponent.parse().ok()? })
    }

    fn operand(&mut self) -> Option<Tree> {
        if self.takes('(') {
            let inside = self.sum()?;
            return self.takes(')').then(|| Tree::Bracketed(inside.into()));
        }
        let start = self.0.trim_start();
        let name = self.word()?.to_owned();
        if !self.takes('(') {
            return Some(Tree::Word(name));
        }
        let mut arguments = vec![self.sum()?];
        while self.takes(',') {
            arguments.push(self.sum()?);
        }
        let is_closed = self.takes(')');
        let text = start[..start.len() - self.0.len()].to_owned();
        is_closed.then_some(Tree::Call { name, arguments, text })
    }
}

impl Tree {
    /// `None` if the text is not in the plain grammar.
    pub(crate) fn read(formula: &str) -> Option<Self> {
        let mut reader = Reader(formula);
        reader.sum().filter(|_| reader.0.is_empty())
    }
}
