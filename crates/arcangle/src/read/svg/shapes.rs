//! SVG's basic shapes, and the viewports of nested documents.

use roxmltree::Node;
use rug::Rational;

use crate::base::error::Error;
use crate::read::parser::Parser;
use crate::read::svg::arc::Point;
use crate::read::svg::attributes::Matrix;
use crate::read::svg::pen::Pen;

/// The width and the height that percentages are of, where they are known.
pub(super) type Size = [Option<Rational>; 2];

/// An element, with what its lengths need.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    pub(super) node: Node<'a, 'a>,
    pub(super) parser: &'a Parser,
    pub(super) size: &'a Size,
}

/// A quarter of an ellipse, round a corner. These weights make it exact.
fn quarter(pen: &mut Pen<'_>, corner: Point, to: Point) -> Result<(), Error> {
    pen.draw(&[corner, to], Some([1, 1, 2].map(Into::into)))
}

impl Element<'_> {
    /// A length along an axis, unless it is left out.
    pub(super) fn length(self, name: &str, axis: usize) -> Result<Option<Rational>, Error> {
        // A circle's percentage is of the root mean square of both sides.
        let whole =
            self.size[axis].as_ref().filter(|_| name != "r" || self.size[0] == self.size[1]);
        let text = self.node.attribute(name).filter(|text| !["", "auto"].contains(&text.trim()));
        text.map(|text| self.parser.svg_length(text, whole).map_err(|error| error.within(name)))
            .transpose()
    }

    pub(super) fn point(self, [x, y]: [&str; 2]) -> Result<Point, Error> {
        Ok([self.length(x, 0)?.unwrap_or_default(), self.length(y, 1)?.unwrap_or_default()])
    }

    fn extent(self, [first, second]: [&str; 2]) -> Result<Point, Error> {
        let [a, b] = [self.length(first, 0)?, self.length(second, 1)?];
        // One radius stands in for the other.
        let lengths = if first == "width" { [a, b] } else { [a.clone().or(b.clone()), b.or(a)] }
            .map(Option::unwrap_or_default);
        if lengths.iter().any(Rational::is_negative) {
            return Err(Error::invalid("a size must not be negative"));
        }
        Ok(lengths)
    }

    fn rectangle(self, pen: &mut Pen<'_>) -> Result<(), Error> {
        let ([x, y], size, radii) = (
            self.point(["x", "y"])?,
            self.extent(["width", "height"])?,
            self.extent(["rx", "ry"])?,
        );
        if size.contains(&0.into()) {
            return Ok(());
        }
        let is_sharp = radii.contains(&0.into());
        let [rx, ry] = [0, 1].map(|i| {
            if is_sharp { 0.into() } else { radii[i].clone().min(size[i].clone() / 2u32) }
        });
        let corners: [Point; 4] = [[1, 0], [1, 1], [0, 1], [0, 0]]
            .map(|[i, j]| [size[0].clone() * i + &x, size[1].clone() * j + &y]);
        let steps: [Point; 4] =
            [[1, 0], [0, 1], [-1, 0], [0, -1]].map(|[i, j]| [rx.clone() * i, ry.clone() * j]);
        pen.move_to([x + &rx, y])?;
        for (k, corner) in corners.into_iter().enumerate() {
            let before = [0, 1].map(|i| corner[i].clone() - &steps[k][i]);
            let after = [0, 1].map(|i| corner[i].clone() + &steps[(k + 1) % 4][i]);
            if before != pen.at {
                pen.draw(&[before], None)?;
            }
            if !is_sharp {
                quarter(pen, corner, after)?;
            }
        }
        pen.close()
    }

    fn ellipse(self, radii: [&str; 2], pen: &mut Pen<'_>) -> Result<(), Error> {
        let (center, radii) = (self.point(["cx", "cy"])?, self.extent(radii)?);
        if radii.contains(&0.into()) {
            return Ok(());
        }
        let at = |place: [i32; 2]| [0, 1].map(|i| radii[i].clone() * place[i] + &center[i]);
        pen.move_to(at([1, 0]))?;
        for [i, j] in [[0, 1], [-1, 0], [0, -1], [1, 0]] {
            quarter(pen, at([i + j, j - i]), at([i, j]))?;
        }
        pen.close()
    }

    /// Draws a path or a basic shape, in the direction that SVG gives it.
    pub(super) fn draw(self, pen: &mut Pen<'_>) -> Result<(), Error> {
        let text = |name| {
            self.node.attribute(name).filter(|text| text.trim() != "none").unwrap_or_default()
        };
        match self.node.tag_name().name() {
            "path" => self.parser.trace(text("d"), pen),
            "rect" => self.rectangle(pen),
            "circle" => self.ellipse(["r", "r"], pen),
            "ellipse" => self.ellipse(["rx", "ry"], pen),
            "line" => pen
                .move_to(self.point(["x1", "y1"])?)
                .and(pen.draw(&[self.point(["x2", "y2"])?], None)),
            name => {
                let numbers = self.parser.svg_numbers(text("points"))?;
                let (points, []) = numbers.as_chunks::<2>() else {
                    return Err(Error::parse("`points` has an odd number of coordinates"));
                };
                let Some((first, rest)) = points.split_first() else { return Ok(()) };
                pen.move_to(first.clone())?;
                rest.chunks(1).try_for_each(|point| pen.draw(point, None))?;
                if name == "polygon" { pen.close() } else { Ok(()) }
            }
        }
    }

    pub(super) fn view_box(self) -> Result<Option<[Rational; 4]>, Error> {
        let read = |text| {
            self.parser
                .svg_numbers(text)?
                .try_into()
                .map_err(|_| Error::parse("a `viewBox` has four numbers"))
        };
        self.node.attribute("viewBox").map(read).transpose()
    }

    /// The matrix into a nested `svg` or a `symbol`, and the size inside, unless it has no area.
    /// `given` is the size that a `use` sets.
    pub(super) fn viewport(self, given: Size) -> Result<Option<(Matrix, Size)>, Error> {
        if self.node.has_attribute("refX") || self.node.has_attribute("refY") {
            return Err(Error::invalid("`refX` and `refY` are not read; move its `use` instead"));
        }
        let (corner, [width, height]) = (self.point(["x", "y"])?, given);
        let port = [
            width.or(self.length("width", 0)?).or(self.size[0].clone()),
            height.or(self.length("height", 1)?).or(self.size[1].clone()),
        ];
        if port.iter().flatten().any(Rational::is_zero) {
            return Ok(None);
        }
        let Some([x, y, width, height]) = self.view_box()? else {
            return Ok(Some((Matrix::moved(corner), port)));
        };
        let [Some(across), Some(down)] = port else {
            return Err(Error::invalid(
                "its size depends on the window; give it a `width` and a `height`",
            ));
        };
        if !width.is_positive() || !height.is_positive() {
            return Ok(None);
        }
        let (port, origin, inner) = ([across, down], [x, y], [width, height]);
        let (fit, mut scale) = (
            self.node.attribute("preserveAspectRatio").unwrap_or_default(),
            [0, 1].map(|i| port[i].clone() / &inner[i]),
        );
        if !fit.contains("none") {
            scale.sort();
            scale = [0, 1].map(|_| scale[usize::from(fit.contains("slice"))].clone());
        }
        let shift = [0, 1].map(|i| {
            let halves = 1 + i32::from(fit.contains(["xMax", "YMax"][i]))
                - i32::from(fit.contains(["xMin", "YMin"][i]));
            (port[i].clone() - inner[i].clone() * &scale[i]) * halves / 2u32 + &corner[i]
                - origin[i].clone() * &scale[i]
        });
        Ok(Some((Matrix::placed(scale, shift), inner.map(Some))))
    }
}
