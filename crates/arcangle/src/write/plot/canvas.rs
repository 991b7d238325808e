//! Square panels with axes, written as SVG.

use itertools::Itertools;

use crate::write::plot::data::Xy;

/// Makes text safe inside an XML element or attribute.
pub(super) fn escape(text: &str) -> String {
    let safe = |c: char| {
        if matches!(c, '<' | '>' | '&' | '"' | '\'') {
            format!("&#{};", u32::from(c))
        } else {
            c.into()
        }
    };
    text.chars().filter(|c| !c.is_control()).map(safe).collect()
}

/// An axis, from the value at its left or bottom to that at its other end.
pub(super) struct Scale {
    ends: [f64; 2],
    /// What a tick's label adds to its value.
    offset: f64,
    is_logarithmic: bool,
}

/// A tick's value with the digits that its step calls for.
fn label(value: f64, step: f64) -> String {
    let place = step.log10().floor() as i32;
    match value.abs() {
        size if size < step / 2.0 => "0".into(),
        size if (1e-4..1e6).contains(&size) && place > -8 => {
            format!("{value:.*}", (-place).max(0) as usize)
        }
        size => format!("{value:.*e}", (size.log10().floor() as i32 - place).clamp(0, 6) as usize),
    }
}

impl Scale {
    pub(super) fn linear(ends: [f64; 2], offset: f64) -> Self {
        Self { ends, offset, is_logarithmic: false }
    }

    pub(super) fn logarithmic(ends: [f64; 2]) -> Self {
        Self { ends: ends.map(f64::log10), offset: 0.0, is_logarithmic: true }
    }

    /// How far along the axis a value is. One outside goes to the edge.
    fn share(&self, value: f64) -> f64 {
        let value = if self.is_logarithmic { value.max(0.0).log10() } else { value };
        let share = (value - self.ends[0]) / (self.ends[1] - self.ends[0]);
        if share > 0.0 { share.min(1.0) } else { 0.0 }
    }

    /// A few round values, each with its label.
    fn ticks(&self) -> Vec<(f64, String)> {
        let (low, high) = (self.ends[0].min(self.ends[1]), self.ends[0].max(self.ends[1]));
        let decade = 10f64.powf(((high - low) / 6.0).log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|m| m * decade)
            .into_iter()
            .find(|step| (high - low) / step <= 6.0)
            .unwrap_or(10.0 * decade);
        let step = if self.is_logarithmic { step.max(1.0) } else { step };
        let first = ((low + self.offset) / step - 1e-9).ceil();
        let values = (0..8)
            .map(|k| (first + f64::from(k)) * step)
            .filter(|value| value - self.offset <= high + 1e-9 * step)
            .dedup();
        let tick = |value: f64| match self.is_logarithmic {
            true => (10f64.powf(value), label(10f64.powf(value), 1.001 * 10f64.powf(value))),
            false => (value - self.offset, label(value, 1.001 * step)),
        };
        values.map(tick).collect()
    }
}

pub(super) struct Panel {
    corner: Xy,
    side: f64,
    scales: [Scale; 2],
}

impl Panel {
    pub(super) fn new(corner: Xy, side: f64, scales: [Scale; 2]) -> Self {
        Self { corner, side, scales }
    }

    fn place(&self, [x, y]: Xy) -> Xy {
        [
            self.corner[0] + self.side * self.scales[0].share(x),
            self.corner[1] + self.side * (1.0 - self.scales[1].share(y)),
        ]
    }
}

pub(super) struct Canvas(Vec<String>);

impl Canvas {
    /// The title must be escaped.
    pub(super) fn new([width, height]: Xy, title: &str) -> Self {
        let mut canvas = Self(vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">"#
            ),
            format!("<title>{title}</title>"),
            format!(r##"<rect width="{width}" height="{height}" fill="#fff"/>"##),
        ]);
        canvas.text([width / 2.0, 24.0], r#"text-anchor="middle" font-size="15""#, title);
        canvas
    }

    fn text(&mut self, [x, y]: Xy, style: &str, text: &str) {
        self.0.push(format!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{text}</text>"#));
    }

    fn polyline(&mut self, points: impl Iterator<Item = Xy>, style: &str) {
        let points = points.map(|[x, y]| format!("{x:.1},{y:.1}")).dedup().join(" ");
        self.0.push(format!(
            r#"<polyline points="{points}" fill="none" stroke-linejoin="round" {style}/>"#
        ));
    }

    pub(super) fn frame(&mut self, panel: &Panel, title: &str, [x_label, y_label]: [&str; 2]) {
        const INK: &str = r##"stroke="#666""##;
        const CENTERED: &str = r#"text-anchor="middle""#;
        let ([left, top], side) = (panel.corner, panel.side);
        self.0.push(format!(
            r#"<rect x="{left}" y="{top}" width="{side}" height="{side}" fill="none" {INK}/>"#
        ));
        self.text(
            [left + side / 2.0, top - 10.0],
            r#"text-anchor="middle" font-size="13" font-weight="bold""#,
            title,
        );
        for (value, label) in panel.scales[0].ticks() {
            let x = panel.place([value, 0.0])[0];
            self.polyline([[x, top + side], [x, top + side + 4.0]].into_iter(), INK);
            self.text([x, top + side + 17.0], CENTERED, &label);
        }
        for (value, label) in panel.scales[1].ticks() {
            let y = panel.place([0.0, value])[1];
            self.polyline([[left - 4.0, y], [left, y]].into_iter(), INK);
            self.text([left - 7.0, y + 4.0], r#"text-anchor="end""#, &label);
        }
        self.text([left + side / 2.0, top + side + 36.0], CENTERED, x_label);
        self.text(
            [-(top + side / 2.0), left - 44.0],
            r#"text-anchor="middle" transform="rotate(-90)""#,
            y_label,
        );
    }

    pub(super) fn line(&mut self, panel: &Panel, points: &[Xy], style: &str) {
        self.polyline(points.iter().map(|&point| panel.place(point)), style);
    }

    pub(super) fn dots(&mut self, panel: &Panel, points: &[Xy], colour: &str) {
        let circles = points
            .iter()
            .map(|&point| panel.place(point))
            .map(|[x, y]| format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3"/>"#));
        self.0.push(format!(r#"<g fill="{colour}">{}</g>"#, circles.format("")));
    }

    /// One row of line styles along the panel's top.
    pub(super) fn legend(&mut self, panel: &Panel, entries: &[(&str, String)]) {
        let ([left, top], width) = (panel.corner, (panel.side - 4.0) / entries.len() as f64);
        self.0.push(format!(
            r##"<rect x="{}" y="{}" width="{}" height="22" fill="#fff"/>"##,
            left + 1.0,
            top + 1.0,
            panel.side - 2.0
        ));
        for (k, (name, style)) in entries.iter().enumerate() {
            let x = left + 6.0 + k as f64 * width;
            self.polyline([[x, top + 12.0], [x + 16.0, top + 12.0]].into_iter(), style);
            self.text([x + 20.0, top + 16.0], r#"font-size="11""#, name);
        }
    }

    pub(super) fn finish(self) -> String {
        self.0.join("\n") + "\n</svg>\n"
    }
}

#[test]
fn markup_in_text_is_escaped() {
    assert_eq!(escape("<a b='c'>&\"\u{1b}τ"), "&#60;a b=&#39;c&#39;&#62;&#38;&#34;τ");
}
