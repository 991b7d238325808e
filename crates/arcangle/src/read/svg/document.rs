//! A whole SVG document, as the outlines that it draws, in the user units of its root.

use std::cell::Cell;
use std::collections::{BTreeSet, HashMap};

use itertools::Itertools;
use roxmltree::{Document, Node, NodeId, ParsingOptions};

use crate::base::error::{Error, quoted};
use crate::base::limits::{Limit, Limits};
use crate::base::note::{Note, NoteKind};
use crate::curve::shape::Shape;
use crate::read::parser::Parser;
use crate::read::svg::attributes::Matrix;
use crate::read::svg::pen::Pen;
use crate::read::svg::shapes::{Element, Size};
use crate::read::svg::sheet::{MOVES, SIZES, Sheet, without_comments};
use crate::read::svg::style::Style;

const SHAPES: [&str; 7] = ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];

/// Elements and properties that change the picture, but give no outline.
#[rustfmt::skip]
const UNREAD: [(&str, &str); 17] = [
    ("text", "text"), ("flowRoot", "text"), ("image", "images"), ("foreignObject", "foreign objects"), ("script", "scripts"),
    ("animate", "animation"), ("animateTransform", "animation"), ("animateMotion", "animation"), ("set", "animation"),
    ("clip-path", "clipping"), ("mask", "masks"), ("marker", "markers"), ("marker-start", "markers"), ("marker-end", "markers"),
    ("marker-mid", "markers"), ("animation", "animation"), ("animation-name", "animation"),
];

const STYLES: &str = "linked, conditional or advanced style rules";

/// What an element takes from those around it.
#[derive(Clone)]
struct Inherited {
    matrix: Matrix,
    size: Size,
    is_visible: bool,
    /// Whether it has a fill, and a stroke.
    paints: [bool; 2],
}

struct Walker<'a> {
    parser: &'a Parser,
    sheet: &'a Sheet<'a>,
    ids: &'a HashMap<&'a str, Node<'a, 'a>>,
    pen: Pen<'a>,
    /// The steps that selectors may still take.
    steps: Cell<u64>,
    /// The elements that are being drawn, from the root.
    open: Vec<NodeId>,
    takes_unpainted: bool,
    skipped: BTreeSet<&'static str>,
    is_rounded: bool,
}

fn is_svg(node: &Node<'_, '_>) -> bool {
    node.is_element()
        && node.tag_name().namespace().is_none_or(|space| space == "http://www.w3.org/2000/svg")
}

/// Refuses what would overflow the XML parser's stack, or let its entities fill the memory.
fn check_markup(text: &str, limits: &Limits) -> Result<(), Error> {
    let (mut depth, mut longest, mut is_nested, mut rest) = (0usize, 0, false, text);
    while let Some((_, tag)) = rest.split_once('<') {
        let mut quote = None;
        let is_end = |c: char| {
            quote = if quote == Some(c) { None } else { quote.or("\"'".contains(c).then_some(c)) };
            quote.is_none() && (c == '>' || (c == '[' && tag.starts_with("!DOCTYPE")))
        };
        let closing = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")]
            .into_iter()
            .find(|marks| tag.starts_with(marks.0));
        let (inside, after) = tag.split_at(
            closing
                .map_or_else(|| tag.find(is_end), |marks| tag.find(marks.1))
                .unwrap_or(tag.len()),
        );
        if inside.starts_with("!ENTITY") {
            (longest, is_nested) = (longest.max(inside.len()), is_nested || inside.contains('&'));
            depth += inside.matches('<').count();
        } else if inside.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !inside.starts_with(['!', '?']) && !inside.ends_with('/') {
            depth += 1;
        }
        limits.check(Limit::Nesting, depth, "the depth of the SVG elements")?;
        rest = after;
    }
    // The parser follows at most 255 further references from one.
    let bytes = (longest as u64)
        .saturating_mul(text.matches('&').count() as u64)
        .saturating_mul(if is_nested { 256 } else { 1 });
    limits.check(
        Limit::InputBytes,
        bytes / 8,
        "an eighth of the bytes that the XML entities may expand to",
    )
}

impl<'a> Walker<'a> {
    fn transform(&mut self, outer: &mut Matrix, inner: &Matrix) -> Result<(), Error> {
        self.pen.expander.charge(10_000)?;
        *outer = outer.after(inner);
        outer.0.iter().try_for_each(|x| self.pen.expander.constant(x.clone()).map(drop))
    }

    /// Refuses what moves an outline in a way that is not read.
    fn check_geometry(&self, node: Node<'_, '_>, style: &Style<'_>) -> Result<(), Error> {
        let (name, is_root) = (node.tag_name().name(), self.open.len() == 1);
        let has_sizes = SHAPES.contains(&name) || (name != "g" && !is_root);
        let mut keys = MOVES.iter().chain(SIZES.iter().filter(|_| has_sizes));
        let by_css = keys.find(|key| {
            let declared = style.declared.get(**key);
            declared.is_some_and(|own| &*own.value != "none" || node.has_attribute(**key))
        });
        let moves = style.get("transform-origin").is_some_and(|origin| {
            origin.contains(|c: char| !"0 px%".contains(c)) || !origin.contains(' ')
        });
        let has_box = style.get("transform-box").is_some_and(|own| own != "view-box");
        let others = [
            (moves, "`transform-origin`"),
            (has_box, "`transform-box`"),
            (is_root && node.has_attribute("viewBox"), "the root's `viewBox`"),
        ];
        let other = others.into_iter().find(|other| other.0 && node.has_attribute("transform"));
        match (by_css, other) {
            (Some(key), _) => Err(Error::invalid(format!(
                "the CSS property `{key}` moves the outline, and is not read; use plain attributes"
            ))),
            (_, Some((_, cause))) => Err(Error::invalid(format!(
                "its `transform` is not read together with {cause}; put a plain one on a `g`"
            ))),
            _ => Ok(()),
        }
    }

    /// What an element hands down, unless it is not displayed.
    fn enter(&mut self, node: Node<'a, 'a>, outer: &Inherited) -> Result<Option<Inherited>, Error> {
        let (limits, name) = (&self.parser.limits, node.tag_name().name());
        self.pen.expander.charge(
            node.attributes().map(|x| 100 + 50 * x.value().len() as u64).sum::<u64>()
                + 100 * node.children().count() as u64,
        )?;
        let style = Style::new(node, self.sheet, &self.steps).ok_or_else(|| {
            limits.refuse(Limit::Expansion, "the style sheets take too much work")
        })?;
        self.skipped.extend(style.is_partial.then_some(STYLES));
        self.skipped.extend(node.has_attribute("systemLanguage").then_some("choices by language"));
        let is_off =
            |property| style.get(property).map(|value| value == "none" || value == "transparent");
        let is_hidden = is_off("display") == Some(true) && name != "symbol";
        if is_hidden || node.has_attribute("requiredExtensions") {
            return Ok(None);
        }
        self.check_geometry(node, &style)?;
        let animations = node
            .children()
            .filter(is_svg)
            .map(|child| child.tag_name().name())
            .filter(|name| name.starts_with("animate") || *name == "set");
        let names = animations.chain([name]).collect_vec();
        self.skipped.extend(
            UNREAD
                .iter()
                .filter(|(key, _)| names.contains(key) || is_off(key) == Some(false))
                .map(|unread| unread.1),
        );
        let mut inner = outer.clone();
        for matrix in self
            .parser
            .svg_transforms(node.attribute("transform").unwrap_or_default(), &mut self.is_rounded)?
        {
            self.transform(&mut inner.matrix, &matrix)?;
        }
        inner.is_visible = style
            .get("visibility")
            .map_or(outer.is_visible, |value| value != "hidden" && value != "collapse");
        inner.paints =
            [0, 1].map(|k| is_off(["fill", "stroke"][k]).map_or(outer.paints[k], |is_off| !is_off));
        let is_clear = style
            .get("opacity")
            .is_some_and(|value| value.trim_end_matches('%').parse().is_ok_and(|x: f64| x <= 0.0));
        Ok((!is_clear && !inner.matrix.is_singular()).then_some(inner))
    }

    fn children(&mut self, node: Node<'a, 'a>, inner: &Inherited) -> Result<(), Error> {
        node.children().filter(is_svg).try_for_each(|child| self.visit(child, inner, None))
    }

    /// What a `use` refers to. Only this document is ever looked at.
    fn referred(&mut self, node: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
        let link =
            node.attribute("href").or(node.attribute(("http://www.w3.org/1999/xlink", "href")));
        let found = link
            .and_then(|link| self.ids.get(link.trim().strip_prefix('#')?))
            .copied()
            .filter(is_svg);
        self.skipped.extend(found.is_none().then_some("links to other files or to nothing"));
        found
    }

    /// Draws an element. `given` is the size that the `use` of it sets.
    fn visit(
        &mut self,
        node: Node<'a, 'a>,
        outer: &Inherited,
        given: Option<Size>,
    ) -> Result<(), Error> {
        let name = node.tag_name().name();
        let is_drawn = [
            "svg",
            "g",
            "a",
            "switch",
            "use",
            "text",
            "flowRoot",
            "image",
            "foreignObject",
            "script",
        ]
        .contains(&name);
        if !(is_drawn || SHAPES.contains(&name) || (name == "symbol" && given.is_some())) {
            return Ok(());
        }
        let here = |error: Error| {
            error.within(format_args!(
                "line {}, {}",
                node.document().text_pos_at(node.range().start).row,
                quoted(name)
            ))
        };
        if self.open.contains(&node.id()) {
            return Err(here(Error::invalid("it is used within itself")));
        }
        self.open.push(node.id());
        self.parser.limits.check(
            Limit::Nesting,
            self.open.len(),
            "the depth of the SVG elements",
        )?;
        let element = Element { node, parser: self.parser, size: &outer.size };
        match (self.enter(node, outer).map_err(here)?, name) {
            (None, _) => {}
            (Some(mut inner), "svg" | "symbol") if self.open.len() > 1 => {
                let viewport = element.viewport(given.unwrap_or_default()).map_err(here)?;
                if let Some((matrix, size)) = viewport {
                    inner.size = size;
                    self.transform(&mut inner.matrix, &matrix)?;
                    stacker::maybe_grow(1 << 17, 1 << 21, || self.children(node, &inner))?;
                }
            }
            (Some(inner), "svg" | "g" | "a") => {
                stacker::maybe_grow(1 << 17, 1 << 21, || self.children(node, &inner))?
            }
            (Some(inner), "switch") => {
                let is_plain = |child: &Node<'_, '_>| {
                    !child.has_attribute("requiredExtensions")
                        && !child.has_attribute("systemLanguage")
                };
                let mut choices = node.children().filter(|child| {
                    is_svg(child)
                        && !["title", "desc", "metadata"].contains(&child.tag_name().name())
                });
                self.skipped.extend(
                    choices
                        .clone()
                        .any(|child| child.has_attribute("systemLanguage"))
                        .then_some("choices by language"),
                );
                choices.find(is_plain).map_or(Ok(()), |child| self.visit(child, &inner, None))?;
            }
            (Some(mut inner), "use") => {
                let size = [
                    element.length("width", 0).map_err(here)?,
                    element.length("height", 1).map_err(here)?,
                ];
                self.transform(
                    &mut inner.matrix,
                    &Matrix::moved(element.point(["x", "y"]).map_err(here)?),
                )?;
                let target = self.referred(node);
                stacker::maybe_grow(1 << 17, 1 << 21, || {
                    target.map_or(Ok(()), |target| self.visit(target, &inner, Some(size)))
                })?;
            }
            (Some(inner), _) if !SHAPES.contains(&name) || !inner.is_visible => {}
            (Some(inner), _) if inner.paints == [false; 2] && !self.takes_unpainted => {
                _ = self.skipped.insert("shapes with neither fill nor stroke")
            }
            (Some(inner), _) => {
                self.pen.matrix = inner.matrix;
                element.draw(&mut self.pen).map_err(here)?;
            }
        }
        self.open.pop();
        Ok(())
    }
}

impl Parser {
    /// The outlines of an SVG document, in its order. No other file or link is opened.
    pub(crate) fn svg_document(&self, text: &str) -> Result<Shape, Error> {
        check_markup(text, &self.limits)?;
        let nodes_limit =
            self.limits.get(Limit::InputBytes).div_ceil(3).try_into().unwrap_or(u32::MAX);
        let options = ParsingOptions { allow_dtd: true, nodes_limit, ..ParsingOptions::default() };
        let parsed =
            stacker::grow(1 << 26, || Document::parse_with_options(text.trim_start(), options));
        let document = parsed.map_err(|error| {
            Error::parse(format!("the SVG document cannot be read: {:.200}", error.to_string()))
        })?;
        let mut tops =
            document.descendants().filter(|node| is_svg(node) && node.tag_name().name() == "svg");
        let root = tops.next().filter(|root| *root == document.root_element());
        let root = root.ok_or_else(|| {
            Error::parse("this XML is no SVG document; its root must be an `svg` element")
        })?;

        let (sheets, others): (Vec<_>, Vec<_>) = root
            .descendants()
            .filter(|node| is_svg(node) && node.tag_name().name() == "style")
            .partition(|node| {
                node.attribute("media").is_none_or(|x| ["", "all", "screen"].contains(&x.trim()))
                    && node.attribute("type").is_none_or(|x| ["", "text/css"].contains(&x.trim()))
            });
        let css = sheets
            .iter()
            .map(|node| node.children().filter(Node::is_text).filter_map(|x| x.text()).join(""))
            .map(|text| without_comments(&text))
            .collect_vec();
        let sheet = Sheet::new(&css);
        let has_more_styles =
            sheet.is_partial || !others.is_empty() || text.contains("<?xml-stylesheet");
        let mut ids = HashMap::new();
        root.descendants()
            .for_each(|node| _ = node.attribute("id").map(|id| *ids.entry(id).or_insert(node)));
        let outside = Element { node: root, parser: self, size: &Size::default() };
        let size = match outside.view_box()? {
            Some([_, _, width, height]) => [Some(width), Some(height)],
            None => [outside.length("width", 0), outside.length("height", 1)]
                .map(|length| length.ok().flatten()),
        };
        let top =
            Inherited { matrix: Matrix::default(), size, is_visible: true, paints: [true, false] };
        let mut skipped = BTreeSet::new();
        // Shapes without paint count only in a document that has no others.
        for takes_unpainted in [false, true] {
            let (steps, pen) =
                (Cell::new(self.limits.get(Limit::Expansion) / 30), Pen::new(&self.limits));
            let mut walker = Walker {
                parser: self,
                sheet: &sheet,
                ids: &ids,
                pen,
                steps,
                open: Vec::new(),
                takes_unpainted,
                skipped: has_more_styles.then_some(STYLES).into_iter().collect(),
                is_rounded: false,
            };
            walker.visit(root, &top, None)?;
            skipped = walker.skipped;
            let Some(mut shape) = walker.pen.finish() else { continue };
            if walker.is_rounded {
                let text = "the sines and tangents of `rotate` and `skew` are rounded to 17 digits; the figures are proved for those";
                let arcs = shape.notes.pop().map(|note| format!("; {note}")).unwrap_or_default();
                shape.notes.push(Note::new(NoteKind::Rounded, format!("{text}{arcs}")));
            }
            let text = format!(
                "the curve leaves these parts of the SVG document out: {}",
                skipped.iter().format(", ")
            );
            shape.notes.extend((!skipped.is_empty()).then(|| Note::new(NoteKind::Skipped, text)));
            return Ok(shape);
        }
        let rest = skipped.iter().map(|part| format!("; {part} cannot be read")).join("");
        Err(Error::invalid(format!("the SVG document draws no outline{rest}")))
    }
}
