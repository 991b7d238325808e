//! The properties of an element, from its attributes, the style sheets and its own style.

use std::cell::Cell;
use std::collections::HashMap;

use roxmltree::Node;
use simplecss::{AttributeOperator, PseudoClass};

use crate::read::svg::sheet::{Declaration, Sheet, declarations, without_comments};

#[derive(Clone, Copy)]
struct Selected<'a>(Node<'a, 'a>, &'a Cell<u64>);

impl Selected<'_> {
    /// Each step of a selector spends one of an allowance, without which a long one could take for ever.
    fn step(self, next: Option<Node<'_, '_>>) -> Option<Self> {
        self.1.set(self.1.get().checked_sub(1)?);
        Some(Self(self.0.document().get_node(next?.id())?, self.1))
    }
}

impl simplecss::Element for Selected<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.step(self.0.parent_element())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.step(self.0.prev_sibling_element())
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        let value = self.0.attribute(name);
        let cost = 1 + self.0.attributes().len() + value.map_or(0, str::len) / 8;
        self.1.set(self.1.get().saturating_sub(cost as u64));
        // A class list is parted by any white space.
        self.1.get() > 0
            && value.is_some_and(|value| match operator {
                AttributeOperator::Contains(word) => value.split_whitespace().any(|x| x == word),
                _ => operator.matches(value),
            })
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        matches!(class, PseudoClass::FirstChild) && self.prev_sibling_element().is_none()
    }
}

/// What CSS declares for one element.
pub(super) struct Style<'a> {
    node: Node<'a, 'a>,
    pub(super) declared: HashMap<&'static str, Declaration>,
    /// Whether its own style has a part that might matter, and is not read.
    pub(super) is_partial: bool,
}

impl<'a> Style<'a> {
    /// `None` means that matching the selectors took more than `steps`.
    pub(super) fn new(node: Node<'a, 'a>, sheet: &Sheet<'_>, steps: &Cell<u64>) -> Option<Self> {
        steps.set(steps.get().checked_sub(sheet.rules.len() as u64)?);
        let matching = sheet.rules.iter().filter(|rule| rule.0.matches(&Selected(node, steps)));
        let (mut declared, mut is_partial) = (HashMap::<_, Declaration>::new(), false);
        let own = without_comments(node.attribute("style").unwrap_or_default());
        let own = declarations(&own, &mut is_partial);
        for new in matching.flat_map(|rule| rule.1.iter()).chain(&own) {
            steps.set(steps.get().checked_sub(1)?);
            if new.is_important || !declared.get(new.name).is_some_and(|old| old.is_important) {
                declared.insert(new.name, new.clone());
            }
        }
        steps.set(steps.get().checked_sub(1)?);
        Some(Self { node, declared, is_partial })
    }

    /// The start of a property in lower case, unless it is left to the parent.
    pub(super) fn get(&self, name: &str) -> Option<String> {
        let value =
            self.declared.get(name).map(|known| &*known.value).or(self.node.attribute(name))?;
        let start = value.trim().chars().take(200).flat_map(char::to_lowercase).collect::<String>();
        Some(start).filter(|value| !["inherit", "unset", ""].contains(&value.as_str()))
    }
}
