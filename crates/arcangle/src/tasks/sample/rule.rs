//! What a user asks of a sampling: where its points go, and what each comes with.
//!
//! Nothing here knows the curve. The [stream](super::stream) applies a rule to one.

use arcangle_algebra::FieldElement;
use rug::Rational;

use crate::base::error::Error;
use crate::base::exact::{Exact, read, read_all};
use crate::base::limits::Limit;
use crate::base::named::named_enum;
use crate::base::options::Options;
use crate::base::parameter::Parameter;
use crate::curve::shape::Shape;

named_enum! {
    /// A further figure of each point.
    Column {
        /// The unit tangent. Where p′ vanishes it is the limit from before, or at a segment's start from after.
        Tangent = "tangent",
        /// The curvature, which is never negative, and may be infinite at a cusp.
        Curvature = "curvature",
        /// The number of gaps so far. Every point has it.
        Subpath = "subpath",
        /// The turning so far in radians, or the length for that speed.
        Amount = "amount",
        /// The curvature of a plane curve, positive where it turns from the x axis towards the y axis.
        /// At a cusp it is the limit from the same side as the tangent.
        SignedCurvature = "signed-curvature",
        /// p′, in the user's parameter.
        D1 = "d1",
        /// p″, in the user's parameter.
        D2 = "d2",
    }
}

/// Where [`Shape::sample`](crate::Shape::sample) puts its points.
///
/// ```
/// use arcangle::{Column, Options, Sampling, Shape, SpeedKind};
///
/// let (line, options) = ("(3t, 4t)".parse::<Shape>()?, Options::new().digits(3).speed(SpeedKind::Length));
/// let mark = line.sample(&Sampling::at([2]).with(Column::Tangent), &options)?.next().unwrap()?;
/// assert_eq!((mark.point()[0].to_string(), mark.tangent().unwrap()[1].to_string()), ("1.20".into(), "0.800".into()));
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sampling {
    pub(super) rule: Rule,
    pub(super) columns: Vec<Column>,
    /// Why an argument could not be read. A constructor cannot fail, so the sampling reports it.
    fault: Option<Error>,
}

/// Where the points of a [`Sampling`] go.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    /// This many points at equal steps of the map's z.
    EqualZ(u64),
    /// Points at these values of the map's z.
    AtZ(Vec<Rational>),
    /// This many points at equal steps of the amount.
    EqualAmounts(u64),
    /// The start, and a point at each multiple of this amount.
    EveryAmount(Parameter),
    /// Points at these amounts.
    AtAmounts(Vec<Parameter>),
    /// Points at these values of the curve's own parameter.
    AtParameters(Vec<Parameter>),
    /// The ends, inflections, cusps and extremes of curvature.
    Landmarks,
    /// Few points whose chords keep to some bounds.
    Polyline(Bounds),
}

/// What each chord of a polyline keeps to. At least one is given.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Bounds {
    /// The most that the curve may turn along it, in radians.
    pub(super) angle: Option<Parameter>,
    /// The most that its arc may be long.
    pub(super) length: Option<Parameter>,
    /// The most that it may be from its arc.
    pub(super) tolerance: Option<FieldElement>,
}

fn is_positive(x: &Parameter) -> bool {
    *x > Parameter::default() && x.infinity == 0
}

impl Bounds {
    fn objection(&self, options: &Options) -> Result<Option<&'static str>, Error> {
        self.length.iter().try_for_each(|length| options.limits.check_parameter(length))?;
        self.tolerance.iter().try_for_each(|tolerance| options.limits.check_element(tolerance))?;
        Ok(if !self.angle.iter().all(is_positive) {
            Some("the bound on the angle must be positive")
        } else if !self.length.iter().all(is_positive) {
            Some("the bound on the length must be positive and finite")
        } else if self.tolerance.iter().any(|tolerance| tolerance.sign().is_le()) {
            Some("the tolerance must be positive")
        } else {
            None
        })
    }
}

impl Rule {
    /// A polyline that is bounded only in its angles.
    pub(super) fn max_angle(angle: Parameter) -> Self {
        Self::Polyline(Bounds { angle: Some(angle), ..Bounds::default() })
    }

    /// Whether the points depend on a map r, and not only on the curve.
    pub(super) fn uses_map(&self) -> bool {
        matches!(self, Self::EqualZ(_) | Self::AtZ(_))
    }

    /// What no curve could follow in this rule, if anything. Fails if it passes a limit.
    fn objection(&self, options: &Options) -> Result<Option<&'static str>, Error> {
        Ok(match self {
            Self::EqualZ(count) | Self::EqualAmounts(count) => {
                options.limits.check(Limit::Samples, *count, "the number of points")?;
                (*count < 2).then_some("the count must be at least 2, for the two ends")
            }
            Self::AtZ(z) => z.iter().any(|z| *z < 0 || *z > 1).then_some("z must be from 0 to 1"),
            Self::Polyline(bounds) => bounds.objection(options)?,
            Self::AtParameters(list) => list.is_empty().then_some("give at least one parameter"),
            Self::EveryAmount(step) if !is_positive(step) => Some("the step must be positive"),
            _ => None,
        })
    }
}

impl From<Rule> for Sampling {
    fn from(rule: Rule) -> Self {
        Self { rule, columns: Vec::new(), fault: None }
    }
}

impl Sampling {
    /// This many points at equal steps of z under the map r, both ends included.
    pub fn count(count: u64) -> Self {
        Rule::EqualZ(count).into()
    }

    /// The points p(r(z)) at these z, each from 0 to 1.
    pub fn at_z<K>(z: impl IntoIterator<Item = impl Exact<Rational, K>>) -> Self {
        Self::of(read_all(z).map(Rule::AtZ))
    }

    /// This many points with exactly equal turning between them, or equal length for that speed.
    pub fn exact(count: u64) -> Self {
        Rule::EqualAmounts(count).into()
    }

    /// A short polyline in which each step is proved to turn by at most this many degrees.
    ///
    /// Cusps and the ends of segments are kept. Between them, the steps turn equally.
    pub fn max_degrees<K>(degrees: impl Exact<Rational, K>) -> Self {
        let angle = read(degrees).map(|degrees| Parameter::pi_times(degrees / 180u32));
        Self::of(angle.map(Rule::max_angle))
    }

    /// A short polyline in which each step is proved to turn by at most this many radians.
    ///
    /// Cusps and the ends of segments are kept. Between them, the steps turn equally.
    pub fn max_radians<K>(radians: impl Exact<Rational, K>) -> Self {
        Self::of(read(radians).map(|radians| Rule::max_angle(radians.into())))
    }

    /// A polyline of few chords, each proved within this distance of its arc, and its arc of it.
    ///
    /// Corners and gaps are kept. That holds for the printed points too, which get more digits if it needs them.
    pub fn tolerance<K>(distance: impl Exact<FieldElement, K>) -> Self {
        let rule =
            |distance| Rule::Polyline(Bounds { tolerance: Some(distance), ..Bounds::default() });
        Self::of(read(distance).map(rule))
    }

    /// A short polyline in which the arc of each step is proved to be at most this long.
    ///
    /// Cusps and the ends of segments are kept. Between them, the steps have equal lengths.
    pub fn max_length<K>(length: impl Exact<Parameter, K>) -> Self {
        let rule = |length| Rule::Polyline(Bounds { length: Some(length), ..Bounds::default() });
        Self::of(read(length).map(rule))
    }

    /// The bounds of a polyline. `refusal` is the message for any other sampling.
    fn bounds(&self, refusal: &str) -> Result<Bounds, Error> {
        match &self.rule {
            Rule::Polyline(bounds) => Ok(bounds.clone()),
            _ => Err(self.fault.clone().unwrap_or_else(|| Error::invalid(refusal))),
        }
    }

    /// Adds a [tolerance](Self::tolerance) to a bound on the angle or the length. Fails for any other sampling.
    pub fn within<K>(self, distance: impl Exact<FieldElement, K>) -> Result<Self, Error> {
        let bounds =
            self.bounds("a tolerance goes only with a bound on the angle or the length")?;
        Ok(Self {
            rule: Rule::Polyline(Bounds { tolerance: Some(read(distance)?), ..bounds }),
            ..self
        })
    }

    /// Adds a [bound on the length](Self::max_length) to one on the angle or to a tolerance. Fails for
    /// any other sampling.
    pub fn no_longer_than<K>(self, length: impl Exact<Parameter, K>) -> Result<Self, Error> {
        let bounds =
            self.bounds("a bound on the length goes only with one on the angle or a tolerance")?;
        Ok(Self { rule: Rule::Polyline(Bounds { length: Some(read(length)?), ..bounds }), ..self })
    }

    /// The points at these values of the curve's own parameter, in this order. Where two segments
    /// meet, the earlier one gives the point.
    pub fn at_parameters<K>(
        parameters: impl IntoIterator<Item = impl Exact<Parameter, K>>,
    ) -> Self {
        Self::of(read_all(parameters).map(Rule::AtParameters))
    }

    /// The ends, inflections, cusps, corners and extremes of curvature, in order. They are found
    /// exactly, and each point has its [kind](crate::Landmark).
    pub fn landmarks() -> Self {
        Rule::Landmarks.into()
    }

    /// The start, and a point after every so many radians of turning, or so much length for that speed.
    pub fn step<K>(amount: impl Exact<Parameter, K>) -> Self {
        Self::of(read(amount).map(Rule::EveryAmount))
    }

    /// Only the points at these [amounts](Self::step) from the start, in this order.
    ///
    /// An amount that passes the total only by being its rounding means the end, and a note says so.
    /// It must have six digits, or as many as the options ask for.
    pub fn at<K>(amounts: impl IntoIterator<Item = impl Exact<Parameter, K>>) -> Self {
        Self::of(read_all(amounts).map(Rule::AtAmounts))
    }

    /// The sampling with a rule, or one that will report why the rule's numbers could not be read.
    fn of(rule: Result<Rule, Error>) -> Self {
        match rule {
            Ok(rule) => rule.into(),
            Err(error) => Self { fault: Some(error), ..Self::count(2) },
        }
    }

    /// Gives each point a further figure.
    pub fn with(mut self, column: Column) -> Self {
        self.columns.push(column);
        self
    }

    /// Refuses a sampling that this curve cannot follow under these options, whatever its formula is.
    pub(super) fn check(&self, options: &Options, shape: &Shape) -> Result<(), Error> {
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }
        if self.columns.contains(&Column::SignedCurvature) && shape.dimension() > 2 {
            return Err(Error::invalid(format!(
                "the curvature has a sign only in the plane, and this curve has {} coordinates; use the column `curvature`",
                shape.dimension()
            )));
        }
        let objection = self.rule.objection(options)?;
        options.check_digits()?;
        match objection {
            Some(objection) => Err(Error::invalid(objection)),
            None => Ok(()),
        }
    }
}
