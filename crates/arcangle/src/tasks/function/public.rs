//! A function of one variable, as a user holds it.

use std::sync::Arc;

use arcangle_integrate::Ball;
use once_cell::race::OnceBox;

use crate::base::error::Error;
use crate::base::exact::{Exact, read};
use crate::base::options::Options;
use crate::base::parameter::Parameter;
use crate::base::side::Side;
use crate::number::extended::Extended;
use crate::result::composed::check_room;
use crate::tasks::function::derivative::Derivative;
use crate::tasks::function::doubles::Tables;
use crate::tasks::function::piecewise::Piecewise;

/// A function of one variable, or its first or second derivative: to any digits, in balls, and in doubles.
///
/// It comes from a [curve](crate::Shape::function), a [result](crate::ShapeReparameterization::function)
/// or a [measure](crate::Measure::function). A value is a list of coordinates, of which a map has one.
/// What one call prepares serves the next, and clones share it.
///
/// At a knot the value is the limit from before, and at the start of the domain that from after. An
/// argument that passes an end of the domain only by being its rounding, to 15 digits or more, means that end.
///
/// ```
/// use arcangle::{Options, ResultFunction, Shape};
///
/// let result = "(t, t^3)".parse::<Shape>()?.reparameterize(&Options::new())?;
/// let slope = result.function(ResultFunction::R)?.derivative(1)?;
/// assert_eq!(slope.at(0, 6)?[0].to_string(), "inf");
/// assert_eq!(slope.at(1, 6)?[0].to_string(), "1.74032");
/// assert!((slope.at_f64(1.0)?[0] - 1.74032).abs() < 1e-5);
/// # Ok::<(), arcangle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Function {
    derivative: Derivative,
    tables: Arc<OnceBox<Tables>>,
}

impl From<Derivative> for Function {
    fn from(derivative: Derivative) -> Self {
        Self { derivative, tables: Arc::default() }
    }
}

impl Function {
    pub(crate) fn new(function: impl Piecewise + 'static, options: &Options) -> Self {
        let function = Arc::new(function);
        Derivative { function, order: 0, from: Side::Left, options: Arc::new(options.clone()) }
            .into()
    }

    /// The number of coordinates of a value.
    pub fn dimension(&self) -> usize {
        self.derivative.function.outline().dimension
    }

    /// The derivative of this order. Fails beyond the second, and for a speed.
    pub fn derivative(&self, order: u32) -> Result<Self, Error> {
        let most = self.derivative.function.outline().most_order;
        match self.derivative.order.saturating_add(order) {
            _ if order == 0 => Ok(self.clone()),
            order if order <= most => Ok(Derivative { order, ..self.derivative.clone() }.into()),
            _ if most == 0 => Err(Error::invalid("the speed has no derivatives here")),
            _ => Err(Error::invalid("the order of a derivative must be 0, 1 or 2")),
        }
    }

    /// The same function, with the limit from after at each knot but the last.
    pub fn right_continuous(&self) -> Self {
        Derivative { from: Side::Right, ..self.derivative.clone() }.into()
    }

    fn check_digits(&self, digits: u32) -> Result<(), Error> {
        self.derivative.options.limits.check_digits(digits)
    }

    /// The value at an exact argument, to this many digits. A derivative may be infinite.
    ///
    /// The inner knots of a map or a measure are known only as balls. So an argument counts as such a
    /// knot if the two agree in twice the bits of the digits, the argument and the curve's longest
    /// coefficient, and in 256 more.
    pub fn at<K>(
        &self,
        argument: impl Exact<Parameter, K>,
        digits: u32,
    ) -> Result<Vec<Extended>, Error> {
        let argument: Parameter = read(argument)?;
        self.check_digits(digits)?;
        self.derivative.options.limits.check_parameter(&argument)?;
        self.derivative.certify(digits, |evaluator| evaluator.decimals(&argument))
    }

    /// Encloses the values at every point of a ball, at a precision that suffices for this many digits.
    ///
    /// At a knot the balls hold both limits, and an unbounded value gives the whole line. Any part of the
    /// ball outside the domain is ignored. Fails if all of it is outside.
    pub fn enclose(&self, argument: &Ball, digits: u32) -> Result<Vec<Ball>, Error> {
        self.check_digits(digits)?;
        if !argument.is_finite() {
            return Err(Error::invalid("the ball of the argument is not finite"));
        }
        self.derivative.certify(digits, |evaluator| evaluator.tightly_over(argument))
    }

    /// The value at one double. See [`values_f64`](Self::values_f64).
    pub fn at_f64(&self, argument: f64) -> Result<Vec<f64>, Error> {
        let mut value = vec![0.0; self.dimension()];
        self.values_f64(&[argument], &mut value)?;
        Ok(value)
    }

    /// Writes the values at some doubles into `out`, one after another. Rising arguments are fastest.
    ///
    /// They come from polynomials that are fitted to proved values. Each coordinate is good to about
    /// 10⁻¹³ of its size nearby, which is not proved. The double nearest to a knot stands for that knot.
    /// A map clamps its argument, and so does its inverse. The other functions fail outside their domain.
    /// Fails unless `out` has [`dimension`](Self::dimension) numbers for each argument.
    pub fn values_f64(&self, arguments: &[f64], out: &mut [f64]) -> Result<(), Error> {
        check_room(arguments.len(), self.dimension(), out)?;
        let tables = self.tables.get_or_try_init(|| Tables::new(&self.derivative).map(Box::new))?;
        tables.values(&self.derivative, arguments, out)
    }
}
