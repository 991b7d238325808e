//! Where a [`Function`] comes from: a curve, a result or a measure.

use std::sync::Arc;

use arcangle_integrate::Ball;
use rug::Rational;

use crate::base::error::Error;
use crate::base::named::named_enum;
use crate::base::note::Note;
use crate::base::options::{Options, SpeedKind};
use crate::curve::shape::Shape;
use crate::number::certify::certify;
use crate::number::real::Real;
use crate::result::balls::map::Stage;
use crate::result::shape::ShapeReparameterization;
use crate::result::solve::notes_without_map;
use crate::tasks::function::map_balls::{MapBalls, MapKind};
use crate::tasks::function::of_amount::OfAmount;
use crate::tasks::function::of_input::{OfInput, Output};
use crate::tasks::function::of_parameter::{OfParameter, Subject};
use crate::tasks::function::piecewise::Quantity;
use crate::tasks::function::public::Function;
use crate::tasks::measure::{ExactMeasure, monotone_plans};

named_enum! {
    /// A [function](ShapeReparameterization::function) of a result.
    ResultFunction {
        /// The map r, from z to t.
        R = "r",
        /// Its inverse.
        RInverse = "r-inverse",
        /// The map φ, from s to t.
        Phi = "phi",
        /// Its inverse.
        PhiInverse = "phi-inverse",
        /// The map m, from z to s.
        Mobius = "mobius",
        /// Its inverse.
        MobiusInverse = "mobius-inverse",
        /// The new curve p∘r.
        Composed = "composed",
        /// The speed of p∘r.
        Speed = "speed",
    }
}

named_enum! {
    /// A [function](Measure::function) of a measure.
    MeasureFunction {
        /// The amount up to a parameter. Its derivative is the speed.
        Amount = "amount",
        /// The parameter at an amount.
        Parameter = "parameter",
        /// The point at an amount.
        Point = "point",
    }
}

impl ShapeReparameterization {
    /// One of its maps or an inverse, the new curve or its speed, as a function with derivatives.
    /// Fails for φ and m if there are several segments.
    pub fn function(&self, which: ResultFunction) -> Result<Function, Error> {
        use ResultFunction as Name;
        let kind = match which {
            Name::R | Name::RInverse | Name::Composed | Name::Speed => MapKind::Forward(Stage::R),
            Name::Phi | Name::PhiInverse => MapKind::Forward(Stage::Phi),
            Name::Mobius => MapKind::Forward(Stage::Mobius),
            Name::MobiusInverse => MapKind::MobiusInverse,
        };
        if kind != MapKind::Forward(Stage::R) {
            self.only_segment()?;
        }
        let map = MapBalls::new(self.fits(), kind);
        let options = self.options();
        Ok(match which {
            Name::RInverse | Name::PhiInverse => {
                Function::new(OfParameter::new(Subject::MapInput(map)), options)
            }
            Name::R | Name::Mobius => Function::new(OfInput::new(map, Output::Map, "z"), options),
            Name::Phi | Name::MobiusInverse => {
                Function::new(OfInput::new(map, Output::Map, "s"), options)
            }
            Name::Composed => Function::new(OfInput::new(map, Output::Point, "z"), options),
            Name::Speed => Function::new(OfInput::new(map, Output::Speed, "z"), options),
        })
    }
}

impl Shape {
    /// The curve p as a function of its parameter, with derivatives. Each segment of a path continues
    /// the parameter from the one before. Of the options, only the digits, the limits and the cancel flag count.
    ///
    /// ```
    /// let ellipse: arcangle::Shape = "(2cos t, sin t)".parse()?;
    /// let velocity = ellipse.function(&Default::default())?.derivative(1)?;
    /// assert_eq!(velocity.at(0.5, 6)?[1].to_string(), "0.877583");
    /// # Ok::<(), arcangle::Error>(())
    /// ```
    pub fn function(&self, options: &Options) -> Result<Function, Error> {
        let options = options.with_default_map().with_pure_speed(SpeedKind::Length);
        let plans = monotone_plans(self, &options)?;
        Ok(Function::new(OfParameter::new(Subject::Point(plans)), &options))
    }

    /// The [measure](Measure) of the options' speed, to their digits. Options that describe a map do not count.
    pub fn measure(&self, options: &Options) -> Result<Measure, Error> {
        let exact = Arc::new(ExactMeasure::new(self, options)?);
        exact.expect(u64::MAX);
        let options = exact.options();
        let total = certify(options, options.digits, exact.guard, |attempt| {
            Ok(exact.balls(attempt)?.total().clone())
        })?;
        let point = Function::new(OfAmount::new(&exact, Quantity::Point), options);
        Ok(Measure {
            notes: notes_without_map(self, &exact.problems())?,
            total,
            amount: Function::new(OfParameter::new(Subject::Amount(Arc::clone(&exact))), options),
            parameter: Function::new(OfAmount::new(&exact, Quantity::Parameter), options),
            point: [point.clone(), point.derivative(1)?, point.derivative(2)?],
            exact,
        })
    }
}

/// A curve that is prepared for questions about its turning, its length or their blend.
///
/// The *amount* s is the integral of the speed from the curve's start. Its inverse is the exact uniform
/// map of the paper's Section 3.2. Corners, cusps and gaps add nothing to the amount, and neither does
/// a straight segment to the turning, so the inverse jumps over that.
///
/// These methods [enclose](Function::enclose) in balls, to the digits that it was prepared for. [`function`](Self::function) also gives
/// decimals to any digits, doubles, and the other derivatives.
///
/// ```
/// use arcangle::{Options, Shape, SpeedKind};
///
/// let ellipse: Shape = "(2cos t, sin t)".parse()?;
/// let length = ellipse.measure(&Options::new().speed(SpeedKind::Length).digits(40))?;
/// assert_eq!(format!("{:.6}", length.mu()), "9.688448");
///
/// let s = length.total() / 10;
/// assert!(length.amount(&length.parameter(&s)?)?.overlaps(&s));
/// let tangent = length.point(&s, 1)?;
/// assert!((tangent[0].square() + tangent[1].square()).contains(&1.into()));
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Measure {
    pub(crate) exact: Arc<ExactMeasure>,
    notes: Vec<Note>,
    total: Ball,
    amount: Function,
    parameter: Function,
    /// The point and its two derivatives.
    point: [Function; 3],
}

impl Measure {
    /// Encloses the amount of the whole curve.
    pub fn total(&self) -> Ball {
        self.total.clone()
    }

    /// The total as a decimal: the paper's μ.
    pub fn mu(&self) -> &Real {
        &self.exact.total
    }

    /// The speed that it integrates.
    pub fn speed(&self) -> SpeedKind {
        self.exact.options().speed
    }

    /// The radius, if the speed is a blend.
    pub fn radius(&self) -> Option<&Rational> {
        self.exact.options().radius.as_ref()
    }

    /// The significant digits that it was prepared for.
    pub fn digits(&self) -> u32 {
        self.exact.options().digits
    }

    /// What a user should know about the curve.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Encloses the amount from the start up to the parameter t.
    pub fn amount(&self, t: &Ball) -> Result<Ball, Error> {
        Ok(self.amount.enclose(t, self.digits())?.swap_remove(0))
    }

    /// Encloses the parameter at the amount s.
    pub fn parameter(&self, s: &Ball) -> Result<Ball, Error> {
        Ok(self.parameter.enclose(s, self.digits())?.swap_remove(0))
    }

    /// Encloses the point at the amount s, or for an order of 1 or 2 that derivative by s. By length,
    /// those are the unit tangent and the curvature vector.
    pub fn point(&self, s: &Ball, order: u32) -> Result<Vec<Ball>, Error> {
        match self.point.get(order as usize) {
            Some(function) => function.enclose(s, self.digits()),
            None => self.point[0].derivative(order)?.enclose(s, self.digits()),
        }
    }

    /// One of its functions.
    pub fn function(&self, which: MeasureFunction) -> &Function {
        match which {
            MeasureFunction::Amount => &self.amount,
            MeasureFunction::Parameter => &self.parameter,
            MeasureFunction::Point => &self.point[0],
        }
    }
}
