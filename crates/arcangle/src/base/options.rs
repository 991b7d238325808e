//! What to compute, and how.

use arcangle_algebra::{Cancel, Isolation, RootFinder};
use arcangle_integrate::Context;
use rug::Rational;

use crate::base::error::Error;
use crate::base::exact::{Exact, read, read_all};
use crate::base::limits::{Limit, Limits};
use crate::base::named::named_enum;
use crate::base::parameter::Parameter;

/// No search aims nearer to 1 than this, since its doubles could not tell the excess from zero.
pub(crate) const LEAST_GAP: f64 = 1e-26;

named_enum! {
    /// The speed to make uniform.
    #[derive(Default)]
    SpeedKind {
        /// The rate ω at which the tangent turns.
        #[default]
        Angular = "angular",
        /// The length |p′| of the tangent.
        Length = "length",
        /// √(ω² + |p′|²/R²), for a [radius](Options::radius) R. A step δ of its integral turns by at
        /// most δ, and is at most R·δ long.
        Blend = "blend",
    }
}

named_enum! {
    /// The kind of map.
    #[derive(Default)]
    Method {
        /// Möbius pieces, composed with radicals at the zeros of the speed: the paper's method.
        #[default]
        Radical = "radical",
        /// Möbius pieces alone: the earlier method.
        Mobius = "mobius",
    }
}

named_enum! {
    /// How the new speed behaves at the knots.
    #[derive(Default)]
    Continuity {
        /// It may jump, as under the paper's map.
        #[default]
        C0 = "c0",
        /// It is continuous, and the map is the best such one on its knots.
        C1 = "c1",
        /// It has one value at all knots. That has a closed form, but can be far from the best.
        C1Near = "c1-near",
    }
}

named_enum! {
    /// How integrals are enclosed. All ways give the same digits.
    #[derive(Default)]
    Integrator {
        /// Partial fractions, and for an integrand with a square root the fastest way: one of the
        /// other two or, for a space cubic at many digits, Landen's transformation.
        #[default]
        ClosedForm = "closed-form",
        /// Gauss–Legendre quadrature throughout.
        Quadrature = "quadrature",
        /// Taylor series throughout.
        Series = "series",
    }
}

/// Options for [`Shape::reparameterize`](crate::Shape::reparameterize). The defaults are the paper's
/// Algorithm 1 at 15 digits.
///
/// ```
/// use arcangle::{Method, Options, Shape};
///
/// let options = Options::new().digits(6).method(Method::Mobius);
/// let result = "(t, t^3)".parse::<Shape>()?.reparameterize(&options)?;
/// assert_eq!(result.u_final().to_string(), "0.970408");
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) digits: u32,
    pub(crate) speed: SpeedKind,
    /// The R of the blended speed. `settled_for` fills in the default.
    pub(crate) radius: Option<Rational>,
    pub(crate) method: Method,
    pub(crate) continuity: Continuity,
    pub(crate) knots: Option<Vec<Parameter>>,
    pub(crate) target: Option<Rational>,
    pub(crate) pieces: Option<usize>,
    pub(crate) bounds: bool,
    pub(crate) across_joins: bool,
    pub(crate) integrator: Integrator,
    pub(crate) isolation: Isolation,
    pub(crate) limits: Limits,
    pub(crate) cancel: Cancel,
    /// Why an argument could not be read. A builder cannot fail, so the computation reports it.
    pub(crate) fault: Option<Error>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            digits: 15,
            speed: SpeedKind::default(),
            radius: None,
            method: Method::default(),
            continuity: Continuity::default(),
            knots: None,
            target: None,
            pieces: None,
            bounds: false,
            across_joins: false,
            integrator: Integrator::default(),
            isolation: Isolation::default(),
            fault: None,
            limits: Limits::default(),
            cancel: Cancel::new(),
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The significant digits of every figure.
    pub fn digits(self, digits: u32) -> Self {
        Self { digits, ..self }
    }

    /// The speed to make uniform.
    pub fn speed(self, speed: SpeedKind) -> Self {
        Self { speed, ..self }
    }

    /// The speed that is set.
    pub fn speed_kind(&self) -> SpeedKind {
        self.speed
    }

    /// The R of the [blended speed](SpeedKind::Blend): on a circle of this radius, turning and length
    /// count alike. It must be positive, and goes with no other speed.
    ///
    /// The default is the whole curve's length over its turning, rounded to two digits, or 1 for a
    /// curve that does not turn.
    ///
    /// ```
    /// use arcangle::{Options, Shape, SpeedKind};
    ///
    /// let curve: Shape = "(t, t^3)".parse()?;
    /// let blend = Options::new().speed(SpeedKind::Blend).digits(6);
    /// assert_eq!(curve.reparameterize(&blend)?.radius().unwrap().to_string(), "6/5");
    /// assert_eq!(curve.reparameterize(&blend.radius(0.5))?.mu().to_string(), "3.42188");
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn radius<K>(self, radius: impl Exact<Rational, K>) -> Self {
        match read(radius) {
            Ok(radius) => Self { radius: Some(radius), ..self },
            Err(error) => self.with_fault(error.within("the radius")),
        }
    }

    /// These options for the turning or the length, whichever speed and radius they had.
    pub(crate) fn with_pure_speed(self, speed: SpeedKind) -> Self {
        Self { speed, radius: None, ..self }
    }

    /// The kind of map.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Uses these knots and the required ones, in place of Algorithm 1's.
    ///
    /// The ends of the domain are always required. With radicals, so are the zeros of the speed
    /// and one knot between any two of them. A knot that is a zero or an end, rounded to six or more
    /// digits, means that point, and a note says so.
    pub fn knots<K>(self, knots: impl IntoIterator<Item = impl Exact<Rational, K>>) -> Self {
        match read_all(knots) {
            Ok(knots) => self.knots_at(knots),
            Err(error) => self.with_fault(error.within("a knot")),
        }
    }

    /// Like [`knots`](Self::knots), for knots that may be irrational or hold a multiple of π.
    pub fn knots_at<K>(self, knots: impl IntoIterator<Item = impl Exact<Parameter, K>>) -> Self {
        match read_all(knots) {
            Ok(knots) => Self { knots: Some(knots), ..self },
            Err(error) => self.with_fault(error.within("a knot")),
        }
    }

    /// Adds few knots to the required and the given ones, so that the uniformity is proved to be
    /// at least `target`, which lies strictly between 0 and 1.
    ///
    /// A curve that reaches the target as it is keeps its own parameter, unless knots are given.
    ///
    /// ```
    /// use arcangle::{Options, Shape};
    ///
    /// let result = "(t, t^3)".parse::<Shape>()?.reparameterize(&Options::new().target(0.9999))?;
    /// assert!(result.u_final().to_f64() >= 0.9999 && result.pieces() <= 5);
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn target<K>(self, target: impl Exact<Rational, K>) -> Self {
        match read(target) {
            Ok(target) => Self { target: Some(target), ..self },
            Err(error) => self.with_fault(error.within("the target")),
        }
    }

    fn with_fault(self, error: Error) -> Self {
        Self { fault: Some(error), ..self }
    }

    /// Adds knots to the required and the given ones, for the best map found with this many pieces.
    pub fn pieces(self, pieces: usize) -> Self {
        Self { pieces: Some(pieces), ..self }
    }

    /// How the new speed behaves at the knots.
    pub fn continuity(self, continuity: Continuity) -> Self {
        Self { continuity, ..self }
    }

    /// Whether the [continuity](Self::continuity) also holds between segments that meet, and around
    /// a closed curve. Between the charts of one formula it always does.
    pub fn across_joins(self, across_joins: bool) -> Self {
        Self { across_joins, ..self }
    }

    /// Whether to prove [bounds of the new speed](crate::ShapeReparameterization::speed_bounds).
    pub fn bounds(self, bounds: bool) -> Self {
        Self { bounds, ..self }
    }

    /// How integrals are enclosed.
    pub fn integrator(self, integrator: Integrator) -> Self {
        Self { integrator, ..self }
    }

    /// How real roots are isolated.
    pub fn isolation(self, isolation: Isolation) -> Self {
        Self { isolation, ..self }
    }

    /// Other limits than the defaults.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Lets another thread stop the work, and later work on its result.
    pub fn cancel_flag(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// The defaults, with these options' limits and cancel flag.
    pub(crate) fn fresh(&self) -> Self {
        Self { limits: self.limits.clone(), cancel: self.cancel.clone(), ..Self::default() }
    }

    /// The default map, with these options' speed, radius, digits, integrator, isolation, limits and
    /// cancel flag.
    pub(crate) fn with_default_map(&self) -> Self {
        let Self { speed, digits, integrator, isolation, .. } = *self;
        Self { speed, radius: self.radius.clone(), digits, integrator, isolation, ..self.fresh() }
    }

    /// A context for sharing whole segments between threads, before any precision is chosen.
    pub(crate) fn context(&self) -> Context {
        Context::new(self.digits.saturating_mul(4)).cancel_flag(self.cancel.clone())
    }

    /// The names of the options in which these differ.
    pub(crate) fn differences(&self, other: &Self) -> impl Iterator<Item = &'static str> + use<> {
        macro_rules! compare {
            ($($name:ident)*) => { [$((self.$name != other.$name).then_some(stringify!($name))),*] };
        }
        compare!(digits speed radius method continuity target pieces knots bounds across_joins integrator isolation)
            .into_iter()
            .flatten()
    }

    pub(crate) fn root_finder(&self) -> RootFinder {
        let bytes = usize::try_from(self.limits.get(Limit::SturmBytes)).unwrap_or(usize::MAX);
        RootFinder::new()
            .isolation(self.isolation)
            .max_sturm_bytes(bytes)
            .cancel_flag(self.cancel.clone())
    }

    pub(crate) fn check_digits(&self) -> Result<(), Error> {
        self.limits.check_digits(self.digits)
    }

    pub(crate) fn check_radius(&self) -> Result<(), Error> {
        let Some(radius) = &self.radius else { return Ok(()) };
        if self.speed != SpeedKind::Blend {
            return Err(Error::invalid(format!(
                "a radius goes only with the speed `blend`, and the speed is `{}`",
                self.speed.name()
            )));
        } else if !radius.is_positive() {
            return Err(Error::invalid("the radius must be positive"));
        }
        self.limits.check_number(radius)
    }

    fn check_target(&self, target: &Rational) -> Result<(), Error> {
        if self.pieces.is_some() {
            return Err(Error::invalid("give a target or a number of pieces, not both"));
        } else if *target == 1 {
            return Err(Error::invalid(
                "a target of 1 cannot be reached: finitely many pieces only come near it; try 0.999999",
            ));
        } else if *target <= 0 || *target > 1 {
            return Err(Error::invalid(
                "the target is a uniformity, so it must lie strictly between 0 and 1",
            ));
        }
        self.limits.check_number(target)
    }

    /// Refuses a target that no search reaches. A curve whose speed needs no search may still meet it.
    pub(crate) fn check_reach(&self) -> Result<(), Error> {
        // N pieces leave a gap near c/N⁴, and c is rarely below 10⁻³.
        let most_pieces = self.limits.get(Limit::Pieces) as f64;
        let least = (1e-6 * most_pieces.powi(-4)).max(LEAST_GAP);
        if self.target.as_ref().is_some_and(|target| Rational::from(1 - target) < least) {
            let cause = format_args!("a target within {least:.0e} of 1 needs more pieces");
            return Err(self.limits.refuse(Limit::Pieces, cause));
        }
        Ok(())
    }

    /// Whether the knots are Algorithm 1's.
    pub(crate) fn uses_paper_knots(&self) -> bool {
        self.knots.is_none() && !self.searches()
    }

    /// Whether a search places the knots.
    pub(crate) fn searches(&self) -> bool {
        self.target.is_some() || self.pieces.is_some()
    }

    /// Refuses, before any curve is seen, options that are wrong or that no search could meet.
    ///
    /// Every computation does this too, except that it lets a straight line or another speed that
    /// is already constant meet any target.
    pub fn check(&self) -> Result<(), Error> {
        self.check_form()?;
        // Between this and the limit on pieces, it is left to each curve.
        match &self.target {
            Some(target) if Rational::from(1 - target) < LEAST_GAP => self.check_reach(),
            _ => Ok(()),
        }
    }

    /// Refuses options that are wrong for every curve.
    pub(crate) fn check_form(&self) -> Result<(), Error> {
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }
        self.check_digits()?;
        self.check_radius()?;
        self.limits.check(Limit::Pieces, self.pieces.unwrap_or(0), "the number of pieces")?;
        if let Some(target) = &self.target {
            self.check_target(target)?;
        }
        let knots = self.knots.as_deref().unwrap_or_default();
        self.limits.check(Limit::Pieces, knots.len().saturating_sub(1), "the number of pieces")?;
        knots.iter().try_for_each(|knot| self.limits.check_parameter(knot))
    }
}
