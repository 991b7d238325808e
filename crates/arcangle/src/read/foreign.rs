//! Splines as other tools hold them: geomdl's export, SciPy's forms, and periodic ones.

use arcangle_algebra::{FieldElement, FieldPoly};
use itertools::Itertools;
use rug::{Integer, Rational};

use crate::base::error::{Error, quoted};
use crate::base::limits::Limit;
use crate::base::note::{Note, NoteKind};
use crate::curve::control_points::ControlPoints;
use crate::curve::expander::Expander;
use crate::curve::formula::{Formula, check_dimension};
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::read::json::{Json, Object};
use crate::read::keys::{SOURCE_KEYS, only_keys};
use crate::read::parser::Parser;

/// The keys of each foreign form. They count only in an object that has none of our own.
const FORMS: [&[&str]; 5] =
    [&["shape"], &["tck"], &["t", "c", "k"], &["breaks", "coefficients"], &["csv"]];

/// The keys of an object that describe its curve, beyond the usual ones.
pub(crate) fn further_keys(object: &Object<'_>) -> &'static [&'static str] {
    let has = |key: &&str| object.get(key).is_some();
    match SOURCE_KEYS.into_iter().find(has) {
        Some("points" | "control_points") if has(&"degree") => &["periodic", "multiplicities"],
        Some(_) => &[],
        None => FORMS
            .into_iter()
            .find(|keys| {
                keys.iter().all(has)
                    && (*keys != ["shape"] || object.get("shape").is_some_and(Json::is_object))
            })
            .unwrap_or_default(),
    }
}

/// Whether a text is SciPy's `[t, c, k]`.
pub(super) fn is_triple(text: &str) -> bool {
    let items =
        text.starts_with('[').then(|| Json::parse(text).and_then(Json::list).ok()).flatten();
    matches!(items.as_deref(), Some([t, c, k]) if t.is_list() && c.is_list() && !k.is_list())
}

fn noted(mut shape: Shape, note: Option<(NoteKind, &str)>) -> Shape {
    shape.notes.extend(note.map(|(kind, text)| Note::new(kind, text)));
    shape
}

const GRAPH: (NoteKind, &str) =
    (NoteKind::Input, "the spline has one value at each t, so the curve is its graph");

/// The knot vector of a closed spline, from the knots of one period with both its ends.
fn unrolled(period: &[FieldElement], count: usize, degree: usize) -> Option<Vec<FieldElement>> {
    let (first, last) = (period.first()?, period.last()?);
    let repeats = [first, last].map(|end| period.iter().filter(|knot| *knot == end).count());
    if period.len() != count + repeats[1]
        || (repeats[1] != 1 && repeats[1] != repeats[0])
        || repeats[0] > degree
    {
        return None;
    }
    let knot = |i: usize| {
        let place = (i + repeats[0]) as i64 - degree as i64 - 1;
        &period[place.rem_euclid(count as i64) as usize]
            + &(&(last - first) * &place.div_euclid(count as i64).into())
    };
    Some((0..=count + 2 * degree).map(knot).collect())
}

impl Parser {
    /// The knots of a spline's object, each as often as its multiplicity says.
    pub(super) fn json_knots(
        &self,
        object: &Object<'_>,
    ) -> Result<Option<Vec<FieldElement>>, Error> {
        let knots = object.read("knots", |json| self.json_elements(json))?;
        let Some(counts) = object.read("multiplicities", |json| self.json_elements(json))? else {
            return Ok(knots);
        };
        let knots = knots.filter(|knots| knots.len() == counts.len());
        let knots = knots.ok_or_else(|| {
            Error::invalid("`multiplicities` needs `knots`, with one knot for each")
        })?;
        let whole = |count: &FieldElement| {
            count
                .as_rational()
                .filter(|x| x.is_integer() && x.is_positive())
                .map(|x| x.numer().to_u32().unwrap_or(u32::MAX))
        };
        let counts: Option<Vec<u32>> = counts.iter().map(whole).collect();
        let counts =
            counts.ok_or_else(|| Error::invalid("a multiplicity is a whole number, 1 or more"))?;
        let spare = self.limits.get(Limit::Degree).saturating_add(1).saturating_mul(2);
        self.limits.check(
            Limit::Segments,
            counts.iter().map(|&count| u64::from(count)).sum::<u64>().saturating_sub(spare),
            "the number of spans",
        )?;
        Ok(Some(
            knots
                .into_iter()
                .zip(counts)
                .flat_map(|(knot, count)| std::iter::repeat_n(knot, count as usize))
                .collect(),
        ))
    }

    /// A closed B-spline. Its first `degree` points are used again, unless its data closes it already.
    pub(super) fn periodic(
        &self,
        points: &ControlPoints,
        degree: usize,
        knots: Option<Vec<FieldElement>>,
    ) -> Result<Shape, Error> {
        self.limits.check(Limit::Degree, degree, "the degree")?;
        let (count, is_closed) = (points.len(), |shape: &Shape| {
            shape.segments[shape.segments.len() - 1].meets(&shape.segments[0]) == Ok(true)
        });
        let knots = knots.or_else(|| {
            let uniform = |k| Rational::from((k as i64 - degree as i64, count - degree)).into();
            (degree > 0 && points.repeats(degree))
                .then(|| (0..=count + degree).map(uniform).collect())
        });
        if let Some(shape) =
            knots.as_ref().and_then(|knots| points.b_spline_shape(degree, knots.clone()).ok())
            && is_closed(&shape)
            && (knots.as_ref().is_some_and(|knots| knots.len() > count + degree)
                || points.repeats(degree))
        {
            return Ok(shape);
        }
        let period = knots.unwrap_or_else(|| {
            (0..=count).map(|k| Rational::from((k, count.max(1))).into()).collect()
        });
        let is_whole = period.len() == count + 2 * degree + 1;
        let knots = (count > 1 && degree > 0)
            .then(|| unrolled(&period, count, degree).or(is_whole.then_some(period)))
            .flatten();
        let shape = knots
            .map(|knots| points.wrapped(degree).b_spline_shape(degree, knots))
            .transpose()?
            .filter(is_closed);
        let shape = shape.ok_or_else(|| {
            Error::invalid(format!("a `periodic` spline of {count} points takes the {} knots of one period with both its ends, whose multiplicities keep it closed, or data that closes it already", count + 1))
        })?;
        let text = "the last control point repeats the first, and both count, since a periodic spline goes round by itself";
        Ok(noted(shape, points.repeats(1).then_some((NoteKind::Input, text))))
    }

    /// Rows of numbers, or one row, and whether they were nested.
    fn coefficient_rows(&self, json: Json<'_>) -> Result<(Vec<Vec<FieldElement>>, bool), Error> {
        let items = json.list()?;
        if !items.first().is_some_and(|item| item.is_list()) {
            return Ok((vec![self.json_elements(json)?], false));
        }
        Ok((self.json_points(json)?.points, true))
    }

    pub(super) fn tck(&self, json: Json<'_>) -> Result<Shape, Error> {
        let items =
            json.list()?.try_into().map_err(|_| Error::parse("expected the list [t, c, k]"))?;
        self.scipy(items)
    }

    /// SciPy ignores the coefficients past the count that the knots give. `splprep` lists them by axis,
    /// and `BSpline` by point.
    fn scipy(&self, [t, c, k]: [Json<'_>; 3]) -> Result<Shape, Error> {
        let (knots, degree, (rows, is_nested)) =
            (self.json_elements(t)?, self.json_count(k, usize::MAX)?, self.coefficient_rows(c)?);
        self.limits.check(Limit::Degree, degree, "the degree")?;
        let count = knots.len().saturating_sub(degree + 1);
        let (fits, width) =
            (|length: usize| length == count || length == knots.len(), rows[0].len());
        if degree == 0 || count <= degree || rows.iter().any(|row| row.len() != width) {
            return Err(Error::invalid(
                "`t`, `c` and `k` need a degree of 1 or more, at least 2k + 2 knots, and rows of one length",
            ));
        }
        let by_axis = || {
            (0..count).map(|i| rows.iter().map(|row| row[i].clone()).collect_vec()).collect_vec()
        };
        let mut points = match (
            fits(width) || (!is_nested && width >= count),
            is_nested && fits(rows.len()),
        ) {
            (true, true) if by_axis() != rows => {
                return Err(Error::invalid(
                    "`c` may list points or axes here; give `points`, `degree` and `knots` instead",
                ));
            }
            (true, _) => by_axis(),
            (_, true) => rows[..count].to_vec(),
            _ => {
                return Err(Error::invalid(format!(
                    "{} knots of degree {degree} need {count} coefficients for each axis",
                    knots.len()
                )));
            }
        };
        let is_graph = points[0].len() == 1;
        for (point, inner) in points.iter_mut().zip(knots[1..].windows(degree)).filter(|_| is_graph)
        {
            // With the means of the knots as coefficients, a spline is t itself.
            point.insert(
                0,
                &inner.iter().fold(FieldElement::default(), |sum, knot| &sum + knot)
                    * &Rational::from((1, degree)).into(),
            );
        }
        Ok(noted(
            ControlPoints::algebraic(points)
                .limits(self.limits.clone())
                .b_spline_shape(degree, knots)?,
            is_graph.then_some(GRAPH),
        ))
    }

    /// A `PPoly`: for each piece, the points that multiply the falling powers of the way from its start.
    fn pieces(&self, breaks: Json<'_>, coefficients: Json<'_>) -> Result<Shape, Error> {
        let (breaks, pieces) = (self.json_elements(breaks)?, coefficients.list()?);
        self.limits.check(Limit::Segments, pieces.len(), "the number of segments")?;
        if breaks.len() != pieces.len() + 1 || !breaks.is_sorted() {
            return Err(Error::invalid(
                "`breaks` must rise, and have one item more than `coefficients`",
            ));
        }
        let mut spans: Vec<([&FieldElement; 2], Vec<FieldPoly>)> = Vec::new();
        let mut expander = Expander::new(&self.limits);
        for ((a, b), piece) in
            breaks.iter().tuple_windows().zip(pieces).filter(|((a, b), _)| a != b)
        {
            let rows = self.json_points(piece)?.points;
            let width =
                rows.iter().map(Vec::len).all_equal_value().map_err(|_| {
                    Error::invalid("the rows of `coefficients` must have one length")
                })?;
            self.limits.check(Limit::Dimension, width, "the dimension")?;
            if [a, b].into_iter().chain(rows.iter().flatten()).any(|x| x.as_rational().is_none()) {
                return Err(Error::invalid("`breaks` and `coefficients` must be rational"));
            }
            self.limits.check_size(
                rows.len() as u64 - 1,
                rows.len() as u64 * u64::from(a.bits().max(b.bits())),
            )?;
            let way = FieldPoly::new([-a.clone(), 1.into()]);
            let axis = |i: usize| {
                let p = FieldPoly::new(rows.iter().rev().map(|row| row[i].clone())).compose(&way);
                expander.hold(&p).map(|()| p)
            };
            spans.push(([a, b], (0..width).map(axis).try_collect()?));
        }
        let size = |x: FieldElement| x.as_rational().cloned().unwrap_or_default().abs();
        let width = spans.iter().map(|span| span.1.len()).all_equal_value().map_err(|_| {
            Error::invalid("`coefficients` needs a piece, and all of one dimension")
        })?;
        let along = |k: usize| {
            spans.iter().flat_map(move |(ends, polys)| ends.map(|end| size(polys[k].eval(end))))
        };
        let largest = (0..width).map(|k| along(k).max().unwrap_or_default()).collect_vec();
        let (mut segments, mut is_mended, is_graph) = (Vec::new(), false, width == 1);
        for (i, ([a, b], polys)) in spans.iter().enumerate() {
            let mut polys = polys.clone();
            // Doubles leave each piece a rounding away from the next, which is no gap of the curve.
            let later = spans.get(i + 1).into_iter().flat_map(|next| &next.1);
            for (p, next, largest) in itertools::izip!(&mut polys, later, &largest) {
                let miss = &next.eval(b) - &p.eval(b);
                if !miss.is_zero() && size(miss.clone()) * Integer::from(1u64 << 40) < *largest {
                    *p = &*p
                        + &FieldPoly::new([-(*a).clone(), 1.into()])
                            .scaled(&(&miss * &(*b - *a).recip()?));
                    is_mended = true;
                }
            }
            let coordinates = is_graph
                .then(FieldPoly::variable)
                .into_iter()
                .chain(polys)
                .map(Into::into)
                .collect_vec();
            check_dimension(coordinates.len())?;
            segments.push(Segment::plain(
                &Formula::new(coordinates).into(),
                [(*a).clone().into(), (*b).clone().into()],
            ));
        }
        let shape = Shape {
            rounded: (0..segments.len()).collect(),
            has_knots: true,
            limits: self.limits.clone(),
            ..Shape::joined(segments)?
        };
        let text = "pieces that missed the next one by less than 1e-12 of that coordinate's largest value were tilted to meet it; the figures are proved for those";
        Ok(noted(
            noted(shape, is_graph.then_some(GRAPH)),
            is_mended.then_some((NoteKind::Rounded, text)),
        ))
    }

    /// One curve of geomdl's export. Its points are unweighted, as ours are.
    fn geomdl(&self, json: Json<'_>) -> Result<Shape, Error> {
        let curve = json.object()?;
        only_keys(
            &curve,
            &[
                "type",
                "rational",
                "dimension",
                "degree",
                "knotvector",
                "control_points",
                "delta",
                "reversed",
            ],
        )?;
        let control = curve.require("control_points", Json::object)?;
        only_keys(&control, &["points", "weights"])?;
        let mut points = control.require("points", |json| self.json_points(json))?;
        points.weights = control.read("weights", |json| self.json_elements(json))?;
        if curve.get("reversed").is_some_and(|json| !["0", "false"].contains(&json.raw())) {
            return Err(Error::invalid(
                "a curve that is marked `reversed` is not read; reverse its points and knots",
            ));
        }
        let is_rational = curve.read("rational", Json::flag)? == Some(true);
        let dimension = curve.read("dimension", |json| self.json_count(json, usize::MAX))?;
        if is_rational && points.weights.is_none() {
            return Err(Error::invalid("a curve that is marked `rational` needs its `weights`"));
        } else if dimension.is_some_and(|n| points.points.iter().any(|point| point.len() != n)) {
            return Err(Error::invalid("`dimension` is not that of the points"));
        }
        let degree = curve.require("degree", |json| self.json_count(json, usize::MAX))?;
        points.b_spline_shape(degree, curve.require("knotvector", |json| self.json_elements(json))?)
    }

    fn geomdl_export(&self, json: Json<'_>) -> Result<Shape, Error> {
        let export = json.object()?;
        only_keys(&export, &["type", "count", "data"])?;
        if let Some(kind) = export.read("type", Json::text)?.filter(|kind| kind != "curve") {
            return Err(Error::invalid(format!(
                "its `type` is {}, and only `curve` is read",
                quoted(&kind)
            )));
        }
        let (mut segments, mut notes) = (Vec::new(), Vec::new());
        let curves = export.require("data", Json::list)?;
        let count = export.read("count", |json| self.json_count(json, usize::MAX))?;
        if count.is_some_and(|count| count != curves.len()) {
            return Err(Error::invalid("`count` is not the number of curves in `data`"));
        }
        let mut expander = Expander::new(&self.limits);
        for curve in curves {
            let shape = self.geomdl(curve)?;
            for x in shape.segments.iter().flat_map(|segment| segment.coordinates.iter()) {
                expander.hold(x.numerator()).and(expander.hold(x.denominator()))?;
            }
            if shape.segments.iter().any(|x| {
                x.range.iter().any(|end| end.as_rational().is_none())
                    || x.coordinates.iter().any(|x| x.field_degree() > 1)
            }) {
                return Err(Error::invalid("the numbers of an export must be rational"));
            }
            segments.extend(shape.segments);
            notes.extend(shape.notes);
            self.limits.check(Limit::Segments, segments.len(), "the number of segments")?;
        }
        Ok(Shape {
            notes,
            has_knots: true,
            limits: self.limits.clone(),
            ..Shape::joined(segments)?
        })
    }

    /// The curve of an object in a foreign form, if it has one.
    pub(super) fn foreign(&self, object: &Object<'_>) -> Result<Option<Shape>, Error> {
        let keys = further_keys(object);
        let values = keys.iter().filter_map(|key| object.get(key)).collect_vec();
        if !FORMS.contains(&keys) {
            return Ok(None);
        } else if let Some(key) =
            ["weights", "degree"].into_iter().find(|key| object.get(key).is_some())
        {
            return Err(Error::invalid(format!("the key `{key}` does not go with `{}`", keys[0])));
        }
        match (keys[0], &values[..]) {
            (_, &[t, c, k]) => self.scipy([t, c, k]).map(Some),
            (_, &[breaks, coefficients]) => self.pieces(breaks, coefficients).map(Some),
            ("shape", _) => object.read("shape", |json| self.geomdl_export(json)),
            ("tck", _) => object.read("tck", |json| self.tck(json)),
            _ => object.read("csv", |json| self.point_table(&json.text()?)?.bezier_shape()),
        }
    }
}
