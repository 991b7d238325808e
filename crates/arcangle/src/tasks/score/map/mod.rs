//! The uniformity of a map that is given by its formula.
//!
//! Each piece is a rational function of a root v, its [`branch`]. It is cut where it turns, into
//! [`stretch`]es, whose ends show each [`flaw`]. Those are cut where they cross a mark of the curve's
//! [`course`], into [`cell`]s. There the new speed is analytic, and is enclosed on each [`panel`].
//! [`laid`] does that for a whole map.

mod anchor;
mod branch;
mod cell;
mod chebyshev;
mod course;
pub(crate) mod flaw;
pub(crate) mod laid;
mod panel;
mod point;
mod stretch;
mod view;

use itertools::Itertools;

use crate::algorithm::figures::Uniformity;
use crate::base::error::Error;
use crate::base::note::{Note, NoteKind};
use crate::base::options::{Integrator, Options};
use crate::curve::segment::Segment;
use crate::curve::shape::Shape;
use crate::number::extended::Extended;
use crate::number::real::Real;
use crate::result::bounds::{SpeedBounds, TOLERANCE_BITS};
use crate::tasks::score::map::flaw::{Flaw, FlawKind};
use crate::tasks::score::map::laid::{LaidMap, SpeedRange};
use crate::write::record::{Record, echo, json_form, notes, texts};

/// Two exact decimals between which the new speed stays. The upper one may be infinite.
#[derive(Clone, Debug)]
pub(crate) struct MapBounds {
    pub(crate) lower: Real,
    pub(crate) upper: Extended,
}

impl From<&SpeedRange> for MapBounds {
    fn from(range: &SpeedRange) -> Self {
        let SpeedBounds { lower, upper } = SpeedBounds::from(&range.squares);
        Self {
            lower,
            upper: if range.is_unbounded { Extended::Infinity } else { Extended::Finite(upper) },
        }
    }
}

/// What [`Shape::score_map`] proves about a map that is given by its formula.
#[derive(Clone, Debug)]
pub struct MapScore {
    shape: Shape,
    text: String,
    options: Options,
    u_final: Uniformity,
    bounds: Option<MapBounds>,
    flaws: Vec<Flaw>,
    notes: Vec<Note>,
}

impl MapScore {
    /// The uniformity (∫W)²/∫W² of the new speed W = ω(r)·|r′|.
    pub fn u_final(&self) -> &Real {
        self.u_final.value()
    }

    /// That uniformity, with 1 − u where it is rounded to 1.
    pub fn uniformity_final(&self) -> &Uniformity {
        &self.u_final
    }

    /// A lower and an upper bound of the new speed, if the options [ask for them](Options::bounds).
    pub fn speed_bounds(&self) -> Option<(&Real, &Extended)> {
        self.bounds.as_ref().map(|bounds| (&bounds.lower, &bounds.upper))
    }

    /// Each jump, fall, pause and missed end, in the order of z. A reparameterization has none.
    pub fn flaws(&self) -> &[Flaw] {
        &self.flaws
    }

    /// The [radius](Options::radius) of a blended speed, as it was given or chosen.
    pub fn radius(&self) -> Option<&rug::Rational> {
        self.options.radius.as_ref()
    }

    /// Which rounded anchors were taken for zeros, and where the new speed is unbounded.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}

/// The options that apply to a map's formula.
pub(crate) fn map_options(shape: &Shape, options: &Options) -> Result<Options, Error> {
    if options.integrator == Integrator::Series {
        return Err(Error::invalid(
            "a map's formula is integrated by quadrature, and not by series",
        ));
    }
    options.check_digits()?;
    Ok(options.settled_for(shape)?.with_default_map().bounds(options.bounds))
}

/// The note that a map has flaws.
fn on_flaws(flaws: &[Flaw]) -> Option<Note> {
    let counted = |&kind: &FlawKind| {
        let count = flaws.iter().filter(|flaw| flaw.kind() == kind).count();
        let plural = if count == 1 { "" } else { "s" };
        (count > 0).then(|| format!("{count} {}{plural}", kind.name().replace('-', " ")))
    };
    let list = FlawKind::ALL.iter().filter_map(counted).join(", ");
    let text = format!(
        "the map is not a rising bijection onto the domain ({list}); u counts what it covers, as often as it does"
    );
    (!flaws.is_empty()).then(|| Note::new(NoteKind::Flaw, text))
}

impl Shape {
    /// Certifies the uniformity of the map t = r(z), for z in [0, 1], and finds its flaws.
    ///
    /// The map is a formula, or has pieces as a paper, [`Map::formula`](crate::Map::formula), SymPy,
    /// Maple or Mathematica prints them. Each piece is a rational function of z, or of one root of a
    /// Möbius function of z. Where such a root starts at a decimal that a zero of the speed rounds to,
    /// it is taken to start at that zero, and a note says so. The options' digits,
    /// speed, radius, bounds, isolation and limits apply.
    ///
    /// Fails for a map of any other kind, for one with a pole, and if the pieces do not cover [0, 1].
    ///
    /// ```
    /// use arcangle::{Options, Shape};
    ///
    /// let curve: Shape = "(t, t^3)".parse()?;
    /// let options = Options::new().digits(6);
    /// assert_eq!(curve.score_map("sqrt(z)", &options)?.u_final().to_string(), "0.671431");
    ///
    /// let score = curve.score_map("sqrt(z)/2 for z <= 1/4; (1 + 2z)/3 otherwise", &options)?;
    /// assert_eq!(score.flaws()[0].kind().name(), "jump");
    /// assert_eq!(score.flaws()[0].size().to_string(), "0.25");
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn score_map(&self, map: &str, options: &Options) -> Result<MapScore, Error> {
        let options = map_options(self, options)?;
        let laid = LaidMap::new(self, map, &options)?;
        let u_final = laid.certify(|u, attempt| Uniformity::round(u, false, attempt))?;
        let range = options.bounds.then(|| laid.speed_range(TOLERANCE_BITS)).transpose()?;
        let flaws = laid.flaws(options.digits)?;
        let notes = self.notes.iter().cloned().chain(laid.notes).chain(on_flaws(&flaws)).collect();
        let bounds = range.as_ref().map(MapBounds::from);
        Ok(MapScore {
            shape: self.clone(),
            text: map.into(),
            options,
            u_final,
            bounds,
            flaws,
            notes,
        })
    }
}

fn flaw_record(flaw: &Flaw) -> Record<'_> {
    Record::Map(vec![
        ("kind", Record::Name(flaw.kind().name())),
        ("z_from", Record::Real(flaw.z_from())),
        ("z_to", Record::Real(flaw.z_to())),
        ("t_from", Record::Extended(flaw.t_from())),
        ("t_to", Record::Extended(flaw.t_to())),
        ("size", Record::Extended(flaw.size())),
    ])
}

fn segment_record(segment: &Segment) -> Record<'_> {
    Record::Map(vec![
        ("curve", Record::Text(segment.formula.to_string())),
        ("domain", texts(&segment.range)),
    ])
}

fn map_score_record(score: &MapScore) -> Record<'_> {
    let MapScore { shape, u_final, .. } = score;
    let mut entries = echo(&shape.segments[0], shape.domain().into(), &score.options);
    if !shape.is_one_formula() {
        entries.retain(|(key, _)| !["curve", "domain"].contains(key));
        entries
            .push(("segments", Record::List(shape.segments.iter().map(segment_record).collect())));
    }
    entries.push(("map", Record::Name(&score.text)));
    entries.push(("u_final", Record::Real(u_final.value())));
    entries.extend(u_final.shortfall().map(|x| ("shortfall_final", Record::Real(x))));
    if let Some(MapBounds { lower, upper }) = &score.bounds {
        let bounds = vec![("lower", Record::Real(lower)), ("upper", Record::Extended(upper))];
        entries.push(("speed_bounds", Record::Map(bounds)));
    }
    entries.push(("flaws", Record::List(score.flaws.iter().map(flaw_record).collect())));
    entries.extend(notes(&score.notes));
    Record::Map(entries)
}

json_form! {
    /// The score as one line of JSON. It carries the curve and the map, so it can be verified.
    MapScore: score => map_score_record(score);
}
