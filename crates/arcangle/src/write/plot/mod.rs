//! The paper's figure as SVG: equal steps before and after, and both speeds.
//!
//! [`trace`] evaluates the curve in balls, a [`Drawing`] holds what is left of that in the plane and
//! in `f64`, and this file lays it out in three subplots on a [`Canvas`].

mod axis;
mod canvas;
mod drawing;
mod projection;
mod trace;

use crate::algorithm::figures::Uniformity;
use crate::base::error::Error;
use crate::base::limits::Limit;
use crate::base::options::{Options, SpeedKind};
use crate::number::decimal::exact_text;
use crate::result::shape::ShapeReparameterization;
use crate::write::plot::axis::{Axis, Extent};
use crate::write::plot::canvas::{Canvas, LegendEntry, Subplot, Xy};
use crate::write::plot::drawing::Drawing;

/// Blue, from the palette of Okabe and Ito, whose colours the colour-blind can tell apart.
const BEFORE_COLOUR: &str = "#0072b2";

/// Vermilion, from that palette.
const AFTER_COLOUR: &str = "#d55e00";

/// The line of the curve itself.
const OUTLINE_STYLE: &str = r##"stroke="#444" stroke-width="1.2""##;

/// The level line at the mean speed.
const MEAN_STYLE: &str = r##"stroke="#000" stroke-width="1" stroke-dasharray="1.5 2.5""##;

/// The upright line at each knot.
const KNOT_STYLE: &str = r##"stroke="#bbb" stroke-width="1""##;

/// The side of a subplot. This and the other lengths of the layout are in pixels.
const SIDE: f64 = 270.0;

/// The space between two subplots.
const GAP: f64 = 70.0;

/// The space around the row of subplots.
const TOP_MARGIN: f64 = 66.0;
const BOTTOM_MARGIN: f64 = 50.0;
const LEFT_MARGIN: f64 = 62.0;
const RIGHT_MARGIN: f64 = 20.0;

/// The digits of a uniformity in a title.
const TITLE_DIGITS: u32 = 6;

/// The characters of the picture's title that fit its width.
const TITLE_CHARACTERS: usize = 110;

/// More than the bytes that one point adds to the picture, with its dots before and after.
const BYTES_PER_POINT: u64 = 200;

/// A curve's subplot reaches this share of the curve's size to each side of its middle.
const CURVE_REACH: f64 = 0.55;

/// A speed that peaks at more than this many times its mean gets a logarithmic axis. On a linear one,
/// a hairpin's peak would flatten everything else.
const SHARP_PEAK: f64 = 12.0;

/// A linear axis of speeds ends at this multiple of the peak, which leaves room for the legend.
const LINEAR_HEADROOM: f64 = 1.3;

/// A logarithmic axis ends at this multiple of the peak.
const LOGARITHMIC_HEADROOM: f64 = 3.0;

/// It starts at the least speed over this.
const LOGARITHMIC_FOOTROOM: f64 = 1.5;

/// It leaves out speeds that are more than this many times below the mean.
const LOGARITHMIC_DEPTH: f64 = 100.0;

/// The place of a subplot in the row.
#[derive(Clone, Copy)]
enum Position {
    Before,
    After,
    Speeds,
}

impl Position {
    /// The top left corner.
    fn corner(self) -> Xy {
        Xy { x: LEFT_MARGIN + f64::from(self as u8) * (SIDE + GAP), y: TOP_MARGIN }
    }
}

/// The formula or the number of segments, cut to the picture's width.
fn picture_title(result: &ShapeReparameterization) -> String {
    let segments = result.segments();
    let title = if result.shape.is_one_formula() {
        let (start, end) = result.shape.domain();
        format!("p = {} on [{start}, {end}]", segments[0].curve().formula)
    } else {
        format!("A curve of {} segments", segments.len())
    };
    match title.char_indices().nth(TITLE_CHARACTERS) {
        Some((cut, _)) => format!("{}…", &title[..cut]),
        None => title,
    }
}

fn uniformity_label(u: &Uniformity) -> String {
    format!("uniformity {}", u.abridged(TITLE_DIGITS))
}

/// The lines of the title over the curve as given.
fn before_title(result: &ShapeReparameterization) -> Vec<String> {
    let label = uniformity_label(&result.summary().u_original);
    let (start, end) = result.shape.domain();
    if start.infinity != 0 || end.infinity != 0 {
        vec!["Before, in the chart’s variable, not in t:".into(), label]
    } else {
        vec![format!("Before: {label}")]
    }
}

/// Draws the curve on equal scales, and returns the subplot for its dots.
fn draw_curve(
    canvas: &mut Canvas,
    drawing: &Drawing,
    position: Position,
    title: &[String],
) -> Subplot {
    let points = || drawing.outlines.iter().flatten();
    let horizontal = Extent::of(points().map(|point| point.x));
    let vertical = Extent::of(points().map(|point| point.y));
    let reach = CURVE_REACH * horizontal.length().max(vertical.length());
    // A curve may be a single point.
    let reach = if reach > 0.0 { reach } else { 1.0 };
    let upward_reach = if drawing.y_points_down { -reach } else { reach };

    let centred = |extent: Extent, reach: f64, origin: f64| {
        Axis::linear(extent.middle() - reach, extent.middle() + reach).with_origin(origin)
    };
    let subplot = Subplot {
        corner: position.corner(),
        side: SIDE,
        x: centred(horizontal, reach, drawing.origin.x),
        y: centred(vertical, upward_reach, drawing.origin.y),
    };
    if drawing.is_projected {
        canvas.frame(&subplot, title, "projected, first principal axis", "second principal axis");
    } else {
        canvas.frame(&subplot, title, "x", "y");
    }
    for outline in &drawing.outlines {
        canvas.line(&subplot, outline, OUTLINE_STYLE);
    }
    subplot
}

fn speed_axis(drawing: &Drawing) -> Axis {
    // A straight line's angular speed is zero throughout.
    let mean = if drawing.mean_speed > 0.0 { drawing.mean_speed } else { 1.0 };
    let graphs = drawing.before.speed.iter().chain(&drawing.after.speed);
    let Extent { low, high } = Extent::of(graphs.flatten().map(|point| point.y).chain([mean]));
    if high > SHARP_PEAK * mean {
        let low = low.max(mean / LOGARITHMIC_DEPTH);
        Axis::logarithmic(low / LOGARITHMIC_FOOTROOM, LOGARITHMIC_HEADROOM * high)
    } else {
        Axis::linear(0.0, LINEAR_HEADROOM * high)
    }
}

/// Draws the speed before and after, with its mean and the knots.
fn draw_speeds(canvas: &mut Canvas, drawing: &Drawing, options: &Options) {
    let subplot = Subplot {
        corner: Position::Speeds.corner(),
        side: SIDE,
        x: Axis::linear(0.0, 1.0),
        y: speed_axis(drawing),
    };
    let name = match options.speed {
        SpeedKind::Length => "Linear speed",
        SpeedKind::Angular => "Angular speed",
        SpeedKind::Blend => "Blended speed",
    };
    let mut titles = vec![format!("{name} before and after")];
    titles.extend(options.radius.as_ref().map(|radius| format!("radius {}", exact_text(radius))));
    canvas.frame(&subplot, &titles, "parameter, scaled to [0, 1]", &name.to_lowercase());

    let before_style =
        format!(r#"stroke="{BEFORE_COLOUR}" stroke-width="1.8" stroke-dasharray="6 3""#);
    let after_style = format!(r#"stroke="{AFTER_COLOUR}" stroke-width="2""#);
    for &x in &drawing.knots {
        let upright = [f64::NEG_INFINITY, f64::INFINITY].map(|y| Xy { x, y });
        canvas.line(&subplot, &upright, KNOT_STYLE);
    }
    for graph in &drawing.before.speed {
        canvas.line(&subplot, graph, &before_style);
    }
    for graph in &drawing.after.speed {
        canvas.line(&subplot, graph, &after_style);
    }
    let level = [0.0, 1.0].map(|x| Xy { x, y: drawing.mean_speed });
    canvas.line(&subplot, &level, MEAN_STYLE);

    let legend = [
        LegendEntry { name: "before", style: &before_style },
        LegendEntry { name: "after", style: &after_style },
        LegendEntry { name: "mean", style: MEAN_STYLE },
        LegendEntry { name: "knots", style: KNOT_STYLE },
    ];
    canvas.legend(&subplot, &legend);
}

impl ShapeReparameterization {
    /// An SVG picture with `count` points at equal steps before and after, and both speeds.
    ///
    /// A space curve is projected onto the plane in which it spreads most. On an infinite domain, the
    /// steps, the speed and the uniformity before are those of the charts' variable. The picture is
    /// drawn in `f64`; only the uniformities in its titles are certified.
    pub fn plot(&self, count: usize) -> Result<String, Error> {
        if count < 2 {
            return Err(Error::invalid("the count must be at least 2, for the two ends"));
        }
        let bytes = (count as u64).saturating_mul(BYTES_PER_POINT);
        let what = "the number of bytes in the picture";
        self.options().limits.check(Limit::ResultBytes, bytes, what)?;
        let drawing = Drawing::new(self, count)?;

        let width = Position::Speeds.corner().x + SIDE + RIGHT_MARGIN;
        let height = TOP_MARGIN + SIDE + BOTTOM_MARGIN;
        let mut canvas = Canvas::new(width, height, &picture_title(self));

        let before = draw_curve(&mut canvas, &drawing, Position::Before, &before_title(self));
        canvas.dots(&before, &drawing.before.dots, BEFORE_COLOUR);

        let after_title = format!("After: {}", uniformity_label(&self.summary().u_final));
        let after = draw_curve(&mut canvas, &drawing, Position::After, &[after_title]);
        canvas.dots(&after, &drawing.after.dots, AFTER_COLOUR);

        draw_speeds(&mut canvas, &drawing, self.options());
        Ok(canvas.finish())
    }
}

#[cfg(test)]
mod tests {
    use crate::base::options::Options;
    use crate::curve::shape::Shape;

    #[test]
    fn only_an_infinite_domain_is_said_to_be_in_the_charts_variable() {
        for (end, is_infinite) in [(1.0, false), (f64::INFINITY, true)] {
            let shape = "(1/(1 + t), 1/(1 + t^2))".parse::<Shape>().unwrap();
            let shape = shape.with_domain(0, end).unwrap();
            let picture = shape.reparameterize(&Options::new()).unwrap().plot(5).unwrap();
            assert_eq!(picture.contains("not in t"), is_infinite);
        }
    }
}
