//! A function of one variable, over arrays of doubles and over lists of exact numbers or balls.

use std::sync::atomic::{AtomicU32, Ordering};

use arcangle::{Ball, Cancel, Context, Error, Function, Limit, Limits, Parser, Real};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyString};
use rayon::prelude::*;

use crate::points::BYTES_BESIDE_MIDPOINT;
use crate::{arrays, pool};

/// So many doubles are evaluated between two looks at the cancel flag.
const DOUBLES_PER_CHUNK: usize = 4096;

/// Up to these digits, one more value of a function that is prepared takes too short a time to be
/// worth another thread.
const MOST_QUICK_DIGITS: u32 = 1000;

/// The bits of a ball's centre, for each character of its text and beyond those of the digits.
const BITS_PER_DIGIT: usize = 4;
const GUARD_BITS: usize = 64;

/// One coordinate of a value, as Python gets it: a tuple or a list.
#[derive(IntoPyObject)]
enum Coordinate {
    /// A decimal and its radius.
    Decimal((String, String)),
    /// A lower and an upper bound, as fractions in base 16, for a value with fewer digits than were asked for.
    Between([String; 2]),
}

impl Coordinate {
    /// `None` for a ball that is not finite.
    fn of_ball(ball: &Ball, digits: u32) -> Option<Self> {
        Some(match Real::from_ball(ball, digits) {
            Some(x) => Self::Decimal((x.to_string(), x.radius_text())),
            None => Self::Between(<[_; 2]>::from(ball.bounds()?).map(|end| format!("{end:x}"))),
        })
    }
}

/// An argument as Python hands it over: a text, or a pair of texts.
enum Argument {
    Exact(String),
    Ball { center: String, radius: String },
}

impl Argument {
    fn new(item: &Bound<'_, PyAny>) -> PyResult<Self> {
        if item.is_instance_of::<PyString>() {
            return item.extract().map(Self::Exact);
        }
        let (center, radius) = item.extract()?;
        Ok(Self::Ball { center, radius })
    }

    /// Each coordinate of the value here. `None` stands for one that has no bound.
    fn value(
        &self,
        function: &Function,
        parser: &Parser,
        digits: u32,
    ) -> Result<Vec<Option<Coordinate>>, Error> {
        Ok(match self {
            Self::Exact(text) => {
                let values = function.at(parser.parameter(text)?, digits)?;
                values
                    .iter()
                    .map(|x| Some(Coordinate::Decimal((x.to_string(), x.radius_text()))))
                    .collect()
            }
            Self::Ball { center, radius } => {
                let bits = BITS_PER_DIGIT * center.len().max(digits as usize) + GUARD_BITS;
                let ball =
                    |text| Ok::<_, Error>(Ball::from_rational(&parser.number(text)?, bits as u32));
                let values = function.enclose(&ball(center)?.widened(&ball(radius)?), digits)?;
                values.iter().map(|x| Coordinate::of_ball(x, digits)).collect()
            }
        })
    }
}

/// What a Python `Derivatives` holds of the library's function.
#[pyclass(frozen, module = "arcangle._native")]
pub(crate) struct NativeFunction {
    function: Function,
    limits: Limits,
    parser: Parser,
    threads: usize,
    /// The digits of the latest proved values, for which the function is then prepared.
    latest_digits: AtomicU32,
}

impl NativeFunction {
    pub(crate) fn new(function: Function, limits: &Limits, threads: usize) -> Self {
        let parser = Parser::new().limits(limits.clone());
        Self { function, limits: limits.clone(), parser, threads, latest_digits: 0.into() }
    }

    /// Runs `work` on other threads. An interrupt raises the flag that it is given, and not the
    /// function's own, which would spoil that for later calls.
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Function, &Cancel) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let function = self.function.clone();
        let cancel = Cancel::new();
        let flag = cancel.clone();
        pool::run(py, self.threads, Some(&cancel), move || work(&function, &flag))
    }
}

#[pymethods]
impl NativeFunction {
    fn derivative(&self, py: Python<'_>, order: u32, from_right: bool) -> PyResult<Self> {
        let derivative =
            self.function.derivative(order).map_err(|error| pool::exception(py, &error))?;
        let derivative = if from_right { derivative.right_continuous() } else { derivative };
        Ok(Self::new(derivative, &self.limits, self.threads))
    }

    /// The coordinates at each of the native doubles in some bytes, as such bytes.
    fn doubles<'py>(&self, py: Python<'py>, array: &[u8]) -> PyResult<Bound<'py, PyByteArray>> {
        let arguments = arrays::doubles(array);
        let values = self.run(py, move |function, cancel| {
            let dimension = function.dimension();
            let mut values = vec![0.0; arguments.len() * dimension];
            let chunks = arguments.chunks(DOUBLES_PER_CHUNK);
            for (arguments, out) in chunks.zip(values.chunks_mut(DOUBLES_PER_CHUNK * dimension)) {
                cancel.check()?;
                function.values_f64(arguments, out)?;
            }
            Ok(values)
        })?;
        arrays::byte_array(py, &values)
    }

    /// Each coordinate at each argument, in one list.
    fn proved(
        &self,
        py: Python<'_>,
        arguments: Vec<Bound<'_, PyAny>>,
        digits: u64,
    ) -> PyResult<Vec<Option<Coordinate>>> {
        let raise = |error: Error| pool::exception(py, &error);
        let arguments = arguments.iter().map(Argument::new).collect::<PyResult<Vec<_>>>()?;
        self.limits.check(Limit::Digits, digits, "the number of digits").map_err(raise)?;
        let numbers = (arguments.len() * self.function.dimension()) as u64;
        let bytes = numbers.saturating_mul(digits + BYTES_BESIDE_MIDPOINT);
        self.limits
            .check(Limit::ResultBytes, bytes, "the number of bytes in the values")
            .map_err(raise)?;
        let digits = u32::try_from(digits).unwrap_or(u32::MAX);

        let is_quick =
            digits <= MOST_QUICK_DIGITS && digits == self.latest_digits.load(Ordering::Relaxed);
        if let ([only], true) = (&arguments[..], is_quick) {
            return py
                .detach(|| Context::serially(|| only.value(&self.function, &self.parser, digits)))
                .map_err(raise);
        }
        let parser = self.parser.clone();
        let values = self.run(py, move |function, cancel| {
            let value = |argument: &Argument| {
                cancel.check()?;
                argument.value(function, &parser, digits)
            };
            // The first value prepares the function, which each thread would otherwise do for itself.
            let (first, rest) = arguments.split_at(arguments.len().min(1));
            let first: Vec<_> = first.iter().map(value).collect::<Result<_, Error>>()?;
            let rest: Vec<_> = rest.par_iter().map(value).collect::<Result<_, Error>>()?;
            Ok(first.into_iter().chain(rest).flatten().collect())
        })?;
        self.latest_digits.store(digits, Ordering::Relaxed);
        Ok(values)
    }
}
