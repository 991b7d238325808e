//! A uniform map as C, with its few steps in `evaluator.c`.
//!
//! P is stored as v + v·(1 − v)·Q(v). Then P(0) = 0 and P(1) = 1 however Q is rounded.

use std::sync::atomic::AtomicUsize;

use arcangle_integrate::{Ball, BallPoly};
use itertools::{Itertools, chain, izip};
use rug::Rational;

use crate::base::error::Error;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::curve::shape::Shape;
use crate::number::decimal::exact_text;
use crate::result::composed::cells::{Quantity, expand};
use crate::tasks::uniform::map::{PolynomialPiece, UniformMap};
use crate::tasks::uniform::rounded::{RoundedPiece, exact, nearest};
use crate::write::script::c_source::{COptions, Entry, Source, check_finite};

/// The guide cuts [0, 1] into at least this many equal parts for each piece.
const PARTS_PER_PIECE: usize = 2;

/// The digits that the expansions of p are rounded from.
const DIGITS: u32 = 17;

const CURVE: &str = "\
void @p_r(double z, double point[$dimension]) {
    const double within = z > 0 ? (z < 1 ? z : 1) : 0;
    const int i = NAME_piece(within);
    const double v = z <= 0 || z > 0 ? NAME_v(i, within) : z, bend = NAME_bend(i, v);
    const double near = v + v * (1 - v) * bend;
    if (near <= 0.5) NAME_point(2 * i, near, point);
    else NAME_point(2 * i + 1, (1 - v) * (1 - v * bend), point);
}
";

/// One piece in doubles.
struct FloatPiece {
    z: [f64; 2],
    x: [f64; 2],
    /// The coefficients of Q, in rising order.
    bend: Vec<f64>,
}

impl FloatPiece {
    /// P/v − 1 = (1 − v)·Q, so the coefficients of Q are the partial sums of those of P/v − 1.
    fn new(piece: &PolynomialPiece, terms: usize) -> Self {
        let sums = piece.coefficients.iter().scan(Rational::from(-1), |sum, c| {
            *sum += c;
            Some(nearest(sum))
        });
        Self {
            z: piece.z.each_ref().map(nearest),
            x: piece.x.each_ref().map(nearest),
            bend: sums.pad_using(terms, |_| 0.0).take(terms).collect(),
        }
    }

    /// The piece that these doubles define.
    fn rounded(&self) -> Result<RoundedPiece, Error> {
        check_finite([self.x[1] - self.x[0]])?;
        let sums = chain!([-1.0], self.bend.iter().copied(), [0.0]).map(exact);
        let sums: Vec<_> = sums.try_collect()?;
        Ok(RoundedPiece {
            length: exact(self.z[1])? - exact(self.z[0])?,
            x: Some([exact(self.x[0])?, exact(self.x[1])?]),
            coefficients: sums
                .iter()
                .tuple_windows()
                .map(|(sum, next)| (next - sum).into())
                .collect(),
        })
    }
}

/// For each multiple of 1/`parts` up to 1, the piece that reaches it. The last is there twice.
fn guide(z: &[f64], parts: usize) -> Vec<usize> {
    let inner = &z[1..z.len() - 1];
    let piece = |k: usize| inner.partition_point(|&end| end < k as f64 / parts as f64);
    (0..parts).map(piece).chain([inner.len(); 2]).collect()
}

/// Horner's rule in v² on pairs of the terms `q`, which halves the chain of operations that wait
/// for each other. There are two terms or more.
fn horner(terms: usize) -> String {
    let pair = |k: usize| {
        if k + 1 < terms { format!("q[{k}] + v * q[{}]", k + 1) } else { format!("q[{k}]") }
    };
    let pairs = (0..terms).step_by(2).rev().map(pair);
    pairs.reduce(|sum, pair| format!("{pair} + v * v * ({sum})")).unwrap_or_default()
}

impl UniformMap {
    /// Adds the tables of r, and r itself.
    fn add_map(&self, source: &mut Source, pieces: &[FloatPiece]) -> Result<(), Error> {
        let segments = &self.shape.segments;
        let offsets = Shape::offsets(segments);
        // In a run of pieces, each starts at the x at which the last one ends, on the same chart.
        let mut runs: Vec<usize> = Vec::new();
        let mut run_of = Vec::new();
        let mut x = Vec::new();
        for (piece, float) in izip!(&*self.pieces, pieces) {
            let goes_on = |&first: &usize| {
                let is_alike =
                    segments[first].is_plain() && offsets[first] == offsets[piece.segment];
                (first == piece.segment || is_alike) && x.last() == Some(&float.x[0])
            };
            if !runs.last().is_some_and(goes_on) {
                runs.push(piece.segment);
                x.push(float.x[0]);
            }
            x.push(float.x[1]);
            run_of.push(runs.len() - 1);
        }
        let z = pieces.iter().map(|piece| piece.z[0]).chain([1.0]).collect_vec();
        let parts = (PARTS_PER_PIECE * pieces.len()).next_power_of_two();
        let terms = pieces[0].bend.len();
        source.array("z", "The knots in z.", &z);
        source.array("guide", "The piece at each of some equal steps of z.", &guide(&z, parts));
        source.array("x", "The knots in the parameter or in the chart's variable, run by run.", &x);
        let bends = pieces.iter().flat_map(|piece| piece.bend.clone()).collect_vec();
        source.array("q", "The coefficients of each piece's Q.", &bends);

        let each =
            |value: &dyn Fn(&PolynomialPiece) -> usize| self.pieces.iter().map(value).collect_vec();
        let sides = each(&|piece| self.anchor(piece).offset());
        let side =
            source.column("side", "1 where a piece is anchored at its right end.", &sides, "i");
        let powers = each(&|piece| self.root(piece) as usize);
        let power = source.column("power", "The degree of each piece's radical.", &powers, "i");
        let run = source.column("run", "The run of knots that each piece lies in.", &run_of, "i");
        let parameter = source.parameter(&runs.iter().map(|&i| &segments[i]).collect_vec())?;
        let offset = source.offset(&runs.iter().map(|&i| offsets[i].clone()).collect_vec())?;
        let [start, end] = Side::BOTH.map(|side| {
            let own = side.of(segments).range[side].clone();
            Parameter { algebraic: &own.algebraic + side.of(&offsets), ..own }.to_f64().text()
        });
        let error = exact_text(&self.error);
        let heading = format!(
            "For z in [0, 1]. The speed is within {error} of its mean {}, relatively.",
            self.mu
        );
        source.search();
        source.add(
            include_str!("evaluator.c"),
            &[
                ("parts", &parts.to_string()),
                ("side", &side),
                ("power", &power),
                ("terms", &terms.to_string()),
                ("horner", &horner(terms)),
                ("run", &run),
                ("parameter", &parameter),
                ("offset", &offset),
                ("heading", &heading),
                ("start", &start),
                ("end", &end),
            ],
        );
        Ok(())
    }

    /// Adds the tables of p, and p∘r.
    fn add_curve(&self, source: &mut Source) -> Result<(), Error> {
        let bytes = AtomicUsize::new(0);
        let doubles =
            |p: &BallPoly| p.coeffs().iter().map(Ball::to_f64).pad_using(1, |_| 0.0).collect_vec();
        let mut cells = Vec::new();
        for segment in self.pieces.iter().map(|piece| piece.segment).dedup() {
            cells.extend(expand(&self.plans[segment], Quantity::Point, DIGITS, &bytes, doubles)?);
        }
        source.add("\n", &[]);
        source.cells(&self.shape, cells.iter().flatten().map(Vec::as_slice), Vec::as_slice)?;
        source.add(CURVE, &[("dimension", &self.shape.dimension().to_string())]);
        Ok(())
    }

    /// C that defines `r` and `p_r` for z in [0, 1], or `r` alone.
    ///
    /// The error is proved again for the map that its doubles define. Fails where they are too coarse.
    pub fn c_script(&self, options: &COptions) -> Result<String, Error> {
        let mut source = Source::new(options)?;
        let degree = self.pieces.iter().map(|piece| piece.coefficients.len()).fold(3, usize::max);
        let pieces =
            self.pieces.iter().map(|piece| FloatPiece::new(piece, degree - 1)).collect_vec();
        let rounded: Vec<_> = pieces.iter().map(FloatPiece::rounded).try_collect()?;
        self.check_doubles(&rounded)?;
        self.add_map(&mut source, &pieces)?;
        if !options.is_map_only {
            self.add_curve(&mut source)?;
        }
        Ok(source.finish())
    }
}
