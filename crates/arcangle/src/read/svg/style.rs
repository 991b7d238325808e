//! The properties of an element, from its attributes, the style sheets and its own style.

use std::collections::HashMap;

use roxmltree::Node;
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};

/// Properties that move or reshape an element. As attributes they are read, and in CSS they are refused.
#[rustfmt::skip]
pub(super) const GEOMETRY: [&str; 16] = [
    "transform", "translate", "rotate", "scale", "offset-path", "offset", "d", "x", "y", "cx", "cy", "r", "rx", "ry", "width", "height",
];

#[derive(Clone, Copy)]
struct Selected<'a>(Node<'a, 'a>, &'a std::cell::Cell<u64>);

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
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        matches!(class, PseudoClass::FirstChild) && self.prev_sibling_element().is_none()
    }
}

/// What CSS declares for one element.
pub(super) struct Style<'a> {
    node: Node<'a, 'a>,
    pub(super) declared: HashMap<String, (&'a str, bool)>,
}

impl<'a> Style<'a> {
    /// `None` means that matching the selectors took more than `steps`.
    pub(super) fn new(
        node: Node<'a, 'a>,
        sheet: &StyleSheet<'a>,
        steps: &std::cell::Cell<u64>,
    ) -> Option<Self> {
        let matching =
            sheet.rules.iter().filter(|rule| rule.selector.matches(&Selected(node, steps)));
        let own = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
        let mut declared: HashMap<String, (&str, bool)> = HashMap::new();
        for declaration in matching.flat_map(|rule| rule.declarations.iter().copied()).chain(own) {
            steps.set(steps.get().checked_sub(1)?);
            let slot = declared.entry(declaration.name.to_lowercase()).or_default();
            if declaration.important || !slot.1 {
                *slot = (declaration.value, declaration.important);
            }
        }
        steps.set(steps.get().checked_sub(sheet.rules.len() as u64 + 1)?);
        Some(Self { node, declared })
    }

    /// A property in lower case, unless it is left to the parent.
    pub(super) fn get(&self, name: &str) -> Option<String> {
        let value = self.declared.get(name).map(|known| known.0).or(self.node.attribute(name))?;
        Some(value.trim().to_lowercase()).filter(|value| value != "inherit" && !value.is_empty())
    }
}
