//! The derivatives of a function under a radical, at the anchor itself.
//!
//! There x − γ is a polynomial in v = ᵏ√σ, so a function that is analytic at γ is a series Σ bⱼ·σ^(j/k).
//! Its first derivative by σ is infinite if a term with j < k is present. Its second is if one with
//! j < 2k and j ≠ k is. The lowest such term gives the sign. Which of the function's Taylor coefficients
//! vanish is decided exactly, and a bⱼ counts as absent only if its ball is exactly 0.

use arcangle_algebra::{FieldElement, FieldFunction, FieldPoly};
use arcangle_integrate::{Ball, BallPoly};
use itertools::izip;

use crate::algorithm::solution::is_exact_zero;
use crate::number::certify::{Attempt, Retry};
use crate::number::chart_value::ChartValue;
use crate::result::balls::map::Jet;
use crate::tasks::function::exact::sign_of;
use crate::tasks::function::piecewise::Value;

/// The anchor of a piece that has a radical.
pub(crate) struct Anchor<'a> {
    /// γ, exactly and as a ball.
    pub(crate) knot: &'a ChartValue,
    pub(crate) origin: &'a Ball,
    /// k.
    pub(crate) root: u32,
    /// The coefficients of v, v², … in x − γ.
    pub(crate) way: &'a [Ball],
    /// The derivatives of σ by the map's input, at the anchor.
    pub(crate) sigma: Jet,
}

impl Anchor<'_> {
    /// The derivative of order 1 or 2 by the map's input, of a function whose derivative by x is `slope`.
    pub(super) fn derivative(
        &self,
        slope: &FieldFunction,
        order: u32,
        attempt: &Attempt<'_>,
    ) -> Result<Value, Retry> {
        let direction = sign_of(&self.sigma.first)?;
        let denominator = slope.denominator();
        if self.knot.is_root_of(denominator) {
            // Only t has a pole, at an infinite end. It rises ever faster towards that end.
            return Ok(Value::Infinite(if order == 1 { 1 } else { -direction }));
        }
        let at_origin =
            |p: &FieldPoly| BallPoly::from_field_poly(p, attempt.precision()).eval(self.origin);
        let k = self.root as usize;
        let terms = order as usize * k;
        let way = BallPoly::new(self.way.iter().take(terms).cloned());
        let divisor = at_origin(denominator);
        // The jth derivative by x is `numerator` over the jth power of the denominator.
        let mut numerator = slope.numerator().clone();
        // ((x − γ)/v)ʲ/(j!·denominatorʲ).
        let mut power = BallPoly::new([attempt.int(1)]);
        let mut series = vec![attempt.int(0); 2 * k + 1];
        for j in 1..=terms {
            attempt.context.check()?;
            let scale = (&divisor * j as i64).recip();
            power = BallPoly::new((&power * &way).coeffs().iter().take(terms).map(|c| c * &scale));
            if !self.knot.is_root_of(&numerator) {
                let value = at_origin(&numerator);
                izip!(&mut series[j..], power.coeffs()).for_each(|(b, c)| *b += &(c * &value));
            }
            if j % k != 0 && !is_exact_zero(&series[j]) {
                // The second derivative of σ^(j/k) has the sign of j − k.
                let factor = if order == 1 {
                    direction
                } else if j < k {
                    -1
                } else {
                    1
                };
                return Ok(Value::Infinite(sign_of(&series[j])? * factor));
            }
            let shrinking = (&numerator * &denominator.derivative()).scaled(&(j as u64).into());
            numerator = &(&numerator.derivative() * denominator) - &shrinking;
        }
        let by_sigma = Jet { first: series[k].clone(), second: series[2 * k].shift(1) };
        let value = by_sigma.after(&self.sigma).of_order(order);
        Ok(if is_exact_zero(&value) {
            Value::Exact(FieldElement::default())
        } else {
            Value::Ball(value)
        })
    }
}
