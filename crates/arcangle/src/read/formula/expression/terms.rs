//! The numbers that a map adds to its root, each as it was typed. One of them may be its anchor.
//!
//! Only sums that are trees have such terms, so no radicand and no exponent has any.

use itertools::Itertools;

use crate::read::formula::evaluator::Summand;
use crate::read::formula::expression::Reader;
use crate::read::formula::tree::{Function, Tree, descend};
use crate::read::formula::value::Value;

/// How many decimals and summands had been read when a part of a formula began.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    decimals: usize,
    summands: usize,
}

fn has_arctangent(value: &Value) -> bool {
    value.tree.as_deref().is_some_and(|tree| {
        matches!(tree, Tree::Call { function: Function::Arctan, .. })
            || descend(|| tree.operands().iter().any(has_arctangent))
    })
}

impl Reader<'_, '_, '_> {
    pub(super) fn mark(&self) -> Mark {
        Mark { decimals: self.evaluator.decimals.len(), summands: self.evaluator.summands.len() }
    }

    /// The value that was read since `start`, if it is a rational number.
    pub(super) fn summand(&self, value: &Value, start: Mark) -> Option<Summand> {
        let size = Some(value).filter(|_| self.evaluator.keeps_trees())?.to_rational()?.abs();
        let decimal = self.evaluator.decimals[start.decimals..].iter().exactly_one().ok();
        let decimal = decimal.filter(|decimal| decimal.to_rational() == size).cloned();
        Some(Summand { size, decimal })
    }

    /// Notes the numbers of a sum, before those of the sums inside it.
    pub(super) fn note_sum(&mut self, sum: &Value, own: Vec<Summand>, start: Mark) {
        if sum.tree.is_some() {
            self.evaluator.summands.splice(start.summands..start.summands, own);
        }
    }

    /// Forgets the summands inside a product, unless it has a chart's arctangent. In
    /// `0.707*(1 - sqrt(z))`, the `scale` becomes one.
    pub(super) fn note_product(&mut self, product: &Value, scale: Option<Summand>, start: Mark) {
        if !has_arctangent(product) {
            let inner = self.evaluator.summands.split_off(start.summands);
            let is_one = matches!(&inner[..], [only] if only.size == 1);
            self.evaluator.summands.extend(scale.filter(|_| is_one));
        }
    }

    /// Forgets all that was typed in a power.
    pub(super) fn note_power(&mut self, start: Mark) {
        self.evaluator.decimals.truncate(start.decimals);
        self.evaluator.summands.truncate(start.summands);
    }
}
