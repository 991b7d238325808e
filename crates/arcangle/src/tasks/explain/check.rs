//! Checks each simplified formula against the certified balls, before it is printed.
//!
//! The formulas are derived exactly, so this guards against mistakes in the program. It reads the
//! text that will be printed, and shares nothing with the derivation but the balls' arithmetic.

use std::collections::HashMap;

use arcangle_integrate::Ball;

use crate::base::error::Error;
use crate::tasks::explain::formula::evaluate::Scope;

/// The digits of the certified balls that a check asks for, however few are printed.
pub(super) const CHECK_DIGITS: u32 = 30;

/// A formula is confirmed if its ball meets the certified one, and both have this many good bits.
const CHECK_BITS: i64 = 80;

/// The precisions at which a formula is evaluated, until its terms have room to cancel.
const PRECISIONS: [u32; 4] = [191, 767, 3071, 12287];

/// Whether a formula for the figure of this name is confirmed. If the balls are too wide to tell, it
/// is not, and the recipe stays.
///
/// Fails if they do not meet. Then the formula or the figure is wrong, and neither may be printed.
pub(super) fn confirms(
    name: &str,
    certified: &Ball,
    evaluate: impl Fn(u32) -> Option<Ball>,
) -> Result<bool, Error> {
    for ball in PRECISIONS.into_iter().map_while(evaluate) {
        if !ball.overlaps(certified) {
            return Err(Error::invalid(format!(
                "the closed form of `{name}` differs from its certified value, which is a fault in arcangle"
            )));
        }
        if ball.is_finite() && ball.accuracy() >= CHECK_BITS {
            return Ok(certified.is_finite() && certified.accuracy() >= CHECK_BITS);
        }
    }
    Ok(false)
}

/// The confirmed values of some figures, as plain formulas without names.
#[derive(Default)]
pub(super) struct Forms(HashMap<String, String>);

impl Forms {
    /// Keeps a formula for a figure, if there is one and it is confirmed.
    pub(super) fn offer(
        &mut self,
        name: &str,
        formula: Option<String>,
        certified: &Ball,
    ) -> Result<(), Error> {
        let Some(formula) = formula else { return Ok(()) };
        let evaluate = |precision| Scope::new(precision, &[], &|_| None).evaluate(&formula);
        if confirms(name, certified, evaluate)? {
            self.0.insert(name.into(), formula);
        }
        Ok(())
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_kept(formula: &str, certified: &Ball) -> Result<bool, Error> {
        let mut forms = Forms::default();
        forms.offer("mu", Some(formula.into()), certified).map(|()| forms.get("mu").is_some())
    }

    #[test]
    fn a_wrong_formula_fails_and_an_unconfirmed_one_is_not_kept() {
        let pi = Ball::pi(127);
        assert_eq!(is_kept("4*(atan(2) + atan(3))/3", &pi), Ok(true));
        assert_eq!(is_kept("pi + 10^900 - sqrt(10)^1800", &pi), Ok(true));
        for wrong in ["355/113", "-pi", "pi + 10^(-30)", "pi + 1 + 10^900 - sqrt(10)^1800"] {
            assert!(
                is_kept(wrong, &pi).unwrap_err().to_string().contains("`mu` differs"),
                "{wrong}"
            );
        }
        for unknown in
            ["pi + 0*log(-1)", "pi + sqrt(-2)", "pi + y", "pi)", "sqrt(10)^9000 - 10^4500"]
        {
            assert_eq!(is_kept(unknown, &pi), Ok(false), "{unknown}");
        }
        assert_eq!(is_kept("pi", &Ball::pi(40)), Ok(false));
    }
}
