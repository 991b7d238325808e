//! The evaluator's tables as C, with its few steps in `evaluator.c` .

use itertools::{Itertools, chain};

use crate::base::error::Error;
use crate::base::side::Side;
use crate::curve::shape::Shape;
use crate::result::composed::floats::FloatCurve;
use crate::result::map::floats::FloatPiece;
use crate::result::shape::ShapeReparameterization;
use crate::write::script::c_source::{COptions, Source, check_finite};
use crate::write::script::layout::{sections, whole_heading};
use crate::write::syntax::Syntax;

const CURVE: &str = "\
/* p(r(z)) on segment s, at that segment's own z. */
static void NAME_curve(int s, double z, double *point) {
    int i, end;
    const double v = NAME_locate(s, z, &i, &end);
    NAME_point(2 * i + end, v, point);
}

";

/// The segment of a z of the whole, and its own z there.
const SEGMENT: &str = "\
/* Finds the segment of z, and turns z into that segment's own. */
static int NAME_segment(double *z) {
    const int s = NAME_find(NAME_starts, 0, $last, *z);
    if (*z > 0 && *z < 1) *z = (*z - NAME_starts[s]) / (NAME_starts[s + 1] - NAME_starts[s]);
    return s;
}

";

const WHOLE_MAP: &str = "\
double @r(double z) {
    const int s = NAME_segment(&z);
    return NAME_map(s, z)$offset;
}
";

const WHOLE_CURVE: &str = "\
void @p_r(double z, double point[$dimension]) {
    const int s = NAME_segment(&z);
    NAME_curve(s, z, point);
}
";

/// A value for each piece. The last of a segment is repeated, so that it has the index of its start.
fn of_pieces<T>(curve: &FloatCurve, value: impl Fn(&FloatPiece) -> T) -> Vec<T> {
    let pieces = curve.segments.iter().map(|segment| &segment.map.pieces);
    pieces.flat_map(|pieces| chain!(pieces, pieces.last())).map(value).collect()
}

/// Where each piece of a segment starts, and then where the last one ends, for all segments.
fn breakpoints(curve: &FloatCurve, ends: impl Fn(&FloatPiece) -> [f64; 2]) -> Vec<f64> {
    let end = |piece: &FloatPiece, side: Side| ends(piece)[usize::from(piece.side != side)];
    let mut points = Vec::new();
    for pieces in curve.segments.iter().map(|segment| &segment.map.pieces) {
        points.extend(pieces.iter().map(|piece| end(piece, Side::Left)));
        points.extend(pieces.last().map(|piece| end(piece, Side::Right)));
    }
    points
}

/// Adds the tables of r, and `NAME_map`.
fn add_map(source: &mut Source, shape: &Shape, curve: &FloatCurve) -> Result<(), Error> {
    let mut first = vec![0];
    for (i, segment) in curve.segments.iter().enumerate() {
        first.push(first[i] + segment.map.pieces.len() + 1);
    }
    let x = breakpoints(curve, |piece| piece.outputs);
    check_finite(of_pieces(curve, |piece| piece.outputs[1] - piece.outputs[0]))?;
    source.array("first", "The first knot of each segment, and then the number of knots.", &first);
    source.array(
        "z",
        "The knots in each segment's own z.",
        &breakpoints(curve, |piece| piece.inputs),
    );
    source.array("x", "The knots in the parameter, or in the chart's variable.", &x);

    let mut column = |name, comment, value: fn(&FloatPiece) -> f64| {
        source.column(name, comment, &of_pieces(curve, value), "i")
    };
    let odds = column("odds", "The shape of each piece's Moebius map.", |piece| piece.odds);
    let damping = column("damping", "The part of the odds beyond doubles.", |piece| piece.damping);
    let arc = column("arc", "The angle of each piece.", |piece| piece.arc);
    let sides = of_pieces(curve, |piece| piece.side.offset());
    let side = source.column("side", "1 where a piece is anchored at its right end.", &sides, "i");
    let powers = of_pieces(curve, |piece| piece.power as usize);
    let power = source.column("power", "The degree of each piece's radical.", &powers, "i");
    let parameter = source.parameter(&shape.segments.iter().collect_vec())?;
    source.search();
    source.add(
        include_str!("evaluator.c"),
        &[
            ("odds", &odds),
            ("damping", &damping),
            ("arc", &arc),
            ("side", &side),
            ("power", &power),
            ("parameter", &parameter),
        ],
    );
    Ok(())
}

/// Adds the tables of p, and `NAME_curve`.
fn add_curve(source: &mut Source, shape: &Shape, curve: &FloatCurve) -> Result<(), Error> {
    // A segment's last knot starts no piece.
    let halves = curve.segments.iter().flat_map(|segment| {
        chain!(segment.cells.0.iter().flatten().map(Vec::as_slice), [&[][..]; 2])
    });
    source.cells(shape, halves, |p| &p.coeffs)?;
    source.add(CURVE, &[]);
    Ok(())
}

/// Refuses a map whose doubles miss the target or leave the bounds. They cannot be given more digits.
fn check_promise(result: &ShapeReparameterization, curve: &FloatCurve) -> Result<(), Error> {
    let promise = result.promise();
    if promise.is_empty() || promise.is_kept_by(&curve.rounded_maps(&result.fits()))? {
        return Ok(());
    }
    Err(Error::invalid(
        "in C doubles this map would miss its target or leave its bounds; ask for less, or take a format with more digits, such as sympy",
    ))
}

impl ShapeReparameterization {
    /// The [script](Self::script) in C, with a prefix for its names or with r alone.
    ///
    /// With r alone, it defines the [`r`](Self::r) of the whole curve, also for a spline or a path.
    pub fn c_script(&self, options: &COptions) -> Result<String, Error> {
        let mut source = Source::new(options)?;
        let curve = self.composed()?.floats;
        check_promise(self, &curve)?;
        add_map(&mut source, &self.shape, &curve)?;
        let last = self.segments.len() - 1;
        let has_points = !options.is_map_only;
        let dimension = self.shape.dimension().to_string();
        if has_points {
            add_curve(&mut source, &self.shape, &curve)?;
        }
        if has_points || last == 0 {
            let define = |s: usize, tag: &str| {
                let map = format!("double @r{tag}(double z) {{ return NAME_map({s}, z); }}\n");
                let points = format!(
                    "void @p_r{tag}(double z, double point[{dimension}]) {{ NAME_curve({s}, z, point); }}\n"
                );
                Ok(if has_points { map + &points } else { map })
            };
            let starts = self.z().iter().map(ToString::to_string).collect_vec();
            source.add(&sections(self, &starts, Syntax::C, define)?, &[]);
        }
        if last == 0 {
            return Ok(source.finish());
        }
        source.add(&whole_heading(self, Syntax::C), &[]);
        source.array("starts", "Where each segment starts, and then 1.", &curve.starts.0);
        source.add(SEGMENT, &[("last", &last.to_string())]);
        if has_points {
            source.add(WHOLE_CURVE, &[("dimension", &dimension)]);
        }
        if !has_points || self.shape.is_one_formula() {
            let offset = source.offset(&Shape::offsets(&self.shape.segments))?;
            source.add(WHOLE_MAP, &[("offset", &offset)]);
        }
        Ok(source.finish())
    }
}
