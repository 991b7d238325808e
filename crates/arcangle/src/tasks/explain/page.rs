//! The text of an explanation: sentences and equations for a reader, or statements for a script.

use std::fmt::Display;

use itertools::Itertools;

use crate::tasks::explain::check::Forms;
use crate::tasks::explain::notation::{Notation, is_integer};
use crate::write::script::latex::breakable;

/// A decimal in TeX. A remark in brackets may follow it, as 1 − u follows a uniformity.
fn tex_decimal(text: &str) -> String {
    if let Some((value, remark)) = text.strip_suffix(')').and_then(|text| text.split_once(" (")) {
        return format!(r"{}\ ({})", tex_decimal(value), tex_decimal(remark));
    }
    match text.split_once('e') {
        Some((digits, exponent)) => format!(r"{digits} \cdot 10^{{{exponent}}}"),
        None => text.into(),
    }
}

/// The width of plain text.
const COLUMNS: usize = 80;

/// An integer of fewer digits than this needs no decimal beside it.
const SHORT_INTEGER: usize = 7;

/// What an equation starts with in plain text.
const INDENT: &str = "  ";

/// Lines of at most [`COLUMNS`], of which the later ones are indented three times as far as the first.
/// A number that is too long for a line goes on after a backslash.
fn wrapped(text: &str, indent: &str) -> String {
    let hanging = indent.repeat(3);
    let mut finished = String::new();
    let mut line = indent.to_owned();
    for (i, word) in text.split(' ').enumerate() {
        if i > 0 && line.chars().count() + 1 + word.chars().count() > COLUMNS {
            finished += &format!("{line}\n");
            line.clone_from(&hanging);
        } else if i > 0 {
            line.push(' ');
        }
        line += word;
        // This ends because each cut takes off far more than the indent puts back.
        while line.chars().nth(COLUMNS).is_some() {
            let cut = line.chars().take(COLUMNS - 1).map(char::len_utf8).sum();
            let (head, tail) = line.split_at(cut);
            finished += &format!("{head}\\\n");
            line = format!("{hanging}{tail}");
        }
    }
    finished + &line + "\n"
}

/// An explanation so far. Each method writes only what its notation has a use for: a script gets no
/// sentences, and a reader no statements.
///
/// In titles, sentences and remarks, plain formulas stand between dollars.
pub(super) struct Page {
    pub(super) notation: Notation,
    /// The values that follow the recipes of the figures now being written.
    pub(super) forms: Forms,
    text: String,
}

impl Page {
    pub(super) fn new(notation: Notation) -> Self {
        Self { notation, forms: Forms::default(), text: String::new() }
    }

    pub(super) fn bytes(&self) -> usize {
        self.text.len()
    }

    pub(super) fn finish(self) -> String {
        let text = self.text.trim();
        match self.notation {
            Notation::Latex => format!(
                "\\begin{{flushleft}}\n\\setlength{{\\parskip}}{{1ex}}\n{text}\n\\end{{flushleft}}\n"
            ),
            _ => format!("{text}\n"),
        }
    }

    /// Marks a formula, which is in this notation, as one within a line of words.
    fn inline(&self, math: &str) -> String {
        match self.notation {
            Notation::Latex => {
                let math = breakable(math)
                    .replace('/', r"/\allowbreak ")
                    .replace(r"\,", r"\,\allowbreak ");
                format!(r"\({math}\)")
            }
            Notation::Markdown => format!("${}$", math.trim()),
            Notation::Text | Notation::Sympy | Notation::Gp => math.into(),
        }
    }

    /// Words, with the formulas between their dollars in this notation.
    fn prose(&self, text: &str) -> String {
        let render = |(i, part): (usize, &str)| {
            let is_formula = i % 2 == 1;
            if is_formula { self.inline(&self.notation.math(part)) } else { part.into() }
        };
        text.split('$').enumerate().map(render).collect()
    }

    /// A title, which a script gets as a comment.
    pub(super) fn heading(&mut self, title: &str) {
        let title = self.prose(title);
        self.text += &match self.notation {
            Notation::Text | Notation::Markdown => format!("\n## {title}\n\n"),
            Notation::Latex => format!("\n\\subsubsection*{{{title}}}\n"),
            Notation::Sympy => format!("\n# {title}\n"),
            Notation::Gp => format!("\n\\\\ {title}\n"),
        };
    }

    fn paragraph(&mut self, text: &str, indent: &str) {
        match self.notation {
            Notation::Text => self.text += &wrapped(text, indent),
            Notation::Latex | Notation::Markdown => self.text += &format!("{text}\n\n"),
            Notation::Sympy | Notation::Gp => {}
        }
    }

    /// A line for a reader, as it is, set off as an equation is.
    pub(super) fn indented(&mut self, line: &str) {
        self.paragraph(line, INDENT);
    }

    /// A sentence for a reader.
    pub(super) fn say(&mut self, sentence: &str) {
        if !self.notation.is_script() {
            self.paragraph(&self.prose(sentence), "");
        }
    }

    /// A formula in this notation for a reader, on a line of its own and followed by a remark.
    fn display(&mut self, math: &str, remark: &str) {
        let style = if self.notation.is_tex() { r"\displaystyle " } else { "" };
        let line = self.inline(&format!("{style}{math}")) + &self.prose(remark);
        self.indented(&line);
    }

    /// An equation for a reader, with a plain left side and a right side in this notation.
    pub(super) fn show(&mut self, left: &str, right: &str, remark: &str) {
        self.display(&format!("{} = {right}", self.notation.math(left)), remark);
    }

    /// A number for a reader: its name, its value in this notation if that can be shown, and its
    /// decimal if that says something more.
    pub(super) fn show_number(
        &mut self,
        name: &str,
        value: Option<&str>,
        decimal: &dyn Display,
        remark: &str,
    ) {
        let mut math = self.notation.math(name);
        if let Some(value) = value {
            math += &format!(" = {value}");
        }
        self.display(&(math + &self.approximation(value, decimal)), remark);
    }

    /// The decimal that follows a value, if it says something more.
    fn approximation(&self, value: Option<&str>, decimal: &dyn Display) -> String {
        let decimal = decimal.to_string();
        let is_plain =
            |value: &str| value == decimal || is_integer(value) && value.len() < SHORT_INTEGER;
        if decimal.is_empty() || value.is_some_and(is_plain) || decimal.ends_with("inf") {
            String::new()
        } else if self.notation.is_tex() {
            format!(r" \doteq {}", tex_decimal(&decimal))
        } else {
            format!(" ≐ {decimal}")
        }
    }

    /// A statement that reads alike in both kinds of script.
    pub(super) fn run(&mut self, statement: &str) {
        match self.notation {
            Notation::Sympy => self.text += &format!("{statement}\n"),
            Notation::Gp => self.text += &format!("{statement};\n"),
            Notation::Text | Notation::Latex | Notation::Markdown => {}
        }
    }

    /// A statement for one kind of script.
    pub(super) fn run_in(&mut self, script: Notation, statement: &str) {
        if self.notation == script {
            self.run(statement);
        }
    }

    /// In a script, gives a name to a value that is in this notation.
    pub(super) fn set(&mut self, name: &str, value: &str) {
        let name = self.notation.math(name);
        if self.notation == Notation::Sympy && is_integer(value) {
            self.run(&format!("{name} = Integer({value})"));
        } else {
            self.run(&format!("{name} = {value}"));
        }
    }

    /// In a script, gives a name to the list of `{stem}0`, `{stem}1`, … of this length.
    pub(super) fn set_list(&mut self, name: &str, stem: &str, length: usize) {
        let items = (0..length).map(|i| format!("{stem}{i}"));
        self.run(&format!("{name} = [{}]", items.format(", ")));
    }

    /// Gives a name to a plain formula, for a reader and in a script.
    pub(super) fn define(&mut self, name: &str, formula: &str) {
        self.define_figure(name, formula, &"");
    }

    /// Gives a name to a plain formula, and shows a reader its certified decimal too.
    pub(super) fn define_figure(&mut self, name: &str, formula: &str, decimal: &dyn Display) {
        self.define_by_recipe(name, &self.notation.math(formula), decimal);
    }

    /// Gives a name to a recipe that is in this notation. If the figure's value is among the forms,
    /// a reader sees both, and a script gets the value.
    pub(super) fn define_by_recipe(&mut self, name: &str, recipe: &str, decimal: &dyn Display) {
        let value = self.forms.get(name).map(|form| self.notation.typeset(form));
        let Some(value) = value.filter(|value| value != recipe) else {
            self.set(name, recipe);
            return self.show_number(name, Some(recipe), decimal, "");
        };
        self.set(name, &value);
        let start = format!("{} = {recipe}", self.notation.math(name));
        let end = format!("= {value}{}", self.approximation(Some(&value), decimal));
        let line = format!("{start} {end}");
        if self.notation == Notation::Text && INDENT.len() + line.chars().count() > COLUMNS {
            // The value starts a line, so that it is broken only if it must be.
            self.indented(&start);
            self.indented(&format!("{INDENT}{INDENT}{end}"));
        } else {
            self.display(&line, "");
        }
    }

    /// Defines a function by a body that is in this notation, for a reader and in a script.
    pub(super) fn define_function(
        &mut self,
        name: &str,
        arguments: &[&str],
        body: &str,
        remark: &str,
    ) {
        let name = self.notation.math(name);
        let arguments = arguments.iter().map(|argument| self.notation.math(argument)).join(", ");
        let equation = format!("{name}({arguments}) = {body}");
        self.run_in(Notation::Sympy, &format!("{name} = Lambda(({arguments},), {body})"));
        self.run_in(Notation::Gp, &equation);
        self.display(&equation, remark);
    }
}
