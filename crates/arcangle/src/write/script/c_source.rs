//! What every C script shares: its names, its arrays and its templates.

use arcangle_algebra::FieldElement;
use itertools::Itertools;

use crate::base::error::{Error, quoted};
use crate::base::side::Side;
use crate::curve::chart::FloatChart;
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::result::composed::cells::Cell;

/// The longest prefix. With the rest of a name, it stays within the 63 characters that C tells apart.
const MOST_PREFIX_BYTES: usize = 48;

/// The numbers on one line of an array.
const PER_LINE: usize = 5;

/// The names in a C script, and how much it defines.
///
/// ```
/// use arcangle::{COptions, Options, Shape};
///
/// let result = "(t, t^3)".parse::<Shape>()?.reparameterize(&Options::new())?;
/// let source = result.c_script(&COptions::new().prefix("cam").map_only(true))?;
/// assert!(source.contains("double cam_r(double z)") && !source.contains("p_r"));
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct COptions {
    prefix: Option<String>,
    pub(crate) is_map_only: bool,
}

impl COptions {
    /// A script that defines `r` and `p_r`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts every name with this and an underscore, so that several scripts fit into one program.
    /// It must be a C identifier that starts with a letter. An underscore at its end is not doubled.
    pub fn prefix(self, prefix: impl Into<String>) -> Self {
        Self { prefix: Some(prefix.into()), ..self }
    }

    /// Defines only `r` of the whole curve, which takes far less room.
    pub fn map_only(self, is_map_only: bool) -> Self {
        Self { is_map_only, ..self }
    }

    /// Fails if the prefix is no C identifier.
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), Error> {
        let Some(prefix) = &self.prefix else { return Ok(()) };
        let is_name = prefix.starts_with(|c: char| c.is_ascii_alphabetic())
            && prefix.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if is_name && prefix.len() <= MOST_PREFIX_BYTES {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "the prefix {} is no C identifier; it takes a letter and then letters, digits and underscores, {MOST_PREFIX_BYTES} in all at most",
            quoted(prefix)
        )))
    }
}

/// A double with the digits that give it back.
fn literal(x: f64) -> String {
    format!("{x:?}").replace("inf", "INFINITY")
}

/// Refuses a number that has overflowed.
pub(crate) fn check_finite(values: impl IntoIterator<Item = f64>) -> Result<(), Error> {
    if values.into_iter().all(f64::is_finite) {
        return Ok(());
    }
    Err(Error::invalid("a number is too large for a C double; scale the curve down"))
}

/// Finite doubles, with commas between them.
fn doubles(values: &[f64]) -> Result<String, Error> {
    check_finite(values.iter().copied())?;
    Ok(values.iter().map(|&x| literal(x)).join(", "))
}

/// A number that an array can hold.
pub(crate) trait Entry: Copy + PartialEq {
    const TYPE: &str;

    fn text(self) -> String;
}

impl Entry for f64 {
    const TYPE: &str = "double";

    fn text(self) -> String {
        literal(self)
    }
}

impl Entry for usize {
    const TYPE: &str = "int";

    fn text(self) -> String {
        self.to_string()
    }
}

/// A C script as it is written. In what is added, `NAME_` starts a name that is private to the file,
/// and `@` one that is for the user.
pub(crate) struct Source {
    text: String,
    /// What replaces `@`.
    public: String,
    /// What replaces `NAME_`.
    private: String,
}

impl Source {
    pub(crate) fn new(options: &COptions) -> Result<Self, Error> {
        options.check()?;
        let prefix =
            options.prefix.as_ref().map(|x| format!("{}_", x.strip_suffix('_').unwrap_or(x)));
        Ok(Self {
            text: "#include <math.h>\n\n".into(),
            public: prefix.clone().unwrap_or_default(),
            private: prefix.unwrap_or_else(|| "arcangle_".into()),
        })
    }

    /// Adds a template, with each `$key` replaced by its value.
    pub(crate) fn add(&mut self, template: &str, values: &[(&str, &str)]) {
        let fill =
            |text: String, (key, value): &(&str, &str)| text.replace(&format!("${key}"), value);
        // The prefix may itself hold `NAME_`, so that is replaced first.
        let text = values.iter().fold(template.to_owned(), fill);
        self.text += &text.replace("NAME_", &self.private).replace('@', &self.public);
    }

    /// Adds the array `NAME_name`, under a comment.
    pub(crate) fn array<T: Entry>(&mut self, name: &str, comment: &str, values: &[T]) {
        let mut lines = values.chunks(PER_LINE).map(|line| line.iter().map(|x| x.text()).join(","));
        let head = format!("/* {comment} */\nstatic const {} NAME_{name}[] = {{\n", T::TYPE);
        self.add(&head, &[]);
        self.text.extend([&lines.join(",\n"), "};\n\n"]);
    }

    /// An expression for the value at `index`. It is an entry of a new array, unless all are equal.
    pub(crate) fn column<T: Entry>(
        &mut self,
        name: &str,
        comment: &str,
        values: &[T],
        index: &str,
    ) -> String {
        if values.iter().all_equal() {
            let text = values[0].text();
            return if text.starts_with('-') { format!("({text})") } else { text };
        }
        self.array(name, comment, values);
        format!("NAME_{name}[{index}]")
    }

    /// Adds `NAME_find`, the binary search.
    pub(crate) fn search(&mut self) {
        self.add(include_str!("find.c"), &[]);
    }

    /// An expression for t, given `x` on segment `s` at a `z` whose ends are those of its range.
    /// The segments of a curve are all on one kind of chart.
    pub(crate) fn parameter(&mut self, segments: &[&Segment]) -> Result<String, Error> {
        let charts = segments.iter().map(|segment| segment.chart.to_f64()).collect_vec();
        let formula = match charts[0] {
            FloatChart::Identity => return Ok("x".into()),
            FloatChart::HalfLine { .. } => "$origin + x / (1 - $scale * x)",
            FloatChart::HalfTurn { .. } => "$origin + $scale * atan(x)",
        };
        let constants = |chart: &FloatChart| match *chart {
            FloatChart::Identity => (0.0, 0.0),
            FloatChart::HalfLine { end, direction } => (end, direction),
            FloatChart::HalfTurn { middle, scale } => (middle, scale),
        };
        let (origins, scales): (Vec<_>, Vec<_>) = charts.iter().map(constants).unzip();
        check_finite(origins.iter().chain(&scales).copied())?;
        let origin = self.column("origin", "The t of x = 0 on each chart.", &origins, "s");
        let scale = self.column("scale", "The other constant of each chart.", &scales, "s");
        let t = formula.replace("$origin", &origin).replace("$scale", &scale);
        let [low, high] = Side::BOTH.map(|side| {
            let name = ["low", "high"][side];
            let ends = segments.iter().map(|segment| segment.range[side].to_f64()).collect_vec();
            self.column(name, &format!("The {name} end of each chart in t."), &ends, "s")
        });
        Ok(format!("z <= 0 ? {low} : z >= 1 ? {high} : fmax({low}, fmin({high}, {t}))"))
    }

    /// An expression to put after the t of segment `s`, for a path whose parameter runs on.
    pub(crate) fn offset(&mut self, offsets: &[FieldElement]) -> Result<String, Error> {
        if offsets.iter().all(FieldElement::is_zero) {
            return Ok(String::new());
        }
        let offsets = offsets.iter().map(FieldElement::to_f64).collect_vec();
        check_finite(offsets.iter().copied())?;
        let comment = "What each segment adds to its own parameter.";
        Ok(format!(" + {}", self.column("offset", comment, &offsets, "s")))
    }

    /// Adds the cells of each half of a piece, and `NAME_point`, which evaluates p on them.
    pub(crate) fn cells<'a, P: 'a>(
        &mut self,
        shape: &Shape,
        halves: impl Iterator<Item = &'a [Cell<P>]>,
        coefficients: impl Fn(&P) -> &[f64],
    ) -> Result<(), Error> {
        let mut coordinates = shape.segments.iter().flat_map(|segment| segment.coordinates.iter());
        // Numerators alone, or denominators too.
        let parts = if coordinates.all(|x| x.denominator().is_constant()) { 1 } else { 2 };
        let mut rows = Vec::new();
        let mut firsts = Vec::new();
        for cells in halves {
            firsts.push(rows.len());
            for (k, cell) in cells.iter().enumerate() {
                let polys = (0..parts).flat_map(|part| cell.polys[part..].iter().step_by(2));
                let polys: Vec<_> = polys.map(|p| doubles(coefficients(p))).try_collect()?;
                let top = if k + 1 < cells.len() { cell.top } else { 1.0 };
                let place = doubles(&[top, cell.center, cell.scale])?;
                rows.push(format!("{{{place}, {{{{{}}}}}}},\n", polys.join("}, {")));
            }
        }
        let comment = "The first cell from each piece's anchor, and from its other end.";
        self.array("halves", comment, &firsts);
        self.add(
            include_str!("cells.c"),
            &[
                ("rows", &(parts * shape.dimension()).to_string()),
                ("terms", &(shape.degree() + 1).to_string()),
                ("dimension", &shape.dimension().to_string()),
                ("cells", &rows.concat()),
            ],
        );
        Ok(())
    }

    pub(crate) fn finish(self) -> String {
        self.text
    }
}
