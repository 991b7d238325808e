//! A function's doubles and balls, compared with its decimals.

use arcangle::rug::Rational;
use arcangle::{Ball, Extended, Function};

/// A double may miss by this share of its coordinate's size nearby.
const TOLERANCE: f64 = 1e-13;

/// The digits of the decimals.
const DIGITS: u32 = 20;

/// Checks that a function and its derivatives agree in all three forms at some doubles, none of which
/// is the rounding of a knot.
pub fn check(function: &Function, arguments: &[f64]) -> Result<(), String> {
    for order in 0..=2 {
        let derivative = function.derivative(order).map_err(|error| error.to_string())?;
        for &argument in arguments {
            check_at(&derivative, argument)
                .map_err(|failure| format!("order {order} at {argument:e}: {failure}"))?;
        }
    }
    Ok(())
}

fn check_at(function: &Function, argument: f64) -> Result<(), String> {
    let decimals_at = |x: f64| {
        let exact = Rational::from_f64(x).ok_or("the argument is not finite")?;
        function.at(exact, DIGITS).map_err(|error| error.to_string())
    };
    let decimals = decimals_at(argument)?;
    let doubles = function.at_f64(argument).map_err(|error| error.to_string())?;
    let balls = function.enclose(&Ball::from_f64(argument, 53), DIGITS);
    let balls = balls.map_err(|error| error.to_string())?;
    for (axis, decimal) in decimals.iter().enumerate() {
        let value = decimal.to_f64();
        let error = (doubles[axis] - value).abs();
        // A coordinate that passes through zero is judged by its size a little way off.
        let nearby = || decimals_at(argument * 0.97).map_or(0.0, |x| x[axis].to_f64().abs());
        let is_near = error <= TOLERANCE * value.abs() || error <= TOLERANCE * nearby();
        if doubles[axis] != value && !is_near {
            return Err(format!("the double {:e} is not {decimal}", doubles[axis]));
        }
        let holds = match decimal {
            Extended::Finite(x) => balls[axis].overlaps(&x.to_ball()),
            _ => !balls[axis].is_finite(),
        };
        if !holds {
            return Err(format!("the ball {} misses {decimal}", balls[axis]));
        }
    }
    Ok(())
}
